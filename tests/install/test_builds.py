"""The ways to install that start Cargo. Two builds serve them all."""

import json
import re
import sys
import tarfile
from pathlib import Path


def test_cargo_install_from_git(run, clone, assert_works, tmp_path):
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


def test_pre_commit_and_the_wheel_that_it_builds(run, env, clone, site, assert_works, tmp_path):
    revision = run("git", "rev-parse", "HEAD", cwd=clone).stdout.strip()
    hooks = [{"id": "huelint"}, {"id": "huelint-project"}, {"id": "huelint-fix", "stages": ["manual"]}]
    config = site / ".pre-commit-config.yaml"
    config.write_text(json.dumps({"repos": [{"repo": clone.as_uri(), "rev": revision, "hooks": hooks}]}))
    run("git", "add", ".", cwd=site)
    run("pre-commit", "install", "--install-hooks", cwd=site)

    # maturin leaves in the target folder what it hands to pip.
    target = Path(env["CARGO_TARGET_DIR"])
    [wheel] = [path for path in target.glob("wheels/*.whl") if path.stat().st_mtime > config.stat().st_mtime]
    assert "-py3-none-" in wheel.name
    assert (target / "quick").is_dir()
    run(sys.executable, "-m", "venv", "venv", cwd=tmp_path)
    run(tmp_path / "venv/bin/pip", "install", "--no-index", wheel, cwd=tmp_path)
    assert_works(tmp_path / "venv/bin/huelint")

    commit = ["git", "-c", "user.name=test", "-c", "user.email=test@example.invalid", "commit", "--all", "-m", "Add"]
    blocked = run(*commit, cwd=site, status=1).stderr
    assert "4.47" in blocked
    assert "2.84" in blocked
    run("pre-commit", "run", "--hook-stage", "manual", "huelint-fix", cwd=site, status=1)
    assert "Passed" in run(*commit, cwd=site).stderr
