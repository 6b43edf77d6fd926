// The keys to the map's colours and distances.

function showLegend(layer) {
  const { title, palette, low, high } = layer;
  let last = -1;
  const hasRoom = ([value]) => layer.share(value) - last > 0.19 && (last = layer.share(value)) >= 0;
  const ticks = layer.isRoot ? roundTicks(low, high, 16).filter(hasRoom) : roundTicks(low, high, 4);
  byId('legend-title').textContent = title;
  byId('ramp').getContext('2d').putImageData(new ImageData(new Uint8ClampedArray(palette.buffer, 0, 4 * 256), 256, 1), 0, 0);
  byId('ticks').replaceChildren(...ticks.map(([value, label]) => {
    const tick = html('span', {}, label);
    tick.style.left = `${100 * layer.share(value)}%`;
    return tick;
  }));
}

/** Names only the marks that are on the map. */
function showMarks({ sensor, silent, blank }) {
  byId('mark-sensor').hidden = !sensor;
  byId('mark-silent').hidden = !silent;
  byId('mark-blank').hidden = !blank;
}

function showScale(pixelsPerMetre) {
  const most = 120 / pixelsPerMetre, unit = 10 ** Math.floor(Math.log10(most)), bar = byId('scale');
  const metres = unit * [5, 2, 1].find(factor => factor * unit <= most);
  bar.hidden = false;
  bar.style.width = `${metres * pixelsPerMetre}px`;
  bar.textContent = metres >= 1000 ? `${metres / 1000} km` : `${rounded(metres, unit)} m`;
}
