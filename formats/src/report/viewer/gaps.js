// The gaps around one body. They are measured when it is chosen, so the file need not hold them.

const GAPS_SHOWN = 6;
/** A body whose bottom is within this share of its width from a plinth's top keeps no distance from the plinth. */
const NEARLY_ON = 1e-5;

/** How far a body reaches along a direction at `angle` from the axis through one of its caps. */
function reachToward(object, cap, angle) {
  const [outward, upward] = [Math.sin(angle), Math.cos(angle)];
  const curvature = (2 * cap) / (object.radius ** 2 + cap ** 2) || 0;
  if (outward >= curvature * object.radius) return object.radius * outward + object.half * upward;
  return (object.half + cap) * upward + outward ** 2 / (curvature * (1 + upward));
}

/** The distance of two convex bodies is the widest gap that any one direction shows. */
function separation(first, second, across, rise) {
  const [lower, upper] = rise >= 0 ? [first, second] : [second, first];
  const gapAt = (angle) =>
    across * Math.sin(angle) + Math.abs(rise) * Math.cos(angle) -
    reachToward(lower, lower.top, angle) - reachToward(upper, upper.bottom, angle);
  let best = Math.PI / 4;
  for (let step = best / 16; step > 1e-14; step /= 16) {
    const angles = Array.from({ length: 33 }, (_, k) => clamp(best + (k - 16) * step, 0, Math.PI / 2));
    const gaps = angles.map(gapAt);
    best = angles[gaps.indexOf(Math.max(...gaps))];
  }
  return gapAt(best);
}

/** Where another body is, or in a periodic box its image that is nearest to a point. */
function nearestImage(scene, other, to) {
  const image = (value, period, axis) => (period ? value - period * Math.round((value - to[axis]) / period) : value);
  return [...scene.position(other)].map((value, axis) => image(value, scene.periods[axis], axis));
}

/** How far apart in the plan the axes of two bodies are. For a box, its whole rectangle counts as its axis. */
function apartInPlan(first, from, second, to) {
  return betweenRectangles(to[0] - from[0], to[1] - from[1], first.core[0] + second.core[0], first.core[1] + second.core[1]);
}

function distanceBetween(scene, a, b) {
  const from = scene.position(a);
  const to = nearestImage(scene, b, from);
  const [first, second] = [scene.object(a), scene.object(b)];
  return separation(first, second, apartInPlan(first, from, second, to), to[2] - from[2]);
}

function isStackedOver(scene, upper, lower) {
  const [above, below] = [scene.object(upper), scene.object(lower)];
  const rise = scene.position(upper)[2] - scene.position(lower)[2];
  return above.stands === "stacked" && rise >= above.half + above.bottom + below.half + below.top - scene.tolerance;
}

/** The entry for the two objects wins, and else the greatest that matches through a group. */
function requiredBetween(scene, a, b) {
  const [first, second] = [scene.object(a), scene.object(b)];
  const kept = (rule) => rule && Math.max(rule.distance, rule.share * (first.diameter + second.diameter));
  const entries = first.names.flatMap((ours) => second.names.map((theirs) => kept(scene.pairs.get(Scene.pairKey(ours, theirs)))));
  const listed = entries.filter((distance) => distance !== undefined);
  const least = isStackedOver(scene, a, b) || isStackedOver(scene, b, a) ? 0 : kept({ distance: scene.minDistance, share: scene.distanceShare });
  return entries[0] ?? (listed.length ? Math.max(...listed) : Math.max(least, first.clearance + second.clearance));
}

function gapsToFaces(scene, body) {
  const [object, [x, y, z]] = [scene.object(body), scene.position(body)];
  if (scene.container.is_ball) {
    return [{ name: "side 1", other: null, distance: scene.container.depth([x, y, z]) - object.radius, required: object.faces?.[0] ?? object.wall }];
  }
  const gaps = scene.container.depths(x, y, object.core).map((depth, k) => ({ name: `side ${k + 1}`, distance: depth - object.radius }));
  gaps.push({ name: "floor", distance: z - object.half - object.bottom });
  gaps.push({ name: "ceiling", distance: scene.height - z - object.half - object.top });
  const usual = (gap) => (gap.name === "floor" && object.stands !== "anywhere" ? 0 : object.wall);
  const isWall = (_, k) => !scene.periods[k < gaps.length - 2 ? 0 : 2];
  return gaps.map((gap, k) => ({ ...gap, other: null, required: object.faces?.[k] ?? usual(gap) })).filter(isWall);
}

/** Seen from a body, an obstacle is an upright line through its nearest point. */
function gapsToObstacles(scene, body) {
  const [object, [x, y, z]] = [scene.object(body), scene.position(body)];
  return scene.obstacles.map((obstacle) => {
    const [bottom, top] = obstacle.span;
    const line = { radius: 0, half: (top - bottom) / 2, top: 0, bottom: 0 };
    const distance = separation(object, line, obstacle.outside(x, y, object.core), (top + bottom) / 2 - z);
    const isAbove = z - object.half - object.bottom >= top - NEARLY_ON * (object.radius + Math.hypot(...object.core));
    const isOn = obstacle.is_plinth && object.stands !== "anywhere" && isAbove;
    const required = isOn ? 0 : Math.max(scene.wallDistance, object.clearance + obstacle.clearance);
    return { name: obstacle.name, other: null, distance, required };
  });
}

/** Every other body with a distance that it is surely not below, nearest first. */
function candidatesAround(scene, body) {
  const [object, [x, y, z]] = [scene.object(body), scene.position(body)];
  const candidates = [];
  for (let other = 0; other < scene.count; other++) {
    const [next, at] = [scene.object(other), nearestImage(scene, other, [x, y, z])];
    const [across, rise] = [apartInPlan(object, [x, y], next, at), Math.abs(at[2] - z)];
    // Each body lies within the capsule of its radius and length, swept over its rectangle.
    const least = Math.hypot(across, Math.max(rise - object.half - next.half, 0)) - object.radius - next.radius;
    if (other !== body) candidates.push({ other, least });
  }
  return candidates.sort((a, b) => a.least - b.least);
}

function nearestGaps(scene, body) {
  const nearest = (gaps) => gaps.sort((a, b) => a.distance - b.distance).slice(0, GAPS_SHOWN);
  let gaps = nearest([...gapsToFaces(scene, body), ...gapsToObstacles(scene, body)]);
  for (const { other, least } of candidatesAround(scene, body)) {
    if (gaps.length === GAPS_SHOWN && least > gaps.at(-1).distance) break;
    const [distance, required] = [distanceBetween(scene, body, other), requiredBetween(scene, body, other)];
    gaps = nearest([...gaps, { name: scene.name(other), other, distance, required }]);
  }
  return gaps;
}
