// True bodies. An object's own sizes are those of the room that it takes, and its `form` is what is drawn there.

const NO_CORE = [0, 0];
const NO_SHIFT = [0, 0, 0];

/** An object that is round and upright, and has no legs, is its own form. */
function asPlain(object) {
  object.core = NO_CORE;
  object.diameter = 2 * object.radius;
  object.breadth = object.radius;
  object.lift = 0;
  object.centre = NO_SHIFT;
  object.form = object;
  object.axis = 2;
  object.isPlain = true;
}

/** Any other, as it is given or as it is turned. */
function asPosed(object, posed) {
  const { core, diameter, lift, centre, legs, sizes: [radius, half, top, bottom] } = posed;
  const form = { radius, half, top, bottom, legs, core: radius > 0 ? NO_CORE : core, axis: posed.lies_along ?? 2 };
  const breadth = object.radius + Math.min(...core);
  return Object.assign(object, { core, diameter, breadth, lift, centre, form, isTurned: posed.is_turned, isPlain: false });
}

/** Half the sides of a box about the middle of a shape's straight part that holds all of it. */
function halvesOf({ radius, half, top, bottom, core, axis }) {
  return [0, 1, 2].map((k) => (k === axis ? half + Math.max(top, bottom) : radius + (core[k] ?? 0)));
}

/** The distance between two rectangles along the axes, from their offset and the sums of their half sides. */
function betweenRectangles(x, y, wide, deep) {
  return Math.hypot(Math.max(Math.abs(x) - wide, 0), Math.max(Math.abs(y) - deep, 0));
}

/** Its shape in a few words, such as "cylinder, lying along y". */
function shapeWords({ shape, form, isTurned }) {
  const lying = form.axis < 2 && `lying along ${"xy"[form.axis]}`;
  return [shape, lying, isTurned && "turned"].filter(Boolean).join(", ");
}
