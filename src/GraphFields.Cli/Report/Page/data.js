// The map's data, unpacked from the forms that PageData.cs writes.

function unpack(Type, base64) {
  const text = atob(base64), bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return new Type(bytes.buffer);
}

/** Values in 16 bits each. A gap, and anything out of range, is NaN. */
class Quantised {
  constructor(packed) {
    this.low = packed?.low;
    this.step = packed?.step;
    this.levels = unpack(Uint16Array, packed?.levels ?? '');
  }

  at(index) {
    const isKnown = index >= 0 && index < this.levels.length && this.levels[index] < 0xffff;
    return isKnown ? this.low + this.step * this.levels[index] : NaN;
  }
}

class MapData {
  constructor({ sketch, isSensor, frames, firstForecast, errors, unit }) {
    Object.assign(this, { firstForecast, unit, isImage: 'rows' in sketch, ...sketch });
    if (!this.isImage) {
      this.points = unpack(Float32Array, sketch.points);
      this.lines = unpack(Int32Array, sketch.lines);
      this.courses = unpack(Float32Array, sketch.courses);
    }

    this.sensors = [];
    this.sensorOf = Int32Array.from(unpack(Uint8Array, isSensor), (flag, vertex) => flag ? this.sensors.push(vertex) - 1 : -1);
    this.count = this.sensorOf.length;
    this.frames = frames.map(({ time, ...packed }) =>
      ({ time, ...Object.fromEntries(Object.entries(packed).map(([name, values]) => [name, new Quantised(values)])) }));
    this.errors = errors && new Quantised(errors);
    this.noun = this.isImage ? 'cell' : this.ofSegments ? 'segment' : 'node';
  }

  id(vertex) {
    if (!this.isImage) return this.ids[vertex];
    return `row ${Math.floor(vertex / this.columns) * this.stride}, column ${vertex % this.columns * this.stride}`;
  }

  position(vertex) {
    return this.isImage
      ? [vertex % this.columns + 0.5, -Math.floor(vertex / this.columns) - 0.5]
      : [this.points[2 * vertex], this.points[2 * vertex + 1]];
  }

  reading(frame, vertex) { return this.frames[frame].read.at(this.sensorOf[vertex]); }

  /** The estimate, or failing that the reading. */
  value(frame, vertex) {
    const mean = this.frames[frame].mean.at(vertex);
    return Number.isNaN(mean) ? this.reading(frame, vertex) : mean;
  }

  isForecast(frame) { return this.firstForecast !== null && frame >= this.firstForecast; }

  /** A vertex's estimate with its 95% interval, and its reading. */
  cell(frame, vertex) {
    const [mean, sd, lower, upper] = ['mean', 'sd', 'lower', 'upper'].map(name => this.frames[frame][name].at(vertex));
    return { mean, sd, lower, upper, reading: this.reading(frame, vertex) };
  }

  /** Some thousands of values, from all over the frames and the vertices, or the given ones. */
  sample(valueAt, { frames = this.frames.map((_, frame) => frame), vertices, size = 60000 } = {}) {
    const count = vertices?.length ?? this.count, cells = frames.length * count, taken = Math.min(cells, size);
    return Float64Array.from({ length: taken }, (_, i) => {
      const cell = taken === cells ? i : Math.floor(i * 0.6180339887498949 % 1 * cells);
      return valueAt(frames[Math.floor(cell / count)], vertices?.[cell % count] ?? cell % count);
    });
  }
}
