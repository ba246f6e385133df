"""Runs a page's `console` blocks. As a program, it rewrites their output in the named pages, or in all."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from pages import PAGES, REPOSITORY, blocks

BINARY = Path(os.environ.get("HUELINT_BINARY", REPOSITORY / "target/release/huelint")).resolve()
NPM_QUIETLY = {"npm_config_loglevel": "silent", "npm_config_audit": "false", "npm_config_fund": "false"}


class Terminal:
    """A shell in a scratch folder that holds a copy of `fixtures`, with `huelint` on its path."""

    def __init__(self, scratch):
        self.folder = scratch / "work"
        self.status = 0
        shutil.copytree(REPOSITORY / "fixtures", self.folder / "fixtures", ignore=shutil.ignore_patterns("node_modules"))
        (scratch / "bin").mkdir()
        (scratch / "bin/huelint").symlink_to(BINARY)
        path = f"{scratch / 'bin'}{os.pathsep}{os.environ['PATH']}"
        self.environment = {**os.environ, **NPM_QUIETLY, "PATH": path, "NO_COLOR": "1"}

    def write(self, name, text):
        file = self.folder / name
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, encoding="utf-8")

    def run(self, command):
        if command == "echo $?":
            return f"{self.status}\n"
        if command.startswith("cd "):
            self.folder = (self.folder / command.removeprefix("cd ")).resolve(strict=True)
            return ""
        done = subprocess.run(
            ["bash", "-c", command],
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=120,
        )
        self.status = done.returncode
        if self.status != 0 and "huelint" not in command:
            raise RuntimeError(f"`{command}` ended with status {self.status}: {done.stdout}")
        return "".join(f"{line.rstrip()}\n" for line in done.stdout.splitlines())


def replayed(markdown):
    """The page, with the output that its commands give now."""
    pieces, copied = [], 0
    with tempfile.TemporaryDirectory() as scratch:
        terminal = Terminal(Path(scratch))
        for block in blocks(markdown):
            if block.language == "console":
                commands = [line.removeprefix("$ ") for line in block.text.splitlines() if line.startswith("$ ")]
                pieces.append(markdown[copied : block.span[0]])
                pieces.extend(f"$ {command}\n{terminal.run(command)}" for command in commands)
                copied = block.span[1]
            elif block.file:
                terminal.write(block.file, block.text)
    return "".join(pieces) + markdown[copied:]


if __name__ == "__main__":
    for page in map(Path, sys.argv[1:] or PAGES):
        page.write_text(replayed(page.read_text(encoding="utf-8")), encoding="utf-8")
