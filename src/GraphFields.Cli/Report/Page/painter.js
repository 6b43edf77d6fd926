// Draws smooth lines straight into a canvas's pixels. For tens of thousands of short lines, each with a gradient of its own,
// that is many times quicker than the canvas's paths, and needs no graphics card.

class Painter {
  constructor(width, height) {
    Object.assign(this, { width, height, image: new ImageData(width, height) });
    this.pixels = new Int32Array(this.image.data.buffer);
  }

  begin(palette) {
    this.palette = palette;
    this.pixels.fill(palette[GROUND]);
  }

  dot(x, y, radius, shade) { this.line(x, y, x, y, radius, shade, shade); }

  /** A line with round ends, whose shade runs from one to another. It is walked along its longer axis, called u. */
  line(x0, y0, x1, y1, radius, shade0, shade1) {
    const { pixels, palette, width, height } = this, reach = radius + 0.5, isWide = Math.abs(x1 - x0) >= Math.abs(y1 - y0);
    const u0 = isWide ? x0 : y0, v0 = isWide ? y0 : x0, du = isWide ? x1 - x0 : y1 - y0, dv = isWide ? y1 - y0 : x1 - x0;
    const uStride = isWide ? 1 : width, vStride = isWide ? width : 1, vLast = (isWide ? height : width) - 1;
    if (Math.max(v0, v0 + dv) < -reach || Math.min(v0, v0 + dv) > vLast + reach) return;

    const slope = du === 0 ? 0 : dv / du, across = reach * Math.sqrt(1 + slope * slope), inverse = 1 / (du * du + dv * dv + 1e-9);
    const uEnd = Math.min(Math.max(u0, u0 + du) + reach, (isWide ? width : height) - 1);
    for (let u = Math.max(Math.ceil(Math.min(u0, u0 + du) - reach), 0); u <= uEnd; u++) {
      const middle = v0 + slope * (u - u0), vEnd = Math.min(middle + across, vLast);
      for (let v = Math.max(Math.ceil(middle - across), 0); v <= vEnd; v++) {
        const share = ((u - u0) * du + (v - v0) * dv) * inverse, along = share < 0 ? 0 : share > 1 ? 1 : share;
        const offU = u - u0 - along * du, offV = v - v0 - along * dv, cover = reach - Math.sqrt(offU * offU + offV * offV);
        if (cover <= 0) continue;
        const at = (u * uStride + v * vStride) | 0, colour = palette[(shade0 + along * (shade1 - shade0) + 0.5) | 0];
        pixels[at] = cover >= 1 ? colour : blend(pixels[at], colour, (cover * 256) | 0);
      }
    }
  }

  /** Cells of a given size, the first with its corner at a point. */
  cells(shades, rows, columns, left, top, size) {
    const { pixels, palette, width, height } = this;
    const first = Math.max(Math.ceil(left), 0), end = Math.min(left + columns * size, width);
    for (let y = Math.max(Math.ceil(top), 0); y < Math.min(top + rows * size, height); y++) {
      const row = Math.floor((y - top) / size) * columns;
      for (let x = first; x < end; x++) pixels[y * width + x] = palette[shades[row + (((x - left) / size) | 0)]];
    }
  }
}

/** Mixes two opaque pixels, with a share of the upper one in 256ths. Red and blue are mixed together. */
function blend(under, over, share) {
  const outer = (Math.imul(over & 0xff00ff, share) + Math.imul(under & 0xff00ff, 256 - share)) >>> 8;
  const green = ((over & 0xff00) * share + (under & 0xff00) * (256 - share)) >>> 8;
  return (outer & 0xff00ff) | (green & 0xff00) | 0xff000000;
}
