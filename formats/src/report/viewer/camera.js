// A camera that orbits the prism with a parallel projection, and the gestures that move it.

const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

/** Pixels that a pointer may stray while it still counts as a click. */
const CLICK_SLOP = 5;

class Camera {
  constructor() {
    this.reset();
  }

  reset() {
    Object.assign(this, { azimuth: -1.08, elevation: 0.45, zoom: 1, pan: [0, 0] });
  }

  /** The directions right, up and toward the viewer. */
  get axes() {
    const [east, north] = [Math.cos(this.azimuth), Math.sin(this.azimuth)];
    const [level, rise] = [Math.cos(this.elevation), Math.sin(this.elevation)];
    return [[-north, east, 0], [-east * rise, -north * rise, level], [east * level, north * level, rise]];
  }

  /** Sets the scale from the prism as it is first seen, so that orbiting does not change it. */
  frame(scene, width, height) {
    const axes = new Camera().axes;
    const corners = scene.sides.flatMap(({ corner }) => [0, scene.height].map((z) => scene.scaled([...corner, z])));
    const half = (axis) => Math.max(...corners.map((corner) => Math.abs(dot(corner, axes[axis]))));
    const margin = width < 600 ? [34, 34] : [90, 30];
    this.size = [width, height];
    this.fit = Math.max(Math.min(...[0, 1].map((axis) => (this.size[axis] / 2 - margin[axis]) / half(axis))), 1);
  }

  /** CSS pixels for each unit of the scaled scene. */
  get scale() {
    return this.fit * this.zoom;
  }

  toScreen(point) {
    const [right, up] = this.axes;
    return [
      this.size[0] / 2 + (dot(point, right) - this.pan[0]) * this.scale,
      this.size[1] / 2 - (dot(point, up) - this.pan[1]) * this.scale,
    ];
  }

  orbit(right, down) {
    this.azimuth -= right * 0.008;
    this.elevation = clamp(this.elevation + down * 0.008, -Math.PI / 2, Math.PI / 2);
  }

  shift(right, down) {
    this.pan = [this.pan[0] - right / this.scale, this.pan[1] + down / this.scale];
  }

  /** Zooms while the point under the pixel stays where it is. */
  zoomAt(factor, [x, y] = this.size.map((length) => length / 2)) {
    const [right, down] = [x - this.size[0] / 2, y - this.size[1] / 2];
    this.shift(-right, -down);
    this.zoom = clamp(this.zoom * factor, 0.4, 2000);
    this.shift(right, down);
  }
}

/** Dragging orbits, two fingers or Shift pan, the wheel or a pinch zooms, and keys do the same. */
function followGestures(canvas, camera, { moved, clicked }) {
  const pointers = new Map();
  const place = (event) => [event.offsetX, event.offsetY];
  let strayed = 0;
  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, place(event));
    strayed = pointers.size > 1 || event.button !== 0 ? Infinity : 0;
  });
  canvas.addEventListener("pointermove", (event) => {
    const [from, to] = [pointers.get(event.pointerId), place(event)];
    if (!from) return;
    const [right, down] = [to[0] - from[0], to[1] - from[1]];
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    pointers.set(event.pointerId, to);
    strayed += Math.hypot(right, down);
    if (strayed < CLICK_SLOP) return;
    if (other) {
      const spread = (at) => Math.hypot(at[0] - other[0], at[1] - other[1]) + 1;
      camera.shift(right / 2, down / 2);
      camera.zoomAt(spread(to) / spread(from), [(to[0] + other[0]) / 2, (to[1] + other[1]) / 2]);
    } else if (event.shiftKey || event.buttons > 1) camera.shift(right, down);
    else camera.orbit(right, down);
    moved();
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && strayed < CLICK_SLOP) clicked(place(event));
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("contextmenu", (event) => event.preventDefault());
  canvas.addEventListener("wheel", (event) => {
    event.preventDefault();
    camera.zoomAt(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) * 0.002), place(event));
    moved();
  }, { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const arrow = { ArrowLeft: [-20, 0], ArrowRight: [20, 0], ArrowUp: [0, -20], ArrowDown: [0, 20] }[event.key];
    const factor = { "+": 1.25, "=": 1.25, "-": 0.8 }[event.key];
    if (event.ctrlKey || event.metaKey || event.altKey || !(arrow || factor)) return;
    if (factor) camera.zoomAt(factor);
    else if (event.shiftKey) camera.shift(...arrow);
    else camera.orbit(...arrow);
    event.preventDefault();
    moved();
  });
}
