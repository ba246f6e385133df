// Scratch projects that have the packed npm package and the tools of tests/tools/live.
import fs from "node:fs";
import path from "node:path";
import { mustRun, REPOSITORY, scratchFolder, writeFiles } from "../support.js";
import { start } from "./command.js";

const TOOLS = path.join(REPOSITORY, "tests/tools/live/node_modules");

let workspace;

function createWorkspace() {
  const cwd = scratchFolder({ "stand-in": "" });
  // HUELINT_BINARY names the binary, so none need be packed.
  const packed = mustRun([process.execPath, path.join(REPOSITORY, "npm/scripts/pack.js"), cwd, "stand-in"], { cwd });
  const modules = path.join(cwd, "node_modules");
  fs.mkdirSync(path.join(modules, "huelint"), { recursive: true });
  const tarball = packed.stdout.trim().split("\n").at(-1);
  mustRun(["tar", "--extract", "--file", tarball, "--strip-components=1"], { cwd: path.join(modules, "huelint") });
  for (const name of fs.readdirSync(TOOLS)) fs.symlinkSync(path.join(TOOLS, name), path.join(modules, name));
  return cwd;
}

export function project(files) {
  workspace ??= createWorkspace();
  const cwd = fs.mkdtempSync(path.join(workspace, "project-"));
  writeFiles(cwd, { "huelint.toml": "", "package.json": '{ "type": "module" }', ...files });
  return cwd;
}

export function runTool(cwd, [name, ...args], env) {
  return start([path.join(TOOLS, ".bin", name), ...args], { cwd, env }).ended;
}

/** Where a text first occurs, as `line:column`, both from 1. */
export function positionOf(text, needle) {
  const lines = text.slice(0, text.indexOf(needle)).split("\n");
  return `${lines.length}:${lines.at(-1).length + 1}`;
}
