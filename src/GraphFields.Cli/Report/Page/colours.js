// What a map can be coloured by. Both ramps change steadily in lightness, so they read the same to the colour-blind.

const ESTIMATE_RAMP = ['440154', '472d7b', '3b528b', '2c728e', '21918c', '28ae80', '5ec962', 'addc30', 'fde725']; // viridis
const DOUBT_RAMP = ['fed799', 'fea772', 'f8765c', 'd9466b', 'a8327d', '762181', '440f76', '160f3b']; // magma, reversed

// A palette has 256 shades of its ramp, and then these.
const NO_VALUE = 256, INK = 257, WHITE = 258, GROUND = 259, CASING = 260;
const FIXED_COLOURS = ['c5ccd5', '1b2430', 'ffffff', 'f6f7f9', '7c8694'];

/** Pixels for a canvas, as 32-bit words. */
function paletteOf(ramp) {
  const channels = colour => [0, 2, 4].map(at => parseInt(colour.slice(at, at + 2), 16));
  const shades = Array.from({ length: 256 }, (_, shade) => {
    const place = shade / 255 * (ramp.length - 1), below = Math.min(Math.floor(place), ramp.length - 2);
    const next = channels(ramp[below + 1]);
    return channels(ramp[below]).map((value, channel) => value + (next[channel] - value) * (place - below));
  });
  const bytes = Uint8ClampedArray.from([...shades, ...FIXED_COLOURS.map(channels)].flatMap(colour => [...colour, 255]));
  return new Int32Array(bytes.buffer);
}

/**
 * One scale serves all times. It leaves out the most extreme values, which would otherwise flatten the rest, but reaches those
 * of the frame that opens. Where most values lie at its very bottom, as flows do, colour follows the square root.
 */
class Layer {
  constructor(name, title, ramp, valueAt, [all, opening]) {
    const [low, middle, high] = quantilesOf(all, [0.002, 0.5, 0.998]), ends = quantilesOf(opening, [0.01, 0.99]);
    [this.low, this.high] = rangeOf(high > low ? [low, high, ...ends] : all);
    this.isRoot = this.low < middle && middle < this.low + (this.high - this.low) / 8;
    Object.assign(this, { name, title: title + (this.isRoot ? ' (square-root scale)' : ''), valueAt, palette: paletteOf(ramp) });
  }

  /** How far along the ramp a value lies, from 0 to 1. */
  share(value) {
    const share = clamp((value - this.low) / (this.high - this.low), 0, 1);
    return this.isRoot ? Math.sqrt(share) : share;
  }

  shade(value) { return Number.isNaN(value) ? NO_VALUE : Math.round(255 * this.share(value)); }

  static allOf(data, opening) {
    const mean = (frame, vertex) => data.frames[frame].mean.at(vertex), sd = (frame, vertex) => data.frames[frame].sd.at(vertex);
    const reading = (frame, vertex) => data.reading(frame, vertex), error = (_, vertex) => data.errors.at(vertex);
    const unit = data.unit ? `, ${data.unit}` : '', layers = [];
    const has = part => data.frames.some(frame => frame[part].levels.length);
    const isFilled = has('mean') && !data.errors, vertices = isFilled ? undefined : data.sensors;
    const samples = (valueAt, frames) => [frames, [opening]].map(some => data.sample(valueAt, { frames: some, vertices }));
    const values = samples(isFilled ? mean : reading);
    if (data.errors) layers.push(new Layer('Error', 'RMSE of hidden readings', DOUBT_RAMP, error, samples(error, [0])));
    if (has('mean')) {
      layers.push(new Layer('Estimate', `Estimate${unit}`, ESTIMATE_RAMP, mean, values));
      layers.push(new Layer('Uncertainty', `Standard deviation${unit}`, DOUBT_RAMP, sd, samples(sd)));
    }

    if (has('read') || layers.length === 0) layers.push(new Layer('Readings', `Reading${unit}`, ESTIMATE_RAMP, reading, values));
    return layers;
  }
}
