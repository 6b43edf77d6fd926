// With one time there is no series, so the chosen vertex is shown among the values of all.

const BINS = 30;

function plotHistogram(box, data, vertex) {
  const values = data.sample((frame, at) => data.value(frame, at)).filter(Number.isFinite), cell = data.cell(0, vertex);
  const own = data.value(0, vertex);
  const range = padded(rangeOf([...quantilesOf(values, [0.002, 0.998]), cell.lower, cell.upper, own]));
  const width = (range[1] - range[0]) / BINS, shares = new Float64Array(BINS);
  for (const value of values) shares[clamp(Math.floor((value - range[0]) / width), 0, BINS - 1)] += 100 / values.length;

  const top = 1.1 * Math.max(...shares, 1), hasBand = cell.upper > cell.lower;
  const key = [
    ['bar', `all ${data.noun}s`], ...Number.isNaN(own) ? [] : [['cursor', `this ${data.noun}`]],
    ...hasBand ? [['band', '95% interval']] : [],
  ];
  const plot = new Plot(
    box, `The chosen ${data.noun} among the values of all`, { range, title: data.unit ?? 'value' },
    { range: [0, top], title: `% of ${data.noun}s` }, key);
  shares.forEach((share, bin) => plot.box(range[0] + (bin + 0.06) * width, range[0] + (bin + 0.94) * width, share, STYLES.bar));
  if (hasBand) plot.box(cell.lower, cell.upper, top, STYLES.band);
  if (!Number.isNaN(own)) plot.rule(own, STYLES.cursor);
}
