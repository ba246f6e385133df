import { execFile } from "node:child_process";
import { promisify } from "node:util";

/** What `huelint --version` prints. Throws if the file does not run, or is another program. */
export async function readVersion(binary: string): Promise<string> {
  const { stdout } = await promisify(execFile)(binary, ["--version"], { timeout: 20_000 });
  const version = /^huelint \S+/.exec(stdout);
  if (!version) throw new Error(`${binary} --version printed ${JSON.stringify(stdout.slice(0, 80))}`);
  return version[0];
}
