// The curves of a bed of spheres.

const PLOT_MARGIN = { left: 40, right: 14, top: 18, bottom: 24 };
/** The scale ends at this many times the middle value, so that a jammed bed's contacts do not squeeze the rest flat. */
const PLOT_HEADROOM = 5;

function showPlots(plots) {
  const card = (plot) => {
    const svg = svgElement("svg", { role: "img", "aria-label": plot.caption });
    const section = element("section", { class: "card" }, element("h2", {}, plot.title), svg, element("p", {}, plot.caption));
    new ResizeObserver(() => drawPlot(svg, plot)).observe(section);
    return section;
  };
  byId("plots").replaceChildren(...plots.map(card));
  byId("plots").hidden = plots.length === 0;
}

/** The multiples of a round step that cover a range in about so many steps. */
function evenTicks(least, most, count) {
  const step = roundStep((most - least) / count);
  const [first, last] = [Math.floor(least / step + 1e-9), Math.ceil(most / step - 1e-9)];
  return Array.from({ length: last - first + 1 }, (_, k) => (first + k) * step);
}

function logarithmicTicks(least, most) {
  if (most < 4 * least) return evenTicks(least, most, 5);
  const [first, last] = [least, most].map((value) => Math.floor(Math.log10(value)));
  const powers = Array.from({ length: last - first + 1 }, (_, k) => 10 ** (first + k));
  return powers.flatMap((power) => (most < 200 * least ? [power, 2 * power, 5 * power] : [power]));
}

function drawPlot(svg, { points, asked, is_logarithmic: isLogarithmic }) {
  const { width, height } = svg.getBoundingClientRect();
  const { left, top } = PLOT_MARGIN;
  const [right, bottom] = [width - PLOT_MARGIN.right, height - PLOT_MARGIN.bottom];
  const [xs, ys] = [0, 1].map((axis) => [...points, ...asked].map((point) => point[axis]).sort((a, b) => a - b));
  const across = isLogarithmic ? logarithmicTicks(xs[0] / 1.1, xs.at(-1) * 1.1) : evenTicks(xs[0], xs.at(-1), 6);
  const [least, most] = isLogarithmic ? [xs[0] / 1.1, xs.at(-1) * 1.1] : [across[0], Math.min(across.at(-1), 1.01 * xs.at(-1))];
  const levels = evenTicks(0, clamp(ys.at(-1), 1, Math.max(PLOT_HEADROOM * ys[ys.length >> 1], 1)), 6);
  const scaled = isLogarithmic ? Math.log : Number;
  const x = (value) => left + ((right - left) * (scaled(value) - scaled(least))) / (scaled(most) - scaled(least));
  const y = (value) => bottom - (bottom - top) * Math.min(value / levels.at(-1), 1);
  const ticks = across.filter((value) => least <= value && value <= most);
  const line = (curve, kind) => svgElement("polyline", { class: kind, points: curve.map(([u, v]) => `${x(u)},${y(v)}`).join(" ") });
  const marker = svgElement("g");
  svg.replaceChildren(
    segments(levels.map((level) => [[left, y(level)], [right, y(level)]]), "rule"),
    segments(ticks.map((value) => [[x(value), top], [x(value), bottom]]), "rule"),
    ...levels.map((level) => svgElement("text", { x: left - 8, y: y(level) + 4, class: "end" }, figure(level))),
    ...ticks.map((value) => svgElement("text", { x: x(value), y: bottom + 18, class: "middle" }, figure(value))),
    line(points, "curve"),
    line(asked, "asked"),
    marker,
  );

  const mark = ([u, v]) => {
    const isLate = x(u) > (left + right) / 2;
    const place = { x: x(u) + (isLate ? -7 : 7), y: y(v) - 7, class: isLate ? "strong end" : "strong" };
    marker.replaceChildren(svgElement("circle", { cx: x(u), cy: y(v), r: 4, class: "point" }), svgElement("text", place, `${figure(v, 3)} at ${figure(u, 4)}`));
  };
  const rest = () => (points[0][1] > levels.at(-1) ? mark(points[0]) : marker.replaceChildren());
  rest();
  svg.onpointermove = (event) => {
    const off = ([u]) => Math.abs(x(u) - event.clientX + svg.getBoundingClientRect().left);
    mark(points.reduce((nearest, point) => (off(point) < off(nearest) ? point : nearest)));
  };
  svg.onpointerleave = rest;
}
