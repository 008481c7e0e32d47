// What lies behind the drawing: the underlay, the ground and the works. Their elements are made once and then only moved.
const layersOf = (board) => (board.data.layers ?? []).map((key) => window.earthworkLayers?.[key]).filter(Boolean);

function layerNode(layer) {
  const group = node("g", {});
  const [width, height] = layer.bounds ? minus(layer.bounds.slice(2), layer.bounds) : [1, layer.aspect];
  group.append(node("image", { href: layer.image, width, height, preserveAspectRatio: "none", transform: `matrix(1 0 0 -1 0 ${height})`, class: layer.bounds ? "" : "underlay" }));
  for (const name of ["contours", "daylight"]) if (layer[name]) group.append(node("path", { class: name, d: layer[name] }));
  return group;
}

function placeLayers(board) {
  const { view, drawing, behind } = board;
  const layers = layersOf(board).filter((layer) => layer.bounds || drawing.underlay);
  const nodes = layers.map((layer) => (layer.node ??= layerNode(layer)));
  if (nodes.length !== behind.children.length || nodes.some((made, i) => made !== behind.children[i])) behind.replaceChildren(...nodes);
  for (const layer of layers) {
    const { x, y, width, rotation } = layer.bounds ? { x: layer.bounds[0], y: layer.bounds[1], width: 1, rotation: 0 } : drawing.underlay;
    const size = view.scale * width;
    layer.node.setAttribute("transform", `translate(${view.toScreen([x, y])}) scale(${size} ${-size}) rotate(${(rotation * 180) / Math.PI})`);
  }
}

// Between the four nearest of a layer's levels. NaN where it has none.
function levelOn({ bounds, levels }, point) {
  levels.values ??= new Uint16Array(Uint8Array.from(atob(levels.data), (letter) => letter.charCodeAt(0)).buffer);
  const [u, v] = minus(point, bounds).map((offset, i) => offset / levels.size[i] - 0.5);
  const [i, j] = [Math.floor(u), Math.floor(v)];
  const at = (column, row) => (column >= 0 && column < levels.columns && levels.values[row * levels.columns + column]) || NaN;
  const along = (row) => at(i, row) * (1 - u + i) + at(i + 1, row) * (u - i);
  return levels.low + levels.step * (along(j) * (1 - v + j) + along(j + 1) * (v - j) - 1);
}

function levelsText(board, point) {
  const found = (works) => layersOf(board).filter((layer) => layer.levels && "daylight" in layer === works).map((layer) => levelOn(layer, point)).findLast(Number.isFinite);
  const text = (name, level) => (level === undefined ? "" : ` · ${name} ${(level / board.data.metres).toFixed(2)} ${board.data.unit}`);
  return text("ground", board.data.flat ?? found(false)) + text("finished", found(true));
}

function paintLabels(board, label) {
  const taken = [];
  for (const [text, ...at] of layersOf(board).findLast((layer) => layer.labels)?.labels ?? []) {
    const screen = board.view.toScreen(at);
    if (screen.some((value, i) => value < 12 || value > board.view.size[i] - 12) || taken.some((other) => apart(other, screen) < 60)) continue;
    taken.push(screen);
    label(at, text, "contour-level");
  }
}

function paintMap(board, add, label) {
  const { view, data, drawing } = board;
  const [width, height] = view.size;
  paintLabels(board, label);
  for (const { level, points } of drawing.traced ?? []) {
    add("path", { class: "traced", d: `M${points.map(view.toScreen).join("L")}${points.length > 1 ? "" : "m-4 0h8m-4 -4v8"}` });
    label(points[0], lengthText(board, level), "contour-level", [0, -7]);
  }
  const most = Math.max(...(data.moves ?? []).map((move) => move[4]));
  for (const move of data.moves ?? []) {
    const [from, to] = [view.toScreen(move), view.toScreen(move.slice(2))];
    const angle = Math.atan2(...minus(from, to).reverse());
    const barb = (turn) => plus(to, [9 * Math.cos(angle + turn), 9 * Math.sin(angle + turn)]);
    add("path", { class: "move", "stroke-width": 0.7 + 2 * Math.sqrt(move[4] / most), d: `M${from}L${to}M${barb(0.4)}L${to}L${barb(-0.4)}` });
  }
  if (data.trouble) {
    const [cx, cy] = view.toScreen(data.trouble);
    add("circle", { class: "trouble", cx, cy, r: 12 });
    label(data.trouble, "Here", "trouble-name", [16, 4]);
  }
  const bar = view.step(70, data.metres);
  add("path", { class: "furniture", d: `M14 ${height - 19}v5h${bar * view.scale}v-5M${width - 22} 52v-24m-5 9l5 -9l5 9` });
  add("text", { class: "name", x: 18, y: height - 20 }, `${lengthText(board, bar)} ${data.unit}`);
  add("text", { class: "name", x: width - 26, y: 22 }, "N");
  const deepest = layersOf(board).find((layer) => layer.deepest)?.deepest;
  if (!deepest) return;
  ["#1f5f9e", "#7fb4dc", "#f6f3ec", "#e89a6b", "#a8321c"].forEach((fill, i) => add("rect", { x: width - 184 + 34 * i, y: height - 20, width: 34, height: 8, fill }));
  add("text", { class: "name", x: width - 184, y: height - 25 }, `Fill ${deepest}`);
  add("text", { class: "name", x: width - 14, y: height - 25, "text-anchor": "end" }, "Cut");
}

// Once the view has come to rest somewhere new, asks for a sharper map of it.
function askForDetail(board) {
  clearTimeout(board.asking);
  const { view, asked } = board;
  const [low, high] = [view.toWorld([0, view.size[1]]), view.toWorld([view.size[0], 0])];
  const inside = asked && low.every((value, i) => value >= asked[i]) && high.every((value, i) => value <= asked[i + 2]);
  if (inside && asked[2] - asked[0] < 2.1 * (high[0] - low[0])) return;
  board.asking = setTimeout(() => {
    if (board.gesture || !board.svg.isConnected) return;
    if (!document.querySelector('[data-test-script-state="notRunning"]')) return askForDetail(board);
    const margin = minus(high, low).map((side) => 0.15 * side);
    board.asked = [...minus(low, margin), ...plus(high, margin)];
    board.component.setTriggerValue("view", board.asked);
  }, 350);
}
