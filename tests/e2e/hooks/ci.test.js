// The CI recipes in docs/hooks-and-ci.md, as far as they can be run without GitHub and GitLab.
import assert from "node:assert/strict";
import { test } from "node:test";
import { parse, stringify } from "yaml";
import { recipe, withoutHooks } from "./runners.js";

const WORKFLOW = parse(recipe("GitHub Actions"));
WORKFLOW.jobs.huelint.steps.push(...parse(recipe("GitHub code scanning")));
const PIPELINE = parse(recipe("GitLab CI"));

const FAILING = ".note {\n  color: #777777;\n  background: #ffffff;\n}\n";
const PASSING = ".title {\n  color: #000000;\n  background: #ffffff;\n}\n";

/** A repository whose base branch already has a failure, and whose last commit adds these files. */
function pullRequest(files) {
  const repository = withoutHooks();
  repository.commit({ "css/old.css": ".old { color: #999999; background: #ffffff; }\n" });
  repository.mustRun("git", "update-ref", "refs/remotes/origin/main", "HEAD");
  repository.env.GITHUB_BASE_REF = "main";
  repository.env.CI_MERGE_REQUEST_DIFF_BASE_SHA = repository.mustRun("git", "rev-parse", "HEAD").stdout.trim();
  repository.commit(files);
  return repository;
}

function runStep(repository, name) {
  const step = WORKFLOW.jobs.huelint.steps.find((step) => step.name === name);
  return repository.run("bash", "-e", "-c", step.run);
}

const runGitLabJob = (repository) => repository.run("bash", "-e", "-c", PIPELINE.huelint.script.join("\n"));

test("the recipes fit their schemas", () => {
  const repository = withoutHooks();
  repository.write({ "workflow.yml": stringify(WORKFLOW), "pipeline.yml": stringify(PIPELINE) });
  repository.mustRun("check-jsonschema", "--builtin-schema", "github-workflows", "workflow.yml");
  repository.mustRun("check-jsonschema", "--builtin-schema", "gitlab-ci", "pipeline.yml");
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

test("an old failure stops no pull request", () => {
  const repository = pullRequest({ "css/a.css": PASSING });
  for (const { status, output } of [runStep(repository, "Check"), runGitLabJob(repository)]) {
    assert.equal(status, 0, output);
  }
});

test("a new failure is annotated, and fails the job on GitHub", () => {
  const { status, output } = runStep(pullRequest({ "css/a.css": FAILING }), "Check");
  assert.equal(status, 1);
  const annotations = [...output.matchAll(/^::error (.*?)::/gm)];
  assert.equal(annotations.length, 1, output);
  const properties = annotations[0][1].split(",");
  assert.ok(properties.includes("file=css/a.css") && properties.includes("line=2"), output);
});

test("a new failure is in the report, and fails the job on GitLab", () => {
  const repository = pullRequest({ "css/a.css": FAILING });
  assert.equal(runGitLabJob(repository).status, 1);
  const report = JSON.parse(repository.read(PIPELINE.huelint.artifacts.reports.codequality));
  const places = report.map(({ location }) => [location.path, location.lines.begin]);
  assert.deepEqual(places, [["css/a.css", 2]]);
});
