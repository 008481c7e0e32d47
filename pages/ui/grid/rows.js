// The rows as the user should see them: the server's window on the list, with the edits that are still on their way.
// A cell is {text, hint, fault, needed}. An edit is {row, labels, cells} or {remove, count}.
class Rows {
  constructor(data, pending) {
    this.data = data;
    this.count = data.count;
    this.known = new Map(data.rows.map((row, i) => [data.start + i, row]));
    this.columnOf = new Map(data.columns.map((column, i) => [column.label, i]));
    for (const edit of pending) {
      if (edit.cells) this.write(edit);
      else if (edit.count) this.remove(edit);
    }
  }

  // The row after the last is the spare one. Others that the server has not sent are undefined.
  at = (index) => (index >= this.count ? this.data.spare : this.known.get(index));

  get last() {
    return this.count - (this.data.grows ? 0 : 1);
  }

  write({ row, labels, cells }) {
    cells.forEach((texts, i) => {
      const before = this.at(row + i);
      const after = { ...before, cells: [...(before?.cells ?? this.data.columns.map(() => ({})))] };
      texts.forEach((text, j) => this.columnOf.has(labels[j]) && (after.cells[this.columnOf.get(labels[j])] = { text }));
      this.count = Math.max(this.count, row + i + 1);
      this.known.set(row + i, after);
    });
  }

  remove({ remove, count }) {
    const kept = [...this.known].filter(([index]) => index < remove || index >= remove + count);
    this.known = new Map(kept.map(([index, row]) => [index < remove ? index : index - count, row]));
    this.count -= count;
  }
}

// Cells as spreadsheets put them on the clipboard. Lines with semicolons and no tabs are split at those.
function cellsIn(clipboard) {
  const text = clipboard.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  const mark = !text.includes("\t") && text.includes("\n") && text.split("\n").every((line) => line.includes(";")) ? ";" : "\t";
  const cell = new RegExp(`(?:"((?:[^"]|"")*)"|([^${mark}\\n]*))(${mark}|\\n|$)`, "y");
  const lines = [[]];
  for (let found; (found = cell.exec(text)); ) {
    lines.at(-1).push(found[1]?.replaceAll('""', '"').replaceAll("\n", " ") ?? found[2]);
    if (!found[3]) break;
    if (found[3] === "\n") lines.push([]);
  }
  return lines;
}
