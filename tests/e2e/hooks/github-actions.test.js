// The workflow in docs/hooks-and-ci.md, as far as it can be run without GitHub.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parse } from "yaml";
import { recipe, withoutHooks } from "./runners.js";

const WORKFLOW = recipe("GitHub Actions");
const FAILING = ".note {\n  color: #777777;\n  background: #ffffff;\n}\n";

function runStep(repository, name) {
  const step = parse(WORKFLOW).jobs.huelint.steps.find((step) => step.name === name);
  return repository.run("bash", "-e", "-c", step.run);
}

test("the workflow fits the schema", () => {
  const repository = withoutHooks();
  repository.write({ "workflow.yml": WORKFLOW });
  repository.mustRun("check-jsonschema", "--builtin-schema", "github-workflows", "workflow.yml");
});

test("findings are written as SARIF, and the job goes on", () => {
  const repository = withoutHooks();
  repository.write({ "css/a.css": FAILING });
  assert.equal(runStep(repository, "Write SARIF").status, 0);
  const { results } = JSON.parse(repository.read("huelint.sarif")).runs[0];
  assert.equal(results.length, 1);
  const { artifactLocation, region } = results[0].locations[0].physicalLocation;
  assert.deepEqual([artifactLocation.uri, region.startLine], ["css/a.css", 2]);
});

test("bad settings stop the job", () => {
  const repository = withoutHooks();
  repository.write({ "a.css": FAILING, "huelint.toml": "level = 7\n" });
  assert.notEqual(runStep(repository, "Write SARIF").status, 0);
});

test("findings are annotated and fail the job", () => {
  const repository = withoutHooks();
  repository.write({ "css/a.css": FAILING });
  const { status, output } = runStep(repository, "Annotate");
  assert.equal(status, 1);
  const annotations = [...output.matchAll(/^::error (.*?)::/gm)];
  assert.equal(annotations.length, 1, output);
  const properties = annotations[0][1].split(",");
  assert.ok(properties.includes("file=css/a.css") && properties.includes("line=2"), output);
});
