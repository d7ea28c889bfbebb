// The names on the bodies of a plan or an elevation, wherever they can be read.

const LABEL_SIZES = { least: 8, most: 13 };
/** A drawing of more bodies than this has none that is large enough. */
const MOST_LABELLED = 5000;

/** The ways to write a name, the fullest first. The colour tells the object where only the copy's number fits. */
function labelChoices(name) {
  const seam = Math.max(name.lastIndexOf("#"), name.includes("#") ? 0 : name.lastIndexOf(" "));
  if (seam <= 0) return [[name]];
  const halves = [name.slice(0, seam), name.slice(seam).trim()];
  return name[seam] === "#" ? [[name], halves, [halves[1]], [halves[1].slice(1)]] : [[name], halves];
}

function drawLabels(context, drawing) {
  const { scene, order } = drawing;
  if (order.length > MOST_LABELLED) return;
  const extents = order.map((body) => flatExtent(drawing, body));
  const font = (size) => `${size}px system-ui, sans-serif`;
  context.save();
  Object.assign(context, { fillStyle: "#10161e", textAlign: "center", textBaseline: "middle" });
  extents.forEach(([x, y, radius, straight, ends], index) => {
    if (Math.min(radius, straight + ends) < LABEL_SIZES.least / 2 || y < drawing.cutY) return;
    for (const lines of labelChoices(scene.name(order[index]))) {
      context.font = font(100);
      const half = [Math.max(...lines.map((line) => context.measureText(line).width)) / 200, (1.1 * lines.length - 0.3) / 2];
      const size = Math.min(0.95 / Math.hypot(half[0] / radius, half[1] / (straight + ends)), LABEL_SIZES.most);
      const hides = ([u, v, wide, tall, round], other) => {
        const [across, along] = [Math.abs(x - u) - half[0] * size, Math.abs(y - v) - half[1] * size - tall];
        return other > index && across < wide && (along <= 0 || Math.hypot(Math.max(across, 0) / wide, along / round) < 1);
      };
      if (size < LABEL_SIZES.least || extents.some(hides)) continue;
      context.font = font(size);
      lines.forEach((line, k) => context.fillText(line, x, y + 1.1 * size * (k - (lines.length - 1) / 2)));
      return;
    }
  });
  context.restore();
}
