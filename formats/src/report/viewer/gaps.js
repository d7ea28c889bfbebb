// The gaps around one body. They are measured when it is chosen, so the file need not hold them.

const GAPS_SHOWN = 6;

/** How far a body reaches along a direction at `angle` from the axis through one of its caps. */
function reachToward(object, cap, angle) {
  const [outward, upward] = [Math.sin(angle), Math.cos(angle)];
  const curvature = (2 * cap) / (object.radius ** 2 + cap ** 2);
  if (outward >= curvature * object.radius) return object.radius * outward + object.half * upward;
  return (object.half + cap) * upward + outward ** 2 / (curvature * (1 + upward));
}

/** The distance of two convex bodies is the widest gap that any one direction shows. */
function distanceBetween(scene, a, b) {
  const [low, high] = scene.positions[3 * a + 2] <= scene.positions[3 * b + 2] ? [a, b] : [b, a];
  const [lower, upper, from, to] = [scene.object(low), scene.object(high), scene.position(low), scene.position(high)];
  const across = Math.hypot(to[0] - from[0], to[1] - from[1]);
  const gapAt = (angle) =>
    across * Math.sin(angle) + (to[2] - from[2]) * Math.cos(angle) -
    reachToward(lower, lower.top, angle) - reachToward(upper, upper.bottom, angle);
  let best = Math.PI / 4;
  for (let step = best / 16; step > 1e-14; step /= 16) {
    const angles = Array.from({ length: 33 }, (_, k) => clamp(best + (k - 16) * step, 0, Math.PI / 2));
    const gaps = angles.map(gapAt);
    best = angles[gaps.indexOf(Math.max(...gaps))];
  }
  return gapAt(best);
}

function requiredBetween(scene, a, b) {
  const [first, second] = [scene.object(a), scene.object(b)];
  const usual = Math.max(scene.minDistance, first.clearance + second.clearance);
  return scene.pairs.get(Scene.pairKey(first.index, second.index)) ?? usual;
}

function gapsToFaces(scene, body) {
  const [object, [x, y, z]] = [scene.object(body), scene.position(body)];
  const gaps = scene.sides.map(({ corner, normal }, k) => ({
    name: `side ${k + 1}`,
    distance: normal[0] * (x - corner[0]) + normal[1] * (y - corner[1]) - object.radius,
  }));
  gaps.push({ name: "floor", distance: z - object.half - object.bottom });
  gaps.push({ name: "ceiling", distance: scene.height - z - object.half - object.top });
  return gaps.map((gap, k) => ({ ...gap, other: null, required: object.faces?.[k] ?? object.wall }));
}

/** Every other body with a distance that it is surely not below, nearest first. */
function candidatesAround(scene, body) {
  const [object, [x, y, z]] = [scene.object(body), scene.position(body)];
  const candidates = [];
  for (let other = 0; other < scene.count; other++) {
    const [next, at] = [scene.object(other), scene.position(other)];
    const [across, rise] = [Math.hypot(at[0] - x, at[1] - y), Math.abs(at[2] - z)];
    // Each body lies within the capsule of its radius and length.
    const least = Math.hypot(across, Math.max(rise - object.half - next.half, 0)) - object.radius - next.radius;
    if (other !== body) candidates.push({ other, least });
  }
  return candidates.sort((a, b) => a.least - b.least);
}

function nearestGaps(scene, body) {
  const nearest = (gaps) => gaps.sort((a, b) => a.distance - b.distance).slice(0, GAPS_SHOWN);
  let gaps = nearest(gapsToFaces(scene, body));
  for (const { other, least } of candidatesAround(scene, body)) {
    if (gaps.length === GAPS_SHOWN && least > gaps.at(-1).distance) break;
    const [distance, required] = [distanceBetween(scene, body, other), requiredBetween(scene, body, other)];
    gaps = nearest([...gaps, { name: scene.name(other), other, distance, required }]);
  }
  return gaps;
}
