// Usage: node scripts/pack.js OUT_DIR BINARY
//        node scripts/pack.js OUT_DIR PLATFORM=BINARY...
// Writes the tarball of huelint, and one for each binary. A bare BINARY is for this machine's platform.
import { execFileSync } from "node:child_process";
import {
  chmodSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { completeTesting, TESTING_EXPORT } from "./testing-entry.js";

const PLATFORMS = ["linux-x64", "linux-arm64", "darwin-x64", "darwin-arm64", "win32-x64", "win32-arm64"];
const packageDir = resolve(import.meta.dirname, "..");
const manifest = JSON.parse(readFileSync(join(packageDir, "package.json"), "utf8"));

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`pack: ${message}`);
  process.exit(2);
}

/** @param {string} argument */
function parseBinary(argument) {
  const [, platform = `${process.platform}-${process.arch}`, path = ""] = /^(?:([\w-]+)=)?(.*)$/s.exec(argument) ?? [];
  if (!PLATFORMS.includes(platform)) fail(`unknown platform ${platform}; the platforms are ${PLATFORMS.join(", ")}`);
  if (!existsSync(path)) fail(`no binary at ${path}; build one with \`cargo build --release\``);
  return { platform, path };
}

/**
 * @param {string} outDir
 * @param {object} packageJson
 * @param {(dir: string) => void | Promise<void>} addFiles
 */
async function pack(outDir, packageJson, addFiles) {
  const dir = mkdtempSync(join(tmpdir(), "huelint-pack-"));
  try {
    writeFileSync(join(dir, "package.json"), `${JSON.stringify(packageJson, null, 2)}\n`);
    copyFileSync(join(packageDir, "../LICENSE"), join(dir, "LICENSE"));
    await addFiles(dir);
    // npm is a batch file on Windows, which only a shell runs; so no path goes on its command line.
    const name = execFileSync("npm", ["pack", "--loglevel=error"], {
      cwd: dir,
      encoding: "utf8",
      shell: process.platform === "win32",
    }).trim();
    copyFileSync(join(dir, name), join(outDir, name));
    console.log(join(outDir, name));
  } finally {
    rmSync(dir, { recursive: true });
  }
}

const [outDir, ...rest] = process.argv.slice(2);
if (!outDir || rest.length === 0) fail("usage: node scripts/pack.js OUT_DIR [PLATFORM=]BINARY...");
const binaries = rest.map(parseBinary);
const { version, license } = manifest;
mkdirSync(outDir, { recursive: true });

for (const { platform, path } of binaries) {
  const [os, cpu] = platform.split("-");
  const description = `The huelint binary for ${platform}`;
  await pack(
    outDir,
    { name: `huelint-${platform}`, version, description, license, os: [os], cpu: [cpu], preferUnplugged: true },
    (dir) => {
      const binary = join(dir, os === "win32" ? "huelint.exe" : "huelint");
      copyFileSync(path, binary);
      chmodSync(binary, 0o755);
    },
  );
}

// Only the platforms packed here are named, so an install never asks a registry for a package that does not exist.
const optionalDependencies = Object.fromEntries(binaries.map(({ platform }) => [`huelint-${platform}`, version]));
await pack(
  outDir,
  {
    ...manifest,
    private: undefined,
    prettier: undefined,
    devDependencies: undefined,
    optionalDependencies,
    exports: { ...manifest.exports, "./testing": TESTING_EXPORT },
  },
  async (dir) => {
    const tsc = join(packageDir, "node_modules/typescript/bin/tsc");
    execFileSync(process.execPath, [tsc, "-p", packageDir, "--outDir", join(dir, "dist")], { stdio: "inherit" });
    await completeTesting(join(dir, "dist/testing"));
    copyFileSync(join(packageDir, "../docs/npm.md"), join(dir, "README.md"));
  },
);
