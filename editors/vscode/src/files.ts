import { accessSync, constants, realpathSync, statSync } from "node:fs";
import { dirname, isAbsolute, relative, sep } from "node:path";

export function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The folder itself, then each folder above it. */
export function ancestors(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

/** The path without symbolic links, or as given if it does not exist. */
export function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return path;
  }
}

/** Whether the path passes through the folder or, by a symbolic link, ends up in it. */
export function touches(path: string, folder: string): boolean {
  const realFolder = realPath(folder);
  return ancestors(path).some((step) => {
    const route = relative(realFolder, realPath(step));
    return route.split(sep)[0] !== ".." && !isAbsolute(route);
  });
}
