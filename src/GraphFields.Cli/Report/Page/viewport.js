// Which part of the map is in view, and the gestures and keys that change it. On the map, y points up.

class Viewport {
  /** The callbacks are changed(), hovered(point or null) and clicked(point), with points in the canvas's CSS pixels. */
  constructor(canvas, bounds, callbacks) {
    Object.assign(this, { canvas, bounds, callbacks, pointers: new Map(), width: 1, height: 1 });
    this.showAll();
    canvas.addEventListener('pointerdown', event => this.press(event));
    canvas.addEventListener('pointermove', event => this.move(event));
    canvas.addEventListener('pointerup', event => this.release(event));
    canvas.addEventListener('pointercancel', event => this.pointers.delete(event.pointerId));
    canvas.addEventListener('pointerleave', () => callbacks.hovered(null));
    canvas.addEventListener('keydown', event => this.key(event));
    canvas.addEventListener('wheel', event => {
      event.preventDefault();
      this.zoomBy(Math.exp(-clamp(event.deltaY * (event.deltaMode ? 30 : 1), -200, 200) / 400), this.pointOf(event));
    }, { passive: false });
  }

  /** CSS pixels in a unit of the map. */
  get scale() {
    const [[left, right], [bottom, top]] = this.bounds;
    return this.zoom * 0.94 * Math.min(this.width / (right - left), this.height / (top - bottom));
  }

  get middle() { return [this.width / 2, this.height / 2]; }

  toScreen([x, y]) { return [this.width / 2 + (x - this.x) * this.scale, this.height / 2 - (y - this.y) * this.scale]; }

  toMap([x, y]) { return [this.x + (x - this.width / 2) / this.scale, this.y - (y - this.height / 2) / this.scale]; }

  contains([x, y]) { return x >= 0 && x <= this.width && y >= 0 && y <= this.height; }

  showAll() {
    this.zoom = 1;
    this.centreOn(this.bounds.map(([low, high]) => (low + high) / 2));
  }

  centreOn([x, y]) {
    [this.x, this.y] = [clamp(x, ...this.bounds[0]), clamp(y, ...this.bounds[1])];
    this.callbacks.changed();
  }

  panBy(right, down) { this.centreOn([this.x - right / this.scale, this.y + down / this.scale]); }

  zoomBy(factor, about = this.middle) {
    const fixed = this.toMap(about);
    this.zoom = clamp(this.zoom * factor, 0.5, 20000);
    const moved = this.toScreen(fixed);
    this.panBy(about[0] - moved[0], about[1] - moved[1]);
  }

  pointOf(event) {
    const box = this.canvas.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  press(event) {
    if (event.button !== 0) return;
    this.canvas.setPointerCapture(event.pointerId);
    this.pointers.set(event.pointerId, this.pointOf(event));
    this.travel = this.pointers.size > 1 ? Infinity : 0;
  }

  move(event) {
    const now = this.pointOf(event), before = this.pointers.get(event.pointerId);
    this.callbacks.hovered(before ? null : now);
    if (!before) return;
    const distance = (first, second) => Math.hypot(first[0] - second[0], first[1] - second[1]);
    const other = [...this.pointers.values()].find(point => point !== before);
    this.pointers.set(event.pointerId, now);
    this.travel += distance(now, before);
    if (other) this.zoomBy((distance(now, other) + 1) / (distance(before, other) + 1), other);
    else this.panBy(now[0] - before[0], now[1] - before[1]);
  }

  release(event) {
    if (this.pointers.delete(event.pointerId) && this.travel < 5) this.callbacks.clicked(this.pointOf(event));
  }

  key(event) {
    const action = {
      ArrowLeft: () => this.panBy(40, 0), ArrowRight: () => this.panBy(-40, 0),
      ArrowUp: () => this.panBy(0, 40), ArrowDown: () => this.panBy(0, -40),
      '+': () => this.zoomBy(1.5), '=': () => this.zoomBy(1.5), '-': () => this.zoomBy(1 / 1.5), 0: () => this.showAll(),
    }[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  }
}
