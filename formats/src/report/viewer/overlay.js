// Lines over the 3D picture: the prism's near edges, the cut, the links, the scale of height and the axes.
// The near edges are drawn over everything, as those of a glass case would be seen.

function drawOverlay(svg, scene, camera, state) {
  const { sides } = scene;
  const at = (k, z) => camera.toScreen(scene.scaled([...sides[k % sides.length].corner, z]));
  const leftmost = sides.reduce((best, _, k) => (at(k, 0)[0] < at(best, 0)[0] ? k : best), 0);
  const [edges, cutEdges] = scene.container.is_ball ? ballEdges(scene, camera, state) : prismEdges(scene, camera, state, at);
  if (scene.container.is_ball) edges.push([at(leftmost, 0), at(leftmost, scene.height)]);
  svg.replaceChildren(
    segments(edges, scene.periods[0] ? "edge period" : "edge"),
    segments(cutEdges, "cut-edge"),
    ...linkLines(scene, camera, state),
    ...heightScale(scene, (z) => at(leftmost, z)),
    ...compass(camera),
  );
}

function prismEdges(scene, camera, state, at) {
  const { sides, height } = scene;
  const back = camera.axes[2];
  const isNear = (k) => dot([...sides.at(k).normal, 0], back) <= 0;
  const [edges, cutEdges] = [[], []];
  sides.forEach((_, k) => {
    if (isNear(k) || back[2] >= 0) edges.push([at(k, height), at(k + 1, height)]);
    if (isNear(k) || back[2] <= 0) edges.push([at(k, 0), at(k + 1, 0)]);
    const isOutline = isNear(k) !== isNear(k - 1);
    if (isOutline || (isNear(k) && scene.container.isSharp(k))) edges.push([at(k, 0), at(k, height)]);
    const level = state.cut * height;
    if (state.cut < 1 && (isNear(k) || back[2] >= 0)) cutEdges.push([at(k, level), at(k + 1, level)]);
  });
  return [edges, cutEdges];
}

/** A sphere's outline and the near half of its equator, and the rim of the cut. */
function ballEdges(scene, camera, state) {
  const [right, up, back] = camera.axes;
  const level = (z) => Ball.ring((cos, sin) => [Math.sqrt(1 - z * z) * cos, Math.sqrt(1 - z * z) * sin, z]);
  const isNear = ([direction]) => dot(direction, back) >= 0;
  const outline = Ball.ring((cos, sin) => right.map((value, axis) => value * cos + up[axis] * sin));
  const rim = state.cut < 1 ? level(2 * state.cut - 1).filter((step) => back[2] >= 0 || isNear(step)) : [];
  const onScreen = (direction) => camera.toScreen(scene.scaled(scene.container.toward(direction)));
  return [[...outline, ...level(0).filter(isNear)], rim].map((steps) => steps.map((ends) => ends.map(onScreen)));
}

const segments = (pairs, kind) =>
  svgElement("path", { class: kind, d: pairs.map(([from, to]) => `M${from}L${to}`).join("") });

/** From the top of one body to that of the other. Those of the chosen body stand out. */
function linkLines(scene, camera, state) {
  const top = (body) => {
    const [[x, y, z], { half, top }] = [scene.position(body), scene.object(body)];
    return camera.toScreen(scene.scaled([x, y, Math.min(z + half + top, state.cut * scene.height)]));
  };
  const lines = (links) => links.map((ends) => ends.map(top));
  const joints = lines(scene.links).flat().map((end) => [end, end]);
  const chosen = scene.links.filter((ends) => ends.includes(state.chosen));
  return [segments(lines(scene.links), "pipe"), segments(lines(chosen), "pipe of-chosen"), segments(joints, "pipe joints")];
}

function heightScale(scene, at) {
  const [room, step] = [16, gridStep(scene)];
  const levels = [scene.height];
  let last = Infinity;
  for (let k = 0; k * step < scene.height; k++) {
    const y = at(k * step)[1];
    if (last - y < room || y - at(scene.height)[1] < room) continue;
    levels.push(k * step);
    last = y;
  }
  const label = (z, k) => {
    const [x, y] = at(z);
    // Where the margin is narrow, a long label moves inside the picture.
    const text = figure(z, k ? 6 : 5);
    const place = { x: x < 0 ? x : Math.max(x - 9, 8 * text.length + 4), y: y + (k || x > 60 ? 4 : -6) };
    return svgElement("text", { ...place, class: k ? "end" : "end strong" }, text);
  };
  const ticks = levels.map(at).map(([x, y]) => [[x - 5, y], [x, y]]);
  return [segments(ticks, "edge"), ...levels.map(label)];
}

function compass(camera) {
  const [origin, [right, up]] = [[camera.size[0] - 38, camera.size[1] - 32], camera.axes];
  const tip = (axis, length) => [origin[0] + right[axis] * length, origin[1] - up[axis] * length];
  const names = ["x", "y", "z"].map((name, axis) => {
    const [x, y] = tip(axis, 28);
    return svgElement("text", { x, y: y + 4, class: "middle" }, name);
  });
  return [segments([0, 1, 2].map((axis) => [origin, tip(axis, 19)]), "edge"), ...names];
}
