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
