"""Each way to install huelint, from a fresh clone of HEAD, then used in a project outside the checkout."""

import json
import os
import subprocess
import sys
import tarfile
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# #777 on white is 4.478:1, just short of AA.
FAILING = ".note { color: #777777; background: #ffffff }\n"


@pytest.fixture(scope="session")
def run(tmp_path_factory):
    """Runs a command. All builds share one target folder and an unoptimized profile, so dependencies compile once."""
    scratch = tmp_path_factory.mktemp("shared")
    env = {
        name: value for name, value in os.environ.items() if name != "HUELINT_BINARY" and not name.startswith("GIT_")
    }
    env.setdefault("CARGO_TARGET_DIR", str(scratch / "target"))
    env |= {
        "CARGO_INCREMENTAL": "0",
        "CARGO_TERM_COLOR": "never",
        "CARGO_PROFILE_DEV_DEBUG": "0",
        "CARGO_PROFILE_DEV_OPT_LEVEL": "0",
        "MATURIN_PEP517_ARGS": "--profile dev",
        "PRE_COMMIT_HOME": str(scratch / "pre-commit"),
    }

    def run(*command, cwd, status=0):
        result = subprocess.run(command, cwd=cwd, env=env, text=True, capture_output=True, check=False)
        assert result.returncode == status, result.stdout + result.stderr
        return result

    return run


@pytest.fixture(scope="session")
def clone(run, tmp_path_factory):
    path = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", ROOT, ".", cwd=path)
    return path


@pytest.fixture(autouse=True)
def forget_the_last_build(run, clone):
    """In a shared target folder, Cargo can take one source's build of huelint for another's."""
    run("cargo", "clean", "--package", "huelint", cwd=clone)


@pytest.fixture
def site(tmp_path):
    path = tmp_path / "site"
    path.mkdir()
    (path / "failing.css").write_text(FAILING)
    (path / "mixed.css").write_text("hr { fill: mix(in srgb, #204060, #6080a0) }\n")
    return path


@pytest.fixture
def assert_works(run, clone, site):
    version = json.loads((clone / "npm/package.json").read_text())["version"]

    def assert_works(huelint):
        assert run(huelint, "--version", cwd=site).stdout == f"huelint {version}\n"
        assert run(huelint, "build", "mixed.css", "--minify", cwd=site).stdout.strip() == "hr{fill:#406080}"
        report = json.loads(run(huelint, "check", "--format", "json", "failing.css", cwd=site, status=1).stdout)
        assert [finding["ratio"] for finding in report["diagnostics"]] == [4.47]

    return assert_works


@pytest.fixture
def cargo_install(run, tmp_path):
    def cargo_install(*source):
        result = run("cargo", "install", "--debug", "--locked", "--root", tmp_path / "cargo", *source, cwd=tmp_path)
        assert "Compiling huelint" in result.stderr
        return tmp_path / "cargo/bin/huelint"

    return cargo_install


def test_cargo_install_from_a_path_and_npm_tarballs_of_it(run, clone, cargo_install, assert_works, site, tmp_path):
    binary = cargo_install("--path", clone)
    assert_works(binary)

    run("npm", "ci", "--prefix", "npm", cwd=clone)
    tarballs = run("node", "npm/scripts/pack.js", tmp_path / "tarballs", binary, cwd=clone).stdout.splitlines()
    binary.unlink()
    (site / "package.json").write_text("{}")
    run("npm", "install", "--save-dev", *tarballs, cwd=site)
    assert_works(site / "node_modules/.bin/huelint")


def test_cargo_install_from_git(clone, cargo_install, assert_works):
    assert_works(cargo_install("--git", clone.as_uri(), "huelint"))


def test_the_packaged_crate(run, clone, cargo_install, assert_works, tmp_path):
    # The install below is the verification.
    run("cargo", "package", "--locked", "--no-verify", "--target-dir", tmp_path / "packed", cwd=clone)
    [crate] = (tmp_path / "packed/package").glob("*.crate")
    with tarfile.open(crate) as archive:
        archive.extractall(tmp_path, filter="data")
    assert (tmp_path / crate.stem / "LICENSE").exists()
    assert_works(cargo_install("--path", tmp_path / crate.stem))


def test_the_wheel(run, clone, assert_works, tmp_path):
    run("maturin", "build", "--out", tmp_path / "wheels", cwd=clone)
    [wheel] = (tmp_path / "wheels").iterdir()
    assert "-py3-none-" in wheel.name
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    run(tmp_path / "venv/bin/pip", "install", "--no-index", wheel, cwd=tmp_path)
    assert_works(tmp_path / "venv/bin/huelint")


def test_pre_commit_builds_the_hooks_from_the_repository(run, clone, site):
    revision = run("git", "rev-parse", "HEAD", cwd=clone).stdout.strip()
    hooks = [{"id": "huelint"}, {"id": "huelint-fix", "stages": ["manual"]}]
    config = {"repos": [{"repo": clone.as_uri(), "rev": revision, "hooks": hooks}]}
    (site / ".pre-commit-config.yaml").write_text(json.dumps(config))
    run("git", "init", cwd=site)
    run("git", "add", ".", cwd=site)
    run("pre-commit", "install", cwd=site)

    commit = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--all", "-m", "Add"]
    assert "4.47" in run(*commit, cwd=site, status=1).stderr
    run("pre-commit", "run", "--hook-stage", "manual", "huelint-fix", cwd=site, status=1)
    assert "Passed" in run(*commit, cwd=site).stderr
