// The plan and the elevation on a plain canvas, which needs no WebGL.

const FLAT_MARGIN = { left: 52, right: 16, top: 34, bottom: 26 };

/** One of the two drawings. `axis` points up the screen: y in the plan, z in the elevation. */
class Drawing {
  constructor(scene, state, axis, [left, bottom], scale) {
    Object.assign(this, { scene, state, axis, left, bottom, scale, isPlan: axis === 1 });
    this.level = state.cut < 1 ? state.cut * scene.height : Infinity;
    const nearness = (body) => (this.isPlan ? scene.positions[3 * body + 2] : -scene.positions[3 * body + 1]);
    const isBelowCut = (body) => scene.positions[3 * body + 2] - scene.object(body).half - scene.object(body).bottom < this.level;
    this.order = [...Array(scene.count).keys()].filter(isBelowCut).sort((a, b) => nearness(a) - nearness(b));
  }

  point(at) {
    const offset = (axis) => (at[axis] - this.scene.low[axis]) * this.scale;
    return [this.left + offset(0), this.bottom - offset(this.axis)];
  }

  /** The outline of what is left of a body under the cut, as seen from above or from the front. */
  outline(body) {
    const [object, at, path] = [this.scene.object(body), this.scene.position(body), new Path2D()];
    const [x, y] = this.point(at);
    const sphere = (cap) => (object.radius ** 2 + cap ** 2) / (2 * cap);
    if (this.isPlan) {
      const depth = this.level - (at[2] - object.half - object.bottom);
      const radius = depth < object.bottom ? Math.sqrt(depth * (2 * sphere(object.bottom) - depth)) : object.radius;
      path.arc(x, y, radius * this.scale, 0, 2 * Math.PI);
      return path;
    }
    for (const [cap, down] of [[object.top, -1], [object.bottom, 1]]) {
      const [rim, radius] = [y + down * object.half * this.scale, object.radius * this.scale];
      if (cap * this.scale < 0.05) {
        path.lineTo(x + down * radius, rim);
        path.lineTo(x - down * radius, rim);
      } else {
        const [angle, middle] = [2 * Math.atan2(cap, object.radius), (down * Math.PI) / 2];
        const centre = rim + down * (cap - sphere(cap)) * this.scale;
        path.arc(x, centre, sphere(cap) * this.scale, middle - angle, middle + angle);
      }
    }
    path.closePath();
    return path;
  }

  prismOutline(prism) {
    const [path, [left, right], [bottom, top]] = [new Path2D(), prism.range(0), prism.span];
    const front = [[left, 0, bottom], [right, 0, bottom], [right, 0, top], [left, 0, top]];
    (this.isPlan ? prism.sides.map(({ corner }) => corner) : front).forEach((corner) => path.lineTo(...this.point(corner)));
    path.closePath();
    return path;
  }

  drawObstacles(context, theme, container, obstacles, opacity) {
    context.save();
    context.clip(container);
    context.setLineDash(opacity < 1 ? [5, 3] : []);
    Object.assign(context, { fillStyle: theme.obstacle, strokeStyle: theme.ink, lineWidth: 1 });
    for (const path of obstacles.map((obstacle) => this.prismOutline(obstacle))) {
      context.stroke(path);
      context.globalAlpha = opacity;
      context.fill(path);
      context.globalAlpha = 1;
    }
    context.restore();
  }

  draw(context, theme) {
    const { scene, state } = this;
    const [[left, bottom], [right, top]] = [this.point(scene.low), this.point(scene.high)];
    const prism = this.prismOutline(scene.container);
    Object.assign(context, { fillStyle: theme.face, strokeStyle: theme.ink, lineWidth: 1 });
    context.fill(prism);
    context.setLineDash(scene.periods[0] ? [7, 5] : []);
    context.stroke(prism);
    context.setLineDash([]);
    this.cutY = this.isPlan || state.cut === 1 ? -1 : this.point([0, 0, this.level])[1];
    context.save();
    context.beginPath();
    context.rect(0, this.cutY, 1e5, 1e5);
    context.clip();
    // In the plan, what hangs above the floor is drawn over the bodies and lets them show.
    const isOverhead = (obstacle) => this.isPlan && obstacle.span[0] > 0;
    const obstacles = scene.obstacles.filter((obstacle) => obstacle.span[0] < this.level);
    this.drawObstacles(context, theme, prism, obstacles.filter((obstacle) => !isOverhead(obstacle)), 1);
    this.order.forEach((body) => this.drawBody(context, body));
    this.drawObstacles(context, theme, prism, obstacles.filter(isOverhead), 0.3);
    drawLabels(context, this);
    context.restore();
    Object.assign(context, { strokeStyle: theme.ink, lineWidth: 2.5 });
    if (this.order.includes(state.chosen)) context.stroke(this.outline(state.chosen));
    context.fillStyle = theme.accent;
    if (this.cutY >= 0) context.fillRect(left - 6, this.cutY - 1, right - left + 12, 2);

    Object.assign(context, { fillStyle: theme.ink, font: "600 13px system-ui, sans-serif", textAlign: "left" });
    context.fillText((this.isPlan ? "Plan (x, y)" : "Elevation (x, z)") + (scene.unit ? `, in ${scene.unit}` : ""), left, top - 10);
    Object.assign(context, { fillStyle: theme.muted, font: "12px system-ui, sans-serif" });
    context.fillText(figure(scene.low[0], 5), left, bottom + 16);
    context.textAlign = "right";
    context.fillText(figure(scene.high[0], 5), Math.max(right, left + 50), bottom + 16);
    context.fillText(figure(scene.low[this.axis], 5), left - 6, bottom);
    context.fillText(figure(scene.high[this.axis], 5), left - 6, Math.min(top + 9, bottom - 13));
  }

  drawBody(context, body) {
    const [object, path] = [this.scene.object(body), this.outline(body)];
    const rgb = this.scene.colour(body, this.state.colouring);
    if (this.state.shells && object.shell > 0) {
      Object.assign(context, { strokeStyle: `rgb(${rgb.join(" ")} / 0.3)`, lineWidth: 2 * object.shell * this.scale });
      context.stroke(path);
    }
    context.fillStyle = `rgb(${rgb.join(" ")} / 0.9)`;
    context.fill(path);
    if (object.radius * this.scale < 1.5) return;
    Object.assign(context, { strokeStyle: cssColour(rgb.map((byte) => byte * 0.55)), lineWidth: 0.8 });
    context.stroke(path);
  }

  bodyAt(context, x, y) {
    const isUnder = (body) =>
      Math.abs(this.point(this.scene.position(body))[0] - x) <= this.scene.object(body).radius * this.scale &&
      context.isPointInPath(this.outline(body), x * devicePixelRatio, y * devicePixelRatio);
    return y < this.cutY ? undefined : this.order.findLast(isUnder);
  }
}

class FlatView {
  constructor(root, { choose }) {
    Object.assign(this, { root, context: root.querySelector("canvas").getContext("2d"), drawings: [] });
    root.addEventListener("click", ({ offsetX, offsetY }) => {
      const found = this.drawings.map((drawing) => drawing.bodyAt(this.context, offsetX, offsetY));
      choose(found.find((body) => body !== undefined) ?? null);
    });
  }

  show(scene, state) {
    this.root.setAttribute("aria-busy", "true");
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      this.draw(scene, state);
      this.root.setAttribute("aria-busy", "false");
    });
  }

  draw(scene, state) {
    const { context, root: { clientWidth: width, clientHeight: height } } = this;
    Object.assign(context.canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineJoin = "round";
    const theme = Object.fromEntries(["face", "obstacle", "ink", "muted", "accent"].map((name) => [name, themeColour(`--${name}`)]));
    const { scale, origins } = FlatView.layOut(scene.span, width, height);
    this.drawings = origins.map((origin, k) => new Drawing(scene, state, k + 1, origin, scale));
    this.drawings.forEach((drawing) => drawing.draw(context, theme));
  }

  /** Side by side or one above the other, whichever makes them larger. */
  static layOut([x, y, z], width, height) {
    const { left, right, top, bottom } = FLAT_MARGIN;
    const beside = Math.min((width / 2 - left - right) / x, (height - top - bottom) / Math.max(y, z));
    const stacked = Math.min((width - left - right) / x, (height - 2 * (top + bottom)) / (y + z));
    const scale = Math.max(beside, stacked, Number.MIN_VALUE);
    const centred = (middle) => middle + (left - right - x * scale) / 2;
    if (beside >= stacked) {
      const floor = (height + top - bottom + Math.max(y, z) * scale) / 2;
      return { scale, origins: [[centred(width / 4), floor], [centred((3 * width) / 4), floor]] };
    }
    const floor = (height + (y + z) * scale) / 2 + top;
    return { scale, origins: [[centred(width / 2), floor - z * scale - top - bottom], [centred(width / 2), floor]] };
  }
}
