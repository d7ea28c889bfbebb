// The plan and the elevation on a plain canvas, which needs no WebGL.

const FLAT_MARGIN = { left: 52, right: 16, top: 34, bottom: 26 };
/** A link ends this share of the way from a body's middle to its outline. */
const JOINT = 0.82;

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
    const { form, isPlain } = this.scene.object(body);
    return shapeOutline(this, form, isPlain ? this.scene.position(body) : this.scene.middle(body));
  }

  /** From the front, each goes on behind its body, so that it meets a curved bottom with all its width. */
  legs(body) {
    return (this.scene.object(body).form.legs ?? []).map(([[east, north, up], [wide, deep, half]]) => {
      const [[x, y, z], reach] = [this.scene.middle(body), (half - up) / 2];
      return boxOutline(this, [x + east, y + north, z - reach], [wide, deep, reach]);
    });
  }

  prismOutline(prism) {
    const [path, [left, right], [bottom, top]] = [new Path2D(), prism.range(0), prism.span];
    if (prism.is_ball) {
      path.arc(...this.point([0, 0, prism.radius]), prism.radius * this.scale, 0, 2 * Math.PI);
      return path;
    }
    const front = [[left, 0, bottom], [right, 0, bottom], [right, 0, top], [left, 0, top]];
    (this.isPlan ? prism.sides.map(({ corner }) => corner) : front).forEach((corner) => path.lineTo(...this.point(corner)));
    path.closePath();
    return path;
  }

  drawObstacles(context, theme, container, obstacles, opacity) {
    context.save();
    context.clip(container);
    context.setLineDash(opacity < 1 ? [5, 3] : []);
    Object.assign(context, { strokeStyle: theme.ink, lineWidth: 1 });
    for (const obstacle of obstacles) {
      const path = this.prismOutline(obstacle);
      context.fillStyle = obstacle.is_plinth ? theme.plinth : theme.obstacle;
      context.stroke(path);
      context.globalAlpha = opacity;
      context.fill(path);
      context.globalAlpha = 1;
    }
    context.restore();
  }

  /** Each ends short of its bodies' middles, where their names are. */
  drawLinks(context, theme) {
    const joint = (body, other) => {
      const [[x, y, wide, straight, ends], [east, north]] = [flatExtent(this, body), flatExtent(this, other)];
      const [across, along] = [Math.abs(east - x) / wide, Math.abs(north - y) / (straight + ends)];
      const share = Math.min(JOINT / (ends > 0 ? Math.hypot(across, along) : Math.max(across, along)), 0.5);
      return [x + share * (east - x), y + share * (north - y)];
    };
    Object.assign(context, { strokeStyle: theme.pipe, fillStyle: theme.pipe });
    for (const [a, b] of this.scene.links) {
      const [ends, line] = [[joint(a, b), joint(b, a)], new Path2D()];
      context.lineWidth = [a, b].includes(this.state.chosen) ? 3 : 1.3;
      ends.forEach((end) => line.lineTo(...end));
      context.stroke(line);
      ends.forEach(([x, y]) => context.fillRect(x - 2, y - 2, 4, 4));
    }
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
    if (this.isPlan) this.drawLinks(context, theme);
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
      context.stroke(object.isPlain ? path : shapeOutline(this, object, this.scene.position(body)));
    }
    if (!object.isPlain) {
      context.fillStyle = cssColour(rgb.map((byte) => byte * 0.8));
      const isHidden = this.isPlan && this.level > this.scene.middle(body)[2];
      if (!isHidden) this.legs(body).forEach((leg) => context.fill(leg));
    }
    context.fillStyle = `rgb(${rgb.join(" ")} / ${object.form.legs?.length ? 1 : 0.9})`;
    context.fill(path);
    if (object.breadth * this.scale < 1.5) return;
    Object.assign(context, { strokeStyle: cssColour(rgb.map((byte) => byte * 0.55)), lineWidth: 0.8 });
    context.stroke(path);
  }

  bodyAt(context, x, y) {
    const holds = (path) => context.isPointInPath(path, x * devicePixelRatio, y * devicePixelRatio);
    const reach = ({ radius, core }) => (radius + core[0]) * this.scale;
    const isUnder = (body) =>
      Math.abs(this.point(this.scene.position(body))[0] - x) <= reach(this.scene.object(body)) &&
      [this.outline(body), ...this.legs(body)].some(holds);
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
    const theme = Object.fromEntries(["face", "obstacle", "plinth", "pipe", "ink", "muted", "accent"].map((name) => [name, themeColour(`--${name}`)]));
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
