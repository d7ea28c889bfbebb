// The outlines of bodies in a plan or an elevation. `drawing.axis` points up the screen.

const capSphere = (shape, cap) => (shape.radius ** 2 + cap ** 2) / (2 * cap);

/** A round shape from the side, with its top up, about a point of the screen. */
function silhouette(shape, [x, y], scale) {
  const path = new Path2D();
  for (const [cap, down] of [[shape.top, -1], [shape.bottom, 1]]) {
    const [rim, radius] = [y + down * shape.half * scale, shape.radius * scale];
    if (cap * scale < 0.05) {
      path.lineTo(x + down * radius, rim);
      path.lineTo(x - down * radius, rim);
    } else {
      const [angle, middle, sphere] = [2 * Math.atan2(cap, shape.radius), (down * Math.PI) / 2, capSphere(shape, cap)];
      path.arc(x, rim + down * (cap - sphere) * scale, sphere * scale, middle - angle, middle + angle);
    }
  }
  path.closePath();
  return path;
}

function boxOutline(drawing, middle, halves) {
  const [[x, y], path] = [drawing.point(middle), new Path2D()];
  const [wide, tall] = [halves[0] * drawing.scale, halves[drawing.axis] * drawing.scale];
  path.rect(x - wide, y - tall, 2 * wide, 2 * tall);
  return path;
}

/** What is left under the cut of a form or a room, whose straight part has its middle at `at`. */
function shapeOutline(drawing, shape, at) {
  const { scale, isPlan, level } = drawing;
  if (shape.radius === 0) return boxOutline(drawing, at, [...shape.core, shape.half]);
  const [[x, y], path] = [drawing.point(at), new Path2D()];
  if (shape.axis === 2 && !isPlan) return silhouette(shape, [x, y], scale);
  if (shape.axis === 2) {
    const depth = Math.max(level - (at[2] - shape.half - shape.bottom), 0);
    const radius = depth < shape.bottom ? Math.sqrt(depth * (2 * capSphere(shape, shape.bottom) - depth)) : shape.radius;
    path.arc(x, y, radius * scale, 0, 2 * Math.PI);
  } else if (shape.axis === 1 && !isPlan) {
    path.arc(x, y, shape.radius * scale, 0, 2 * Math.PI);
  } else {
    const sunk = isPlan ? clamp((at[2] - level) / shape.radius, 0, 1) : 0;
    const placing = new DOMMatrix().translate(x, y).rotate(shape.axis === 0 ? 90 : 0).scale(Math.sqrt(1 - sunk ** 2), 1);
    path.addPath(silhouette(shape, [0, 0], scale), placing);
  }
  return path;
}

/** Where a body is on the screen, with its half width, its straight half and the height of its ends. */
function flatExtent(drawing, body) {
  const { form, core } = drawing.scene.object(body);
  const { radius, half, top, bottom, axis } = form;
  let sizes = [radius, 0, radius];
  if (radius === 0 || axis === 0) sizes = [core[0], drawing.isPlan ? core[1] : radius || half, 0];
  else if (axis === drawing.axis) sizes = [radius, half, Math.max(top, bottom)];
  return [...drawing.point(drawing.scene.givenPosition(body)), ...sizes.map((size) => size * drawing.scale)];
}
