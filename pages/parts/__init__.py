"""Parts of the larger pages. They live here because Streamlit would list any file beside the pages as a page."""
