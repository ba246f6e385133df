// The findings, read from the JSON embedded in the page: their names, search words and orders.
/* global byId, counted, VERDICTS */
/* exported bareStatement, cellName, cellOf, colorName, colorOf, compareNames, hasPair, index, isText, level, ORDERS */
/* exported pairName, placeName, problemCounts, report, showsInTheme, themeOf, themesOf, titleOf, withKindred, withVerdict */

/**
 * @typedef {'error' | 'warning' | 'undecided' | 'pass'} Verdict
 * @typedef {{line: number, column: number}} Position
 * @typedef {Position & {file: string}} Place
 * @typedef {{foreground: string, background: string, ratio: number}} Pair
 * @typedef {{file: string, span: Position, text: string, token?: string}} Fix
 * @typedef {'foreground' | 'background'} Role
 * @typedef {{hex: string, token?: string}} NamedColor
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
 * @property {Fix} [fix]
 * @property {Pair} [suggestion]
 * @property {string[]} [tokens]
 * @property {string} [foregroundToken]
 * @property {string} [backgroundToken]
 * @property {Finding[]} [kindred]
 *
 * @typedef {Details & Partial<Pair>} Finding
 * @typedef {{files: number, pages?: number, baselined?: number, themes?: string[]}} Summary
 * @typedef {{level: 'aa' | 'aaa', diagnostics: Finding[], summary: Summary, notes?: string[]}} ReportData
 */

const LEVELS = { aa: { normal: 4.5, large: 3 }, aaa: { normal: 7, large: 4.5 } };

/** @type {ReportData} */
const report = JSON.parse(byId('report').textContent ?? '');
const level = LEVELS[report.level];

/** @type {(finding: Finding) => finding is Finding & Pair} */
const hasPair = (finding) => Boolean(finding.foreground && finding.background && finding.ratio);

/** @param {Partial<Pair>} pair */
const pairName = ({ foreground, background }) => `${foreground} on ${background}`;

/** @type {(finding: Finding, role: Role) => NamedColor} */
const colorOf = (finding, role) => ({ hex: finding[role] ?? '', token: finding[`${role}Token`] });

/** Neither part is enough: two tokens can have one value, and a translucent one paints several. @param {NamedColor} color */
const colorName = ({ hex, token }) => token ? `${token} (${hex})` : hex;

/** @type {(text: NamedColor, background: NamedColor) => string} */
const cellName = (text, background) => `${colorName(text)} on ${colorName(background)}`;

/** The name of the palette's cell that holds this finding. @param {Finding} finding */
const cellOf = (finding) => cellName(colorOf(finding, 'foreground'), colorOf(finding, 'background'));

/** A warning stands for the pairs that fail through the same token. @type {(finding: Finding) => Finding[]} */
const withKindred = (finding) => [finding, ...finding.kindred ?? []];

const DEFAULT_THEME = 'default';

/** A theme such as "dark, sepia" has its switches in the order in which they were found, which varies. @param {Finding} finding */
const themeOf = (finding) => finding.theme?.split(', ').sort().join(', ') ?? DEFAULT_THEME;

/** @type {(finding: Finding, theme: string) => boolean} */
const showsInTheme = (finding, theme) => withKindred(finding).some((one) => themeOf(one) === theme);

/** Whether the pair is text on its background. @param {Finding} finding */
const isText = ({ rule }) => rule === 'contrast' || rule === 'token-contrast';

/** A pair of tokens goes by their names. @param {Finding} finding */
const titleOf = ({ rule, selector, tokens }) => tokens?.join(' on ') ?? selector ?? rule;

/** @type {(file: string, position?: Position) => string} */
const placeName = (file, position) => position ? `${file}:${position.line}:${position.column}` : file;

/** The message without the theme, state and branch, which a card shows as tags. @param {Finding} finding */
function bareStatement(finding) {
  const parts = [['theme', finding.theme], ['state', finding.state], ['with', finding.branch]].filter(([, text]) => text);
  if (!parts.length) return finding.message;
  const situation = parts.map((part) => part.join(' ')).join('; ');
  // The situation ends the brackets, in which the tokens may stand before it.
  return finding.message.replace(` (${situation})`, '').replace(`; ${situation})`, ')');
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
  finding.foregroundToken, finding.backgroundToken, finding.fix?.token,
].join('\n').toLowerCase();

/** How much of the required ratio is reached. A problem with no pair sorts first: it may hide others. @param {Finding} finding */
const reach = (finding) => (finding.ratio ?? 0) / (finding.required ?? level.normal);

const compareNames = new Intl.Collator('en', { numeric: true }).compare;

/** The themes of these findings: the default one first, then by name. @param {Finding[]} findings */
function themesOf(findings) {
  const themes = new Set(findings.map(themeOf));
  const others = [...themes].filter((theme) => theme !== DEFAULT_THEME).sort(compareNames);
  return themes.has(DEFAULT_THEME) ? [DEFAULT_THEME, ...others] : others;
}

/** @type {Record<string, (a: Finding, b: Finding) => number>} */
const ORDERS = {
  worst: (a, b) => VERDICTS[a.severity].rank - VERDICTS[b.severity].rank || reach(a) - reach(b),
  source: (a, b) => compareNames(a.file, b.file)
    || (a.span?.line ?? 0) - (b.span?.line ?? 0) || (a.span?.column ?? 0) - (b.span?.column ?? 0),
};

const index = report.diagnostics.map((finding) => ({ finding, files: new Set(filesOf(finding)), words: wordsOf(finding) }));

/** @type {(findings: Finding[], verdict: string) => Finding[]} */
const withVerdict = (findings, verdict) => findings.filter(({ severity }) => verdict === 'all' || severity === verdict);

/** Such as "2 errors and 1 warning". Empty if there is neither. @param {Finding[]} findings */
function problemCounts(findings) {
  const counts = [];
  for (const verdict of ['error', 'warning']) {
    const count = withVerdict(findings, verdict).length;
    if (count) counts.push(counted(count, verdict));
  }
  return counts.join(' and ');
}
