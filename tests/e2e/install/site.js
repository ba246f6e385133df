// A fresh clone of HEAD to install from, and a project for the installed binary to check.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import {
  isolatedGitEnvironment,
  mustRun,
  PATH_WITH_TOOLS,
  REPOSITORY,
  repositoryFile,
  scratchFolder,
} from "../support.js";

// By the WCAG 2 formula, #777 on white is 4.478:1 and #999 is 2.849:1.
const SITE = {
  "styles/_colors.scss": "$muted: #777777;\n",
  "styles/notes.scss": '@use "colors";\n.note { color: colors.$muted; background: #ffffff }\n',
  "src/app.css": '@import "tailwindcss";\n@theme { --color-faint: #999999; }\n',
  "src/Card.jsx": 'import "./app.css";\nexport const Card = () => <p className="bg-white text-faint">Text</p>;\n',
  "mixed.css": "hr { fill: mix(in srgb, #204060, #6080a0) }\n",
  ".gitignore": "node_modules\n",
};

export const ENV = {
  ...isolatedGitEnvironment(),
  PATH: PATH_WITH_TOOLS,
  HUELINT_BINARY: undefined,
  // The checkout's target folder has the dependencies of an unoptimized build already.
  CARGO_TARGET_DIR: path.resolve(process.env.CARGO_TARGET_DIR ?? path.join(REPOSITORY, "target")),
  CARGO_TERM_COLOR: "never",
  PRE_COMMIT_HOME: scratchFolder(),
};

/** Runs a program that must end with the given status, by default 0. */
export function runIn(cwd, command, { status = 0, variables = {} } = {}) {
  return mustRun(command, { cwd, status, env: { ...ENV, ...variables } });
}

export const CLONE = scratchFolder();
// The user's Git settings may be what allows reading the checkout.
runIn(CLONE, ["git", "clone", "--quiet", REPOSITORY, "."], { variables: { GIT_CONFIG_GLOBAL: undefined } });

/** A Git repository outside the checkout with a Sass and Tailwind project, which has one failure in each. */
export function newSite() {
  const { packages } = JSON.parse(repositoryFile("tests/tools/current/package-lock.json"));
  const manifest = { devDependencies: { tailwindcss: packages["node_modules/tailwindcss"].version } };
  const site = scratchFolder({ ...SITE, "package.json": JSON.stringify(manifest) });
  runIn(site, ["git", "init"]);
  runIn(site, ["npm", "install", "--no-audit", "--prefer-offline"]);
  return site;
}

/** The path of the only entry of a folder whose name matches. */
export function onlyEntry(folder, pattern) {
  const names = fs.readdirSync(folder).filter((name) => pattern.test(name));
  assert.equal(names.length, 1, `${folder} has ${names.length} entries like ${pattern}`);
  return path.join(folder, names[0]);
}

/** The installed binary has the clone's version, builds a stylesheet, and finds the site's two failures. */
export function assertWorks(huelint, site) {
  const { version } = JSON.parse(fs.readFileSync(path.join(CLONE, "npm/package.json"), "utf8"));
  assert.equal(runIn(site, [huelint, "--version"]).stdout, `huelint ${version}\n`);
  assert.equal(runIn(site, [huelint, "build", "mixed.css", "--minify"]).stdout.trim(), "hr{fill:#406080}");
  const { diagnostics } = JSON.parse(runIn(site, [huelint, "check", "--format", "json"], { status: 1 }).stdout);
  const found = diagnostics.map(({ file, severity, ratio }) => `${path.extname(file)} ${severity} ${ratio}`);
  assert.deepEqual(found.sort(), [".jsx error 2.84", ".scss error 4.47"]);
}
