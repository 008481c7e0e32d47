// Draws the board as SVG. Names are set as text nodes, never as markup.
function node(tag, attributes, text) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  if (text !== undefined) made.textContent = text;
  return made;
}

const lengthText = (board, metres) => String(Number((metres / board.data.metres).toFixed(3)));

// The selected item's corners, the middles of its edges, and its handle for turning, in screen positions.
function handlesOf(board) {
  const item = board.drawing.items[board.selected];
  if (!item?.loops.length || board.tool !== "select" || isRound(item)) return [];
  const { toScreen } = board.view;
  const handles = item.loops.flatMap((loop, ring) =>
    edges(loop).flatMap(([a, b], index) => [
      { kind: "vertex", ring, index, at: toScreen(a) },
      ...(apart(a, b) * board.view.scale > 44 && index < sidesOf(item, loop).length ? [{ kind: "middle", ring, index, at: toScreen(midway(a, b)) }] : []),
    ]),
  );
  const [, high] = extent(item.loops[0]);
  const visible = handles.filter(({ at }) => at.every((value, i) => value > -10 && value < board.view.size[i] + 10));
  return [...(visible.length > 600 ? [] : visible), { kind: "turn", at: plus(toScreen(high), [20, -20]) }];
}

function paintGrid(board, add) {
  const { view, data } = board;
  const [low, high] = [view.toWorld([0, view.size[1]]), view.toWorld([view.size[0], 0])];
  // Every line is a whole number of snap steps, so that a click on one lands on it.
  const multiples = (step) => [1, 10, 100, 1e3, 1e4, 1e5, 1e6].flatMap((ten) => [1, 2, 5].map((n) => n * ten * step));
  const spaced = (step, pixels) => multiples(step).find((wider) => wider * view.scale >= pixels) ?? Infinity;
  const minor = spaced(board.snapStep(), 6);
  const major = spaced(minor, Math.max(...low.map(Math.abs)) / data.metres > 1e4 ? 85 : 50);
  for (const [step, style] of [[minor, "minor"], [major, "major"]]) {
    if (step === Infinity) continue;
    for (const axis of [0, 1]) {
      for (let n = Math.ceil(low[axis] / step); n * step <= high[axis]; n++) {
        const at = view.toScreen([n * step, n * step])[axis];
        add("path", { class: style, d: axis ? `M0 ${at}H${view.size[0]}` : `M${at} 0V${view.size[1]}` });
        if (style === "major") add("text", { class: "tick", x: axis ? 3 : at + 3, y: axis ? at - 3 : view.size[1] - 4 }, lengthText(board, n * step));
      }
    }
  }
}

function paint(board) {
  const { view, drawing, svg, data } = board;
  const parts = document.createDocumentFragment();
  const add = (...described) => parts.append(node(...described));
  const path = (loops, closed = true) => loops.map((loop) => `M${loop.map(view.toScreen).join("L")}${closed ? "Z" : ""}`).join("");
  const label = (p, text, style, shift = [0, 4]) => {
    const [x, y] = plus(view.toScreen(p), shift);
    add("text", { class: style, x, y }, text);
  };
  const measure = (pairs) => {
    for (const [a, b] of pairs.filter((pair) => apart(...pair) * view.scale > 30).slice(0, 100)) {
      const normal = [(b[1] - a[1]) / apart(a, b), (b[0] - a[0]) / apart(a, b)];
      label(midway(a, b), `${lengthText(board, apart(a, b))} ${data.unit}`, "length", [normal[0] * 26, normal[1] * 15 + 4]);
    }
  };

  placeLayers(board);
  if (!board.behind.querySelector(".contours, .underlay")) paintGrid(board, add);
  if (data.map) paintMap(board, add, label);
  drawing.items.forEach((item, index) => {
    if (!item.loops.length) return;
    const unloads = item.model.given_as === "excavation" || item.model.pressure < 0;
    add("path", { class: `item${index === board.selected ? " selected" : ""}${unloads ? " unloads" : ""}`, d: path(item.loops, !isLine(item)) });
    const [low, high] = extent(item.loops[0]);
    if ((high[0] - low[0]) * view.scale > 16) label([low[0], high[1]], item.model.name, "name", [4, 13]);
  });
  const item = drawing.items[board.selected];
  if (item?.loops.length && board.tool === "select") {
    if (isRound(item)) label([item.model.x ?? 0, extent(item.loops[0])[0][1]], `⌀ ${lengthText(board, item.model.diameter)} ${data.unit}`, "length", [0, 15]);
    else measure(item.loops.flatMap((loop) => sidesOf(item, loop)));
  }
  if (drawing.section) {
    add("path", { class: "section", d: path([drawing.section], false) });
    for (const [cx, cy] of drawing.section.map(view.toScreen)) add("circle", { class: "end", cx, cy, r: 4 });
  }
  for (const handle of handlesOf(board)) {
    const picked = handle.kind === "vertex" && board.vertex?.ring === handle.ring && board.vertex.index === handle.index;
    add("circle", { class: `${handle.kind}${picked ? " picked" : ""}`, cx: handle.at[0], cy: handle.at[1], r: { vertex: 5, middle: 3.5, turn: 9 }[handle.kind] });
    if (handle.kind === "turn") add("text", { class: "glyph", x: handle.at[0], y: handle.at[1] + 4 }, "↻");
  }
  drawing.points.forEach((point, index) => {
    if (!placed(point)) return;
    const [cx, cy] = view.toScreen([point.x, point.y]);
    add("circle", { class: `point${index === board.point ? " picked" : ""}`, cx, cy, r: 5 });
    label([point.x, point.y], point.name, "name", [8, -6]);
  });
  const sketch = board.sketch ?? (board.draft.length ? { loop: [...board.draft, (board.tool === "scale" && board.draft[1]) || board.cursor || board.draft.at(-1)], open: true } : null);
  if (sketch) {
    add("path", { class: "draft", d: path([sketch.loop], !sketch.open) });
    measure(sketch.measured ?? edges(sketch.loop).slice(0, sketch.open ? -1 : undefined));
  }
  for (const [cx, cy] of [...board.draft, ...(board.cursor && board.tool !== "select" ? [board.cursor] : [])].map(view.toScreen)) {
    add("circle", { class: "vertex", cx, cy, r: 3.5 });
  }
  board.front.replaceChildren(parts);
  Object.assign(svg.dataset, { scale: view.scale, x: view.centre[0], y: view.centre[1] });
}
