// The cards' charts, by the kind that their data names.

const CHARTS = {
  calibration(box, { levels, names, coverages }) {
    const styles = ['line', 'dashed', 'dotted'], ticks = [0, 25, 50, 75, 100].map(level => [level, `${level}%`]);
    const plot = new Plot(
      box, 'The share of hidden values inside intervals of each level',
      { range: [0, 100], ticks, title: 'level of the interval' }, { range: [0, 100], ticks, title: 'values inside' },
      [...names.map((name, i) => [styles[i], name]), ['guide', 'ideal']]);
    plot.line([[0, 0], [100, 100]], STYLES.guide);
    coverages.forEach((shares, i) => plot.line(levels.map((level, at) => [level, shares[at]]), STYLES[styles[i]]));
  },

  /** Bands get equal widths, since the narrowest, at the top of the spectrum, hold most of the variance. */
  periodogram(box, { from, to, observed, expected, lower, upper }) {
    const count = from.length, edges = [...from, to.at(-1)];
    const [low, high] = rangeOf([observed, lower, upper].flat().filter(v => v > 0));
    const marked = new Set([0, 1, 2, 3].map(third => Math.round(third * count / 3)));
    const ticks = [...marked].map(edge => [edge - 0.5, rounded(edges[edge], Math.max((to.at(-1) - edges[edge]) / 100, 1e-6))]);
    const plot = new Plot(
      box, 'The periodogram in each band of the spectrum, against the fitted density',
      { range: [-0.5, count - 0.5], ticks, title: 'eigenvalue, from rough patterns to smooth' },
      { range: [low / 1.3, high * 1.3], isLog: true, title: 'variance' },
      [['dot', 'periodogram'], ['line', 'fitted'], ['band', '95% envelope']]);
    plot.band(lower.map((value, band) => [band, value, upper[band]]), 0.4);
    plot.line(expected.map((value, band) => [band, value]), STYLES.line, 0.4);
    plot.dots(observed.map((value, band) => [band, value]));
  },

  jump(box, { penalties, dimensions, minimal, used }) {
    const [least, most] = rangeOf([...penalties, used].filter(penalty => penalty > 0)), floor = (minimal || used || most) / 100;
    const range = [Math.max(least, floor) / 2, most * 2], edges = [range[0], ...penalties, range[1]];
    const plot = new Plot(
      box, 'The selected dimension against the penalty',
      { range, isLog: true, title: 'penalty' }, { ...wholeAxis(dimensions[0]), title: 'dimension' },
      [['line', 'selected'], ...minimal === null ? [] : [['guide', 'minimal penalty']], ['cursor', 'penalty used']]);
    if (minimal !== null) plot.rule(minimal, STYLES.guide);
    plot.rule(used, STYLES.cursor);
    plot.line(dimensions.flatMap((dimension, step) => [[edges[step], dimension], [edges[step + 1], dimension]]));
  },

  criteria(box, { dimensions, criteria, selected, title }) {
    const [low, high] = rangeOf(criteria), points = dimensions.map((dimension, model) => [dimension, criteria[model]]);
    const plot = new Plot(
      box, 'The fit of each neighbourhood against its dimension', { ...wholeAxis(dimensions.at(-1)), title: 'dimension' },
      low > 0 && high > 10 * low ? { range: [low / 1.3, high * 1.3], isLog: true, title } : { range: padded([low, high]), title },
      [['dot', 'neighbourhood'], ['cursor', 'selected']]);
    plot.rule(selected, STYLES.cursor);
    plot.line(points);
    plot.dots(points);
  },

  /** Blue is positive and orange negative. A weight is written in its cell where it fits, and always in its tooltip. */
  stencil(box, { rows, columns, weights }) {
    const [down, across, largest] = [rows, columns, weights].map(values => Math.max(...values.map(Math.abs)));
    const area = html('div', { class: 'plot' });
    box.replaceChildren(area);
    const { clientWidth: width, clientHeight: height } = area;
    const side = Math.min(width / (2 * across + 1), height / (2 * down + 1), 70);
    const cellWidth = Math.min(width / (2 * across + 1), 70);
    const cell = (row, column, text, hint, fill, strength) => svg(
      'g', { transform: `translate(${width / 2 + column * cellWidth} ${height / 2 + row * side})` }, svg('title', {}, hint),
      svg('rect', {
        x: 1 - cellWidth / 2, y: 1 - side / 2, width: cellWidth - 2, height: side - 2, rx: 3, fill, 'fill-opacity': strength,
      }),
      svg('text', { y: 4, 'text-anchor': 'middle', class: 'weight' }, cellWidth > 6 * text.length && side > 12 ? text : ''));
    area.append(svg(
      'svg', { width, height, role: 'group', 'aria-label': 'The weight of each neighbour' },
      cell(0, 0, 'site', 'The site that is predicted', GREY, 0.25),
      ...weights.map((weight, i) => cell(
        rows[i], columns[i], rounded(weight, 0.001), `Row ${rows[i]}, column ${columns[i]}: ${rounded(weight)}`,
        weight > 0 ? BLUE : ORANGE, 0.06 + 0.55 * Math.sqrt(Math.abs(weight) / largest)))));
  },
};

function wholeAxis(most) {
  const top = Math.max(most, 1);
  return { range: padded([0, top]), ticks: roundTicks(0, top, Math.min(top, 5)).filter(([value]) => Number.isInteger(value)) };
}
