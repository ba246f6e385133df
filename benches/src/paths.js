// Where the repository, the cache and the programs are.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');
export const CACHE = path.resolve(process.env.XDG_CACHE_HOME || path.join(os.homedir(), '.cache'), 'huelint-bench');
export const HUELINT = path.resolve(process.env.HUELINT_BINARY ?? path.join(REPOSITORY, 'target/release/huelint'));

export function requireHuelint() {
  if (!fs.existsSync(HUELINT)) throw new Error(`${HUELINT} is missing: run cargo build --release, or set HUELINT_BINARY`);
}

/** The first of these programs that is on PATH. @param {string[]} names */
export function program(...names) {
  const folders = (process.env.PATH ?? '').split(path.delimiter);
  const found = names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find((file) => fs.existsSync(file));
  if (!found) throw new Error(`${names[0]} is not on PATH: install the package of that name`);
  return found;
}
