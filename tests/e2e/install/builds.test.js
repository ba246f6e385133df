// The ways to install that start Cargo. Two builds serve them all.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { scratchFolder, writeFiles } from "../support.js";
import { assertWorks, CLONE, ENV, newSite, onlyEntry, runIn } from "./site.js";

const CLONE_URL = pathToFileURL(CLONE).href;

/**
 * Removes huelint's own artifacts from the shared target folder, and keeps those of its dependencies.
 * Cargo gives the artifacts of the clone and of the checkout the same names, and would take each for the other.
 */
function cleanCrate() {
  for (const profile of ["dev", "quick"]) {
    runIn(CLONE, ["cargo", "clean", "--locked", "--package", "huelint", "--profile", profile]);
  }
}
before(cleanCrate);
after(cleanCrate);

test("cargo install from Git", () => {
  const root = scratchFolder();
  const install = ["cargo", "install", "--debug", "--locked", "--root", root, "--git", CLONE_URL, "huelint"];
  assert.match(runIn(root, install).stderr, /Compiling huelint/);
  assertWorks(path.join(root, "bin/huelint"), newSite());
});

test("the crate holds every file that is compiled", () => {
  const scratch = scratchFolder();
  runIn(CLONE, ["cargo", "package", "--locked", "--no-verify", "--target-dir", path.join(scratch, "packed")]);
  const crate = onlyEntry(path.join(scratch, "packed/package"), /\.crate$/);
  runIn(scratch, ["tar", "-xzf", crate]);
  const unpacked = path.join(scratch, path.basename(crate, ".crate"));

  const included = [];
  for (const source of runIn(CLONE, ["git", "ls-files", "src/*.rs"]).stdout.trim().split("\n")) {
    const code = fs.readFileSync(path.join(unpacked, source), "utf8");
    for (const [, name] of code.matchAll(/include_(?:str|bytes)!\(\s*"(.*?)"/g)) {
      included.push(path.join(path.dirname(source), name));
    }
  }
  assert.ok(included.length > 0);
  const missing = [...included, "LICENSE", "Cargo.lock"].filter((name) => !fs.existsSync(path.join(unpacked, name)));
  assert.deepEqual(missing, []);
});

test("pre-commit, and the wheel that it builds", () => {
  const site = newSite();
  const rev = runIn(CLONE, ["git", "rev-parse", "HEAD"]).stdout.trim();
  const hooks = [{ id: "huelint" }, { id: "huelint-fix", stages: ["manual"] }];
  writeFiles(site, { ".pre-commit-config.yaml": JSON.stringify({ repos: [{ repo: CLONE_URL, rev, hooks }] }) });
  runIn(site, ["git", "add", "."]);
  runIn(site, ["pre-commit", "install", "--install-hooks"]);
  const quickArtifacts = fs.readdirSync(path.join(ENV.CARGO_TARGET_DIR, "quick/deps"));
  assert.ok(
    quickArtifacts.some((name) => name.startsWith("libhuelint-")),
    "pip did not build with the profile `quick`",
  );

  // pip keeps no wheel of a folder. Packing pre-commit's checkout again finds everything compiled.
  const checkout = onlyEntry(ENV.PRE_COMMIT_HOME, /^repo/);
  const scratch = scratchFolder();
  const pip = path.join(scratch, "venv/bin/pip");
  runIn(scratch, ["python3", "-m", "venv", "venv"]);
  runIn(scratch, [pip, "wheel", checkout]);
  runIn(scratch, [pip, "install", "--no-index", onlyEntry(scratch, /-py3-none-.*\.whl$/)]);
  const fromWheel = path.join(scratch, "venv/bin/huelint");
  runIn(scratch, ["cmp", fromWheel, path.join(onlyEntry(checkout, /^py_env-/), "bin/huelint")]);
  assertWorks(fromWheel, site);

  const commit = ["git", "commit", "--all", "--message", "Add"];
  const blocked = runIn(site, commit, { status: 1 }).stderr;
  assert.match(blocked, /4\.47/);
  assert.match(blocked, /2\.84/);
  runIn(site, ["pre-commit", "run", "--hook-stage", "manual", "huelint-fix"], { status: 1 });
  assert.match(runIn(site, commit).stderr, /Passed/);
});
