// The map with its controls: what is shown, and all that follows when that changes.

class Explorer {
  constructor(data) {
    this.data = data;
    const frame = openingFrame(data);
    this.layers = Layer.allOf(data, frame);
    this.firstFrame = data.errors ? 0 : Math.max(data.frames.findIndex(frame => frame.mean.levels.length > 0), 0);
    this.redraw = oncePerFrame(() => this.draw());
    this.redrawSeries = oncePerFrame(() => showVertex(data, this.state, chosen => this.set({ frame: chosen })));
    this.map = new MapView(byId('map'), data, {
      changed: this.redraw,
      hovered: point => this.hover(point),
      clicked: point => this.choose(this.map.pick(point)),
    });
    this.state = { layer: this.layers[0], frame, showsSensors: data.sensors.length <= 1500 };
    this.set({ vertex: openingVertex(data, frame) });
    this.connect();
  }

  set(changes) {
    Object.assign(this.state, changes);
    this.state.frame = clamp(this.state.frame, this.firstFrame, this.data.frames.length - 1);
    this.redraw();
    this.redrawSeries();
  }

  choose(vertex) {
    if (vertex < 0) return;
    this.set({ vertex });
    const { view } = this.map, position = this.data.position(vertex);
    if (!view.contains(view.toScreen(position))) view.centreOn(position);
  }

  connect() {
    const { data, map, state } = this, on = (id, type, listener) => byId(id).addEventListener(type, listener);
    for (const layer of this.layers) {
      layer.button = byId('layers').appendChild(html('button', {}, layer.name));
      layer.button.addEventListener('click', () => this.set({ layer }));
    }

    for (const noun of document.querySelectorAll('.noun')) noun.textContent = data.noun;
    byId('sensors-label').hidden = data.isImage;
    byId('sensors').checked = state.showsSensors;
    byId('timeline').hidden = data.frames.length === 1 && !data.frames[0].time;
    Object.assign(byId('time'), { min: this.firstFrame, max: data.frames.length - 1 });
    byId('time').hidden = byId('play').hidden = this.firstFrame === data.frames.length - 1;
    byId('find').hidden = data.isImage;
    on('sensors', 'change', event => this.set({ showsSensors: event.target.checked }));
    on('time', 'input', event => this.set({ frame: event.target.valueAsNumber }));
    on('play', 'click', () => this.playOrPause());
    on('find', 'input', event => this.find(event.target.value.trim()));
    on('zoom-in', 'click', () => map.view.zoomBy(1.6));
    on('zoom-out', 'click', () => map.view.zoomBy(1 / 1.6));
    on('zoom-all', 'click', () => map.view.showAll());
    on('map', 'keydown', event => {
      const step = { n: 1, p: -1 }[event.key.toLowerCase()];
      if (event.key === 'Enter') this.choose(map.pick(map.view.middle, Infinity));
      else if (step) this.choose(data.sensors.at((data.sensorOf[state.vertex] + step) % data.sensors.length) ?? -1);
    });
    new ResizeObserver(() => this.set({})).observe(byId('stage'));
  }

  find(text) {
    const exact = this.data.ids.indexOf(text), lower = text.toLowerCase();
    if (text) this.choose(exact >= 0 ? exact : this.data.ids.findIndex(id => id.toLowerCase().includes(lower)));
  }

  playOrPause() {
    const count = this.data.frames.length, shown = count - this.firstFrame;
    const advance = () => this.set({ frame: this.state.frame + 1 < count ? this.state.frame + 1 : 0 });
    this.timer = this.timer ? clearInterval(this.timer) : setInterval(advance, clamp(12000 / shown, 80, 700));
    byId('play').textContent = this.timer ? 'Pause' : 'Play';
  }

  hover(point) {
    const vertex = point ? this.map.pick(point) : -1, tip = byId('tip'), { view } = this.map;
    byId('map').classList.toggle('over', vertex >= 0);
    tip.hidden = vertex < 0;
    if (tip.hidden) return;
    const { value, details } = describe(this.data, this.state.frame, vertex);
    tip.replaceChildren(...[`${this.data.id(vertex)}: ${value}`, ...details].map(text => html('p', {}, text)));
    tip.style.left = `${clamp(point[0] + 14, 0, view.width - tip.offsetWidth)}px`;
    tip.style.top = `${point[1] > view.height / 2 ? point[1] - 14 - tip.offsetHeight : point[1] + 18}px`;
  }

  draw() {
    const { data, map, state: { layer, frame, vertex } } = this;
    showMarks(map.draw(this.state));
    const point = map.view.toScreen(data.position(vertex));
    byId('marker').hidden = !map.view.contains(point);
    Object.assign(byId('marker').style, { left: `${point[0]}px`, top: `${point[1]}px` });
    byId('time').value = frame;
    byId('time-label').textContent = (data.isForecast(frame) ? 'Forecast: ' : '') + data.frames[frame].time;
    byId('time').setAttribute('aria-valuetext', byId('time-label').textContent);
    for (const other of this.layers) other.button.setAttribute('aria-pressed', other === layer);
    showLegend(layer);
    if (data.inMetres) showScale(map.view.scale);
  }
}
