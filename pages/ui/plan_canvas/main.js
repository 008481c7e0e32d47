// The board: its state, its controls, and the exchange with the server.
const shapeOf = ({ items, points, section, traced, underlay }) => JSON.stringify([items, points, section, traced, underlay]);

const behindOf = (data) => JSON.stringify([data?.backdrop, data?.drawing.underlay?.aspect]);

class Board {
  view = new View();
  pointers = new Map();
  draft = [];
  ignored = [];
  tool = "select";
  selected = -1;
  point = null;
  snapping = true;
  snapSize = "";
  reach = 9;
  sent = 0;

  snapStep = () => (Number(this.snapSize.replace(",", ".")) > 0 ? Number(this.snapSize.replace(",", ".")) * this.data.metres : this.view.step(11, this.data.metres));

  snap(p) {
    if (!this.snapping || FREEHAND.includes(this.tool)) return tidy(p.map((value) => Number((value / this.data.metres).toFixed(3)) * this.data.metres));
    const ignored = new Set(this.ignored);
    let [best, least] = [null, this.reach / this.view.scale];
    for (const corner of this.corners) {
      if (apart(corner, p) < least && !ignored.has(corner)) [best, least] = [corner, apart(corner, p)];
    }
    return best ?? tidy(p.map((value) => Math.round(value / this.snapStep()) * this.snapStep()));
  }

  adopt(drawing) {
    this.drawing = drawing;
    this.corners = drawing.items.flatMap((item) => (isRound(item) ? [[item.model.x ?? 0, item.model.y ?? 0]] : item.loops.flat()));
  }

  send(drawing) {
    this.adopt(drawing);
    this.component.setTriggerValue("edit", { drawing, number: ++this.sent });
  }

  commit(drawing) {
    if (shapeOf(drawing) === shapeOf(this.drawing)) return;
    this.send(drawing);
  }

  // The history is the whole project's, and bar.js keeps it.
  travel(action) {
    if (!this.draft.length) window.dispatchEvent(new CustomEvent("earthwork-history", { detail: action }));
    else if (action === "undo") this.draft.pop();
  }

  choose(tool) {
    Object.assign(this, { tool, draft: [], sketch: null, vertex: null, point: null, message: "" });
    if (this.value) this.value.value = "";
  }

  say(message) {
    this.message = message;
  }

  // A point far from every shape, as one left behind by a drawing at map coordinates, is not worth zooming out for.
  everything() {
    const corners = this.drawing.items.flatMap((item) => item.loops.flat());
    const [low, high] = extent(corners);
    const points = this.drawing.points.filter(placed).map((p) => [p.x, p.y]);
    return [...corners, ...points.filter((p) => !corners.length || apart(p, midway(low, high)) < 10 * apart(low, high) + 50)];
  }

  // Fitting again goes back and forth between everything and the drawing alone.
  fit = (closely) => {
    const { section, traced, underlay: picture } = this.drawing;
    const drawn = [...this.everything(), ...(section ?? []), ...(traced ?? []).flatMap((line) => line.points)];
    const behind = this.data.backdrop ?? (picture ? [[picture.x, picture.y], [picture.x + picture.width, picture.y + picture.width * picture.aspect]] : []);
    this.close = Boolean(closely && drawn.length && !this.close);
    this.view.fit(this.close ? drawn : [...drawn, ...behind], this.data.metres, this.data.map && !this.close && (behind.length || !drawn.length) ? 0.95 : 0.66);
  };

  // Take the server's drawing, unless an edit of ours is still on its way there.
  receive(data) {
    const incoming = JSON.stringify(data.drawing);
    const [answered, moved] = [data.seen !== this.data?.seen, behindOf(data) !== behindOf(this.data)];
    this.data = data;
    this.unfitted ||= moved;
    if (data.seen < this.sent || (incoming === this.incoming && !answered)) return;
    const fromElsewhere = this.drawing && !answered && shapeOf(data.drawing) !== this.incomingShape;
    // The first shape to come from the form would be lost in the wide view of an empty plan.
    this.unfitted ||= fromElsewhere && !this.drawing.items.length && data.drawing.items.length > 0;
    [this.incoming, this.incomingShape] = [incoming, shapeOf(data.drawing)];
    this.adopt(data.drawing);
    if (!answered || this.selected >= 0 || this.unfitted) this.selected = Math.max(0, data.drawing.items.findIndex((item) => item.model.name === data.drawing.footprint));
    if (!fromElsewhere) return;
    this.vertex = this.point = null;
    this.unfitted ||= this.everything().some((p) => this.view.toScreen(p).some((value, i) => value < 0 || value > this.view.size[i]));
  }

  draw() {
    const { width, height } = this.svg?.getBoundingClientRect() ?? {};
    if (!width) return;
    this.view.size = [width, height];
    if (this.unfitted) this.fit();
    this.unfitted = false;
    paint(this);
    for (const [name, button] of Object.entries(this.buttons)) if (name in TOOLS) Object.assign(button, { ariaPressed: name === this.tool, hidden: !this.data.tools.includes(name) });
    this.value.parentNode.hidden = !(this.tool in ASKS);
    this.value.previousSibling.textContent = `${ASKS[this.tool]} (${this.data.unit}) `;
    if (this.data.map && this.data.backdrop) askForDetail(this);
    const item = this.drawing.items[this.selected];
    const enabled = { copy: item, delete: item || this.point !== null };
    for (const [name, on] of Object.entries(enabled)) if (this.buttons[name]) this.buttons[name].disabled = !on;
    this.size.placeholder = lengthText(this, this.snapStep());
    this.unit.textContent = this.data.unit;
    this.hint.textContent = this.message || HINTS[this.tool];
    this.position.textContent = this.cursor ? this.cursor.map((value) => lengthText(this, value)).join(", ") + levelsText(this, this.pointer) : "";
  }
}

function onPointer(board, event) {
  const frame = board.svg.getBoundingClientRect();
  const screen = [event.clientX - frame.left, event.clientY - frame.top];
  const { pointers, view } = board;
  board.reach = event.pointerType === "touch" ? 18 : 9;
  if (event.type === "pointerdown" && !pointers.size) board.ignored = [];
  board.pointer = view.toWorld(screen);
  const at = (board.cursor = board.snap(view.toWorld(screen)));
  const abandon = () => {
    if (board.gesture) board.drawing = board.gesture.before;
    board.gesture = board.sketch = null;
  };
  if (event.type === "pointerdown") {
    board.svg.setPointerCapture(event.pointerId);
    board.svg.focus({ preventScroll: true });
    pointers.set(event.pointerId, screen);
    board.message = "";
    if (pointers.size > 1) return abandon();
    const before = board.drawing;
    board.gesture = { ...(event.button ? panning(board, screen) : TOOLS[board.tool](board, at, screen)), screen, before };
  } else if (event.type === "pointermove") {
    if (pointers.size === 2 && pointers.has(event.pointerId)) {
      const before = [...pointers.values()];
      const after = [...pointers.set(event.pointerId, screen).values()];
      view.centre = plus(view.centre, minus(view.toWorld(midway(...before)), view.toWorld(midway(...after))));
      view.zoom(apart(...after) / apart(...before) || 1, midway(...after));
    } else if (board.gesture) {
      pointers.set(event.pointerId, screen);
      if ((board.gesture.dragged ||= apart(screen, board.gesture.screen) > board.reach / 2)) board.gesture.drag(at, screen);
    }
  } else {
    pointers.delete(event.pointerId);
    if (event.type === "pointercancel") abandon();
    board.gesture?.release(at, Boolean(board.gesture.dragged));
    board.gesture = null;
    board.ignored = [];
    board.receive(board.component.data);
  }
}

function onKey(board, event, actions) {
  const command = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();
  const pan = { arrowleft: [-1, 0], arrowright: [1, 0], arrowup: [0, 1], arrowdown: [0, -1] }[key];
  const name = command ? { z: event.shiftKey ? "redo" : "undo", y: "redo", d: "copy" }[key] : { delete: "delete", backspace: "delete", "+": "in", "-": "out" }[key];
  if (name) actions[name][1]();
  else if (pan) board.view.centre = plus(board.view.centre, pan.map((n) => (40 * n) / board.view.scale));
  else if (key === "escape") board.choose("select");
  else if (key === "enter" && board.draft.length) finishDraft(board);
  else return;
  event.preventDefault();
}

function build(board, parent) {
  const make = (tag, within, properties) => within.appendChild(Object.assign(document.createElement(tag), properties));
  const thenDraw = (handler) => (event) => (handler(event), board.draw());
  const root = make("div", parent, { className: board.data.map ? "board map" : "board" });
  const actions = {
    undo: ["Undo", () => board.travel("undo")],
    redo: ["Redo", () => board.travel("redo")],
    copy: ["Copy", () => copySelected(board)],
    delete: ["Delete", () => deleteSelected(board)],
    fit: ["Fit", () => board.fit(true)],
    out: ["−", () => board.view.zoom(1 / 1.4), "Zoom out"],
    in: ["+", () => board.view.zoom(1.4), "Zoom in"],
  };
  const order = [...new Set([...board.data.tools.filter((name) => !FREEHAND.includes(name)), ...FREEHAND])];
  const tools = order.map((name) => [name, [name[0].toUpperCase() + name.slice(1), () => board.choose(name)]]);
  board.buttons = {};
  const [, bar] = [tools, Object.entries(actions)].map((group) => {
    const row = make("div", root, { className: "bar" });
    for (const [name, [textContent, act, ariaLabel]] of group) {
      board.buttons[name] = make("button", row, { textContent, ariaLabel: ariaLabel ?? null, onclick: thenDraw(act) });
    }
    return row;
  });
  const asking = make("label", bar, { className: "asking" });
  make("span", asking, {});
  board.value = make("input", asking, { className: "size", inputMode: "decimal", onkeydown: thenDraw((event) => event.key === "Enter" && board.draft.length && finishDraft(board)) });
  const snap = make("label", bar, {});
  make("input", snap, { type: "checkbox", checked: board.snapping, onchange: thenDraw((event) => (board.snapping = event.target.checked)) });
  snap.append("Snap");
  board.size = make("input", bar, { className: "size", ariaLabel: "Grid size", inputMode: "decimal", value: board.snapSize });
  board.size.oninput = thenDraw((event) => (board.snapSize = event.target.value));
  board.unit = make("span", bar, {});
  board.svg = root.appendChild(node("svg", { tabindex: 0, role: "application", "aria-label": "Plan. The form and vertex table make the same changes by keyboard." }));
  [board.behind, board.front] = [0, 1].map(() => board.svg.appendChild(node("g", {})));
  const footer = make("div", root, { className: "footer" });
  [board.hint, board.position] = [make("span", footer, { role: "status" }), make("span", footer, {})];

  for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) board.svg.addEventListener(type, thenDraw((event) => onPointer(board, event)));
  board.svg.onpointerleave = thenDraw(() => (board.cursor = null));
  board.svg.onkeydown = thenDraw((event) => onKey(board, event, actions));
  const wheel = (event) => {
    // Until the plan is clicked, the wheel scrolls the page.
    if (!board.svg.matches(":focus") && !event.ctrlKey) return;
    event.preventDefault();
    const frame = board.svg.getBoundingClientRect();
    board.view.zoom(Math.exp(-event.deltaY / 500), [event.clientX - frame.left, event.clientY - frame.top]);
  };
  board.svg.addEventListener("wheel", thenDraw(wheel), { passive: false });
  new ResizeObserver(() => board.draw()).observe(board.svg);
}

export default function (component) {
  const { data, parentElement } = component;
  // Boards outlive their page, so that the view is there on coming back.
  const boards = (window.earthworkBoards ??= {});
  if (boards[data.key]?.data.opened !== data.opened) {
    boards[data.key] = Object.assign(new Board(), { unfitted: true, sent: data.seen });
    parentElement.querySelector(".board")?.remove();
  }
  const board = boards[data.key];
  const mounted = parentElement.querySelector(".board");
  if (!mounted) Object.assign(board, { sent: data.seen, asked: null });
  board.component = component;
  if (!board.gesture) board.receive(data);
  if (!mounted) build(board, parentElement);
  board.draw();
  if (data.reveal > board.revealed) board.svg.scrollIntoView({ block: "center" });
  board.revealed = data.reveal;
}
