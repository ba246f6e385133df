// The messages by which a host, such as webpack, knows when a cached result is out of date.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Result } from "postcss";
import { isComponent, isStylesheet, languageOf, SOURCE_GLOB } from "../languages.js";

const PLUGIN = "huelint";

/** huelint takes no values from these. Watching a build's own output would also start it again. */
const NOT_SOURCES = ["node_modules", "dist", "build", "out", "_site"];

export function dependOnFiles(result: Result, parent: string, files: string[]): void {
  const known = new Set<unknown>(
    result.messages.filter(({ type }) => type === "dependency").map(({ file }): unknown => file),
  );
  for (const file of files) {
    if (file !== parent && !known.has(file)) result.messages.push({ type: "dependency", plugin: PLUGIN, file, parent });
  }
}

/** For a result that rests on custom properties. Any file may come to set one, also a file that does not exist yet. */
export function dependOnProject(result: Result, parent: string): void {
  if (result.messages.some(({ type, plugin }) => type === "dir-dependency" && plugin === PLUGIN)) return;
  const folder = dirname(parent);
  const root = nearestWith("huelint.toml", folder) ?? nearestWith(".git", folder) ?? folder;
  if (!existsSync(root)) return;
  const dependOn = (dir: string, glob: string) =>
    result.messages.push({ type: "dir-dependency", plugin: PLUGIN, dir, glob, parent });

  const { folders, files } = sourcesIn(root);
  for (const dir of folders) dependOn(dir, `**/${SOURCE_GLOB}`);
  dependOnFiles(result, parent, files);
  // webpack ignores the glob and takes the whole tree, output and all. So the root is named only where sources lie in it.
  if (root === folder) dependOn(root, SOURCE_GLOB);
}

function nearestWith(name: string, folder: string): string | undefined {
  if (existsSync(join(folder, name))) return folder;
  return dirname(folder) === folder ? undefined : nearestWith(name, dirname(folder));
}

function sourcesIn(root: string): { folders: string[]; files: string[] } {
  const entries = readdirSync(root, { withFileTypes: true });
  const visible = entries.filter(({ name }) => !name.startsWith(".") && !NOT_SOURCES.includes(name));
  const ignored = ignoredByGit(
    root,
    visible.map(({ name }) => name),
  );
  const sources = visible.filter(({ name }) => !ignored.includes(name));
  return {
    folders: sources.filter((entry) => entry.isDirectory()).map(({ name }) => join(root, name)),
    files: sources.filter((entry) => entry.isFile() && isSource(entry.name)).map(({ name }) => join(root, name)),
  };
}

function isSource(name: string): boolean {
  const language = languageOf(name);
  return isStylesheet(language) || isComponent(language) || language === "html";
}

/** None, without Git or outside a repository. */
function ignoredByGit(cwd: string, names: string[]): string[] {
  const input = names.join("\0");
  const { status, stdout } = spawnSync("git", ["check-ignore", "--stdin", "-z"], { cwd, input, encoding: "utf8" });
  return status === 0 ? stdout.split("\0") : [];
}
