// What a press does under each tool. A gesture is {drag(at, screen), release(at, dragged)}.
// Drawings are never changed in place, so a drag can fall back to the one before it.
const HINTS = {
  select: "Drag a shape, a corner or a mid-edge dot. Drag the background to pan.",
  polygon: "Click each corner, then the first again to close.",
  rectangle: "Drag from corner to corner.",
  circle: "Drag from the centre outward.",
  opening: "Inside a shape, drag a rectangle or click out corners.",
  point: "Click to place a check point.",
  section: "Click both ends, or drag along the line.",
};

function freshName(taken, name) {
  for (let n = 1; ; n++) if (!taken.includes(name(n))) return name(n);
}

function replaced(board, index, item) {
  return { ...board.drawing, items: board.drawing.items.with(index, item) };
}

function addItem(board, model, loops) {
  const { drawing, data } = board;
  const stem = data.map ? `${model.kind[0].toUpperCase()}${model.kind.slice(1)} ` : "F";
  const name = freshName(drawing.items.map((item) => item.model.name), (n) => stem + n);
  const items = [...drawing.items, { model: { ...model, name }, loops }];
  board.selected = items.length - 1;
  board.commit({ ...drawing, items, footprint: name });
  board.choose("select");
}

function closeLoop(board, loop) {
  if (loop.length < 3) return board.say("An outline needs at least three corners.");
  if (board.tool === "polygon") return addItem(board, { shape: "polygon", ...board.data.load }, [loop]);
  if (board.tool in OUTLINED) return addItem(board, { shape: "polygon", kind: board.tool }, [loop]);
  const host = board.drawing.items.findLastIndex((item) => !isLine(item) && loop.every((p) => covers(item, p)));
  board.choose("select");
  if (host < 0) return board.say("An opening must lie wholly inside one shape.");
  const item = board.drawing.items[(board.selected = host)];
  board.commit({ ...replaced(board, host, reshaped(item, [...item.loops, loop])), footprint: item.model.name });
}

function addCorner(board, at) {
  const near = (p) => p && apart(p, at) * board.view.scale < board.reach * 0.7;
  if (board.draft.length > 2 && (near(board.draft[0]) || near(board.draft.at(-1)))) closeLoop(board, board.draft);
  else if (!near(board.draft.at(-1))) board.draft.push(at);
}

function panning(board, screen, click = () => {}) {
  const held = board.view.toWorld(screen);
  return {
    drag: (_, now) => (board.view.centre = plus(board.view.centre, minus(held, board.view.toWorld(now)))),
    release: (at, dragged) => dragged || click(at),
  };
}

// A drag that shows its result as it goes, and becomes one step of history when it ends.
function editing(board, edit, click = () => {}) {
  const before = board.drawing;
  return {
    drag(at, screen) {
      board.drawing = before;
      board.drawing = edit(at, screen);
    },
    release(at, dragged) {
      const after = board.drawing;
      board.drawing = before;
      dragged ? board.commit(after) : click(at);
    },
  };
}

function sketching(board, start, sketch, finish, click = () => {}) {
  return {
    drag: (at) => (board.sketch = sketch(at)),
    release(at, dragged) {
      board.sketch = null;
      if (!dragged) click(at);
      else if (apart(start, at)) finish(at);
    },
  };
}

function grabHandle(board, { kind, ring, index }, screen) {
  const item = board.drawing.items[board.selected];
  if (kind === "turn") {
    const centre = midway(...extent(item.loops[0]));
    const angle = (s) => Math.atan2(...minus(board.view.toWorld(s), centre).reverse());
    const step = board.snapping ? Math.PI / 12 : Math.PI / 360;
    const turned = (turn) => replaced(board, board.selected, shifted(item, [0, 0], turn, centre));
    return editing(board, (_, now) => turned(Math.round((angle(now) - angle(screen)) / step) * step), () => board.commit(turned(Math.PI / 2)));
  }
  const adding = kind === "middle" ? 1 : 0;
  const put = (at) => replaced(board, board.selected, reshaped(item, item.loops.with(ring, item.loops[ring].toSpliced(index + adding, 1 - adding, at))));
  board.vertex = { ring, index: index + adding };
  board.ignored = adding ? [] : [item.loops[ring][index]];
  return editing(board, put, () => adding && board.commit(put(tidy(midway(...edges(item.loops[ring])[index])))));
}

function select(board, start, screen) {
  const { drawing, view } = board;
  const near = (at) => apart(at, screen) <= board.reach;
  const handle = handlesOf(board).filter(({ at }) => near(at)).sort((a, b) => apart(a.at, screen) - apart(b.at, screen))[0];
  board.vertex = board.point = null;
  if (handle) return grabHandle(board, handle, screen);

  const index = drawing.points.findLastIndex((point) => placed(point) && near(view.toScreen([point.x, point.y])));
  if (index >= 0) {
    const point = drawing.points[(board.point = index)];
    const moved = ([x, y]) => ({ ...drawing, points: drawing.points.with(index, { ...point, x, y }), point: point.name });
    return editing(board, moved, () => board.send({ ...drawing, point: point.name }));
  }
  const end = drawing.section?.findIndex((p) => near(view.toScreen(p))) ?? -1;
  if (end >= 0) {
    board.point = "section";
    return editing(board, (at) => ({ ...drawing, section: drawing.section.with(end, at) }));
  }
  const pressed = view.toWorld(screen);
  const under = drawing.items.findLastIndex((item) => (isLine(item) ? besideLine(item, pressed, board.reach / view.scale) : covers(item, pressed)));
  if (under < 0) return panning(board, screen, () => (board.selected = -1));
  const item = drawing.items[(board.selected = under)];
  // The corner nearest the press, or a circle's centre, is what snaps.
  const anchor = isRound(item) ? [item.model.x ?? 0, item.model.y ?? 0] : item.loops[0].reduce((a, b) => (apart(a, pressed) <= apart(b, pressed) ? a : b));
  board.ignored = item.loops.flat();
  const moved = (_, now) => {
    const target = board.snap(plus(anchor, minus(view.toWorld(now), pressed)));
    return { ...replaced(board, under, shifted(item, minus(target, anchor))), footprint: item.model.name };
  };
  return editing(board, moved, () => drawing.footprint !== item.model.name && board.send({ ...drawing, footprint: item.model.name }));
}

function setSection(board, ends) {
  board.commit({ ...board.drawing, section: ends });
  board.choose("select");
}

const TOOLS = {
  select,
  polygon: (board, _, screen) => panning(board, screen, (at) => addCorner(board, at)),
  rectangle: (board, start) =>
    sketching(board, start, (at) => ({ loop: box(start, at) }), (at) => {
      const [[x, y], [width, length]] = [tidy(midway(start, at)), tidy(minus(at, start).map(Math.abs))];
      if (width && length) addItem(board, { shape: "rectangle", x, y, width, length, ...board.data.load }, [box(...extent([start, at]))]);
    }),
  circle(board, start) {
    const step = board.snapping ? board.snapStep() / 2 : 1e-3;
    const radius = (at) => Math.max(step, Math.round(apart(start, at) / step) * step);
    const loop = (at) => circleLoop(start, radius(at), board.data.sides);
    const across = (at) => [[plus(start, [-radius(at), 0]), plus(start, [radius(at), 0])]];
    return sketching(board, start, (at) => ({ loop: loop(at), measured: across(at) }), (at) =>
      addItem(board, { shape: "circle", x: start[0], y: start[1], diameter: tidy([2 * radius(at)])[0], ...board.data.load }, [loop(at)]),
    );
  },
  opening: (board, start, screen) =>
    board.draft.length
      ? TOOLS.polygon(board, start, screen)
      : sketching(board, start, (at) => ({ loop: box(start, at) }), (at) => closeLoop(board, box(start, at)), (at) => addCorner(board, at)),
  point: (board, _, screen) =>
    panning(board, screen, ([x, y]) => {
      const { points } = board.drawing;
      const name = freshName(points.map((point) => point.name), (n) => (n <= 26 ? String.fromCharCode(64 + n) : `P${n}`));
      const z = points.at(-1)?.z ?? (board.data.metres === 1 ? 2 : 6 * board.data.metres);
      board.commit({ ...board.drawing, points: [...points, { name, x, y, z }], point: name });
      board.choose("select");
      board.point = points.length;
    }),
  section: (board, start) =>
    sketching(board, start, (at) => ({ loop: [start, at], open: true }), (at) => setSection(board, [start, at]), (at) =>
      board.draft.length && apart(board.draft[0], at) ? setSection(board, [board.draft[0], at]) : (board.draft = [at]),
    ),
};

function copySelected(board) {
  const item = board.drawing.items[board.selected];
  if (!item?.loops.length) return;
  const [low, high] = extent(item.loops[0]);
  const copy = shifted(item, [(Math.ceil((high[0] - low[0]) / board.snapStep()) + 2) * board.snapStep(), 0]);
  addItem(board, copy.model, copy.loops);
}

function deleteSelected(board) {
  const { drawing, vertex, point, selected } = board;
  const item = drawing.items[selected];
  board.vertex = board.point = null;
  if (point === "section") return board.commit({ ...drawing, section: null });
  if (point !== null) return board.commit({ ...drawing, points: drawing.points.toSpliced(point, 1) });
  if (!item) return;
  if (!vertex) {
    board.selected = -1;
    return board.commit({ ...drawing, items: drawing.items.toSpliced(selected, 1) });
  }
  const loop = item.loops[vertex.ring].toSpliced(vertex.index, 1);
  const least = isLine(item) ? 2 : 3;
  if (loop.length < least && !vertex.ring) return board.say(`It needs at least ${least} corners.`);
  board.commit(replaced(board, selected, reshaped(item, item.loops.toSpliced(vertex.ring, 1, ...(loop.length < least ? [] : [loop])))));
}
