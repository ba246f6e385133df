"""The workflow in docs/hooks.md, as far as it can be run without GitHub."""

import json

import pytest
import yaml

FAILING = ".note {\n  color: #777777;\n  background: #ffffff;\n}\n"


@pytest.fixture
def run_step(repository, recipe):
    steps = yaml.safe_load(recipe("GitHub Actions"))["jobs"]["huelint"]["steps"]
    scripts = {step.get("name"): step.get("run") for step in steps}
    return lambda name: repository.run("bash", "-e", "-c", scripts[name])


def test_the_workflow_fits_the_schema(repository, recipe):
    repository.write({"workflow.yml": recipe("GitHub Actions")})
    result = repository.run("check-jsonschema", "--builtin-schema", "github-workflows", "workflow.yml")
    assert result.returncode == 0, result.stdout


def test_findings_are_written_as_sarif_and_the_job_goes_on(repository, run_step):
    repository.write({"css/a.css": FAILING})
    assert run_step("Write SARIF").returncode == 0
    [result] = json.loads(repository.read("huelint.sarif"))["runs"][0]["results"]
    location = result["locations"][0]["physicalLocation"]
    assert (location["artifactLocation"]["uri"], location["region"]["startLine"]) == ("css/a.css", 2)


def test_bad_settings_stop_the_job(repository, run_step):
    repository.write({"a.css": FAILING, "huelint.toml": "level = 7\n"})
    assert run_step("Write SARIF").returncode != 0


def test_findings_are_annotated_and_fail_the_job(repository, run_step):
    repository.write({"css/a.css": FAILING})
    result = run_step("Annotate")
    assert result.returncode == 1
    [annotation] = [line for line in result.stdout.splitlines() if line.startswith("::error ")]
    assert {"file=css/a.css", "line=2"} <= set(annotation.removeprefix("::error ").split("::")[0].split(","))
