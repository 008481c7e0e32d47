// The grid: its cursor, its edits, and the exchange with the server. Typing never waits for an answer.
const LONG = 5000; // rows beyond which recalculating takes a while, and so waits for a pause in the typing
const TYPING_PAUSE = 1000; // ms, after which a browser takes the next letter typed on a list as a new word
const LIST_POLL = 50; // ms, since a list that is shut with no choice fires no event
const isOpenList = (box) => Boolean(box?.isConnected) && CSS.supports("selector(:open)") && box.matches("select:open");
const clamp = (value, most) => Math.max(0, Math.min(value, most));

class Grid {
  outbox = new Outbox();
  lines = new Map();
  cursor = { row: 0, column: 0 };
  anchor = null; // the other corner of a selection
  draft = null; // the box whose text has not been sent
  message = "";
  typedAt = -Infinity;

  constructor() {
    this.root = make("div", null, { className: "typed-grid" });
    this.scroller = make("div", this.root, { className: "scroller", tabIndex: -1, onscroll: () => paint(this) });
    this.table = make("div", this.scroller, { role: "grid" });
    markHiddenColumns(this.scroller, this.table);
    this.head = make("div", this.table, { role: "row", className: "head" });
    this.body = make("div", this.table, { role: "rowgroup" });
    this.foot = make("div", this.root, { className: "foot", ariaLive: "polite" });
    const on = (type, handler) => this.body.addEventListener(type, (event) => event.target.place && handler(event.target, event));
    on("keydown", (_, event) => onKey(this, event));
    on("input", (box) => this.edit(box));
    on("change", (box, event) => box.tagName === "SELECT" && this.choose(box, event));
    on("keydown", (_, event) => event.key.length === 1 && (this.typedAt = event.timeStamp));
    on("focusout", (_, event) => {
      if (this.moving) return;
      this.commit();
      if (this.rows.count > LONG && !this.body.contains(event.relatedTarget)) this.outbox.send();
    });
    on("focusin", (box) => this.moving || this.go(box.place.row, box.place.column));
    on("mousedown", (box, event) => {
      // The first click takes the whole cell, and the second places the caret.
      if (box === document.activeElement || (box.tagName === "SELECT" && !event.shiftKey)) return;
      event.preventDefault();
      this.go(box.place.row, box.place.column, event.shiftKey && this.root.contains(document.activeElement));
    });
  }

  get firstColumn() {
    return this.data.columns.findIndex(({ locked }) => !locked);
  }

  range() {
    const corners = [this.cursor, this.anchor ?? this.cursor];
    return [Math.min, Math.max].map((end) => ({ row: end(...corners.map((c) => c.row)), column: end(...corners.map((c) => c.column)) }));
  }

  inRange(row, column) {
    const [from, to] = this.range();
    return this.anchor && row >= from.row && row <= to.row && column >= from.column && column <= to.column;
  }

  go(row, column, extend = false) {
    this.commit();
    this.anchor = extend ? (this.anchor ?? this.cursor) : null;
    this.cursor = { row: clamp(row, this.rows.last), column: clamp(column, this.data.columns.length - 1) };
    this.moving = true;
    paint(this);
    const box = this.box();
    box?.focus({ preventScroll: true });
    box?.select?.();
    this.scroller.style.scrollPaddingTop = `${this.head.offsetHeight}px`;
    box?.scrollIntoView({ block: "nearest", inline: "nearest" });
    this.moving = false;
  }

  box = () => this.lines.get(this.cursor.row)?.boxes[this.cursor.column];

  // A screen reader or a voice command can change a box without moving to it, so another may still be unsent.
  edit(box) {
    const unsent = this.draft;
    this.draft = box;
    if (unsent && unsent !== box) this.sendBox(unsent);
  }

  // Letters typed on a list pass through other choices on their way, so those wait for a pause.
  choose(box, event) {
    this.edit(box);
    clearTimeout(this.choosing);
    if (event.timeStamp - this.typedAt > TYPING_PAUSE) this.commit();
    else this.choosing = setTimeout(() => this.draft?.tagName === "SELECT" && this.commit(), TYPING_PAUSE);
  }

  commit() {
    const box = this.draft;
    this.draft = null;
    if (box) this.sendBox(box);
  }

  sendBox(box) {
    if (box.value.trim() || box.place.row < this.rows.count) this.write(box.place.row, box.place.column, [[box.value]]);
  }

  write(row, column, cells) {
    this.send({ row, labels: this.data.columns.slice(column).map(({ label }) => label), cells });
  }

  clear() {
    const [from, to] = this.range();
    const [height, width] = [Math.min(to.row + 1, this.rows.count) - from.row, to.column - from.column + 1];
    if (height * width > MOST_PASTED) this.say("That is too many cells to clear. Ctrl+Delete removes their rows.");
    else if (height) this.write(from.row, from.column, Array(height).fill(Array(width).fill("")));
  }

  // The row, or the whole selection if it lies in that.
  remove(row) {
    this.commit();
    const [from, to] = this.inRange(row, this.cursor.column) ? this.range().map((corner) => corner.row) : [row, row];
    const edit = { remove: from, count: Math.min(to + 1, this.rows.count) - from };
    if (!this.data.grows || edit.count < 1) return;
    if (this.rows.count - edit.count < this.data.least) return this.say("This list needs one row. Add another before deleting the last.");
    const uses = [...this.rows.known].filter(([i, known]) => i >= from && i <= to && known.uses).map(([, known]) => known.uses);
    this.question = { edit, text: uses.join(" ") };
    uses.length ? paint(this) : this.answer(true);
  }

  answer(yes) {
    const { edit } = this.question;
    this.question = null;
    if (yes) this.send(edit);
    // A cursor would bring up a phone's keyboard.
    if (ROW === 30) this.go(edit.remove, this.cursor.column);
    else Object.assign(this, { anchor: null }).refresh();
  }

  say(message) {
    this.message = message;
    paint(this);
  }

  send(edit) {
    this.message = "";
    this.question = null;
    this.outbox.push(edit, this.rows.count > LONG ? 700 : 0);
    this.refresh();
  }

  // Asks for the rows from `first` on, once scrolling has paused.
  fetch(first) {
    clearTimeout(this.fetching);
    if (first !== null && !this.outbox.pending.length) this.fetching = setTimeout(() => this.outbox.push({ view: first }), 60);
  }

  refresh() {
    this.rows = new Rows(this.data, this.outbox.pending);
    this.cursor = { row: clamp(this.cursor.row, this.rows.last), column: clamp(this.cursor.column, this.data.columns.length - 1) };
    paint(this);
  }

  // A redraw could shut a list that is open, and the keys meant for it would then move the cursor. So it waits.
  receive(component) {
    clearTimeout(this.waiting);
    if (isOpenList(this.box())) this.waiting = setTimeout(() => this.receive(component), LIST_POLL);
    else this.show(component);
  }

  // New columns, or a new place on the page, mean new boxes. The cursor and what is being typed move into them.
  show(component) {
    // An edit away from the cursor knows its cell only by the old columns, so it is sent first.
    if (this.draft && this.draft !== this.box()) this.commit();
    const [before, typed] = [this.box(), this.draft?.value];
    const focused = before && (before === document.activeElement || (!this.root.isConnected && this.draft));
    const caret = focused && [before.selectionStart, before.selectionEnd];
    const column = component.data.columns.findIndex(({ label }) => label === this.data?.columns[this.cursor.column].label);
    if (column >= 0) this.cursor = { ...this.cursor, column };
    this.data = component.data;
    this.table.ariaLabel = this.data.title;
    this.outbox.receive(component);
    this.moving = true;
    if (this.root.parentNode !== component.parentElement) {
      component.parentElement.querySelector(".typed-grid")?.remove();
      component.parentElement.append(this.root);
    }
    this.refresh();
    const box = this.box();
    if (focused && box && box !== document.activeElement) {
      if (typed !== undefined) this.draft = Object.assign(box, { value: typed });
      box.focus({ preventScroll: true });
      box.setSelectionRange?.(...caret);
    }
    this.moving = false;
  }
}

// What has not reached the server when the page is reloaded is typed again, if the same project comes back. Writing a
// cell twice does no harm, but deleting a row twice would.
const UNSENT = "earthwork:unsent";

function keepUnsent() {
  const edits = {};
  for (const [key, grid] of window.earthworkGrids) {
    grid.commit();
    if (!grid.outbox.pending.some((edit) => edit.count)) edits[key] = grid.outbox.pending.filter((edit) => edit.cells);
  }
  sessionStorage.setItem(UNSENT, JSON.stringify({ project: window.earthworkKeeper.showing, edits }));
}

function takeUnsent() {
  try {
    const unsent = JSON.parse(sessionStorage.getItem(UNSENT));
    sessionStorage.removeItem(UNSENT);
    return unsent?.project === window.earthworkKeeper?.showing ? unsent.edits : {};
  } catch {
    return {};
  }
}

export default function (component) {
  const { key, opened } = component.data;
  if (!window.earthworkGrids) {
    window.earthworkGrids = Object.assign(new Map(), { unsent: takeUnsent() });
    window.addEventListener("pagehide", keepUnsent);
    // A list does not get clipboard events of its own.
    for (const [type, handler] of Object.entries({ paste: onPaste, copy: onCopy, cut: onCopy })) {
      document.addEventListener(type, (event) => {
        for (const grid of window.earthworkGrids.values()) if (grid.body.contains(document.activeElement)) handler(grid, event);
      });
    }
  }
  const grids = window.earthworkGrids;
  if (grids.get(key)?.data.opened !== opened) grids.set(key, new Grid());
  grids.get(key).receive(component);
  for (const edit of grids.unsent[key]?.splice(0) ?? []) grids.get(key).send(edit);
}
