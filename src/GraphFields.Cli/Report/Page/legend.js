// The keys to the map's colours and distances.

function showLegend({ title, palette, low, high }) {
  byId('legend-title').textContent = title;
  byId('ramp').getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(palette.buffer, 0, 4 * 256), 256, 1), 0, 0);
  byId('ticks').replaceChildren(...roundTicks(low, high, 4).map(([value, label]) => {
    const tick = html('span', {}, label);
    tick.style.left = `${100 * (value - low) / (high - low)}%`;
    return tick;
  }));
}

function showScale(pixelsPerMetre) {
  const most = 120 / pixelsPerMetre, unit = 10 ** Math.floor(Math.log10(most)), bar = byId('scale');
  const metres = unit * [5, 2, 1].find(factor => factor * unit <= most);
  bar.hidden = false;
  bar.style.width = `${metres * pixelsPerMetre}px`;
  bar.textContent = metres >= 1000 ? `${metres / 1000} km` : `${rounded(metres, unit)} m`;
}
