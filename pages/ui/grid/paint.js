// Draws the rows in view. An element lasts as long as its row is in view, so that a redraw never takes the cursor.
const ROW = matchMedia("(pointer: coarse)").matches ? 38 : 30;
const MOST_SHOWN = 12;
const MARGIN = 4;

function make(tag, parent, properties = {}) {
  const made = Object.assign(document.createElement(tag), properties);
  parent?.append(made);
  return made;
}

function paintHead(grid) {
  const { columns } = grid.data;
  grid.table.style.setProperty("--columns", `${String(grid.rows.last + 1).length * 0.55 + 1}rem ${columns.map(({ width }) => `minmax(${width}rem, ${width}fr)`).join(" ")} 1.9rem`);
  const layout = JSON.stringify(columns.map(({ label, options, locked }) => [label, Boolean(options), locked]));
  if (layout === grid.layout) return;
  grid.layout = layout;
  grid.head.replaceChildren();
  make("span", grid.head, { role: "columnheader", ariaLabel: "Row" });
  for (const { label, help, numeric } of columns) make("span", grid.head, { role: "columnheader", textContent: label, title: help, className: numeric ? "number" : "" });
  make("span", grid.head, { role: "columnheader", ariaLabel: "Delete" });
  for (const line of grid.lines.values()) line.remove();
  grid.lines.clear();
}

function makeLine(grid, row) {
  const line = make("div", null, { role: "row", ariaRowIndex: row + 2, style: `top: ${row * ROW}px; height: ${ROW}px` });
  make("span", line, { role: "rowheader", textContent: row + 1 });
  line.boxes = grid.data.columns.map(({ label, options, numeric, locked }, column) => {
    const typed = { autocomplete: "off", autocapitalize: "off", spellcheck: false, enterKeyHint: "enter", readOnly: locked, maxLength: 200 };
    const box = make(options ? "select" : "input", make("span", line, { role: "gridcell" }), options ? {} : typed);
    return Object.assign(box, { ariaLabel: `${label}, row ${row + 1}`, className: numeric ? "number" : "", place: { row, column } });
  });
  const properties = { textContent: "×", tabIndex: -1, ariaLabel: `Delete row ${row + 1}`, title: "Delete this row (Ctrl+Delete)" };
  line.bin = make("button", make("span", line, { role: "gridcell" }), { ...properties, onclick: () => grid.remove(row) });
  const later = [...grid.body.children].find((other) => Number(other.ariaRowIndex) > row + 2);
  return grid.body.insertBefore(line, later ?? null);
}

function paintBox(grid, box, cell) {
  const { row, column } = box.place;
  const [text, { options }] = [cell?.text ?? "", grid.data.columns[column]];
  const listed = options && JSON.stringify(options.includes(text) ? options : [text, ...options]);
  if (listed && listed !== box.listed && box !== grid.draft) {
    box.listed = listed;
    box.replaceChildren(...JSON.parse(listed).map((option) => new Option(option, option)));
  }
  if (box !== grid.draft && box.value !== text) {
    box.value = text;
    if (box === document.activeElement) box.select?.();
  }
  box.placeholder = cell ? (cell.hint ?? (cell.needed ? "Needed" : "")) : "…";
  box.title = cell?.fault ?? cell?.hint ?? "";
  box.ariaInvalid = cell?.fault ? "true" : null;
  box.tabIndex = row === grid.cursor.row && column === grid.cursor.column ? 0 : -1;
  box.parentElement.className = [cell?.needed && "needed", grid.inRange(row, column) && "range"].filter(Boolean).join(" ");
}

function paintFoot(grid) {
  const { question, message, data } = grid;
  const said = JSON.stringify([question?.text, message, data.faults, data.notes, data.elsewhere]);
  if (said === grid.said) return;
  grid.said = said;
  grid.foot.replaceChildren();
  if (question) {
    const box = make("p", grid.foot, { className: "question", role: "alertdialog", ariaLabel: question.text, textContent: `${question.text} ` });
    const answer = (yes) => () => grid.answer(yes);
    make("button", box, { textContent: "Delete anyway", onclick: answer(true) });
    make("button", box, { textContent: "Keep it", onclick: answer(false) }).focus();
  }
  for (const text of [message, ...data.faults].filter(Boolean)) make("p", grid.foot, { className: "fault", textContent: text });
  for (const text of data.notes) make("p", grid.foot, { textContent: text });
  if (data.elsewhere !== null) make("button", grid.foot, { textContent: `Go to row ${data.elsewhere + 1}`, onclick: () => grid.go(data.elsewhere, 0) });
}

function paint(grid) {
  const { rows, scroller, lines } = grid;
  paintHead(grid);
  grid.table.ariaRowCount = rows.last + 2;
  grid.body.style.height = `${(rows.last + 1) * ROW}px`;
  scroller.style.maxHeight = `${MOST_SHOWN * ROW + 60}px`;
  const top = rows.last > MOST_SHOWN ? Math.min(Math.floor(scroller.scrollTop / ROW), rows.last - MOST_SHOWN) : 0;
  const [first, last] = [Math.max(0, top - MARGIN), Math.min(rows.last, top + MOST_SHOWN + MARGIN)];
  const wanted = new Set([grid.cursor.row, grid.draft?.place.row].filter((row) => row >= 0 && row <= rows.last));
  for (let row = first; row <= last; row++) wanted.add(row);
  for (const [row, line] of lines) if (!wanted.has(row)) lines.delete(row), line.remove();
  for (const row of wanted) {
    if (!lines.has(row)) lines.set(row, makeLine(grid, row));
    const line = lines.get(row);
    line.className = row < rows.count ? "" : "spare";
    line.bin.hidden = !grid.data.grows || row >= rows.count;
    line.boxes.forEach((box, column) => paintBox(grid, box, rows.at(row)?.cells[column]));
  }
  paintFoot(grid);
  grid.fetch([...wanted].some((row) => row >= first && row <= last && !rows.at(row)) ? first : null);
}

// Keeps a class on the scroller for each edge behind which the table goes on.
function markHiddenColumns(scroller, table) {
  const mark = () => {
    scroller.classList.toggle("more-left", scroller.scrollLeft > 1);
    scroller.classList.toggle("more-right", scroller.scrollLeft + scroller.clientWidth < scroller.scrollWidth - 1);
  };
  scroller.addEventListener("scroll", mark);
  const resizing = new ResizeObserver(mark);
  resizing.observe(scroller);
  resizing.observe(table);
}
