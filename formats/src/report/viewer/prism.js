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

  /** How far inside each side a rectangle is, about a point. Where a corner points inward, that is to the side itself. */
  depths(x, y, [wide, deep]) {
    if (this.circle) return [this.circle[1] - Math.hypot(Math.abs(x - this.circle[0][0]) + wide, Math.abs(y - this.circle[0][1]) + deep)];
    if (!this.is_convex) return this.distances(x, y, [wide, deep]).map((distance) => (this.contains(x, y) ? distance : -distance));
    return this.sides.map(({ corner, normal: [east, north] }) =>
      east * (x - corner[0]) + north * (y - corner[1]) - Math.abs(east) * wide - Math.abs(north) * deep);
  }

  /** How far outside it such a rectangle is, or 0 where they meet. */
  outside(x, y, core) {
    if (this.circle) return Math.max(betweenRectangles(x - this.circle[0][0], y - this.circle[0][1], ...core) - this.circle[1], 0);
    return this.contains(x, y) ? 0 : Math.min(...this.distances(x, y, core));
  }

  /** Unless a side crosses the rectangle, the two are nearest at a corner of one. */
  distances(x, y, [wide, deep]) {
    return this.sides.map(({ corner, normal }, k) => {
      const ends = [corner, this.corner(k + 1)].map((end) => [end[0] - x, end[1] - y]);
      const [[left, front], [right, back]] = ends;
      const [run, rise] = [right - left, back - front];
      const isCrossed =
        Math.abs(left + run / 2) < wide + Math.abs(run) / 2 && Math.abs(front + rise / 2) < deep + Math.abs(rise) / 2 &&
        Math.abs(normal[0] * left + normal[1] * front) < Math.abs(normal[0]) * wide + Math.abs(normal[1]) * deep;
      const toSide = ([u, v]) => {
        const share = clamp(((u - left) * run + (v - front) * rise) / (run ** 2 + rise ** 2), 0, 1);
        return Math.hypot(u - left - share * run, v - front - share * rise);
      };
      const corners = [[-wide, -deep], [-wide, deep], [wide, -deep], [wide, deep]];
      return isCrossed ? 0 : Math.min(...corners.map(toSide), ...ends.map((end) => betweenRectangles(...end, wide, deep)));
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
