import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import { ancestors, isExecutable, touches } from "./files";
import { binaryName, packagedBinaries, type Platform } from "./npm-package";

/** All that the search depends on, so that it can run without VS Code. */
export interface Search {
  /** The value of `huelint.path`. */
  setting: string;
  workspaceFolders: string[];
  trusted: boolean;
  /** The value of `PATH`. */
  searchPath: string;
  home: string;
  platform: Platform;
}

export type Origin = "huelint.path" | "node_modules" | "PATH";

interface Candidate {
  path: string;
  origin: Origin;
}

export type Failure =
  | { kind: "missing" }
  | { kind: "bad-setting"; setting: string }
  | { kind: "untrusted"; path: string };

export type Lookup = ({ kind: "found" } & Candidate) | Failure;

/** Finds the binary that the setting names or, without a setting, the one in `node_modules` or on `PATH`. */
export function findBinary(search: Search): Lookup {
  const setting = search.setting.trim();
  // A wrong setting is reported: a quiet fallback would run a version that the user did not choose.
  const candidates = setting
    ? from("huelint.path", configured(setting, search))
    : [...from("node_modules", inNodeModules(search)), ...from("PATH", onSearchPath(search))];

  const present = candidates.filter(({ path }) => isExecutable(path));
  const allowed = present.find((candidate) => search.trusted || !comesFromWorkspace(candidate, search));

  if (allowed) return { kind: "found", ...allowed };
  if (present[0]) return { kind: "untrusted", path: present[0].path };
  return setting ? { kind: "bad-setting", setting } : { kind: "missing" };
}

function from(origin: Origin, paths: string[]): Candidate[] {
  return paths.map((path) => ({ path, origin }));
}

function comesFromWorkspace({ path, origin }: Candidate, { workspaceFolders }: Search): boolean {
  // A `node_modules` above the opened folder usually belongs to the same checkout.
  return origin === "node_modules" || workspaceFolders.some((folder) => touches(path, folder));
}

function configured(setting: string, search: Search): string[] {
  const expanded = setting.replace(/^~(?=[/\\])/, () => search.home).replace(/^\$\{workspaceFolder\}/, ".");
  const needsSuffix = search.platform.os === "win32" && !/\.exe$/i.test(expanded);
  const path = needsSuffix ? `${expanded}.exe` : expanded;

  if (isAbsolute(path)) return [path];
  const folders = basename(path) === path ? searchFolders(search) : search.workspaceFolders;
  return folders.map((folder) => resolve(folder, path));
}

function inNodeModules({ workspaceFolders, platform }: Search): string[] {
  return workspaceFolders.flatMap(ancestors).flatMap((folder) => packagedBinaries(folder, platform));
}

function onSearchPath(search: Search): string[] {
  const { platform } = search;
  return searchFolders(search).flatMap((folder) => [
    join(folder, binaryName(platform)),
    // On Windows, `npm install --global` puts only a batch file on PATH, with the package beside it.
    ...(platform.os === "win32" ? packagedBinaries(folder, platform) : []),
  ]);
}

/** The folders of `PATH`, less the relative ones: the server starts in the workspace, so they would point into it. */
function searchFolders({ searchPath }: Search): string[] {
  return searchPath
    .split(delimiter)
    .map((folder) => folder.replace(/^"(.*)"$/, "$1"))
    .filter((folder) => isAbsolute(folder));
}
