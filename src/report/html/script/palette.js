// The palette: the suggested changes, and the grid of text colors on backgrounds.
/* global byId, cellName, cellOf, changeOf, code, colorName, colorOf, contrast, counted, groupBy, hasPair, html, icon */
/* global isText, level, luminance, number, ORDERS, showList, shownPair, specimen, state, svg, themeOf, titleOf */
/* global withKindred */
/* exported moveInGrid, moveTabStop, renderPalette */

/** The most used colors in a role, from dark to light. @type {(pairs: Finding[], role: Role) => {shown: NamedColor[], total: number}} */
function mostUsed(pairs, role) {
  const colors = pairs.map((pair) => colorOf(pair, role));
  const uses = [...groupBy(colors, colorName).values()].sort((a, b) => b.length - a.length);
  const shown = uses.slice(0, Number(state.size)).map(([color]) => color);
  return { shown: shown.sort((a, b) => luminance(a.hex) - luminance(b.hex)), total: uses.length };
}

/** @type {(ratio: number) => [Verdict, string]} */
const grade = (ratio) => ratio >= level.normal ? ['pass', 'Pass'] : ratio >= level.large ? ['warning', 'Large'] : ['error', 'Fail'];

/** `uses` are the findings with this pair, worst first. @type {(text: NamedColor, background: NamedColor, uses?: Finding[]) => HTMLElement} */
function cell(text, background, uses = []) {
  const worst = uses.at(0);
  const pair = { foreground: text.hex, background: background.hex, ratio: worst?.ratio ?? contrast(text.hex, background.hex) };
  const [tone, word] = grade(pair.ratio);
  const content = [
    specimen(pair, { 'aria-hidden': 'true' }, svg('text', { x: 8, y: 26, 'font-size': 16 }, 'Aa')),
    html('span', { class: 'reading' }, `${pair.ratio.toFixed(2)} `, html('span', { class: 'grade', 'data-verdict': tone }, word)),
  ];
  if (!worst) return html('td', { tabindex: -1 }, html('span', { class: 'cell' }, ...content));
  const button = html('button', { class: 'cell', type: 'button', tabindex: -1, 'data-verdict': worst.severity }, ...content,
    html('span', { class: 'uses', 'aria-hidden': 'true' }, icon(worst.severity), number(uses.length)),
    html('span', { class: 'visually-hidden' }, `, ${cellOf(worst)}, ${counted(uses.length, 'finding')}, worst: ${worst.severity}`));
  button.addEventListener('click', () => showList({ view: 'findings', theme: themeOf(worst), pair: cellOf(worst) }));
  return html('td', {}, button);
}

/** @param {string} color */
function namedSwatch(color) {
  const swatch = html('span', { class: 'swatch' });
  swatch.style.backgroundColor = color;
  return [swatch, code(color)];
}

/** @type {(color: NamedColor, scope: 'col' | 'row') => HTMLElement} */
const colorHeader = ({ hex, token }, scope) =>
  html('th', { scope }, token && html('code', { class: 'token' }, `${token} `), ...namedSwatch(hex));

/** The same change for several pairs, worst first, of which the first is drawn. @param {Change[]} changes */
function changeRow(changes) {
  const [{ finding, place, after, role }] = changes;
  /** @param {Pair} pair */
  const side = (pair) => html('td', {}, html('div', { class: 'side' },
    specimen(pair, { 'aria-hidden': 'true' }, isText(finding)
      ? svg('text', { x: 10, y: 22, 'font-size': 16 }, 'Aa') : svg('circle', { cx: 20, cy: 16, r: 8 })),
    html('span', {}, ...namedSwatch(pair[role])),
    html('span', { class: 'quiet' }, ` ${pair.ratio.toFixed(2)}:1`)));
  const others = changes.length > 1 && html('span', { class: 'quiet' }, ` and ${counted(changes.length - 1, 'other pair')}`);
  const token = finding.fix?.token;
  return html('tr', {},
    html('th', { scope: 'row' },
      token && html('code', { class: 'token' }, token),
      html('div', { class: 'name' }, code(titleOf(finding)), others),
      html('code', { class: 'place' }, place)),
    side(finding), side(after));
}

/** @param {Finding[]} pairs */
function renderChanges(pairs) {
  const changes = [...groupBy(pairs.flatMap((pair) => changeOf.get(pair) ?? []), ({ place, after, role }) => `${place} ${after[role]}`).values()];
  const shown = changes.slice(0, Number(state.size));
  byId('changes').hidden = !changes.length;
  byId('changes-title').textContent = (shown.length < changes.length ? `${shown.length} most needed of ` : '')
    + counted(changes.length, 'suggested change');
  byId('change-rows').replaceChildren(...shown.map(changeRow));
}

/** @type {(findings: Finding[], theme: string) => void} */
function renderPalette(findings, theme) {
  // Worst first, so that among colors used equally often the failing ones are shown.
  const all = findings.flatMap(withKindred).filter((one) => themeOf(one) === theme).sort(ORDERS.worst);
  renderChanges(all);
  const pairs = all.filter(isText).map(shownPair).filter(hasPair).sort(ORDERS.worst);
  const uses = groupBy(pairs, cellOf);
  const [texts, backgrounds] = [mostUsed(pairs, 'foreground'), mostUsed(pairs, 'background')];
  /** @type {(colors: typeof texts, noun: string) => string} */
  const extent = ({ shown, total }, noun) => (shown.length < total ? `${shown.length} most used of ` : '') + counted(total, noun);
  byId('palette-status').textContent = pairs.length
    ? `${extent(texts, 'text color')} on ${extent(backgrounds, 'background')}` : 'No colors to show';
  byId('palette-body').hidden = !pairs.length;
  byId('grid').replaceChildren(
    html('thead', {}, html('tr', {},
      html('th', { scope: 'col' }, 'Text →\nBackground ↓'), ...texts.shown.map((color) => colorHeader(color, 'col')))),
    html('tbody', {}, ...backgrounds.shown.reverse().map((background) => html('tr', {},
      colorHeader(background, 'row'),
      ...texts.shown.map((text) => cell(text, background, uses.get(cellName(text, background))))))));
  byId('grid').querySelector('[tabindex]')?.setAttribute('tabindex', '0');
}

/** The keys of the ARIA grid pattern. @param {KeyboardEvent} event */
function moveInGrid(event) {
  const rows = [...byId('grid').querySelectorAll('tbody tr')]
    .map((row) => [.../** @type {NodeListOf<HTMLElement>} */ (row.querySelectorAll('[tabindex]'))]);
  const current = /** @type {HTMLElement} */ (event.target);
  const row = rows.findIndex((stops) => stops.includes(current));
  if (row < 0 || event.altKey || event.metaKey) return;
  const column = rows[row].indexOf(current);
  const target = {
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    Home: [event.ctrlKey ? 0 : row, 0],
    End: [event.ctrlKey ? rows.length - 1 : row, rows[row].length - 1],
  }[event.key];
  if (!target) return;
  event.preventDefault();
  rows[target[0]]?.[target[1]]?.focus();
}

/** The grid is one tab stop: the cell last focused. @param {FocusEvent} event */
function moveTabStop({ target }) {
  byId('grid').querySelector('[tabindex="0"]')?.setAttribute('tabindex', '-1');
  /** @type {HTMLElement} */ (target).tabIndex = 0;
}
