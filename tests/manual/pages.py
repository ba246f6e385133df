"""Reads the manual's pages: their code blocks, headings and links."""

import re
from dataclasses import dataclass
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]
PAGES = [REPOSITORY / "README.md", REPOSITORY / "CHANGELOG.md", *sorted((REPOSITORY / "docs").glob("*.md"))]

FENCE = re.compile(r"^```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
NAMES_A_FILE = re.compile(r"`([\w./+-]+\.\w+)`:\n\n\Z")


@dataclass
class Block:
    language: str
    text: str
    span: tuple[int, int]
    file: str | None
    """The file that the block shows, if the paragraph before it ends with a file's name and a colon."""


def blocks(markdown):
    for fence in FENCE.finditer(markdown):
        named = NAMES_A_FILE.search(markdown, max(0, fence.start() - 200), fence.start())
        yield Block(fence[1], fence[2], fence.span(2), named and named[1])


def prose(markdown):
    return FENCE.sub("", markdown)


def anchors(markdown):
    """As GitHub makes them from the headings."""
    headings = re.findall(r"^#+ (.*)$", prose(markdown), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def local_links(markdown):
    without_code = re.sub(r"`[^`\n]*`", "", prose(markdown))
    return [target for target in re.findall(r"\]\(([^)\s]+)\)", without_code) if "://" not in target]
