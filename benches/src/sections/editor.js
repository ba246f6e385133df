// From an edit in a large project to its diagnostics, beside a cold check of that project.
import { editingRows } from '../editing.js';
import { componentFile, dark, faint, project, writeInput } from '../inputs.js';
import { table } from '../markdown.js';
import { check, sideBySide } from '../measure.js';

const SERIES = { edits: 1000, watched: componentFile(0), broken: faint };
const SCENARIOS = [
  { ...SERIES, name: 'to a component', file: SERIES.watched, old: /(?<=caption \{.* color: )[^;]+/, mended: () => 'var(--ink)' },
  { ...SERIES, name: 'to a token that it uses', file: 'tokens.css', old: /(?<=--text-1: )[^;]+/, mended: dark },
];

export async function measureEditor() {
  const files = project(2000);
  const folder = writeInput('project', files);
  const [cold] = sideBySide(check(folder));
  return table(await editingRows(folder, files, SCENARIOS, cold.seconds));
}
