// The npm package `huelint` holds a launcher for Node.js, and depends on one package per platform
// for the binary. Running the binary itself saves a process, and works where Node.js is not on PATH.

import { existsSync } from "node:fs";
import { join } from "node:path";
import { ancestors, realPath } from "./files";

export interface Platform {
  os: NodeJS.Platform;
  arch: string;
}

export function binaryName({ os }: Platform): string {
  return os === "win32" ? "huelint.exe" : "huelint";
}

/** Where the binary may be if `folder/node_modules` has the package, in the order of Node.js's own lookup. */
export function packagedBinaries(folder: string, platform: Platform): string[] {
  const launcherPackage = join(folder, "node_modules", "huelint");
  if (!existsSync(launcherPackage)) return [];

  const platformPackage = `huelint-${platform.os}-${platform.arch}`;
  // pnpm links the package from a store, and its dependencies lie next to the real folder.
  return ancestors(realPath(launcherPackage)).map((parent) =>
    join(parent, "node_modules", platformPackage, binaryName(platform)),
  );
}
