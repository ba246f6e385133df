// Draws the report from the JSON embedded in the page. Text from the checked files reaches the
// document only as text nodes and attribute values, never as markup.

/**
 * @typedef {'error' | 'warning' | 'undecided' | 'pass'} Verdict
 * @typedef {{line: number, column: number}} Position
 * @typedef {Position & {file: string}} Place
 * @typedef {{foreground: string, background: string, ratio: number}} Pair
 *
 * @typedef {object} Details
 * @property {string} rule
 * @property {Verdict} severity
 * @property {string} message
 * @property {string} file
 * @property {Position} [span]
 * @property {{before: string, text: string, after: string}} [excerpt]
 * @property {number} [required]
 * @property {string} [selector]
 * @property {string[]} [selectors]
 * @property {string} [theme]
 * @property {string} [state]
 * @property {string} [branch]
 * @property {string} [help]
 * @property {string} [assumption]
 * @property {string} [reason]
 * @property {Place} [original]
 * @property {Place[]} [elements]
 * @property {{file: string, span: Position, label: string}[]} [related]
 * @property {{file: string, span: Position, text: string}} [fix]
 * @property {Pair} [suggestion]
 * @property {string[]} [tokens]
 * @property {Finding[]} [kindred]
 *
 * @typedef {Details & Partial<Pair>} Finding
 * @typedef {{level: 'aa' | 'aaa', diagnostics: Finding[], summary: {files: number}, notes?: string[]}} Report
 * @typedef {Node | string | false | null | undefined} Child
 */

const PAGE_SIZE = 40;
const LONGEST_LIST = 100;
const LONGEST_TITLE = 160;
const LEVELS = { aa: { normal: 4.5, large: 3 }, aaa: { normal: 7, large: 4.5 } };
const CIRCLE = 'M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 1 0 0-13';

/** Each verdict has its own shape and word, so that none rests on color alone. */
const VERDICTS = {
  error: { rank: 0, name: 'Error', filter: 'Errors', icon: `${CIRCLE}M5.8 5.8l4.4 4.4m0-4.4l-4.4 4.4` },
  warning: { rank: 1, name: 'Warning', filter: 'Warnings', icon: 'M8 1.8l6.8 12H1.2zM8 6.5v3m0 2.1v.1' },
  undecided: { rank: 2, name: 'Undecided', filter: 'Undecided', icon: `${CIRCLE}M6.2 6.4a1.8 1.8 0 1 1 2.6 1.6q-.8.4-.8 1m0 2.4v.1` },
  pass: { rank: 3, name: 'Pass', filter: 'Passing', icon: `${CIRCLE}M5.2 8.2l2 2l3.6-4.2` },
};
const VERDICT_ORDER = /** @type {Verdict[]} */ (Object.keys(VERDICTS));

// Building elements

/**
 * @template {Element} T
 * @param {T} node
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  for (const child of children) if (child) node.append(child);
  return node;
}

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => HTMLElement} */
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

/** @type {(tag: string, attributes: Record<string, string | number>, ...children: Child[]) => SVGElement} */
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);

/** @param {string} id */
const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id */
const field = (id) => /** @type {HTMLInputElement | HTMLSelectElement} */ (byId(id));

/** @param {string} text */
const code = (text) => html('code', {}, text);

/** A sentence, with what stands in backticks set as code. @param {string} text */
const prose = (text) => text.split(/`([^`]+)`/).map((part, at) => at % 2 ? code(part) : part);

/** @param {Verdict} verdict */
const icon = (verdict) =>
  svg('svg', { class: 'icon', viewBox: '0 0 16 16', 'aria-hidden': 'true' }, svg('path', { d: VERDICTS[verdict].icon }));

/** @param {number} count */
const number = (count) => count.toLocaleString('en');

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? '' : 's'}`;

// The findings

/** @type {Report} */
const report = JSON.parse(byId('report').textContent ?? '');
const level = LEVELS[report.level];

/** @type {(finding: Finding) => finding is Finding & Pair} */
const hasPair = (finding) => Boolean(finding.foreground && finding.background && finding.ratio);

/** @param {Partial<Pair>} pair */
const pairName = ({ foreground, background }) => `${foreground} on ${background}`;

/** A warning stands for the pairs that fail through the same token. @type {(finding: Finding) => Finding[]} */
const withKindred = (finding) => [finding, ...finding.kindred ?? []];

/** @param {Finding} finding */
const themeOf = (finding) => finding.theme ?? 'default';

/** @param {Finding} finding */
const isText = ({ rule }) => rule !== 'non-text-contrast';

/** A pair of tokens goes by their names. @param {Finding} finding */
const titleOf = ({ rule, selector, tokens }) => tokens?.join(' on ') ?? selector ?? rule;

/** The assumption has a line of its own. @param {Finding} finding */
const statement = ({ message, assumption }) => assumption ? message.replace(`, assuming that ${assumption}`, '') : message;

/** On a card, so have the theme, state and branch. @param {Finding} finding */
function bareStatement(finding) {
  const parts = [['theme', finding.theme], ['state', finding.state], ['with', finding.branch]].filter(([, text]) => text);
  return statement(finding).replace(` (${parts.map((part) => part.join(' ')).join('; ')})`, '');
}

/** Every file with a part in the finding: its rule, its tokens, and the pages that show it. @param {Finding} finding */
const filesOf = (finding) =>
  [finding, finding.original, finding.fix, ...finding.related ?? [], ...finding.elements ?? []]
    .flatMap((place) => place?.file ?? []);

/** @type {(finding: Finding) => string} */
const wordsOf = (finding) => [
  titleOf(finding), ...finding.kindred?.map(wordsOf) ?? [],
  finding.selector, ...finding.selectors ?? [], hasPair(finding) ? pairName(finding) : '', finding.rule, finding.message,
  finding.file, finding.theme, finding.state, finding.reason, finding.assumption, finding.excerpt?.text,
].join('\n').toLowerCase();

/** How much of the required ratio is reached. A problem with no pair sorts first: it may hide others. @param {Finding} finding */
const reach = (finding) => (finding.ratio ?? 0) / (finding.required ?? level.normal);

const compareNames = new Intl.Collator('en', { numeric: true }).compare;

/** @type {Record<string, (a: Finding, b: Finding) => number>} */
const ORDERS = {
  worst: (a, b) => VERDICTS[a.severity].rank - VERDICTS[b.severity].rank || reach(a) - reach(b),
  source: (a, b) => compareNames(a.file, b.file)
    || (a.span?.line ?? 0) - (b.span?.line ?? 0) || (a.span?.column ?? 0) - (b.span?.column ?? 0),
};

const index = report.diagnostics.map((finding) => ({ finding, files: new Set(filesOf(finding)), words: wordsOf(finding) }));

// What is on view. It lives in the address, so a view can be reloaded, shared and gone back to.

const NO_FILTERS = { verdict: 'all', query: '', file: '', theme: '', pair: '' };
const DEFAULTS = { ...NO_FILTERS, view: 'findings', order: 'worst', page: '1', size: '12', colors: 'written' };
const SELECTS = /** @type {const} */ (['file', 'theme', 'order', 'size', 'colors']);

/** @typedef {typeof DEFAULTS} State */
const STATE_KEYS = /** @type {(keyof State)[]} */ (Object.keys(DEFAULTS));
let state = DEFAULTS;

/** Values that this report does not offer, as in a link to an older one, fall back to their defaults. */
function stateFromAddress() {
  const given = new URLSearchParams(location.hash.slice(1));
  const read = { ...DEFAULTS };
  for (const key of STATE_KEYS) read[key] = given.get(key) ?? DEFAULTS[key];
  for (const key of SELECTS) {
    if (![...byId(key).querySelectorAll('option')].some(({ value }) => value === read[key])) read[key] = DEFAULTS[key];
  }
  if (!Object.hasOwn(VERDICTS, read.verdict)) read.verdict = DEFAULTS.verdict;
  if (read.view !== 'palette') read.view = DEFAULTS.view;
  return read;
}

/** @param {Partial<State>} changes */
function update(changes) {
  const isNewView = changes.view && changes.view !== state.view;
  state = { ...state, page: '1', ...changes };
  render();
  const changed = STATE_KEYS.filter((key) => state[key] !== DEFAULTS[key]).map((key) => [key, state[key]]);
  const address = new URL(location.href);
  address.hash = new URLSearchParams(changed).toString();
  history[isNewView ? 'pushState' : 'replaceState'](null, '', address);
}

/** A finding with the colors that the palette gives it. @type {(finding: Finding) => Finding} */
const shownPair = (finding) => state.colors === 'fixed' ? mended(finding) : finding;

/** The findings that pass every filter but the verdict, which shows a count for each of its choices. */
function candidates() {
  const query = state.query.trim().toLowerCase();
  return index
    .filter(({ finding, files, words }) => (!state.file || files.has(state.file))
      && (!state.theme || withKindred(finding).some((one) => themeOf(one) === state.theme))
      && (!state.pair || withKindred(finding).some((one) => pairName(shownPair(one)) === state.pair))
      && words.includes(query))
    .map(({ finding }) => finding);
}

/** @type {(findings: Finding[], verdict: string) => Finding[]} */
const withVerdict = (findings, verdict) => findings.filter(({ severity }) => verdict === 'all' || severity === verdict);

// Summary

/** @type {(failing: number, problems: number, passing: number) => string} */
function headline(failing, problems, passing) {
  const standard = `WCAG ${report.level.toUpperCase()}`;
  if (failing) return `${counted(failing, 'pair')} ${failing === 1 ? 'falls' : 'fall'} short of ${standard}`;
  if (problems) return `${counted(problems, 'problem')} ${problems === 1 ? 'needs' : 'need'} a look`;
  return passing ? `No contrast failures at ${standard}` : 'No color pair could be judged';
}

function renderSummary() {
  const all = report.diagnostics;
  const reported = [...withVerdict(all, 'error'), ...withVerdict(all, 'warning')];
  const failing = reported.flatMap(withKindred).filter(hasPair).length;
  const problems = reported.filter((finding) => !hasPair(finding)).length;
  byId('headline').textContent = headline(failing, problems, withVerdict(all, 'pass').length);
  document.title = `${byId('headline').textContent} – huelint`;
  const others = failing && problems ? `, with ${counted(problems, 'other problem')}` : '';
  byId('scope').textContent = `${counted(report.summary.files, 'file')} checked${others}. `
    + `Text needs a ratio of ${level.normal}:1, large text ${level.large}:1.`
    + (all.every(isText) ? '' : ' Field boundaries, focus indicators and icons need 3:1.');
  byId('notes').append(...(report.notes ?? []).map((text) => html('li', {}, ...prose(text))));
  byId('notes').hidden = !report.notes?.length;
  for (const verdict of VERDICT_ORDER) {
    const count = withVerdict(all, verdict).length;
    if (count) byId('shares').append(html('span', { 'data-verdict': verdict, style: `flex-grow: ${count}` }));
  }
}

// Cards

/**
 * Samples are SVG text: rendered and selectable like any text, but one labelled picture to screen
 * readers and contrast checkers, for which a failing sample is an exhibit and not a fault of this page.
 * @type {(pair: Pair, attributes: Record<string, string>, ...lines: SVGElement[]) => SVGElement}
 */
const specimen = ({ foreground, background }, attributes, ...lines) =>
  svg('svg', { class: 'specimen', fill: foreground, ...attributes },
    svg('rect', { width: '100%', height: '100%', fill: background }), ...lines);

/** @param {number} ratio */
const meterPosition = (ratio) => `${(100 * Math.log(ratio) / Math.log(21)).toFixed(1)}%`;

/** @param {boolean} isLarge */
const sampleText = (isLarge) => [
  svg('text', { x: 16, y: 44, 'font-size': 28, 'font-weight': 700 }, 'Aa'),
  svg('text', { x: 16, y: 74, 'font-size': isLarge ? 24 : 16 }, isLarge ? 'Large text' : 'The quick brown fox'),
];

/** A field's outline and a mark. @param {Pair} pair */
const sampleShapes = ({ foreground }) => [
  svg('rect', { x: 16, y: 28, width: 120, height: 40, rx: 6, fill: 'none', stroke: foreground, 'stroke-width': 2 }),
  svg('circle', { cx: 166, cy: 48, r: 12 }),
];

/** @type {(pair: Pair, finding: Finding, verdict: Verdict, caption: string) => HTMLElement} */
function sample(pair, finding, verdict, caption) {
  const { rule, required = level.normal } = finding;
  return html('figure', { class: 'sample', 'data-verdict': verdict },
    specimen(pair, { role: 'img', 'aria-label': `Sample ${isText(finding) ? 'text' : 'shapes'}, ${pairName(pair)}` },
      ...isText(finding) ? sampleText(rule === 'contrast' && required === level.large) : sampleShapes(pair)),
    html('figcaption', {},
      html('div', { class: 'reading' }, html('b', {}, `${pair.ratio.toFixed(2)}:1`), html('span', { class: 'quiet' }, caption)),
      html('div', { class: 'meter', style: `--reached: ${meterPosition(pair.ratio)}; --required: ${meterPosition(required)}` }),
      code(pairName(pair))));
}

/** @param {Finding} finding */
function samples(finding) {
  const { severity, suggestion, required = level.normal } = finding;
  if (!hasPair(finding)) {
    return severity === 'undecided' && html('div', { class: 'samples' }, html('p', { class: 'no-specimen' }, 'Colors not known'));
  }
  const fails = severity === 'error' || severity === 'warning';
  return html('div', { class: 'samples' },
    sample(finding, finding, severity, `needs ${required}:1`),
    suggestion && sample(suggestion, finding, suggestion.ratio >= required ? 'pass' : severity, 'with the fix'),
    fails && !suggestion && html('p', { class: 'no-specimen' }, 'No color to suggest'));
}

/** @type {(file: string, position?: Position) => string} */
const placeName = (file, position) => position ? `${file}:${position.line}:${position.column}` : file;

/** @param {Finding} finding */
function source({ file, span, excerpt, original }) {
  const compiledFrom = original ? `, compiled from ${placeName(original.file, original)}` : '';
  return html('div', { class: 'source' },
    html('code', { class: 'place' }, placeName(file, span), compiledFrom),
    excerpt && html('pre', {}, excerpt.before.trimStart(), excerpt.text && html('mark', {}, excerpt.text), excerpt.after.trimEnd()));
}

/** @type {(fix: NonNullable<Finding['fix']>, isCompiled: boolean) => HTMLElement} */
function fixLine({ file, span, text }, isCompiled) {
  const value = code(text);
  const button = html('button', { type: 'button' }, 'Copy', html('span', { class: 'visually-hidden' }, ` ${text}`));
  const label = /** @type {Text} */ (button.firstChild);
  button.addEventListener('blur', () => { label.data = 'Copy'; });
  button.addEventListener('click', async () => {
    try {
      await navigator.clipboard.writeText(text);
      label.data = 'Copied';
    } catch {
      // Pages served over plain HTTP have no clipboard.
      getSelection()?.selectAllChildren(value);
      label.data = 'Selected';
    }
    byId('announcement').textContent = button.textContent;
  });
  const action = isCompiled ? 'Change the source to give ' : 'Write ';
  return html('div', { class: 'fix' }, html('p', {}, action, value, ' at ', code(placeName(file, span))), button);
}

/**
 * A closed list, filled when first opened: one finding can name thousands of elements.
 * @template T
 * @param {string} noun
 * @param {T[] | undefined} items
 * @param {(item: T) => Child[]} describe
 */
function disclosure(noun, items, describe) {
  if (!items?.length) return null;
  const details = html('details', {}, html('summary', {}, counted(items.length, noun)));
  details.addEventListener('toggle', () => details.append(html('ul', {},
    ...items.slice(0, LONGEST_LIST).map((item) => html('li', {}, ...describe(item))),
    items.length > LONGEST_LIST && html('li', { class: 'quiet' }, `and ${number(items.length - LONGEST_LIST)} more`),
  )), { once: true });
  return details;
}

/** @type {(label: string, text?: string) => Child} */
const note = (label, text) =>
  text && html('p', { class: 'note' }, html('span', { class: 'quiet' }, `${label} `), ...prose(text));

/** @type {(label: string, text?: string) => Child} */
const tag = (label, text) => text && html('p', { class: 'tag' }, html('span', { class: 'quiet' }, `${label} `), code(text));

/** @param {Finding} other */
const kindredLine = (other) =>
  [code(titleOf(other)), ' at ', code(placeName(other.file, other.span)), ': ', ...prose(statement(other))];

/** @param {Finding} finding */
function card(finding) {
  const { severity, selector, selectors = [], kindred = [], rule } = finding;
  const title = [...titleOf(finding)];
  const isCut = title.length > LONGEST_TITLE;
  const hiddenSelectors = selectors.length > 1 ? selectors : isCut ? [title.join('')] : [];
  // The places of the kindred pairs are among the related ones too, labelled with their messages.
  const kindredMessages = new Set(kindred.map(({ message }) => message));
  const related = finding.related?.filter(({ label }) => !kindredMessages.has(label));
  const lists = [
    disclosure('other failing pair', kindred, kindredLine),
    disclosure('related place', related, ({ file, span, label }) => [code(placeName(file, span)), ' ', ...prose(label)]),
    disclosure('selector', hiddenSelectors, (text) => [code(text)]),
    disclosure('element', finding.elements, (place) => [code(placeName(place.file, place))]),
  ];
  return html('li', { class: 'card', 'data-verdict': severity },
    html('div', { class: 'facts' },
      html('div', { class: 'title' },
        html('span', { class: 'verdict' }, icon(severity), VERDICTS[severity].name),
        html('h3', {}, code(title.slice(0, LONGEST_TITLE).join('') + (isCut ? '…' : ''))),
        tag('Theme', finding.theme),
        tag('State', finding.state),
        tag('With', finding.branch),
        selector && rule !== 'contrast' && tag('Rule', rule)),
      html('p', {}, ...prose(bareStatement(finding))),
      note('Assumption:', finding.assumption),
      note('Reason:', finding.reason),
      source(finding),
      finding.fix ? fixLine(finding.fix, Boolean(finding.original) && finding.fix.file === finding.file) : note('Help:', finding.help),
      lists.some(Boolean) && html('div', { class: 'more' }, ...lists)),
    samples(finding));
}

/** @param {Finding[]} findings */
function renderFindings(findings) {
  const pages = Math.max(1, Math.ceil(findings.length / PAGE_SIZE));
  const page = Math.min(pages, Math.max(1, parseInt(state.page, 10) || 1));
  const start = (page - 1) * PAGE_SIZE;
  const shown = [...findings].sort(ORDERS[state.order]).slice(start, start + PAGE_SIZE);
  const isFiltered = STATE_KEYS.some((key) => key in NO_FILTERS && state[key] !== DEFAULTS[key]);
  const range = pages > 1 ? `${number(start + 1)}–${number(start + shown.length)} of ` : '';
  const nothing = isFiltered ? 'Nothing matches these filters' : 'Nothing to show';
  byId('findings-status').textContent = (findings.length ? range + counted(findings.length, 'finding') : nothing)
    + (state.pair && ` for ${state.pair}`);
  byId('clear').hidden = !isFiltered;
  byId('cards').replaceChildren(...shown.map(card));
  byId('pager').hidden = pages === 1;
  byId('page').replaceChildren(...Array.from({ length: pages }, (_, at) => new Option(`${at + 1} of ${pages}`, `${at + 1}`)));
  field('page').value = String(page);
  byId('previous').toggleAttribute('disabled', page === 1);
  byId('next').toggleAttribute('disabled', page === pages);
}

/** For controls that the change removes or scrolls away: focus goes to the head of the list. @param {Partial<State>} changes */
function showList(changes) {
  update(changes);
  byId('findings-status').focus();
}

// Palette

/** Relative luminance as WCAG 2 defines it. @param {string} hex */
function luminance(hex) {
  const [red, green, blue] = [1, 3, 5]
    .map((at) => parseInt(hex.slice(at, at + 2), 16) / 255)
    .map((value) => value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4);
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

/** Cut to two decimals like the ratios of the findings, so that 4.499 never reads as 4.50. @type {(a: string, b: string) => number} */
function contrast(a, b) {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.floor(100 * Math.max(ratio, 1 / ratio) + 1e-9) / 100;
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => string} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<string, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** The most used colors in a role, from dark to light. @type {(pairs: Pair[], role: 'foreground' | 'background') => {shown: string[], total: number}} */
function mostUsed(pairs, role) {
  const uses = [...groupBy(pairs, (pair) => pair[role])].sort((a, b) => b[1].length - a[1].length);
  const shown = uses.slice(0, Number(state.size)).map(([color]) => color);
  return { shown: shown.sort((a, b) => luminance(a) - luminance(b)), total: uses.length };
}

/** @type {(ratio: number) => [Verdict, string]} */
const grade = (ratio) => ratio >= level.normal ? ['pass', 'Pass'] : ratio >= level.large ? ['warning', 'Large'] : ['error', 'Fail'];

/** @typedef {{finding: Finding & Pair, place: string, after: Pair, role: 'foreground' | 'background'}} Change */

/** @type {(finding: Finding & Pair) => Change[]} */
function ownChange(finding) {
  const { fix, suggestion: after } = finding;
  if (!after) return [];
  const role = after.foreground === finding.foreground ? 'background' : 'foreground';
  return [{ finding, place: placeName((fix ?? finding).file, (fix ?? finding).span), after, role }];
}

/** A token has one value, so its pairs take the boldest of their suggestions wherever that passes. @param {Change[]} changes */
function agreed(changes) {
  /** @param {Change} change */
  const step = ({ finding, after, role }) => contrast(finding[role], after[role]);
  const boldest = changes.reduce((best, change) => step(change) > step(best) ? change : best);
  return changes.map((change) => {
    const after = { ...change.after, [change.role]: boldest.after[change.role] };
    after.ratio = contrast(after.foreground, after.background);
    const isTaken = pairName(after) !== pairName(change.after) && after.ratio >= (change.finding.required ?? level.normal);
    return isTaken ? { ...change, after } : change;
  });
}

const ownChanges = report.diagnostics.flatMap(withKindred).filter(hasPair).flatMap(ownChange);
/** @type {Map<Finding, Change>} */
const changeOf = new Map([...groupBy(ownChanges, ({ finding, place, role }) => `${place} ${role} ${finding[role]}`).values()]
  .flatMap(agreed).map((change) => [change.finding, change]));

/** A finding as its change would leave it. @type {(finding: Finding) => Finding} */
function mended(finding) {
  const after = changeOf.get(finding)?.after;
  const passes = after && after.ratio >= (finding.required ?? level.normal);
  return { ...finding, ...after, severity: passes ? 'pass' : finding.severity };
}

/** `uses` are the findings with this pair, worst first. @type {(foreground: string, background: string, uses?: Finding[]) => HTMLElement} */
function cell(foreground, background, uses = []) {
  const worst = uses.at(0);
  const pair = { foreground, background, ratio: worst?.ratio ?? contrast(foreground, background) };
  const [tone, word] = grade(pair.ratio);
  const content = [
    specimen(pair, { 'aria-hidden': 'true' }, svg('text', { x: 8, y: 26, 'font-size': 16 }, 'Aa')),
    html('span', { class: 'reading' }, `${pair.ratio.toFixed(2)} `, html('span', { class: 'grade', 'data-verdict': tone }, word)),
  ];
  if (!worst) return html('td', { tabindex: -1 }, html('span', { class: 'cell' }, ...content));
  const button = html('button', { class: 'cell', type: 'button', tabindex: -1, 'data-verdict': worst.severity }, ...content,
    html('span', { class: 'uses', 'aria-hidden': 'true' }, icon(worst.severity), number(uses.length)),
    html('span', { class: 'visually-hidden' }, `, ${pairName(pair)}, ${counted(uses.length, 'finding')}, worst: ${worst.severity}`));
  button.addEventListener('click', () => showList({ view: 'findings', pair: pairName(pair) }));
  return html('td', {}, button);
}

/** @param {string} color */
function namedSwatch(color) {
  const swatch = html('span', { class: 'swatch' });
  swatch.style.backgroundColor = color;
  return [swatch, code(color)];
}

/** @type {(color: string, scope: 'col' | 'row') => HTMLElement} */
const colorHeader = (color, scope) => html('th', { scope }, ...namedSwatch(color));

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
  return html('tr', {},
    html('th', { scope: 'row' }, html('div', { class: 'name' }, code(titleOf(finding)), others), html('code', { class: 'place' }, place)),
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

/** @param {Finding[]} findings */
function renderPalette(findings) {
  // Worst first, so that among colors used equally often the failing ones are shown.
  const all = findings.flatMap(withKindred).sort(ORDERS.worst);
  renderChanges(all);
  const pairs = all.filter(isText).map(shownPair).filter(hasPair).sort(ORDERS.worst);
  const uses = groupBy(pairs, pairName);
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
      ...texts.shown.map((foreground) => cell(foreground, background, uses.get(pairName({ foreground, background }))))))));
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

// Controls

function render() {
  const findings = candidates();
  for (const verdict of ['all', ...VERDICT_ORDER]) {
    /** @type {HTMLInputElement} */ (byId(`verdict-${verdict}`)).checked = verdict === state.verdict;
    byId(`count-${verdict}`).textContent = number(withVerdict(findings, verdict).length);
  }
  for (const key of SELECTS) field(key).value = state[key];
  if (field('query').value !== state.query) field('query').value = state.query;
  for (const view of ['findings', 'palette']) {
    const isShown = view === state.view;
    byId(view).hidden = !isShown;
    fill(byId(`${view}-tab`), { 'aria-selected': String(isShown), tabindex: isShown ? 0 : -1 }, []);
  }
  (state.view === 'palette' ? renderPalette : renderFindings)(withVerdict(findings, state.verdict));
}

function setUpFilters() {
  for (const verdict of /** @type {(Verdict | 'all')[]} */ (['all', ...VERDICT_ORDER])) {
    const radio = html('input', { type: 'radio', name: 'verdict', id: `verdict-${verdict}` });
    radio.addEventListener('change', () => update({ verdict }));
    const name = verdict === 'all' ? ['All '] : [icon(verdict), `${VERDICTS[verdict].filter} `];
    byId('verdicts').append(html('label', { 'data-verdict': verdict }, radio, ...name, html('b', { id: `count-${verdict}` })));
  }
  const choices = { file: index.flatMap(({ files }) => [...files]), theme: report.diagnostics.flatMap(withKindred).map(themeOf) };
  for (const [id, names] of Object.entries(choices)) {
    for (const name of [...new Set(names)].sort(compareNames)) byId(id).append(new Option(name, name));
  }
  for (const key of SELECTS) byId(key).addEventListener('change', () => update({ [key]: field(key).value }));
  byId('query').addEventListener('input', () => update({ query: field('query').value }));
  byId('filters').addEventListener('submit', (event) => event.preventDefault());
  byId('clear').addEventListener('click', () => showList(NO_FILTERS));
}

function setUpNavigation() {
  /** @param {string} view */
  const showView = (view) => {
    update({ view, pair: '' });
    byId(`${view}-tab`).focus();
  };
  for (const view of ['findings', 'palette']) byId(`${view}-tab`).addEventListener('click', () => showView(view));
  byId('tabs').addEventListener('keydown', (event) => {
    const other = state.view === 'findings' ? 'palette' : 'findings';
    const view = { ArrowLeft: other, ArrowRight: other, Home: 'findings', End: 'palette' }[event.key];
    if (!view || event.altKey || event.metaKey) return;
    event.preventDefault();
    showView(view);
  });
  /** @param {number} step */
  const turnPage = (step) => showList({ page: String(Number(field('page').value) + step) });
  byId('previous').addEventListener('click', () => turnPage(-1));
  byId('next').addEventListener('click', () => turnPage(1));
  byId('page').addEventListener('change', () => turnPage(0));
  byId('grid').addEventListener('keydown', moveInGrid);
  byId('grid').addEventListener('focusin', moveTabStop);
  byId('appearance').addEventListener('change', () => { document.documentElement.dataset.appearance = field('appearance').value; });
  addEventListener('popstate', followAddress);
}

function followAddress() {
  state = stateFromAddress();
  render();
}

renderSummary();
setUpFilters();
setUpNavigation();
followAddress();
for (const part of document.querySelectorAll('[data-needs-script]')) part.removeAttribute('hidden');
