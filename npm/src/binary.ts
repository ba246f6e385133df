import { createRequire } from "node:module";

/** The huelint executable: `HUELINT_BINARY` if it is set, else the one in this platform's package. */
export function binaryPath(): string {
  const override = process.env.HUELINT_BINARY;
  if (override) return override;

  const name = `huelint-${process.platform}-${process.arch}`;
  const file = process.platform === "win32" ? "huelint.exe" : "huelint";
  try {
    return createRequire(import.meta.url).resolve(`${name}/${file}`);
  } catch (cause) {
    throw new Error(
      `the package ${name}, which holds the huelint binary, is not installed. ` +
        "Install with optional dependencies, or set HUELINT_BINARY to a binary built from source.",
      { cause },
    );
  }
}

/**
 * The binary's environment. It names the Node.js that runs us, which an editor or a version manager may have left off `PATH`.
 * Electron, Bun and Deno have an `execPath` too, which cannot run a project's tools as Node.js does.
 */
export function binaryEnvironment(): NodeJS.ProcessEnv {
  const isNode = ["electron", "bun", "deno"].every((runtime) => !(runtime in process.versions));
  return isNode ? { HUELINT_NODE: process.execPath, ...process.env } : process.env;
}
