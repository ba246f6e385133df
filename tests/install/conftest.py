import json
import os
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]

# By the WCAG 2 formula, #777 on white is 4.478:1 and #999 is 2.849:1.
SITE = {
    "styles/_colors.scss": "$muted: #777777;\n",
    "styles/notes.scss": '@use "colors";\n.note { color: colors.$muted; background: #ffffff }\n',
    "src/app.css": '@import "tailwindcss";\n@theme { --color-faint: #999999; }\n',
    "src/Card.jsx": 'import "./app.css";\nexport const Card = () => <p className="bg-white text-faint">Text</p>;\n',
    "mixed.css": "hr { fill: mix(in srgb, #204060, #6080a0) }\n",
    ".gitignore": "node_modules\n",
}


@pytest.fixture(scope="session")
def env(tmp_path_factory):
    inherited = {
        name: value for name, value in os.environ.items() if name != "HUELINT_BINARY" and not name.startswith("GIT_")
    }
    # The checkout's target folder has the dependencies of an unoptimized build already.
    return (
        {"CARGO_TARGET_DIR": str(ROOT / "target")}
        | inherited
        | {"CARGO_TERM_COLOR": "never", "PRE_COMMIT_HOME": str(tmp_path_factory.mktemp("pre-commit"))}
    )


@pytest.fixture(scope="session")
def run(env):
    def run(*command, cwd, status=0, **variables):
        result = subprocess.run(command, cwd=cwd, env=env | variables, text=True, capture_output=True, check=False)
        assert result.returncode == status, result.stdout + result.stderr
        return result

    return run


@pytest.fixture(scope="session")
def clone(run, tmp_path_factory):
    path = tmp_path_factory.mktemp("clone")
    run("git", "clone", "--quiet", ROOT, ".", cwd=path)
    return path


@pytest.fixture(scope="session")
def binary():
    return Path(os.environ.get("HUELINT_BINARY", ROOT / "target/release/huelint")).resolve(strict=True)


@pytest.fixture(scope="session")
def pristine_site(run, tmp_path_factory):
    path = tmp_path_factory.mktemp("site")
    tools = json.loads((ROOT / "tests/runner/tools/current/package-lock.json").read_text())["packages"]
    manifest = {"devDependencies": {"tailwindcss": tools["node_modules/tailwindcss"]["version"]}}
    for name, text in (SITE | {"package.json": json.dumps(manifest)}).items():
        (path / name).parent.mkdir(exist_ok=True)
        (path / name).write_text(text)
    run("git", "init", cwd=path)
    run("npm", "install", "--no-audit", cwd=path)
    return path


@pytest.fixture
def site(pristine_site, tmp_path):
    """A Sass and Tailwind project outside the checkout, with one failure in each."""
    return shutil.copytree(pristine_site, tmp_path / "site", symlinks=True)


@pytest.fixture
def assert_works(run, clone, site):
    version = json.loads((clone / "npm/package.json").read_text())["version"]

    def assert_works(huelint):
        assert run(huelint, "--version", cwd=site).stdout == f"huelint {version}\n"
        assert run(huelint, "build", "mixed.css", "--minify", cwd=site).stdout.strip() == "hr{fill:#406080}"
        report = json.loads(run(huelint, "check", "--format", "json", cwd=site, status=1).stdout)
        found = sorted((Path(one["file"]).suffix, one["severity"], one.get("ratio")) for one in report["diagnostics"])
        assert found == [(".jsx", "error", 2.84), (".scss", "error", 4.47)]

    return assert_works
