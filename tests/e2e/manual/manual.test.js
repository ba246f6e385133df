// Holds the manual to the binary: its commands, flags, settings, rules and links.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BINARY, mustRun, REPOSITORY, repositoryFile, run, scratchFolder } from "../support.js";
import { anchors, blocks, captures, localLinks, PAGES } from "./pages.js";
import { replayed } from "./replay.js";

const FLAG = /(?<![\w-])(--[a-z][a-z-]*)/g;

const huelint = (...args) => mustRun([BINARY, ...args], { cwd: REPOSITORY }).stdout;
const doc = (name) => repositoryFile(`docs/${name}`);
const notAmong = (wanted, present) => wanted.filter((item) => !present.includes(item));

function flagsOf(command) {
  const flags = captures(huelint(command, "--help"), /^ +(?:-\w, )?(--[a-z-]+)/gm);
  return flags.filter((flag) => flag !== "--help");
}

/** WCAG 2's relative luminance of `rrggbb`. */
function luminance(color) {
  const [red, green, blue] = [...Buffer.from(color, "hex")]
    .map((byte) => byte / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

test("commands print what the pages show", async (t) => {
  for (const page of PAGES) {
    await t.test(page, () => {
      const shown = repositoryFile(page);
      const printed = replayed(shown);
      if (printed === shown) return;
      const diff = run(["diff", "-u", "shown", "printed"], { cwd: scratchFolder({ shown, printed }) }).stdout;
      assert.fail(`${diff}\nIf the change is meant, run: node tests/e2e/manual/rewrite.js ${page}`);
    });
  }
});

test("ratios are those of WCAG", () => {
  const manual = PAGES.map(repositoryFile).join("");
  const shown = [...manual.matchAll(/#(\w{6}) on #(\w{6}) has a contrast of (\d+\.\d\d)/g)];
  assert.ok(shown.length > 0);
  for (const [sentence, text, background, ratio] of shown) {
    const [darker, lighter] = [luminance(text), luminance(background)].sort((a, b) => a - b);
    const exact = (lighter + 0.05) / (darker + 0.05);
    assert.equal(ratio, (Math.floor(100 * exact + 1e-9) / 100).toFixed(2), sentence);
  }
});

test("recipes use flags that exist", () => {
  const commands = ["check", "build", "color", "lsp"];
  const known = Object.fromEntries(commands.map((command) => [command, flagsOf(command)]));
  const call = new RegExp(`\\bhuelint (${commands.join("|")})\\b([^\\n|&;#\`]*)`, "g");
  for (const page of PAGES) {
    for (const block of blocks(repositoryFile(page))) {
      for (const [line, command, rest] of block.text.matchAll(call)) {
        const unquoted = rest.replace(/'[^']*'|"[^"]*"/g, "");
        assert.deepEqual(notAmong(captures(unquoted, FLAG), known[command]), [], `${page}: ${line}`);
      }
    }
  }
});

test("every flag is described", () => {
  const pagesOf = {
    check: ["commands-and-output.md", "running-pages.md"],
    color: ["commands-and-output.md"],
    build: ["commands-and-output.md", "colors-and-build.md"],
  };
  for (const [command, pages] of Object.entries(pagesOf)) {
    const missing = notAmong(flagsOf(command), captures(pages.map(doc).join(""), FLAG));
    assert.deepEqual(missing, [], `${command} has undescribed flags: ${missing.join(", ")}`);
  }
});

test("every setting and rule is described", () => {
  const settings = JSON.parse(huelint("schema")).properties;
  const rows = captures(doc("settings-and-projects.md"), /^\| `\[*([a-z-]+)\]*` \|/gm);
  assert.deepEqual(new Set(rows), new Set(Object.keys(settings)));
  assert.deepEqual(notAmong(Object.keys(settings.rules.properties), anchors(doc("rules.md"))), []);
});

test("links lead somewhere", () => {
  function leadsSomewhere(page, link) {
    const [name, anchor] = link.split("#");
    const target = name ? path.join(path.dirname(page), name) : page;
    if (!fs.existsSync(path.join(REPOSITORY, target))) return false;
    return !anchor || anchors(repositoryFile(target)).includes(anchor);
  }

  const broken = [];
  for (const page of [...PAGES, "CONTRIBUTING.md", "tests/benches/README.md", "tests/cases/README.md"]) {
    for (const link of localLinks(repositoryFile(page))) {
      if (!leadsSomewhere(page, link)) broken.push(`${page}: ${link}`);
    }
  }
  assert.deepEqual(broken, []);
});

test("the README lists every page", () => {
  const listed = localLinks(repositoryFile("README.md")).map((link) => path.posix.normalize(link.split("#")[0]));
  assert.deepEqual(notAmong(PAGES, ["README.md", ...listed]), []);
});
