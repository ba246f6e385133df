// What is on view. It lives in the address, so a view can be reloaded, shared and gone back to.
/* global afterFix, byId, cellOf, hasPair, index, render, showsInTheme, themeOf, themesOf, VERDICTS, withKindred */
/* global withVerdict */
/* exported candidates, DEFAULTS, followAddress, NO_FILTERS, SELECTS, showList, shownPair, shownTheme, state, STATE_KEYS, update */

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

function followAddress() {
  state = stateFromAddress();
  render();
}

/** For controls that the change removes or scrolls away: focus goes to the head of the list. @param {Partial<State>} changes */
function showList(changes) {
  update(changes);
  byId('findings-status').focus();
}

/** A finding with the colors that the palette gives it. @type {(finding: Finding) => Finding} */
const shownPair = (finding) => state.colors === 'fixed' ? afterFix(finding) : finding;

/**
 * The findings that pass every filter but the verdict, which shows a count for each of its choices.
 * @param {string} theme Empty for all themes.
 */
function candidates(theme) {
  /** @param {Finding} one */
  const isChosenPair = (one) => cellOf(shownPair(one)) === state.pair && (!theme || themeOf(one) === theme);
  const query = state.query.trim().toLowerCase();
  return index
    .filter(({ finding, files, words }) => (!state.file || files.has(state.file))
      && (!theme || showsInTheme(finding, theme))
      && (!state.pair || withKindred(finding).some(isChosenPair))
      && words.includes(query))
    .map(({ finding }) => finding);
}

/**
 * The list may span all themes, so that it hides no failure. The palette may not, as one theme's text never lies on
 * another's backgrounds: until a theme is chosen, it takes the first that has colors to show.
 */
function shownTheme() {
  if (state.theme || state.view !== 'palette') return state.theme;
  const pairs = withVerdict(candidates(''), state.verdict).flatMap(withKindred).filter(hasPair);
  return themesOf(pairs).at(0) ?? '';
}
