// The headline, and the share of each verdict.
/* global byId, code, counted, disclosure, html, level, problemCounts, prose, report, showsInTheme, VERDICT_ORDER */
/* global withVerdict */
/* exported renderHeadline, renderSummary */

const STANDARD = `WCAG ${report.level.toUpperCase()}`;

/** It counts findings, as the verdict buttons under it do. @param {Finding[]} findings */
function headline(findings) {
  const problems = problemCounts(findings);
  if (problems) return problems;
  if (withVerdict(findings, 'pass').length) return `No contrast failures at ${STANDARD}`;
  return 'No color pair could be judged';
}

/** With a theme on view the buttons count only its findings, so the headline gives that share too. @param {string} theme */
function renderHeadline(theme) {
  const all = report.diagnostics;
  byId('headline').textContent = headline(all);
  if (!theme) return;
  const inTheme = problemCounts(all.filter((finding) => showsInTheme(finding, theme)));
  if (inTheme === problemCounts(all)) return;
  byId('headline').append(html('span', { class: 'quiet' }, ` (${inTheme || 'none'} in this theme)`));
}

/** What was checked, and against what. @param {Finding[]} findings */
function scope(findings) {
  const { files, pages = 0, baselined = 0 } = report.summary;
  const inputs = [];
  if (files || !pages) inputs.push(counted(files, 'file'));
  if (pages) inputs.push(counted(pages, 'page'));
  const sentences = [
    `${inputs.join(' and ')} checked against ${STANDARD}.`,
    `Text needs a ratio of ${level.normal}:1, large text ${level.large}:1.`,
  ];
  const rules = new Set(findings.map(({ rule }) => rule));
  if (rules.has('non-text-contrast')) sentences.push('Field boundaries, focus indicators and icons need 3:1.');
  if (rules.has('link-contrast')) sentences.push('A link that only its color marks needs 3:1 with the text around it.');
  if (baselined) sentences.push(`The baseline suppresses ${counted(baselined, 'finding')}.`);
  return sentences.join(' ');
}

function renderSummary() {
  const all = report.diagnostics;
  document.title = `${headline(all)} – huelint`;
  byId('scope').textContent = scope(all);
  // A theme that changes no pair is not in the selector, so only this list shows that it was tried.
  const themes = disclosure('theme', report.summary.themes, (theme) => [code(theme)]);
  themes?.querySelector('summary')?.append(' tried besides the default');
  if (themes) byId('themes-tried').append(themes);
  byId('notes').append(...(report.notes ?? []).map((text) => html('li', {}, ...prose(text))));
  byId('notes').hidden = !report.notes?.length;
  for (const verdict of VERDICT_ORDER) {
    const count = withVerdict(all, verdict).length;
    if (count) byId('shares').append(html('span', { 'data-verdict': verdict, style: `flex-grow: ${count}` }));
  }
}
