// The tools of the site map, and those for an underlay.
const OUTLINED = { pad: "Pad", pit: "Pit", strip: "Strip", pavement: "Pavement" };
const ASKS = { spot: "Level", contour: "Level", scale: "Distance" }; // what each needs typed
const FREEHAND = ["spot", "contour", "scale", "align"];

Object.assign(HINTS, Object.fromEntries(Object.keys(OUTLINED).map((kind) => [kind, "Drag a rectangle, or click each corner and then the first again."])), {
  road: "Click along the centre line, then the last point again.",
  spot: "Type the level, then click each spot that has it.",
  contour: "Type the level, click along the contour, then the last point again.",
  scale: "Click two points on the underlay, and type the real distance between them.",
  align: "Click a point on the underlay, then the place where it belongs.",
});

function typedLength(board) {
  const text = board.value.value.trim().replace("−", "-");
  if (/^-?\d+([.,]\d+)?$/.test(text) && !/^-?[1-9]\d{0,2},\d{3}$/.test(text)) return Number(text.replace(",", ".")) * board.data.metres;
  board.say(`Type the ${ASKS[board.tool].toLowerCase()} in the box above, as a plain number of ${board.data.unit} without thousands marks.`);
}

function trace(board, points) {
  const level = typedLength(board);
  if (level === undefined) return board.value.focus();
  board.draft = [];
  board.commit({ ...board.drawing, traced: [...board.drawing.traced, { level, points }] });
}

function endLine(board) {
  if (board.draft.length < 2) return board.say("A line needs at least two points.");
  if (board.tool === "contour") return trace(board, board.draft);
  addItem(board, { shape: "polygon", kind: "road" }, [board.draft]);
}

// The underlay grows about the first point, which stays where it is.
function scaleUnderlay(board) {
  const distance = board.draft.length === 2 && typedLength(board);
  if (!(distance > 0)) return;
  const [{ underlay }, [first, second]] = [board.drawing, board.draft];
  const factor = distance / apart(first, second);
  const [x, y] = plus(first, minus([underlay.x, underlay.y], first).map((offset) => offset * factor));
  board.commit({ ...board.drawing, underlay: { ...underlay, x, y, width: underlay.width * factor, scaled: true } });
  board.choose("select");
  board.fit();
}

const clicking = (click) => (board, _, screen) => panning(board, screen, (at) => click(board, at));

const alongLine = clicking((board, at) => {
  if (board.draft.length && apart(board.draft.at(-1), at) * board.view.scale < board.reach * 0.7) endLine(board);
  else board.draft.push(at);
});

Object.assign(TOOLS, Object.fromEntries(Object.keys(OUTLINED).map((kind) => [kind, TOOLS.opening])), {
  road: alongLine,
  contour: alongLine,
  spot: clicking((board, at) => trace(board, [at])),
  scale: clicking((board, at) => {
    board.draft = board.draft.length === 1 && apart(board.draft[0], at) ? [board.draft[0], at] : [at];
    if (board.draft.length < 2) return;
    if (board.value.value.trim()) scaleUnderlay(board);
    else board.value.focus();
  }),
  align: clicking((board, at) => {
    if (!board.draft.length) return board.draft.push(at);
    const { underlay } = board.drawing;
    const [x, y] = plus([underlay.x, underlay.y], minus(at, board.draft[0]));
    board.commit({ ...board.drawing, underlay: { ...underlay, x, y } });
    board.choose("select");
  }),
});

function finishDraft(board) {
  if (board.tool === "scale") scaleUnderlay(board);
  else if (["road", "contour"].includes(board.tool)) endLine(board);
  else if (!["section", "align", "spot"].includes(board.tool)) closeLoop(board, board.draft);
}
