// The list of findings: a card for each, a page at a time.
/* global bareStatement, byId, code, counted, DEFAULTS, field, hasPair, html, icon, isText, level, NO_FILTERS */
/* global number, ORDERS, pairName, placeName, prose, state, STATE_KEYS, svg, titleOf, VERDICTS */
/* exported disclosure, renderFindings, specimen */

const PAGE_SIZE = 40;
const LONGEST_LIST = 100;
const LONGEST_TITLE = 160;
const TOKEN_NAME = /^(--|[{$@])/;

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

/** @type {(pair: Pair, finding: Finding) => SVGElement} */
function picture(pair, finding) {
  /** @type {(label: string, ...parts: SVGElement[]) => SVGElement} */
  const draw = (label, ...parts) => specimen(pair, { role: 'img', 'aria-label': label }, ...parts);
  // Both of a link's colors are text colors, and what lies behind them is not known, so they stand side by side.
  if (finding.rule === 'link-contrast') {
    return draw(`Link color ${pair.foreground} beside text color ${pair.background}`, svg('rect', { width: '50%', height: '100%' }));
  }
  if (!isText(finding)) return draw(`Sample shapes, ${pairName(pair)}`, ...sampleShapes(pair));
  const isLarge = finding.rule === 'contrast' && finding.required === level.large;
  return draw(`Sample text, ${pairName(pair)}`, ...sampleText(isLarge));
}

/** @type {(pair: Pair, finding: Finding, verdict: Verdict, caption: string) => HTMLElement} */
function sample(pair, finding, verdict, caption) {
  const { rule, required = level.normal } = finding;
  return html('figure', { class: 'sample', 'data-verdict': verdict },
    picture(pair, finding),
    html('figcaption', {},
      html('div', { class: 'reading' }, html('b', {}, `${pair.ratio.toFixed(2)}:1`), html('span', { class: 'quiet' }, caption)),
      html('div', { class: 'meter', style: `--reached: ${meterPosition(pair.ratio)}; --required: ${meterPosition(required)}` }),
      code(rule === 'link-contrast' ? `${pair.foreground} beside ${pair.background}` : pairName(pair))));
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

/** @param {Finding} finding */
function source({ file, span, excerpt, original }) {
  const compiledFrom = original ? `, compiled from ${placeName(original.file, original)}` : '';
  return html('div', { class: 'source' },
    html('code', { class: 'place' }, placeName(file, span), compiledFrom),
    excerpt && html('pre', {}, excerpt.before.trimStart(), excerpt.text && html('mark', {}, excerpt.text), excerpt.after.trimEnd()));
}

/** The words before the new value. @type {(fix: Fix, isCompiled: boolean) => Child[]} */
function fixAction({ token, text }, isCompiled) {
  if (!token) return [isCompiled ? 'Change the source to give ' : 'Write '];
  // "Change --a to --b" would read as a new name for the token.
  if (TOKEN_NAME.test(text)) return [isCompiled ? 'In the source, make ' : 'Make ', code(token), ' use '];
  return [isCompiled ? 'In the source, change ' : 'Change ', code(token), ' to '];
}

/** @type {(fix: Fix, isCompiled: boolean) => HTMLElement} */
function fixLine(fix, isCompiled) {
  const { file, span, text } = fix;
  const value = html('code', { class: 'value' }, text);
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
  const sentence = html('p', {}, ...fixAction(fix, isCompiled), value, ' at ', code(placeName(file, span)));
  return html('div', { class: 'fix' }, sentence, button);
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
  [code(titleOf(other)), ' at ', code(placeName(other.file, other.span)), ': ', ...prose(other.message)];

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
      !finding.message.includes(finding.reason ?? '') && note('Reason:', finding.reason),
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
