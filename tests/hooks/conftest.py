import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]


class Repository:
    """A scratch Git repository, cut off from the user's Git settings."""

    def __init__(self, path, env):
        self.path = path
        self.env = env
        path.mkdir()
        self.must("git", "init", "--quiet")
        self.must("git", "config", "user.name", "test")
        self.must("git", "config", "user.email", "test@example.invalid")

    def run(self, *command):
        return subprocess.run(
            command,
            cwd=self.path,
            env=self.env,
            text=True,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            check=False,
        )

    def must(self, *command):
        result = self.run(*command)
        assert result.returncode == 0, result.stdout
        return result.stdout.strip()

    def write(self, files):
        for name, text in files.items():
            (self.path / name).parent.mkdir(parents=True, exist_ok=True)
            (self.path / name).write_text(text)

    def read(self, name):
        return (self.path / name).read_text()

    def commit(self, files, *flags):
        """Writes and stages the files, and tries to commit them."""
        self.write(files)
        self.must("git", "add", "--", *files)
        return self.run("git", "commit", "--message", "Change", *flags)


@pytest.fixture
def env(tmp_path):
    binary = Path(os.environ.get("HUELINT_BINARY", ROOT / "target/release/huelint")).resolve(strict=True)
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin/huelint").symlink_to(binary)
    path = [tmp_path / "bin", Path(__file__).parent / "node_modules/.bin", os.environ["PATH"]]
    # lefthook installs no hooks where CI is set.
    inherited = {name: value for name, value in os.environ.items() if name != "CI" and not name.startswith("GIT_")}
    return inherited | {
        "PATH": os.pathsep.join(map(str, path)),
        "GIT_CONFIG_GLOBAL": os.devnull,
        "GIT_CONFIG_NOSYSTEM": "1",
        "PRE_COMMIT_HOME": str(tmp_path / "pre-commit-cache"),
    }


@pytest.fixture
def repository(tmp_path, env):
    return Repository(tmp_path / "site", env)


@pytest.fixture
def recipe():
    """A code block under a heading of docs/hooks.md, so that the tests run what the page says."""
    page = (ROOT / "docs/hooks.md").read_text()

    def block(heading, language=r"\w+"):
        return re.search(rf"^## {heading}$.*?^```{language}\n(.*?)^```", page, re.MULTILINE | re.DOTALL)[1]

    return block


@pytest.fixture
def install_pre_commit(tmp_path, env, repository, recipe):
    """Installs a hook of our manifest on the built binary. tests/install has pre-commit compile it."""
    source = Repository(tmp_path / "huelint", env)
    source.commit({".pre-commit-hooks.yaml": (ROOT / ".pre-commit-hooks.yaml").read_text()})

    def install(hook="huelint", args="[]", *, by_language=False):
        config = (
            recipe("pre-commit")
            .replace("HUELINT_REPOSITORY", str(source.path))
            .replace("HUELINT_COMMIT", source.must("git", "rev-parse", "HEAD"))
            .replace("id: huelint\n", f"id: {hook}\n")
        )
        installed = r"\n        language: system" if by_language else "-system"
        config = re.sub(r"id: .*", rf"\g<0>{installed}\n        args: {args}", config)
        repository.commit({".pre-commit-config.yaml": config})
        repository.must("pre-commit", "install")

    return install
