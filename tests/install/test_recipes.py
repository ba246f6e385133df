"""The recipes of docs/install.md that take a finished binary."""

import os
import re
import shutil
from pathlib import Path

import pytest

MANUAL = (Path(__file__).parents[2] / "docs/install.md").read_text()


def line_of_manual(start):
    return re.search(rf"^{start}.*", MANUAL, re.MULTILINE)[0]


def test_npm_tarballs_of_two_platforms_serve_both(run, clone, binary, site, assert_works, tmp_path):
    other = tmp_path / "other"
    other.write_text("Stands for the binary of another platform.")
    run("npm", "ci", "--ignore-scripts", "--no-audit", "--prefix", "npm", cwd=clone)
    run("node", "npm/scripts/pack.js", site / "vendor", binary, f"win32-arm64={other}", cwd=clone)

    run("sh", "-c", line_of_manual("npm install"), cwd=site)
    assert_works(site / "node_modules/.bin/huelint")

    run("npm", "ci", "--no-audit", cwd=site)
    assert not (site / "node_modules/huelint-win32-arm64").exists()
    assert_works(site / "node_modules/.bin/huelint")

    run("npm", "ci", "--no-audit", "--os=win32", "--cpu=arm64", cwd=site)
    [platform] = site.glob("node_modules/huelint-*")
    assert (platform / "huelint.exe").read_text() == other.read_text()


@pytest.mark.skipif(not shutil.which("pwsh"), reason="pwsh is not on PATH")
def test_powershell_completes_and_the_rest_of_the_profile_runs(run, binary, tmp_path):
    (tmp_path / "huelint").symlink_to(binary)
    (tmp_path / "profile.ps1").write_text(f"'before'\n{line_of_manual('huelint completions powershell')}\n'after'\n")
    script = ". ./profile.ps1; (TabExpansion2 'huelint che' 11).CompletionMatches.CompletionText"
    offline = {"POWERSHELL_TELEMETRY_OPTOUT": "1", "POWERSHELL_UPDATECHECK": "Off"}
    path = f"{tmp_path}{os.pathsep}{os.environ['PATH']}"
    result = run("pwsh", "-NoProfile", "-Command", script, cwd=tmp_path, PATH=path, **offline)
    assert (result.stdout.split(), result.stderr) == (["before", "after", "check"], "")
