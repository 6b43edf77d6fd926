// The chosen vertex: its values in words, and its series with the band and the readings.

const WINDOW = 144;

/** A cell's main value, and sentences about it. Numbers have the digits that their uncertainty, and their packing, allow. */
function describe(data, frame, vertex) {
  const { mean, sd, lower, upper, reading } = data.cell(frame, vertex), packed = data.frames[frame];
  const unit = data.unit ? ` ${data.unit}` : '', details = [];
  const isExact = mean + sd === mean;

  // A skewed interval's lower bound may be far smaller than the deviation, and must not be rounded away.
  const estimate = (value, { step }) => rounded(value, Math.max(Math.min(sd, Math.abs(value)) / 100, 2 * step));
  const read = Number.isNaN(reading) ? null : rounded(reading, packed.read.step) + unit;
  if (Number.isNaN(mean)) details.push(read ? 'A reading.' : 'No value here.');
  else if (isExact && read) details.push('A reading.');
  else {
    details.push(`95% interval ${estimate(lower, packed.lower)} to ${estimate(upper, packed.upper)}.`);
    details.push(read ? `Read as ${read}.` : silence(data, frame, vertex));
  }

  const error = data.errors?.at(vertex);
  if (error >= 0) details.push(`RMSE here ${rounded(error, Math.max(error / 1000, data.errors.step))}.`);
  return { value: Number.isNaN(mean) || (isExact && read) ? read ?? '–' : estimate(mean, packed.mean) + unit, details };
}

function silence(data, frame, vertex) {
  if (data.isForecast(frame)) return 'A forecast.';
  return data.sensorOf[vertex] >= 0 ? 'No reading at this time.' : data.isImage ? 'A gap.' : 'No sensor here.';
}

function showVertex(data, { frame, vertex }, goTo) {
  const { value, details } = describe(data, frame, vertex), count = data.frames.length;
  byId('vertex').textContent = data.id(vertex);
  byId('value').textContent = value;
  byId('detail').textContent = details.join(' ');
  byId('overview').hidden = count <= WINDOW;
  if (count === 1) return plotHistogram(byId('series'), data, vertex);

  // The axis spans many steps of the packing, or a constant series would show the rounding as if it were change.
  const cells = data.frames.map((_, at) => ({ at, ...data.cell(at, vertex) }));
  const [low, high] = rangeOf(cells.flatMap(cell => [cell.lower, cell.upper, cell.reading]));
  const [step = 0] = quantilesOf(data.frames.flatMap(({ mean, read }) => [mean.step, read.step]), [0.9]);
  const range = padded([Math.min(low, (low + high) / 2 - 500 * step), Math.max(high, (low + high) / 2 + 500 * step)]);
  const first = clamp(frame - WINDOW / 2, 0, Math.max(count - WINDOW, 0)), near = cells.slice(first, first + WINDOW);
  const key = [
    ...cells.some(cell => cell.sd >= 0) ? [['line', 'estimate']] : [],
    ...cells.some(cell => cell.sd > 0) ? [['band', '95% interval']] : [],
    ...data.sensorOf[vertex] < 0 ? [] : [['dot', 'reading']],
  ];
  const plot = plotSeries(byId('series'), data, near, { range }, key, goTo);
  plot.line(unestimated(near), { stroke: GREY });
  plot.dots(near.map(cell => [cell.at, cell.reading]), { ...STYLES.dot, 'stroke-width': near.length > 40 ? 3.5 : 6 });
  plot.rule(frame, STYLES.cursor);
  if (data.firstForecast > first && data.firstForecast < first + near.length) {
    plot.rule(data.firstForecast - 0.5, STYLES.guide);
    plot.text(plot.right, plot.top - 1, 'forecast', 'end');
  }

  if (count <= WINDOW) return;
  const whole = plotSeries(byId('overview'), data, cells, { range }, [], goTo, 1);
  whole.line(unestimated(cells), { stroke: GREY });
  whole.path(`M${whole.x(first)} ${whole.top}H${whole.x(first + WINDOW)}V${whole.bottom}H${whole.x(first)}Z`, STYLES.cursor);
}

const unestimated = cells => cells.map(cell => [cell.at, Number.isNaN(cell.mean) ? cell.reading : NaN]);

function plotSeries(box, data, cells, yAxis, key, goTo, thickness = 2) {
  const first = cells[0].at, last = cells.at(-1).at, middle = (first + last + 1) >> 1, range = [first - 0.5, last + 0.5];
  const label = at => data.frames[at].time.slice(0, 22);
  const ticks = [[range[0], label(first), 'start'], [range[1], label(last), 'end']];
  if (cells.length > 8 && box.clientWidth > 60 + 21 * label(middle).length) ticks.push([middle, label(middle)]);
  const plot = new Plot(box, `The series at the chosen ${data.noun}`, { range, ticks }, yAxis, key);
  plot.band(cells.map(cell => [cell.at, cell.lower, cell.upper]), 0.4);
  plot.line(cells.map(cell => [cell.at, cell.mean]), { ...STYLES.line, 'stroke-width': thickness }, 0.4);
  plot.root.addEventListener('click', event => {
    const share = (event.clientX - plot.root.getBoundingClientRect().left - plot.left) / (plot.right - plot.left);
    goTo(Math.round(range[0] + share * (range[1] - range[0])));
  });
  return plot;
}
