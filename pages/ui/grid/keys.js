// The keys and the clipboard, as in a spreadsheet.
const MOST_PASTED = 50000;

// Tab leaves the grid at either end, and from anywhere after Escape.
function tabTarget(grid, backwards) {
  const { row, column } = grid.cursor;
  const [start, end] = [grid.firstColumn, grid.data.columns.length - 1];
  if (backwards) return column > start ? [row, column - 1] : row > 0 && [row - 1, end];
  return column < end ? [row, column + 1] : row < grid.rows.last && [row + 1, start];
}

function moveTarget(grid, event, box) {
  const { row, column } = grid.cursor;
  const far = event.ctrlKey || event.metaKey;
  const [last, end] = [Math.max(0, grid.rows.count - 1), grid.data.columns.length - 1];
  const whole = box.tagName === "SELECT" || (box.selectionStart === 0 && box.selectionEnd === box.value.length);
  const caretAt = (position) => whole || (!event.shiftKey && box.selectionStart === position && box.selectionEnd === position);
  return {
    ArrowUp: [far ? 0 : row - 1, column],
    ArrowDown: !event.altKey && [far ? last : row + 1, column],
    ArrowLeft: caretAt(0) && [row, column - 1],
    ArrowRight: caretAt(box.value.length) && [row, column + 1],
    PageUp: [row - MOST_SHOWN, column],
    PageDown: [row + MOST_SHOWN, column],
    Home: far && [0, 0],
    End: far && [last, end],
  }[event.key];
}

function onKey(grid, event) {
  const box = event.target;
  if (!box.place || event.isComposing || ["Shift", "Control", "Alt", "Meta"].includes(event.key)) return;
  const [leaving, erases] = [grid.leaving, ["Delete", "Backspace"].includes(event.key) && !grid.draft];
  grid.leaving = false;
  // Streamlit would take a letter typed on a list for one of its shortcuts.
  event.stopPropagation();
  let target;
  if (event.key === "Tab") {
    grid.commit();
    if (leaving || !(target = tabTarget(grid, event.shiftKey))) return;
    grid.go(...target);
  } else if (event.key === "Enter") {
    grid.commit();
    grid.go(grid.cursor.row + (event.shiftKey ? -1 : 1), grid.firstColumn);
  } else if (event.key === "Escape") {
    Object.assign(grid, { leaving: true, draft: null, anchor: null, message: "" }).refresh();
  } else if (event.key === "F2") {
    box.setSelectionRange?.(box.value.length, box.value.length);
  } else if (erases && event.key === "Delete" && (event.ctrlKey || event.metaKey)) {
    grid.remove(grid.cursor.row);
  } else if (erases && grid.anchor) {
    grid.clear();
  } else if ((target = moveTarget(grid, event, box))) {
    grid.go(...target, event.shiftKey);
  } else return;
  event.preventDefault();
}

function onPaste(grid, event) {
  const text = event.clipboardData.getData("text/plain");
  const cells = cellsIn(text);
  const { row, column } = grid.range()[0];
  if (!/[\t\n]/.test(text) && document.activeElement.tagName === "INPUT") return;
  event.preventDefault();
  grid.draft = null;
  const { columns, grows } = grid.data;
  const room = columns.length - column;
  if (cells.reduce((sum, line) => sum + line.length, 0) > MOST_PASTED) {
    grid.say(`Nothing was pasted: a block holds up to ${MOST_PASTED.toLocaleString("en")} cells. Upload a larger table as a file.`);
  } else if (cells.some((line) => line.slice(room).some((cell) => cell.trim()))) {
    grid.say(`Nothing was pasted: the block is wider than the ${room === 1 ? "one column" : `${room} columns`} from “${columns[column].label}” on.`);
  } else if (!grows && row + cells.length > grid.rows.count) {
    grid.say("Nothing was pasted: the block runs past the last row.");
  } else {
    grid.write(row, column, cells.map((line) => line.slice(0, room)));
  }
}

function onCopy(grid, event) {
  if (!grid.anchor) return;
  event.preventDefault();
  const [from, to] = grid.range();
  const lines = [];
  for (let row = from.row; row <= Math.min(to.row, grid.rows.count - 1); row++) {
    if (!grid.rows.at(row)) return grid.say("Nothing was copied: that is too many rows. The workbook under Report has them all.");
    lines.push(grid.rows.at(row).cells.slice(from.column, to.column + 1).map(({ text }) => text ?? "").join("\t"));
  }
  event.clipboardData.setData("text/plain", lines.join("\n"));
  if (event.type === "cut") grid.clear();
}
