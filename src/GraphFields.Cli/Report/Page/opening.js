// Where the page opens: on the time and the vertex that show the most.

/** Among some values, the total distance of the finite ones from their mean. */
function spreadOf(values) {
  const known = values.filter(Number.isFinite), centre = known.reduce((sum, value) => sum + value / known.length, 0);
  return known.reduce((sum, value) => sum + Math.abs(value - centre), 0);
}

function greatest(items, scoreOf) {
  const scores = items.map(scoreOf);
  return items[scores.reduce((best, score, at) => score > scores[best] ? at : best, 0)];
}

/** The frame whose estimates differ most, or whose readings do if nothing is estimated. */
function openingFrame(data) {
  const all = data.frames.map((_, frame) => frame), estimated = all.filter(frame => data.frames[frame].mean.levels.length > 0);
  const valueAt = (frame, vertex) => estimated.length > 0 ? data.frames[frame].mean.at(vertex) : data.reading(frame, vertex);
  const vertices = estimated.length > 0 && !data.errors ? undefined : data.sensors;
  return greatest(
    estimated.length > 0 ? estimated : all, frame => spreadOf(data.sample(valueAt, { frames: [frame], vertices, size: 100 })));
}

/** Of the vertices that have a band, sensors first, the one whose series varies most. A snapshot opens at a middling one. */
function openingVertex(data, frame) {
  const hasBand = vertex => data.frames[frame].sd.at(vertex) > 0;
  const some = vertices => vertices.filter((_, at) => at % Math.ceil(vertices.length / 200) === 0);
  let vertices = data.sensors.filter(hasBand);
  if (vertices.length === 0) vertices = Array.from(data.sensorOf.keys()).filter(hasBand);
  if (vertices.length === 0) vertices = data.sensors;
  if (data.frames.length === 1) return vertices[vertices.length >> 1] ?? 0;
  const frames = some(data.frames.map((_, at) => at));
  return greatest(some(vertices), vertex => spreadOf(frames.map(at => data.value(at, vertex)))) ?? 0;
}
