// What all end-to-end tests share: the binary, scratch projects, Git repositories and Chromium.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

/**
 * Texts by relative path.
 * @typedef {Record<string, string>} Files
 * @typedef {{cwd: string, env?: NodeJS.ProcessEnv}} RunOptions
 */

export const REPOSITORY = path.resolve(import.meta.dirname, "../..");
export const BINARY = path.resolve(process.env.HUELINT_BINARY ?? path.join(REPOSITORY, "target/release/huelint"));

/** The search path, with the programs that `.ci/setup` installs first. */
export const PATH_WITH_TOOLS = [
  path.join(REPOSITORY, "tests/node_modules/.bin"),
  path.join(REPOSITORY, ".ci/installed/python/bin"),
  process.env.PATH,
  path.join(REPOSITORY, ".ci/installed/powershell/bin"),
].join(path.delimiter);

/** @param {string} name A path from the repository's root. */
export function repositoryFile(name) {
  return fs.readFileSync(path.join(REPOSITORY, name), "utf8");
}

/** @param {string} folder @param {Files} files @param {number} [mode] */
export function writeFiles(folder, files, mode) {
  for (const [name, text] of Object.entries(files)) {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, text, { mode });
  }
}

/** The parent of this process's scratch folders. @type {string | undefined} */
let scratchRoot;

/** A new folder outside the checkout, which is removed when the process ends. @param {Files} files */
export function scratchFolder(files = {}) {
  if (!scratchRoot) {
    const root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "huelint-test-")));
    process.on("exit", () => fs.rmSync(root, { recursive: true, maxRetries: 5 }));
    scratchRoot = root;
  }
  const folder = fs.mkdtempSync(path.join(scratchRoot, "case-"));
  writeFiles(folder, files);
  return folder;
}

/** The first of these programs that is installed. @param {string[]} names */
export function findProgram(...names) {
  const folders = PATH_WITH_TOOLS.split(path.delimiter);
  const candidates = names.flatMap((name) => folders.map((folder) => path.join(folder, name)));
  return candidates.find((file) => fs.existsSync(file));
}

export function requireBinary() {
  if (!fs.existsSync(BINARY)) throw new Error(`${BINARY} is missing: run cargo build --release, or set HUELINT_BINARY`);
}

/** `PATH_WITH_TOOLS`, on which `huelint` is the binary under test. */
export function pathWithBinary() {
  requireBinary();
  const folder = scratchFolder();
  fs.symlinkSync(BINARY, path.join(folder, "huelint"));
  return `${folder}${path.delimiter}${PATH_WITH_TOOLS}`;
}

/**
 * Runs a program to its end. `output` holds both of its streams.
 * @param {string[]} command @param {RunOptions & {timeout?: number}} options
 */
export function run([program, ...args], options) {
  const { error, status, stdout, stderr } = spawnSync(program, args, {
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    stdio: ["ignore", "pipe", "pipe"],
    ...options,
  });
  if (error) throw new Error(`cannot run ${program}: ${error.message}`, { cause: error });
  return { status, stdout, stderr, output: stdout + stderr };
}

/**
 * Runs a program that must end with the given status.
 * @param {string[]} command @param {RunOptions & {status?: number}} options
 */
export function mustRun(command, { status = 0, ...options }) {
  const result = run(command, options);
  assert.equal(result.status, status, `${command.join(" ")} ended with status ${result.status}:\n${result.output}`);
  return result;
}

/** An environment in which Git has an author, and sees neither the user's settings nor an enclosing hook's variables. */
export function isolatedGitEnvironment() {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  return {
    ...Object.fromEntries(inherited),
    GIT_CONFIG_GLOBAL: os.devNull,
    GIT_CONFIG_NOSYSTEM: "1",
    GIT_AUTHOR_NAME: "test",
    GIT_AUTHOR_EMAIL: "test@example.invalid",
    GIT_COMMITTER_NAME: "test",
    GIT_COMMITTER_EMAIL: "test@example.invalid",
  };
}

/** An empty Git repository in a scratch folder. */
export class Repository {
  folder = scratchFolder();

  /** @param {NodeJS.ProcessEnv} variables More variables for the programs that run in it. */
  constructor(variables = {}) {
    /** @type {NodeJS.ProcessEnv} */
    this.env = { ...isolatedGitEnvironment(), ...variables };
    this.mustRun("git", "init", "--quiet");
  }

  /** @param {string[]} command */
  run(...command) {
    return run(command, { cwd: this.folder, env: this.env });
  }

  /** @param {string[]} command */
  mustRun(...command) {
    return mustRun(command, { cwd: this.folder, env: this.env });
  }

  /** @param {Files} files @param {number} [mode] */
  write(files, mode) {
    writeFiles(this.folder, files, mode);
  }

  /** @param {string} name */
  read(name) {
    return fs.readFileSync(path.join(this.folder, name), "utf8");
  }

  /** Writes and stages the files, and tries to commit them. @param {Files} files @param {string[]} flags */
  commit(files, ...flags) {
    this.write(files);
    this.mustRun("git", "add", "--", ...Object.keys(files));
    return this.run("git", "commit", "--message", "Change", ...flags);
  }
}

/** Starts the Chromium on the search path. @param {string[]} flags */
export async function launchChromium(...flags) {
  const executablePath = findProgram("chromium", "chromium-browser", "google-chrome");
  if (!executablePath) throw new Error("chromium is not on PATH");
  // Playwright is slow to load, and most tests need no browser.
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath,
    // Chromium refuses to start its sandbox as root.
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-gpu", "--disable-background-networking", "--force-color-profile=srgb", ...flags],
  });
}
