// Runs the binary under test, and keeps the files that tests write.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const REPOSITORY = path.resolve(import.meta.dirname, '../..');
export const PROJECT = path.join(import.meta.dirname, 'project');
const BINARY = path.resolve(process.env.HUELINT_BINARY ?? path.join(REPOSITORY, 'target/release/huelint'));

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'huelint-report-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

/** A new folder with the given files, by name. */
export function folderOf(files) {
  const folder = fs.mkdtempSync(path.join(scratch, 'case-'));
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text);
  return folder;
}

/** `huelint check` in a folder. Findings are an ordinary outcome; any other failure throws. */
export function check(cwd, ...args) {
  const run = spawnSync(BINARY, ['check', ...args], { cwd, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (run.error) throw new Error(`cannot run ${BINARY}: build it, or set HUELINT_BINARY`, { cause: run.error });
  if (run.status !== 0 && run.status !== 1) throw new Error(`huelint ended with ${run.signal ?? run.status}: ${run.stderr}`);
  return run;
}
