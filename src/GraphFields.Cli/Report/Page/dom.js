'use strict';

// Elements and numbers. Text only ever enters the page as text nodes, never as markup.

const byId = id => document.getElementById(id);

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

const html = (tag, attributes, ...children) => filled(document.createElement(tag), attributes, children);

const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

/** A number written out, as 11,150, unless its zeros would be harder to count than an exponent is to read. */
function plain(value) {
  const size = Math.abs(value), isPlain = size === 0 || (size >= 1e-9 && size < 1e15);
  const digits = isPlain
    ? size.toLocaleString('en-US', { maximumSignificantDigits: 15, useGrouping: size >= 1e4 })
    : size.toExponential().replace('+', '');
  return value < 0 ? `−${digits}` : digits;
}

/** A number, rounded to the first power of ten that is at least the step. */
function rounded(value, step) {
  if (value === 0 || !(step > 0)) return plain(Number(value.toPrecision(6)));
  const power = Math.ceil(Math.log10(step) - 1e-9);
  return plain(Number((Math.round(value / 10 ** power) * 10 ** power).toPrecision(15)));
}

/** About that many round numbers in a range, with their labels. */
function roundTicks(low, high, count) {
  const rough = (high - low) / count, unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find(factor => factor * unit >= rough * 0.75), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step + 1e-9) - first + 1 }, (_, i) => (first + i) * step)
    .map(value => [value, rounded(value, unit)]);
}

/** Of the finite values; undefined if there are none. */
function quantilesOf(values, shares) {
  const sorted = Float64Array.from(values).filter(Number.isFinite).sort();
  return shares.map(share => sorted[Math.round(share * (sorted.length - 1))]);
}

/** The range of the finite values, widened if it is a single point. */
function rangeOf(values) {
  const [low = 0, high = 1] = quantilesOf(values, [0, 1]);
  if (high - low > 1e-12 * Math.abs(high)) return [low, high];
  return [low - (Math.abs(low) / 10 || 1), high + (Math.abs(high) / 10 || 1)];
}

/** Makes a function that runs the work once before the next paint, however often it is called. */
function oncePerFrame(work) {
  let isAsked = false;
  return () => {
    if (!isAsked) requestAnimationFrame(() => { isAsked = false; work(); });
    isAsked = true;
  };
}
