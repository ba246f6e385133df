// `huelint check --format sarif` against the SARIF 2.1.0 schema and the rules that a schema cannot state.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { test } from "node:test";
import Ajv from "ajv";
import { scratchFolder } from "../support.js";
import { PROJECT, check } from "./huelint.js";

const require = createRequire(import.meta.url);
const validate = new Ajv({ allErrors: true, format: "full", schemaId: "auto" })
  .addMetaSchema(require("ajv/lib/refs/json-schema-draft-04.json"))
  .compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

const FAILING = ".a { color: #777; background: #fff }";

/** The one run of a log that the schema accepts. */
function validRun(folder, ...args) {
  const log = JSON.parse(check(folder, "--format", "sarif", ...args).stdout);
  assert.ok(validate(log), JSON.stringify(validate.errors, null, 2));
  assert.equal(log.runs.length, 1);
  return log.runs[0];
}

test("the validator refuses a result with an unknown level", () => {
  const log = (level) => ({
    version: "2.1.0",
    runs: [{ tool: { driver: { name: "a" } }, results: [{ message: { text: "b" }, level }] }],
  });
  assert.ok(validate(log("error")));
  assert.ok(!validate(log("undecided")));
});

test("a project gives one result for each finding", () => {
  for (const flags of [[], ["--all"]]) {
    const { diagnostics } = JSON.parse(check(PROJECT, "--format", "json", ...flags).stdout);
    assert.ok(diagnostics.length > 0);
    assert.equal(validRun(PROJECT, ...flags).results.length, diagnostics.length);
  }
});

test("a result that is not a failure has no level", () => {
  const others = validRun(PROJECT, "--all").results.filter(({ kind = "fail" }) => kind !== "fail");
  assert.ok(others.length > 0);
  for (const { level = "none" } of others) assert.equal(level, "none");
});

test("a clean run has an empty list of results", () => {
  assert.deepEqual(validRun(scratchFolder({ "a.css": ".a { color: #000; background: #fff }" }), "a.css").results, []);
});

test("every result names a rule that the driver describes", () => {
  const folder = scratchFolder({
    "a.css": `${FAILING}\n.b { color: rgb(1 2) }`,
    "a.html": '<link rel="stylesheet" href="gone.css"><p>Text',
  });
  const { results, tool } = validRun(folder, "a.css", "a.html");
  assert.deepEqual([...new Set(results.map(({ ruleId }) => ruleId))].sort(), [
    "contrast",
    "invalid-color",
    "missing-stylesheet",
  ]);
  const described = tool.driver.rules.map(({ id }) => id);
  for (const { ruleId, ruleIndex = described.indexOf(ruleId) } of results) assert.equal(described[ruleIndex], ruleId);
});

test("file names become URI references", () => {
  const name = "thème #1 100%.css";
  const [result] = validRun(scratchFolder({ [name]: FAILING }), name).results;
  const { uri } = result.locations[0].physicalLocation.artifactLocation;
  assert.equal(decodeURIComponent(new URL(uri, "file:///").pathname.split("/").at(-1)), name);
});

test("columns count in the unit that the run declares", () => {
  const line = `/* 🎨🎨 */ ${FAILING}`;
  const { results, columnKind } = validRun(scratchFolder({ "a.css": `\n${line}` }), "a.css");
  const units = { unicodeCodePoints: [...line], utf16CodeUnits: line.split("") }[columnKind];
  assert.ok(units, "a run with results in text files must have a columnKind");
  const { startLine, startColumn, endColumn } = results[0].locations[0].physicalLocation.region;
  assert.equal(startLine, 2);
  assert.match(units.slice(startColumn - 1, endColumn - 1).join(""), /^(color: )?#777$/);
});
