import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join, relative } from "node:path";
import { afterEach, beforeEach, describe, it } from "node:test";
import { findBinary, type Search } from "../src/find-binary";

const windows = { os: "win32", arch: "arm64" } as const;
let root: string;

beforeEach(() => {
  root = realpathSync(mkdtempSync(join(tmpdir(), "huelint цвет ")));
  mkdirSync(at("project"));
});
afterEach(() => rmSync(root, { recursive: true }));

function at(path: string) {
  return join(root, path);
}

function file(path: string, mode = 0o755) {
  mkdirSync(dirname(at(path)), { recursive: true });
  writeFileSync(at(path), "", { mode });
  return at(path);
}

function link(path: string, target: string) {
  mkdirSync(dirname(at(path)), { recursive: true });
  symlinkSync(target, at(path));
  return at(path);
}

function npmInstall(folder: string, binary = "huelint-linux-x64/huelint") {
  file(`${folder}/node_modules/huelint/package.json`, 0o644);
  return file(`${folder}/node_modules/${binary}`);
}

function find(changes: Partial<Search> = {}) {
  return findBinary({
    setting: "",
    workspaceFolders: [at("project")],
    trusted: true,
    searchPath: [at("bin"), at("later")].join(delimiter),
    home: at("home"),
    platform: { os: "linux", arch: "x64" },
    ...changes,
  });
}

const found = (path: string, origin: string) => ({ kind: "found", path, origin });

describe("the order of the search", () => {
  it("is the setting, then node_modules, then PATH", () => {
    assert.deepEqual(find(), { kind: "missing" });
    const global = file("bin/huelint");
    assert.deepEqual(find(), found(global, "PATH"));
    const packaged = npmInstall("project");
    assert.deepEqual(find(), found(packaged, "node_modules"));
    const setting = file("opt/huelint");
    assert.deepEqual(find({ setting }), found(setting, "huelint.path"));
  });

  it("stops at a wrong setting", () => {
    file("bin/huelint");
    for (const setting of [at("nowhere"), at("project"), file("notes.txt", 0o644), "nul\0byte"]) {
      assert.deepEqual(find({ setting }), { kind: "bad-setting", setting });
    }
  });

  it("takes a blank setting as none", () => {
    const global = file("bin/huelint");
    assert.deepEqual(find({ setting: "  " }), found(global, "PATH"));
  });
});

describe("the setting", () => {
  for (const [setting, path] of [
    ["~/tools/huelint", "home/tools/huelint"],
    ["${workspaceFolder}/tools/huelint", "project/tools/huelint"],
    ["tools/huelint", "project/tools/huelint"],
    ["./huelint", "project/huelint"],
    ["../huelint", "huelint"],
    ["huelint-next", "later/huelint-next"],
  ]) {
    it(`resolves ${setting}`, () => {
      const binary = file(path);
      assert.deepEqual(find({ setting }), found(binary, "huelint.path"));
    });
  }

  it("tries a relative path in each workspace folder", () => {
    const binary = file("second/tools/huelint");
    const workspaceFolders = [at("project"), at("second")];
    assert.deepEqual(find({ setting: "tools/huelint", workspaceFolders }), found(binary, "huelint.path"));
  });

  it("needs no .exe on Windows", () => {
    const binary = file("opt/huelint.exe");
    for (const setting of [binary, at("opt/huelint")]) {
      assert.deepEqual(find({ setting, platform: windows }), found(binary, "huelint.path"));
    }
  });
});

describe("node_modules", () => {
  it("is searched above the workspace folder, nearest first", () => {
    const workspaceFolders = [at("project/packages/site")];
    const hoisted = npmInstall("project");
    assert.deepEqual(find({ workspaceFolders }), found(hoisted, "node_modules"));
    const own = npmInstall("project/packages/site");
    assert.deepEqual(find({ workspaceFolders }), found(own, "node_modules"));
  });

  it("is searched in each workspace folder", () => {
    const binary = npmInstall("second");
    assert.deepEqual(find({ workspaceFolders: [at("project"), at("second")] }), found(binary, "node_modules"));
  });

  it("prefers the platform package nested in huelint", () => {
    npmInstall("project");
    const nested = file("project/node_modules/huelint/node_modules/huelint-linux-x64/huelint");
    assert.deepEqual(find(), found(nested, "node_modules"));
  });

  it("follows pnpm's links", () => {
    const store = "project/node_modules/.pnpm/huelint@0.1.0";
    const binary = npmInstall(store);
    link("project/node_modules/huelint", at(`${store}/node_modules/huelint`));
    assert.deepEqual(find(), found(binary, "node_modules"));
  });

  it("passes over a binary for another platform", () => {
    npmInstall("project", "huelint-darwin-arm64/huelint");
    assert.deepEqual(find(), { kind: "missing" });
  });
});

describe("PATH", () => {
  it("passes over a folder, a plain file and a broken link named huelint", () => {
    file("a/huelint/README", 0o644);
    file("b/huelint", 0o644);
    link("c/huelint", at("nowhere"));
    const binary = file("d/huelint");
    assert.deepEqual(find({ searchPath: ["a", "b", "c", "d"].map(at).join(delimiter) }), found(binary, "PATH"));
  });

  it("ignores relative entries", () => {
    file("bin/huelint");
    assert.deepEqual(find({ searchPath: relative(process.cwd(), at("bin")) }), { kind: "missing" });
  });

  it("works with no workspace", () => {
    const binary = file("bin/huelint");
    assert.deepEqual(find({ workspaceFolders: [] }), found(binary, "PATH"));
  });

  it("finds huelint.exe in a quoted entry on Windows", () => {
    const binary = file("bin/huelint.exe");
    assert.deepEqual(find({ platform: windows, searchPath: `"${at("bin")}"` }), found(binary, "PATH"));
  });

  it("finds the binary behind npm's global batch file on Windows", () => {
    file("bin/huelint");
    file("bin/huelint.cmd");
    const binary = npmInstall("bin", "huelint/node_modules/huelint-win32-arm64/huelint.exe");
    assert.deepEqual(find({ platform: windows }), found(binary, "PATH"));
  });
});

describe("an untrusted workspace", () => {
  const untrusted = (changes: Partial<Search> = {}) => find({ trusted: false, ...changes });
  const refused = (path: string) => ({ kind: "untrusted", path });

  it("uses PATH in place of node_modules", () => {
    const packaged = npmInstall("project");
    assert.deepEqual(untrusted(), refused(packaged));
    const global = file("bin/huelint");
    assert.deepEqual(untrusted(), found(global, "PATH"));
  });

  it("refuses node_modules above it", () => {
    const packaged = npmInstall(".");
    assert.deepEqual(untrusted(), refused(packaged));
  });

  it("refuses a setting that points into it", () => {
    const binary = file("project/..tools/huelint");
    for (const setting of [binary, "..tools/huelint", "${workspaceFolder}/..tools/huelint"]) {
      assert.deepEqual(untrusted({ setting }), refused(binary));
    }
  });

  it("refuses a folder on PATH that lies in it", () => {
    const binary = file("project/bin/huelint");
    assert.deepEqual(untrusted({ searchPath: at("project/bin") }), refused(binary));
  });

  it("refuses a link into it", () => {
    const binary = link("bin/huelint", file("project/huelint"));
    assert.deepEqual(untrusted(), refused(binary));
  });

  it("refuses a link out of it, whose target the workspace chose", () => {
    const binary = link("project/huelint", file("bin/other-program"));
    assert.deepEqual(untrusted({ setting: "./huelint" }), refused(binary));
  });

  it("is recognized when it was opened through a link", () => {
    const setting = file("project/huelint");
    const workspaceFolders = [link("shortcut", at("project"))];
    assert.deepEqual(untrusted({ setting, workspaceFolders }), refused(setting));
  });

  it("allows a folder whose name only starts like its own", () => {
    const setting = file("project-tools/huelint");
    assert.deepEqual(untrusted({ setting }), found(setting, "huelint.path"));
  });
});
