// The recipes of docs/install.md that take a finished binary.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { BINARY, findProgram, pathWithBinary, repositoryFile, scratchFolder } from "../support.js";
import { assertWorks, CLONE, newSite, onlyEntry, runIn } from "./site.js";

function lineOfManual(start) {
  const lines = repositoryFile("docs/install.md").split("\n");
  return lines.find((line) => line.startsWith(start)) ?? assert.fail(`no line starts with ${start}`);
}

test("npm tarballs of two platforms serve both", () => {
  const site = newSite();
  const otherBinary = "Stands for the binary of another platform.";
  const otherFile = path.join(scratchFolder({ other: otherBinary }), "other");
  runIn(CLONE, ["npm", "ci", "--ignore-scripts", "--no-audit", "--prefix", "npm"]);
  runIn(CLONE, ["node", "npm/scripts/pack.js", path.join(site, "vendor"), BINARY, `win32-arm64=${otherFile}`]);

  const installed = path.join(site, "node_modules/.bin/huelint");
  runIn(site, ["sh", "-c", lineOfManual("npm install")]);
  assertWorks(installed, site);

  runIn(site, ["npm", "ci", "--no-audit"]);
  assert.ok(!fs.existsSync(path.join(site, "node_modules/huelint-win32-arm64")));
  assertWorks(installed, site);

  runIn(site, ["npm", "ci", "--no-audit", "--os=win32", "--cpu=arm64"]);
  const platformPackage = onlyEntry(path.join(site, "node_modules"), /^huelint-/);
  assert.equal(fs.readFileSync(path.join(platformPackage, "huelint.exe"), "utf8"), otherBinary);
});

const needsPowerShell = { skip: !findProgram("pwsh") && "skipped: pwsh is not on PATH" };

test("PowerShell completes, and the rest of the profile runs", needsPowerShell, () => {
  const profile = `'before'\n${lineOfManual("huelint completions powershell")}\n'after'\n`;
  const script = ". ./profile.ps1; (TabExpansion2 'huelint che' 11).CompletionMatches.CompletionText";
  const variables = { PATH: pathWithBinary(), POWERSHELL_TELEMETRY_OPTOUT: "1", POWERSHELL_UPDATECHECK: "Off" };
  const folder = scratchFolder({ "profile.ps1": profile });
  const { stdout, stderr } = runIn(folder, ["pwsh", "-NoProfile", "-Command", script], { variables });
  assert.deepEqual(stdout.trim().split(/\s+/), ["before", "after", "check"]);
  assert.equal(stderr, "");
});
