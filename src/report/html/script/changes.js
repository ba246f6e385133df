// The suggested changes of color, and what each finding would be after them.
/* global hasPair, level, pairName, placeName, report, withKindred */
/* exported afterFix, changeOf, contrast, groupBy, luminance */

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

/** @typedef {{finding: Finding & Pair, place: string, after: Pair, role: Role}} Change */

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
function afterFix(finding) {
  const change = changeOf.get(finding);
  if (!change) return finding;
  const fixed = { ...finding, ...change.after };
  if (change.after.ratio >= (finding.required ?? level.normal)) fixed.severity = 'pass';
  // A fix that changes no token's value replaces the use of the token, so the name no longer holds.
  if (finding.fix && !finding.fix.token) delete fixed[`${change.role}Token`];
  return fixed;
}
