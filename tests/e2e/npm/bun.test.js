import assert from "node:assert/strict";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { mustRun } from "../support.js";
import { FAILING, MIX, MIXED, project } from "./support.js";

// The package's install script, which is not run, would only link to this file.
const builds = join(import.meta.dirname, "node_modules/@oven");
const BUN = readdirSync(builds)
  .sort()
  .map((name) => join(builds, name, "bin/bun"))
  .find(existsSync);

/** What a script prints. The limit turns a process that never exits into a failure. */
function printedBy(script) {
  const cwd = project({ "main.js": script, "a.css": `i { fill: ${MIX} }\n${FAILING}` })();
  const env = { ...process.env, DO_NOT_TRACK: "1" };
  return mustRun([BUN, "--no-install", "main.js"], { cwd, env, timeout: 60_000 }).stdout;
}

test("the API works in Bun, which then exits without close()", () => {
  const script = `import { build, check, color } from "huelint";
    console.log(typeof Bun, (await color("${MIX}")).hex);
    console.log((await build({ path: "a.css" })).code.split("\\n")[0]);
    console.log((await check({ paths: ["."] })).diagnostics[0].ratio);`;
  assert.equal(printedBy(script), `object ${MIXED}\ni { fill: ${MIXED} }\n4.47\n`);
});

test("Bun waits for an answer that nothing awaits, also after a pause and after close()", () => {
  const script = `const { close, color } = require("huelint");
    const show = (name) => color(name).then(({ hex }) => console.log(hex));
    show("red").then(() => setTimeout(() => show("lime").then(close).then(() => show("blue")), 50));`;
  assert.equal(printedBy(script), "#ff0000\n#00ff00\n#0000ff\n");
});

test("the PostCSS plugin works in Bun", () => {
  const script = `import huelint from "huelint/postcss";
    import postcss from "postcss";
    const result = await postcss([huelint()]).process(await Bun.file("a.css").text(), { from: "a.css" });
    console.log(result.root.first.toString(), result.warnings()[0].line);`;
  assert.equal(printedBy(script), `i { fill: ${MIXED} } 3\n`);
});
