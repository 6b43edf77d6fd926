// A chart's axes and marks, in SVG. The colours are Okabe and Ito's, and marks differ in form as well.

const BLUE = '#0072b2', ORANGE = '#d55e00', GREEN = '#009e73', DARK = '#1b2430', GREY = '#8a94a1';

const STYLES = {
  band: { fill: BLUE, 'fill-opacity': 0.18, stroke: BLUE, 'stroke-opacity': 0.18 },
  bar: { fill: '#c5ccd5' },
  line: { stroke: BLUE, 'stroke-width': 2 },
  dashed: { stroke: ORANGE, 'stroke-width': 2, 'stroke-dasharray': '6 4' },
  dotted: { stroke: GREEN, 'stroke-width': 2.4, 'stroke-dasharray': '0.1 4.5' },
  guide: { stroke: GREY, 'stroke-dasharray': '3 4' },
  cursor: { stroke: ORANGE, 'stroke-width': 1.5 },
  dot: { stroke: DARK, 'stroke-width': 6 },
};

class Plot {
  /**
   * Fills a box. An axis has a range, and may have ticks as [value, label], a title and isLog. The key is a list of
   * [style, label].
   */
  constructor(box, label, xAxis, yAxis, key = []) {
    const swatch = style => svg('svg', {}, svg('path', {
      d: { band: 'M0 0h20v10H0z', bar: 'M0 0h20v10H0z', dot: 'M10 5h0' }[style] ?? 'M1 5h18', ...STYLES[style],
    }));
    const area = html('div', { class: 'plot' });
    const entries = key.map(([style, text]) => html('span', {}, swatch(style), text));
    box.replaceChildren(html('div', { class: 'key' }, ...entries), area);
    const { clientWidth: width, clientHeight: height } = area, yTicks = Plot.ticksOf(yAxis, Math.max(height / 55, 2));
    this.left = 8 + 6.5 * Math.max(2, ...yTicks.map(([, text]) => text.length)) + (yAxis.title ? 16 : 0);
    [this.right, this.top, this.bottom] = [width - 14, 10, height - (xAxis.title ? 36 : 20)];
    this.x = Plot.scaleOf(xAxis, this.left, this.right);
    this.y = Plot.scaleOf(yAxis, this.bottom, this.top);
    this.root = area.appendChild(svg('svg', { width, height, role: 'img', 'aria-label': label }));

    for (const [value, text] of yTicks) {
      this.path(`M${this.left} ${this.y(value)}H${this.right}`, { stroke: '#e8ebef' });
      this.text(this.left - 6, this.y(value) + 4, text, 'end');
    }

    // Long labels get fewer ticks, and push the title no further than the edge.
    const longest = Math.max(0, ...Plot.ticksOf(xAxis, width / 70).map(([, text]) => text.length));
    const xTicks = Plot.ticksOf(xAxis, Math.max(width / Math.max(70, 15 * longest), 2));
    for (const [value, text, anchor] of xTicks) this.text(this.x(value), this.bottom + 15, text, anchor);
    if (xAxis.title) this.text(Math.min((this.left + this.right) / 2, width - 3.2 * xAxis.title.length), height - 3, xAxis.title);
    if (yAxis.title) this.text(-(this.top + this.bottom) / 2, 10, yAxis.title).setAttribute('transform', 'rotate(-90)');
  }

  static scaleOf({ range, isLog }, from, to) {
    const warp = isLog ? Math.log : value => value, [low, high] = range.map(value => warp(value));
    return value => Math.round(10 * (from + (to - from) * (warp(clamp(value, ...range)) - low) / (high - low))) / 10;
  }

  static ticksOf({ range: [low, high], ticks, isLog }, count) {
    if (ticks || !isLog || high < 10 * low) return ticks ?? roundTicks(low, high, count);
    const decades = Math.log10(high / low), stride = Math.ceil(decades / count), found = [];
    for (let unit = 10 ** Math.floor(Math.log10(low)); unit <= high; unit *= 10 ** stride)
      found.push(...(decades < 2.5 ? [1, 3] : [1]).map(factor => [factor * unit, rounded(factor * unit, unit)]));
    return found.filter(([value]) => value >= low && value <= high);
  }

  path(d, style) { return this.root.appendChild(svg('path', { d, ...style })); }

  text(x, y, text, anchor = 'middle') { return this.root.appendChild(svg('text', { x, y, 'text-anchor': anchor }, text)); }

  /** The stretches of some points that have no gap. */
  static runs(points) {
    const runs = [[]];
    for (const point of points) {
      if (point.every(Number.isFinite)) runs.at(-1).push(point);
      else runs.push([]);
    }

    return runs.filter(run => run.length > 0);
  }

  trace(points) { return `M${points.map(([x, y]) => `${this.x(x)} ${this.y(y)}`).join('L')}`; }

  /** Points are [x, y]. One without neighbours is drawn as a short dash. */
  line(points, style = STYLES.line, half = 0) {
    const widened = run => run.length > 1 ? run : [-half, half].map(shift => [run[0][0] + shift, run[0][1]]);
    this.path(Plot.runs(points).map(run => this.trace(widened(run))).join(''), style);
  }

  /** Points are [x, lower, upper]. One without neighbours is drawn as a bar. */
  band(points, half = 0) {
    const widened = run => run.length > 1 ? run : [-half, half].map(shift => [run[0][0] + shift, run[0][1], run[0][2]]);
    const outline = run => `${this.trace([...run, ...run.map(([x, , upper]) => [x, upper]).reverse()])}Z`;
    this.path(Plot.runs(points).map(widened).map(outline).join(''), STYLES.band);
  }

  dots(points, style = STYLES.dot) {
    this.path(Plot.runs(points).flat().map(point => `${this.trace([point])}h0`).join(''), style);
  }

  box(from, to, height, style) {
    this.path(`M${this.x(from)} ${this.bottom}V${this.y(height)}H${this.x(to)}V${this.bottom}Z`, style);
  }

  rule(x, style) { this.path(`M${this.x(x)} ${this.top}V${this.bottom}`, style); }
}

/** A range with some room at both ends. */
function padded([low, high]) { return [low - (high - low) / 20, high + (high - low) / 20]; }
