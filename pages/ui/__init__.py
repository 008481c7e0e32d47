"""What the pages share: state, inputs, the table editor, uploads, the canvas and result display."""
