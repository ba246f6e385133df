// The headline, and the share of each verdict.
/* global byId, counted, hasPair, html, isText, level, prose, report, VERDICT_ORDER, withKindred, withVerdict */
/* exported renderSummary */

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
