// Wires up the filters and tabs, and starts the page. It is joined last, as it runs the other parts.
/* global byId, candidates, compareNames, field, fill, followAddress, html, icon, index, moveInGrid, moveTabStop */
/* global NO_FILTERS, number, problemCounts, renderFindings, renderHeadline, renderPalette, renderSummary, report */
/* global SELECTS, showList, shownTheme, showsInTheme, state, themesOf, update, VERDICT_ORDER, VERDICTS */
/* global withKindred, withVerdict */
/* exported render */

function render() {
  const theme = shownTheme();
  const findings = candidates(theme);
  renderHeadline(theme);
  for (const verdict of ['all', ...VERDICT_ORDER]) {
    /** @type {HTMLInputElement} */ (byId(`verdict-${verdict}`)).checked = verdict === state.verdict;
    byId(`count-${verdict}`).textContent = number(withVerdict(findings, verdict).length);
  }
  for (const key of SELECTS) field(key).value = state[key];
  field('theme').value = theme;
  byId('all-themes').toggleAttribute('disabled', state.view === 'palette');
  if (field('query').value !== state.query) field('query').value = state.query;
  for (const view of ['findings', 'palette']) {
    const isShown = view === state.view;
    byId(view).hidden = !isShown;
    fill(byId(`${view}-tab`), { 'aria-selected': String(isShown), tabindex: isShown ? 0 : -1 }, []);
  }
  const shown = withVerdict(findings, state.verdict);
  if (state.view === 'palette') renderPalette(shown, theme);
  else renderFindings(shown);
}

/** With its counts, so that nobody has to open dozens of themes to find those that fail. @param {string} theme */
function themeOption(theme) {
  const problems = problemCounts(report.diagnostics.filter((finding) => showsInTheme(finding, theme)));
  return new Option(problems ? `${theme} – ${problems}` : theme, theme);
}

function setUpFilters() {
  for (const verdict of /** @type {(Verdict | 'all')[]} */ (['all', ...VERDICT_ORDER])) {
    const radio = html('input', { type: 'radio', name: 'verdict', id: `verdict-${verdict}` });
    radio.addEventListener('change', () => update({ verdict }));
    const name = verdict === 'all' ? ['All '] : [icon(verdict), `${VERDICTS[verdict].filter} `];
    byId('verdicts').append(html('label', { 'data-verdict': verdict }, radio, ...name, html('b', { id: `count-${verdict}` })));
  }
  const fileNames = new Set(index.flatMap(({ files }) => [...files]));
  for (const name of [...fileNames].sort(compareNames)) byId('file').append(new Option(name, name));
  byId('theme').append(...themesOf(report.diagnostics.flatMap(withKindred)).map(themeOption));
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

renderSummary();
setUpFilters();
setUpNavigation();
followAddress();
for (const part of document.querySelectorAll('[data-needs-script]')) part.removeAttribute('hidden');
