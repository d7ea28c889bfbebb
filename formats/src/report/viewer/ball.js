// A spherical vessel. As a prism, it is the tube around that sphere.

const BALL_STEPS = 96;

class Ball extends Prism {
  get radius() {
    return this.circle[1];
  }

  /** How far inside it a point is. */
  depth([x, y, z]) {
    return this.radius - Math.hypot(x, y, z - this.radius);
  }

  /** The point of its surface in a direction from its centre. */
  toward([x, y, z]) {
    return [this.radius * x, this.radius * y, this.radius * (1 + z)];
  }

  /** Each triangle of its surface, as the directions of its corners, with that of its middle. */
  facets() {
    const direction = (around, up) => {
      const [longitude, fromBottom] = [around, up].map((step) => (2 * Math.PI * step) / BALL_STEPS);
      return [Math.sin(fromBottom) * Math.cos(longitude), Math.sin(fromBottom) * Math.sin(longitude), -Math.cos(fromBottom)];
    };
    return Array.from({ length: BALL_STEPS ** 2 / 2 }, (_, k) => {
      const [around, up] = [k % BALL_STEPS, Math.floor(k / BALL_STEPS)];
      const [a, b, c, d] = [[0, 0], [1, 0], [1, 1], [0, 1]].map(([east, north]) => direction(around + east, up + north));
      return [[a, b, c], [a, c, d]].map((corners) => ({ corners, middle: direction(around + 0.5, up + 0.5) }));
    }).flat();
  }

  /** The steps of a circle on its surface, as pairs of directions. `at` takes a cosine and a sine. */
  static ring(at) {
    const point = (k) => at(Math.cos((2 * Math.PI * k) / BALL_STEPS), Math.sin((2 * Math.PI * k) / BALL_STEPS));
    return Array.from({ length: BALL_STEPS }, (_, k) => [point(k), point(k + 1)]);
  }
}
