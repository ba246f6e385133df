"""Holds the manual to the binary: its commands, flags, settings, rules and links."""

import difflib
import json
import re
import subprocess
import unittest

from pages import PAGES, REPOSITORY, anchors, blocks, local_links
from replay import BINARY, replayed

TEXTS = {page: page.read_text(encoding="utf-8") for page in PAGES}
FLAG = re.compile(r"(?<![\w-])--[a-z][a-z-]*")


def huelint(*arguments):
    return subprocess.run([BINARY, *arguments], capture_output=True, encoding="utf-8", check=True).stdout


def flags_of(command):
    return set(re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", huelint(command, "--help"), re.MULTILINE)) - {"--help"}


def doc(name):
    return TEXTS[REPOSITORY / "docs" / name]


def luminance(color):
    """WCAG 2's relative luminance of `rrggbb`."""
    channels = [value / 255 for value in bytes.fromhex(color)]
    linear = [value / 12.92 if value <= 0.04045 else ((value + 0.055) / 1.055) ** 2.4 for value in channels]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


class Manual(unittest.TestCase):
    def test_commands_print_what_the_pages_show(self):
        for page, text in TEXTS.items():
            with self.subTest(page.name):
                diff = "".join(difflib.unified_diff(text.splitlines(True), replayed(text).splitlines(True), "shown", "printed"))
                self.assertFalse(bool(diff), f"\n{diff}\nIf the change is meant, run: python3 tests/manual/replay.py {page}")

    def test_ratios_are_those_of_wcag(self):
        shown = re.findall(r"#(\w{6}) on #(\w{6}) has a contrast of (\d+\.\d\d)", "".join(TEXTS.values()))
        self.assertTrue(shown)
        for text, background, ratio in shown:
            darker, lighter = sorted(luminance(color) + 0.05 for color in (text, background))
            self.assertEqual(f"{int(100 * lighter / darker + 1e-9) / 100:.2f}", ratio, f"#{text} on #{background}")

    def test_recipes_use_flags_that_exist(self):
        known = {command: flags_of(command) for command in ("check", "build", "color", "lsp")}
        for page, text in TEXTS.items():
            for block in blocks(text):
                for command, rest in re.findall(rf"\bhuelint ({'|'.join(known)})\b([^\n|&;#`]*)", block.text):
                    unquoted = re.sub(r"'[^']*'|\"[^\"]*\"", "", rest)
                    self.assertEqual(set(FLAG.findall(unquoted)) - known[command], set(), f"{page.name}: {command}{rest}")

    def test_every_flag_is_described(self):
        for command, names in {"check": ["commands.md"], "color": ["commands.md"], "build": ["commands.md", "build.md"]}.items():
            self.assertEqual(flags_of(command) - set(FLAG.findall("".join(map(doc, names)))), set(), command)

    def test_every_setting_and_rule_is_described(self):
        keys = json.loads(huelint("schema"))["properties"]
        rows = re.findall(r"^\| `\[*([a-z-]+)\]*` \|", doc("settings.md"), re.MULTILINE)
        self.assertEqual(set(rows), set(keys))
        self.assertEqual(set(keys["rules"]["properties"]) - anchors(doc("rules.md")), set())

    def test_links_lead_somewhere(self):
        for page, text in TEXTS.items():
            for link in local_links(text):
                with self.subTest(page=page.name, link=link):
                    name, _, anchor = link.partition("#")
                    target = (page.parent / name).resolve() if name else page
                    self.assertTrue(target.exists())
                    if anchor:
                        self.assertIn(anchor, anchors(TEXTS[target]))

    def test_the_readme_lists_every_page(self):
        listed = {(REPOSITORY / link.partition("#")[0]) for link in local_links(TEXTS[PAGES[0]])}
        self.assertEqual(set(PAGES[1:]) - listed, set())
