// Elements and numbers. Users' text only ever becomes a text node, never markup.

const byId = (id) => document.getElementById(id);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) node.addEventListener(name.slice(2), value);
    else node.setAttribute(name, value);
  }
  node.append(...children);
  return node;
}

const element = (tag, attributes = {}, ...children) =>
  fill(document.createElement(tag), attributes, children);

const svgElement = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

/** A number to so many digits, with no zeros at its end. */
function figure(value, digits = 6) {
  const rounded = Number(value.toPrecision(digits));
  const isExtreme = rounded !== 0 && (Math.abs(rounded) < 1e-4 || Math.abs(rounded) >= 1e15);
  return (isExtreme ? rounded.toExponential() : String(rounded)).replace(/^-/, "−");
}

/** A coordinate to a fixed place of `scale`, so that a column lines up however far its origin is. */
function coordinate(value, scale) {
  const places = 4 - Math.floor(Math.log10(scale));
  if (places > 9) return figure(value, 5);
  return value.toFixed(Math.max(places, 0)).replace(/^-(?=[0.]*$)/, "").replace(/^-/, "−");
}

const whole = (value) => Math.round(value).toLocaleString("en-US");

const counted = (count, one, many) => `${whole(count)} ${count === 1 ? one : many}`;

function duration(seconds) {
  if (seconds < 120) return `${figure(seconds, 3)} s`;
  if (seconds < 7200) return `${figure(seconds / 60, 3)} min`;
  return seconds < 172800 ? `${figure(seconds / 3600, 3)} h` : `${figure(seconds / 86400, 3)} d`;
}

/** The least of 1, 2 or 5 times a power of ten that is not below `least`. */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * [1, 2, 5, 10].find((factor) => factor * power >= least * (1 - 1e-9));
}

const cssColour = (rgb) => `rgb(${rgb.join(" ")})`;

/** A colour of the style sheet, which follows the system's light or dark theme. */
const themeColour = (name) => getComputedStyle(document.body).getPropertyValue(name).trim();
