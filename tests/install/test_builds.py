"""The ways to install that start Cargo. Two builds serve them all."""

import filecmp
import json
import re
import sys
import tarfile
from pathlib import Path

import pytest


@pytest.fixture
def clean_crate(run, clone):
    """Removes huelint's own artifacts from the shared target folder, before and after a test. Dependencies stay.

    Cargo gives the artifacts of the clone and of the checkout the same names, and would take each for the other.
    """

    def clean():
        for profile in ["dev", "quick"]:
            run("cargo", "clean", "--locked", "--package", "huelint", "--profile", profile, cwd=clone)

    clean()
    yield
    clean()


def test_cargo_install_from_git(run, clone, clean_crate, assert_works, tmp_path):
    source = ["--git", clone.as_uri(), "huelint"]
    result = run("cargo", "install", "--debug", "--locked", "--root", tmp_path / "cargo", *source, cwd=tmp_path)
    assert "Compiling huelint" in result.stderr
    assert_works(tmp_path / "cargo/bin/huelint")


def test_the_crate_holds_every_file_that_is_compiled(run, clone, tmp_path):
    run("cargo", "package", "--locked", "--no-verify", "--target-dir", tmp_path / "packed", cwd=clone)
    [crate] = (tmp_path / "packed/package").glob("*.crate")
    with tarfile.open(crate) as archive:
        archive.extractall(tmp_path, filter="data")
    unpacked = tmp_path / crate.stem
    sources = [unpacked / name for name in run("git", "ls-files", "src/*.rs", cwd=clone).stdout.splitlines()]
    included = [
        source.parent / name
        for source in sources
        for name in re.findall(r'include_(?:str|bytes)!\(\s*"(.*?)"', source.read_text())
    ]
    assert included
    assert [path for path in [*included, unpacked / "LICENSE", unpacked / "Cargo.lock"] if not path.exists()] == []


def test_pre_commit_and_the_wheel_that_it_builds(run, env, clone, clean_crate, site, assert_works, tmp_path):
    revision = run("git", "rev-parse", "HEAD", cwd=clone).stdout.strip()
    hooks = [{"id": "huelint"}, {"id": "huelint-fix", "stages": ["manual"]}]
    config = site / ".pre-commit-config.yaml"
    config.write_text(json.dumps({"repos": [{"repo": clone.as_uri(), "rev": revision, "hooks": hooks}]}))
    run("git", "add", ".", cwd=site)
    run("pre-commit", "install", "--install-hooks", cwd=site)
    assert list(Path(env["CARGO_TARGET_DIR"]).glob("quick/deps/libhuelint-*.rlib"))

    # pip keeps no wheel of a folder. Packing pre-commit's checkout again finds everything compiled.
    [hook_binary] = Path(env["PRE_COMMIT_HOME"]).glob("repo*/py_env-*/bin/huelint")
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    run(tmp_path / "venv/bin/pip", "wheel", "--wheel-dir", "wheels", hook_binary.parents[2], cwd=tmp_path)
    [wheel] = tmp_path.glob("wheels/*.whl")
    assert "-py3-none-" in wheel.name
    run(tmp_path / "venv/bin/pip", "install", "--no-index", wheel, cwd=tmp_path)
    assert filecmp.cmp(tmp_path / "venv/bin/huelint", hook_binary, shallow=False)
    assert_works(tmp_path / "venv/bin/huelint")

    commit = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--all", "-m", "Add"]
    blocked = run(*commit, cwd=site, status=1).stderr
    assert "4.47" in blocked
    assert "2.84" in blocked
    run("pre-commit", "run", "--hook-stage", "manual", "huelint-fix", cwd=site, status=1)
    assert "Passed" in run(*commit, cwd=site).stderr
