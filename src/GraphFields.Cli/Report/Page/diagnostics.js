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
    const count = from.length, edges = [...from, to.at(-1)], [low, high] = rangeOf([observed, lower, upper].flat().filter(v => v > 0));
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
};
