// The best height, length, scale or value against time. Time runs on a log scale, since most of the gain comes early.

const CHART_MARGIN = { left: 54, right: 16, top: 14, bottom: 26 };
const TIME_TICKS = [0.001, 0.01, 0.1, 1, 10, 60, 600, 3600, 21600, 86400 * 2, 86400 * 20];
/** For a run too short to span a few of those. */
const CLOSE_TIME_TICKS = [0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 300, 600, 1800, 3600];

function drawChart(svg, status, scene) {
  // A volume in cubic millimetres means little to anyone, so it is shown as a share of the container.
  const factor = scene?.goal === "volume" && scene.measure > 0 ? (100 * scene.density) / scene.measure : 1;
  const [history, bound] = [status.history.map(([seconds, value]) => [seconds, value * factor]), status.lower_bound];
  const { width, height } = svg.getBoundingClientRect();
  const { left, top } = CHART_MARGIN;
  const [right, bottom] = [width - CHART_MARGIN.right, height - CHART_MARGIN.bottom];
  if (history.length === 0) {
    return svg.replaceChildren(svgElement("text", { x: width / 2, y: height / 2, class: "middle" }, "No history yet"));
  }
  const end = Math.max(status.seconds, history.at(-1)[0], 0.01);
  const start = clamp(history[0][0], 0.001, end / 10);
  const x = (seconds) => left + ((right - left) * Math.log(Math.max(seconds, start) / start)) / Math.log(end / start);

  const [first, best] = [history[0][1], history.at(-1)[1]];
  const [least, most, rises] = [Math.min(first, best), Math.max(first, best), Boolean(scene?.fits)];
  const range = Math.max(most - least, most * 0.002) || 1;
  // A bound far below would squeeze the curve flat, so it is drawn only when it is near.
  const showsBound = !rises && best - bound < range;
  const step = roundStep((range + (showsBound ? best - bound : 0)) / 4);
  const [lowest, highest] = [Math.floor(Math.min(least / step - 0.45, showsBound ? bound / step - 0.01 : Infinity)), Math.ceil(most / step + (rises ? 0.45 : 0.01))];
  const y = (value) => bottom - ((bottom - top) * (value / step - lowest)) / (highest - lowest);

  const levels = Array.from({ length: highest - lowest + 1 }, (_, k) => (lowest + k) * step);
  const [usual, close] = [TIME_TICKS, CLOSE_TIME_TICKS].map((ticks) => ticks.filter((seconds) => seconds >= start && seconds <= end));
  const times = usual.length < 3 && close.length > usual.length && 44 * close.length < right - left ? close : usual;
  const curve = `M${x(history[0][0])} ${y(first)}${history.map(([t, value]) => `H${x(t)}V${y(value)}`).join("")}H${right}`;
  const marker = svgElement("g");
  svg.replaceChildren(
    segments(levels.map((level) => [[left, y(level)], [right, y(level)]]), "rule"),
    segments(times.map((seconds) => [[x(seconds), top], [x(seconds), bottom]]), "rule"),
    ...levels.map((level) => svgElement("text", { x: left - 8, y: y(level) + 4, class: "end" }, level >= 1e7 ? Number(level.toPrecision(4)).toExponential().replace("+", "") : figure(level))),
    ...times.map((seconds) => svgElement("text", { x: x(seconds), y: bottom + 18, class: "middle" }, seconds === 60 ? "1 min" : seconds === 3600 ? "1 h" : duration(seconds))),
    svgElement("path", { class: "area", d: `${curve}V${bottom}H${x(history[0][0])}Z` }),
    svgElement("path", { class: "curve", d: curve }),
    marker,
  );
  if (showsBound) {
    const label = svgElement("text", { x: left + 6, y: y(bound) - 6 }, "lower bound");
    marker.before(segments([[[left, y(bound)], [right, y(bound)]]], "bound"), label);
  }

  const mark = ([seconds, value]) => {
    const isLate = x(seconds) > (left + right) / 2;
    // A curve that falls never passes below a point's left or above its right.
    const place = { x: x(seconds) + (isLate ? -7 : 7), y: y(value) + (isLate !== rises ? 15 : -7) };
    marker.replaceChildren(
      svgElement("circle", { cx: x(seconds), cy: y(value), r: 4, class: "point" }),
      svgElement("text", { ...place, class: isLate ? "strong end" : "strong" }, `${figure(value, 7)} at ${duration(seconds)}`),
    );
  };
  mark(history.at(-1));
  svg.onpointermove = (event) => {
    const pointer = event.clientX - svg.getBoundingClientRect().left;
    mark(history.findLast(([seconds]) => x(seconds) <= pointer) ?? history[0]);
  };
  svg.onpointerleave = () => mark(history.at(-1));
}
