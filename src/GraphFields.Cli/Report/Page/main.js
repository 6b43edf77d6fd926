// Builds the page from its data.

function tableOf([header, ...rows]) {
  const row = (tag, cells) =>
    html('tr', cells.includes('model') ? { class: 'ours' } : {}, ...cells.map(cell => html(tag, {}, cell)));
  return html('table', {}, html('thead', {}, row('th', header)), html('tbody', {}, ...rows.map(cells => row('td', cells))));
}

function addCard({ title, lead, chart, table, notes, details }) {
  const card = byId('cards').appendChild(html('section', { class: 'card' }, html('h2', {}, title)));
  if (lead) card.append(html('p', {}, lead));
  if (chart) {
    const box = card.appendChild(html('div', { class: 'chart' }));
    new ResizeObserver(() => CHARTS[chart.kind](box, chart)).observe(box);
  }

  const paragraphs = texts => texts.map(text => html('p', { class: 'note' }, text)), folded = paragraphs(details);
  if (table.length > 0) card.append(tableOf(table));
  card.append(...paragraphs(notes));
  if (folded.length > 0) card.append(html('details', {}, html('summary', {}, 'Details'), ...folded));
}

function showWarnings(warnings) {
  const box = byId('warnings');
  box.hidden = warnings.length === 0;
  box.open = warnings.length <= 2;
  box.firstChild.textContent = warnings.length === 1 ? '1 warning' : `${warnings.length} warnings`;
  box.lastChild.append(...warnings.map(warning => html('li', {}, warning)));
}

const report = JSON.parse(byId('data').textContent);
document.title = `${report.title} · GraphFields`;
byId('title').textContent = report.title;
byId('subtitle').textContent = report.subtitle;
byId('figures').append(
  ...report.figures.map(({ value, label }) => html('div', {}, html('dt', {}, label), html('dd', {}, value))));
byId('notices').append(...report.notices.map(notice => html('li', {}, notice)));
showWarnings(report.warnings);
report.cards.forEach(addCard);
const explorer = new Explorer(new MapData(report.map));
