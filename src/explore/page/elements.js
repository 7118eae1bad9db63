// What both pages build with. Text from the data only ever becomes text nodes.

const data = JSON.parse(document.getElementById("data").textContent);

const byId = (id) => document.getElementById(id);
const grouped = new Intl.NumberFormat("en-US").format;
const counted = (number, noun) => `${grouped(number)} ${noun}${number === 1 ? "" : "s"}`;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  for (const child of children) node.append(child);
  return node;
}

const element = (tag, attributes = {}, children = []) => filled(document.createElement(tag), attributes, children);
const graphic = (tag, attributes = {}, children = []) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

// Outlines around the origin, about 14 across.
const SHAPES = {
  circle: "M-7 0a7 7 0 1 0 14 0a7 7 0 1 0-14 0z",
  square: "M-6-6h12v12h-12z",
  diamond: "M0-9l9 9-9 9-9-9z",
  cross: "M0-3l4-4 3 3-4 4 4 4-3 3-4-4-4 4-3-3 4-4-4-4 3-3z",
  triangle: "M0-8l9 16h-18z",
};

document.title = byId("title").textContent = data.title;
