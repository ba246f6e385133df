// From an edit in a large project to its diagnostics, beside a cold check of that project.
import { editingResult } from "../editing.js";
import { componentFile, dark, faint, project, writeInput } from "../inputs.js";
import { check, sideBySide } from "../measure.js";

const SERIES = { edits: 1000, watched: componentFile(0), broken: faint };

/** @param {import('../editing.js').Scenario} scenario */
function edit(scenario) {
  const files = project(2000);
  const folder = writeInput("project", files);
  const [cold] = sideBySide(check(folder));
  return editingResult(folder, files, scenario, cold.seconds);
}

export const editor = [
  {
    name: "1,000 edits to one of 2,000 stylesheets",
    run: () =>
      edit({ ...SERIES, file: SERIES.watched, old: /(?<=caption \{.* color: )[^;]+/, mended: () => "var(--ink)" }),
  },
  {
    name: "1,000 edits to a token that it uses",
    run: () => edit({ ...SERIES, file: "tokens.css", old: /(?<=--text-1: )[^;]+/, mended: dark }),
  },
];
