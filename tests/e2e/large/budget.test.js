// The budget for components, which only an optimized build uses up in a reasonable time.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import test from "node:test";
import { BINARY, scratchFolder } from "../support.js";

const LEVELS = 40;

/** Each level doubles the distinct uses of the next. */
function doubling() {
  const levels = Array.from(
    { length: LEVELS },
    (_, at) =>
      `const L${at} = ({ path, children }) => <><L${at + 1} path={path + "a"}>x</L${at + 1}><L${at + 1} path={path + "b"}>x</L${at + 1}></>;`,
  );
  const leaf = `const L${LEVELS} = ({ path, children }) => <b className={path.length > 99 ? "long" : "short"}>{children}</b>;`;
  return [...levels, leaf, 'export const Tree = () => <L0 path="">x</L0>;'].join("\n");
}

test("a project over the budget gets a partial result, and an error that names the costly file", () => {
  const cwd = scratchFolder({
    "huelint.toml": "",
    "Tree.jsx": doubling(),
    "Weak.jsx": "export const Weak = () => <p style={{ color: '#999', background: '#fff' }}>Weak</p>;",
  });
  const run = spawnSync(BINARY, ["check", "--all", "--format", "json", "."], { cwd, encoding: "utf8" });
  assert.equal(run.status, 1, run.stderr);
  const { diagnostics } = JSON.parse(run.stdout);
  const limit = diagnostics.find(({ rule }) => rule === "limit");
  assert.match(limit.message, /component work limit/);
  assert.equal(limit.file, "Tree.jsx");
  assert.ok(diagnostics.some(({ file, severity }) => file === "Weak.jsx" && severity === "error"));
  assert.ok(diagnostics.some(({ file, severity }) => file === "Tree.jsx" && severity === "undecided"));
});
