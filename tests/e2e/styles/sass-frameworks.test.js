// The Sass compiler inside huelint must write what Dart Sass writes, for real frameworks.
import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";
import { BINARY, mustRun, run, scratchFolder } from "../support.js";
import { installPreprocessors } from "./preprocessors.js";

const ENTRIES = [
  "@picocss/pico/scss/pico.scss",
  "bootstrap/scss/bootstrap.scss",
  "bootstrap-4/scss/bootstrap.scss",
  "bulma/bulma.scss",
  "bulma-0.9/bulma.sass",
  "foundation-sites/assets/foundation.scss",
  "govuk-frontend/dist/govuk/index.scss",
  "materialize-css/sass/materialize.scss",
  "milligram/src/milligram.sass",
  "spectre.css/src/spectre.scss",
];

const { folder, require } = installPreprocessors();
const sass = require("sass");

/** Removes the differences in spelling, which a browser cannot tell. */
function normalized(css) {
  return css
    .replace('@charset "UTF-8";', "")
    .replaceAll("\\0 ", "\ufffd")
    .replace(/="([a-z-]+)"]/g, "=$1]")
    .replace(/\n+/g, "\n")
    .trim();
}

/** The one known difference. Where `@extend` repeats a `:not()`, Dart Sass keeps both, for a higher specificity. */
function withoutRepeatedNot(css) {
  return css.replaceAll(":not(.btn-large):not(.btn-large)", ":not(.btn-large)");
}

for (const entry of ENTRIES) {
  test(`${entry} compiles as in Dart Sass`, () => {
    const file = path.join(folder, "node_modules", entry);
    const dart = withoutRepeatedNot(normalized(sass.compile(file, { logger: sass.Logger.silent }).css));
    assert.ok(dart.split("{").length > 50, "the entry has too few rules to be the whole framework");

    // With project tools, huelint would hand what it cannot compile to Dart Sass.
    const huelint = normalized(mustRun([BINARY, "build", "--no-project-tools", file], { cwd: folder }).stdout);
    const { status, stdout } = run(["diff", "-u", "dart", "huelint"], { cwd: scratchFolder({ dart, huelint }) });
    assert.equal(status, 0, stdout.slice(0, 4000));
  });
}
