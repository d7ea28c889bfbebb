// The container or an obstacle: an upright prism over a polygon, which may stand for a circle.

/** Sides that meet at less than this angle are drawn as one curved wall. */
const SMOOTH_TURN = 0.2;

class Prism {
  constructor(data) {
    Object.assign(this, data, { sides: data.sides.map(([corner, normal]) => ({ corner, normal })) });
  }

  corner(k, z) {
    return [...this.sides[k % this.sides.length].corner, z];
  }

  /** Whether the walls meet in an edge at the first corner of a side. */
  isSharp(k) {
    const [a, b] = [this.sides.at(k - 1).normal, this.sides[k].normal];
    return a[0] * b[0] + a[1] * b[1] < Math.cos(SMOOTH_TURN);
  }

  /** How far inside each side a point is. Where a corner points inward, that is to the side itself. */
  depths(x, y) {
    if (this.circle) return [this.circle[1] - Math.hypot(x - this.circle[0][0], y - this.circle[0][1])];
    if (!this.is_convex) return this.distances(x, y).map((distance) => (this.contains(x, y) ? distance : -distance));
    return this.sides.map(({ corner, normal }) => normal[0] * (x - corner[0]) + normal[1] * (y - corner[1]));
  }

  /** How far outside it a point is, or 0 inside. */
  outside(x, y) {
    if (this.circle) return Math.max(-this.depths(x, y)[0], 0);
    return this.contains(x, y) ? 0 : Math.min(...this.distances(x, y));
  }

  distances(x, y) {
    return this.sides.map(({ corner: [left, front] }, k) => {
      const [run, rise] = [this.corner(k + 1)[0] - left, this.corner(k + 1)[1] - front];
      const share = clamp(((x - left) * run + (y - front) * rise) / (run ** 2 + rise ** 2), 0, 1);
      return Math.hypot(x - left - share * run, y - front - share * rise);
    });
  }

  contains(x, y) {
    const isCrossed = ({ corner: [left, front] }, k) => {
      const [right, back] = this.corner(k + 1);
      return front > y !== back > y && x < left + ((y - front) * (right - left)) / (back - front);
    };
    return this.sides.filter(isCrossed).length % 2 === 1;
  }

  /** The least and the greatest coordinate along an axis of the plan. */
  range(axis) {
    const values = this.sides.map((side) => side.corner[axis]);
    return [Math.min(...values), Math.max(...values)];
  }
}
