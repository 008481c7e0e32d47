// Takes delivery of one layer of a canvas.
export default function ({ data }) {
  const layers = (window.earthworkLayers ??= {});
  if (layers[data.key]?.image === data.image && layers[data.key].contours === data.contours && layers[data.key].levels?.low === data.levels?.low) return;
  layers[data.key] = { ...data };
  for (const board of Object.values(window.earthworkBoards ?? {})) board.draw();
}
