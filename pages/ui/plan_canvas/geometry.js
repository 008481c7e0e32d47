// Plane geometry on [x, y] pairs in metres, and the view that maps them to the screen.
const plus = (a, b) => [a[0] + b[0], a[1] + b[1]];
const minus = (a, b) => [a[0] - b[0], a[1] - b[1]];
const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]);
const midway = (a, b) => [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
const tidy = (p) => p.map((value) => Number(value.toFixed(9)));
const edges = (loop) => loop.map((a, i) => [a, loop[(i + 1) % loop.length]]);
const box = (a, b) => [a, [b[0], a[1]], b, [a[0], b[1]]];
const placed = (point) => typeof point.x === "number" && typeof point.y === "number";
const isRound = (item) => ["circle", "ring"].includes(item.model.shape);
const isLine = (item) => item.model.kind === "road";
const sidesOf = (item, loop) => edges(loop).slice(0, isLine(item) ? -1 : undefined);

function besideLine(item, p, reach) {
  return sidesOf(item, item.loops[0] ?? []).some(([a, b]) => {
    const [along, to] = [minus(b, a), minus(p, a)];
    const share = Math.max(0, Math.min(1, (along[0] * to[0] + along[1] * to[1]) / apart(a, b) ** 2));
    return apart(to, along.map((value) => value * share)) < reach;
  });
}

function extent(points) {
  const low = [Infinity, Infinity];
  const high = [-Infinity, -Infinity];
  for (const p of points) for (const i of [0, 1]) [low[i], high[i]] = [Math.min(low[i], p[i]), Math.max(high[i], p[i])];
  return [low, high];
}

function covers(item, p) {
  const crossings = item.loops
    .flatMap(edges)
    .filter(([a, b]) => a[1] > p[1] !== b[1] > p[1] && p[0] < a[0] + ((p[1] - a[1]) * (b[0] - a[0])) / (b[1] - a[1]));
  return crossings.length % 2 === 1;
}

function circleLoop(centre, radius, sides) {
  const step = (2 * Math.PI) / sides;
  const r = radius * Math.sqrt(step / Math.sin(step));
  return Array.from({ length: sides }, (_, i) => tidy(plus(centre, [r * Math.cos((i + 0.5) * step), r * Math.sin((i + 0.5) * step)])));
}

// A copy of an item, turned about a centre and then shifted. A standard shape stays one.
function shifted(item, shift, turn = 0, centre = [0, 0]) {
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const move = (p) => {
    const [x, y] = minus(p, centre);
    return tidy(plus(plus(centre, shift), [x * cos - y * sin, x * sin + y * cos]));
  };
  const model = { ...item.model };
  if (model.shape !== "polygon") {
    [model.x, model.y] = move([model.x ?? 0, model.y ?? 0]);
    if (turn) model.rotation = ((model.rotation ?? 0) + turn) % (2 * Math.PI);
  }
  return { model, loops: item.loops.map((loop) => loop.map(move)) };
}

const reshaped = (item, loops) => ({ model: { ...item.model, shape: "polygon" }, loops });

class View {
  centre = [0, 0];
  scale = 30; // pixels to the metre
  size = [500, 300];

  toScreen = (p) => [this.size[0] / 2 + (p[0] - this.centre[0]) * this.scale, this.size[1] / 2 - (p[1] - this.centre[1]) * this.scale];
  toWorld = (s) => [this.centre[0] + (s[0] - this.size[0] / 2) / this.scale, this.centre[1] - (s[1] - this.size[1] / 2) / this.scale];

  zoom(factor, about = [this.size[0] / 2, this.size[1] / 2]) {
    const fixed = this.toWorld(about);
    this.scale = Math.min(2e4, Math.max(1e-4, this.scale * factor));
    this.centre = plus(this.centre, minus(fixed, this.toWorld(about)));
  }

  fit(points, metres, fill = 0.72) {
    const [low, high] = points.length ? extent(points) : [[0, 0], (metres === 1 ? [30, 20] : [100 * metres, 60 * metres]).map((side) => side * (fill > 0.8 ? 5 : 1))];
    const span = minus(high, low).map((side) => Math.max(side, 5));
    this.centre = midway(low, high);
    this.scale = fill * Math.min(this.size[0] / span[0], this.size[1] / span[1]);
  }

  // The smallest of 1, 2 or 5 × a power of ten, in the user's unit, that spans so many pixels.
  step(pixels, metres) {
    const wanted = pixels / this.scale / metres;
    const power = 10 ** Math.floor(Math.log10(wanted));
    return [1, 2, 5, 10].map((n) => n * power).find((size) => size >= wanted) * metres;
  }
}
