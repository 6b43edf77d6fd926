// Draws a network or an image, and finds the vertex at a point.

class MapView {
  constructor(canvas, data, callbacks) {
    Object.assign(this, { canvas, data, shades: new Uint16Array(data.count), context: canvas.getContext('2d') });
    this.view = new Viewport(canvas, this.bounds(), callbacks);
    if (data.isImage) return;
    const { points, lines, courses } = data;
    this.lengths = new Float32Array(lines.length / 3);
    this.isAlone = new Uint8Array(points.length / 2).fill(1);
    for (let line = 0, at = 0; line < this.lengths.length; line++, at += 2) {
      this.isAlone[lines[3 * line]] = this.isAlone[lines[3 * line + 1]] = 0;
      for (const end = at + 2 * (lines[3 * line + 2] - 1); at < end; at += 2)
        this.lengths[line] += Math.hypot(courses[at + 2] - courses[at], courses[at + 3] - courses[at + 1]);
    }

    this.totalLength = this.lengths.reduce((sum, length) => sum + length, 0);
  }

  bounds() {
    const { isImage, rows, columns, points, courses } = this.data;
    if (isImage) return [[0, columns], [-rows, 0]];
    const ranges = [[Infinity, -Infinity], [Infinity, -Infinity]];
    for (const coordinates of [points, courses]) {
      coordinates.forEach((value, at) => {
        const range = ranges[at % 2];
        range[0] = Math.min(range[0], value);
        range[1] = Math.max(range[1], value);
      });
    }

    const margin = Math.max(...ranges.map(([low, high]) => high - low)) / 100 || 1;
    return ranges.map(([low, high]) => [low - margin, high + margin]);
  }

  /** Returns the marks that it drew, for their key. */
  draw({ layer, frame, showsSensors }) {
    const { canvas, view, data, shades } = this;
    [view.width, view.height] = [canvas.clientWidth, canvas.clientHeight];
    const ratio = Math.min(devicePixelRatio, 2);
    const [width, height] = [view.width, view.height].map(side => Math.ceil(side * ratio) || 1);
    if (this.painter?.width !== width || this.painter.height !== height)
      this.painter = new Painter(canvas.width = width, canvas.height = height);
    for (let vertex = 0; vertex < shades.length; vertex++) shades[vertex] = layer.shade(layer.valueAt(frame, vertex));

    const [left, top] = view.toScreen([0, 0]).map(value => value * ratio), place = { left, top, scale: view.scale * ratio };
    this.marks = { blank: shades.includes(NO_VALUE) };
    this.painter.begin(layer.palette);
    if (data.isImage) this.painter.cells(shades, data.rows, data.columns, left, top, place.scale);
    else this.drawNetwork(place, ratio, showsSensors, frame);
    this.context.putImageData(this.painter.image, 0, 0);
    return this.marks;
  }

  /** Lines are as thick as they can be while covering about a quarter of the map. */
  drawNetwork(place, ratio, showsSensors, frame) {
    const { data, view, painter, shades } = this, [[west, east], [south, north]] = view.bounds;
    const area = Math.max(east - west, north - south) ** 2 * 0.6, spacing = Math.sqrt(area / data.count) * view.scale;
    const radius = ratio * clamp(Math.min(view.scale * area / this.totalLength, spacing) / 8, 0.45, 3.2);
    if (radius > 1.3 * ratio && this.lengths.length < 10000) this.drawLines(place, radius + 0.5 * ratio, CASING);
    this.drawLines(place, radius);

    const dot = (vertex, size, shade) => painter.dot(
      place.left + place.scale * data.points[2 * vertex], place.top - place.scale * data.points[2 * vertex + 1], size, shade);
    const dotRadius = ratio * clamp(spacing / 3, 0.8, 4);
    const sensorRadius = Math.max(radius + ratio, ratio * clamp(spacing / 5, 2, 4.5));
    const showsAll = !data.ofSegments && this.lengths.length > 2 * data.count;
    for (let vertex = 0; vertex < data.count; vertex++) {
      if (this.isAlone[vertex] || showsAll) dot(vertex, dotRadius, shades[vertex]);
    }

    // A line with one end unknown has no colour, so its other end shows its own.
    for (let line = 0; this.marks.blank && line < data.lines.length; line += 3) {
      const from = data.lines[line], to = data.lines[line + 1], known = shades[from] < NO_VALUE ? from : to;
      if ((shades[from] < NO_VALUE) !== (shades[to] < NO_VALUE)) dot(known, Math.max(dotRadius, radius + ratio), shades[known]);
    }

    for (const vertex of showsSensors ? data.sensors : []) {
      const isSilent = !data.errors && !data.isForecast(frame) && Number.isNaN(data.reading(frame, vertex));
      this.marks[isSilent ? 'silent' : 'sensor'] = true;
      dot(vertex, sensorRadius + 1.1 * ratio, INK);
      dot(vertex, sensorRadius, isSilent ? WHITE : shades[vertex]);
    }
  }

  drawLines({ left, top, scale }, radius, fixedShade = -1) {
    const { painter, shades, lengths } = this, { lines, courses } = this.data;
    for (let line = 0, at = 0; line < lengths.length; line++, at += 2) {
      const first = shades[lines[3 * line]], last = shades[lines[3 * line + 1]], isKnown = first < NO_VALUE && last < NO_VALUE;
      let shade = fixedShade >= 0 ? fixedShade : isKnown ? first : NO_VALUE;
      const rate = fixedShade < 0 && isKnown && lengths[line] > 0 ? (last - first) / lengths[line] : 0;
      for (const end = at + 2 * (lines[3 * line + 2] - 1); at < end; at += 2) {
        const x = courses[at], y = courses[at + 1], dx = courses[at + 2] - x, dy = courses[at + 3] - y;
        const next = shade + rate * Math.sqrt(dx * dx + dy * dy);
        painter.line(left + scale * x, top - scale * y, left + scale * (x + dx), top - scale * (y + dy), radius, shade, next);
        shade = next;
      }
    }
  }

  /** The vertex within some pixels of a point, or else the nearer end of a line that is; −1 if there is neither. */
  pick(point, reach = 12) {
    const { isImage, rows, columns, points, lines, courses, ofSegments } = this.data, [x, y] = this.view.toMap(point);
    if (isImage) return x >= 0 && x < columns && y <= 0 && y > -rows ? Math.floor(-y) * columns + Math.floor(x) : -1;
    let found = -1, least = (reach / this.view.scale) ** 2;
    for (let at = 0; at < points.length; at += 2) {
      const square = (points[at] - x) ** 2 + (points[at + 1] - y) ** 2;
      if (square < least) [found, least] = [at / 2, square];
    }

    if (found >= 0 && !ofSegments) return found;
    const away = vertex => Math.hypot(points[2 * vertex] - x, points[2 * vertex + 1] - y);
    for (let line = 0, at = 0; line < lines.length; line += 3, at += 2) {
      for (const end = at + 2 * (lines[line + 2] - 1); at < end; at += 2) {
        const px = x - courses[at], py = y - courses[at + 1];
        const dx = courses[at + 2] - courses[at], dy = courses[at + 3] - courses[at + 1];
        const along = clamp((px * dx + py * dy) / (dx * dx + dy * dy), 0, 1);
        const square = (px - along * dx) ** 2 + (py - along * dy) ** 2;
        if (square < least) [found, least] = [lines[away(lines[line]) < away(lines[line + 1]) ? line : line + 1], square];
      }
    }

    return found;
  }
}
