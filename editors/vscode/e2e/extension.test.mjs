// Runs the packaged extension and the real server in VS Code. CONTRIBUTING.md says how to set it up.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, it } from "node:test";
import { BINARY, launchChromium, REPOSITORY, writeFiles } from "../../../tests/e2e/support.js";
import { startCodeServer } from "./code-server.mjs";
import { site } from "./site.mjs";
import { eventually, Workbench } from "./workbench.mjs";

let browser;

before(async () => {
  browser = await launchChromium();
});
after(() => browser.close());

/** Opens the site in a VS Code of its own, whose PATH has no huelint until `install` puts it there. */
function scenario(name, { prepare, trustEverything = true }, steps) {
  it(name, async (context) => {
    const scratch = mkdtempSync(join(tmpdir(), "huelint-vscode-"));
    const [project, bin] = [join(scratch, "my site"), join(scratch, "bin")];
    const place = { project, scratch, install: () => symlinkSync(BINARY, join(bin, "huelint")) };
    let server, code;
    context.after(async () => {
      await code?.close();
      await server?.stop();
      rmSync(scratch, { recursive: true, maxRetries: 5 });
    });

    mkdirSync(bin);
    writeFiles(project, site);
    prepare?.(place);
    server = await startCodeServer({ home: join(scratch, "home"), searchPath: `${bin}:/usr/bin:/bin`, trustEverything });
    code = await Workbench.open(browser, server.url, project);
    try {
      await steps(code, place);
    } catch (error) {
      await code.page.screenshot({ path: join(tmpdir(), "huelint-vscode-failure.png") });
      throw error;
    }
  });
}

const onPath = { prepare: ({ install }) => install() };

function configure(project, settings) {
  writeFiles(project, { ".vscode/settings.json": JSON.stringify(settings) });
}

function installFromNpm({ project, scratch }) {
  const packs = join(scratch, "packs");
  execFileSync(process.execPath, [join(REPOSITORY, "npm/scripts/pack.js"), packs, BINARY]);
  const tarballs = readdirSync(packs).map((name) => join(packs, name));
  execFileSync("npm", ["install", "--prefix", project, "--save-dev", ...tarballs]);
}

scenario("shows findings and hints, applies a fix, and follows its tokens", onPath, async (code, { project }) => {
  await code.openFile("card.css");
  await eventually(() => code.errorCount(), 2);
  await eventually(() => code.shows("4.47"), true);
  await eventually(async () => (await code.swatches()).slice(-2), ["rgb(153, 153, 153)", "rgb(119, 119, 119)"]);

  await code.page.keyboard.press("Control+Shift+M");
  await code.page.locator(".markers-panel .marker-source", { hasText: "huelint" }).first().waitFor();
  await code.openFile("card.css");
  await code.page.keyboard.press("Control+B");
  await code.goTo(12, 24);
  // Asked for before the light bulb shows, the menu is cancelled by the editor's own request.
  await code.editor.locator(".lightBulbWidget").waitFor();
  await code.page.keyboard.press("Control+.");
  await code.page.locator(".action-widget .monaco-list-row.focused", { hasText: "Use #767676" }).waitFor();
  if (process.env.SCREENSHOT) await code.page.screenshot({ path: process.env.SCREENSHOT });
  await code.page.keyboard.press("Enter");
  await eventually(() => code.shows("#767676"), true);
  await eventually(() => code.errorCount(), 1);

  await code.goTo(11, 28);
  await code.run("Show or Focus Hover");
  await code.page.locator(".monaco-hover", { hasText: "#999999" }).waitFor();
  await code.page.keyboard.press("Escape");

  writeFiles(project, { "tokens.css": site["tokens.css"].replace("#999999", "#333333") });
  await eventually(() => code.errorCount(), 0);
});

scenario("draws one swatch a color, picks in the author's notation, and completes", onPath, async (code) => {
  await code.openFile("colors.css");
  await eventually(async () => (await code.swatches()).includes("rgb(26, 86, 219)"), true);
  await eventually(async () => (await code.swatches()).slice(0, 3), ["rgb(255, 0, 0)", "rgb(0, 255, 0)", "rgb(26, 86, 219)"]);

  await code.editor.locator(".colorpicker-color-decoration").nth(1).click();
  await code.page.locator(".colorpicker-body .saturation-wrap").click();
  await eventually(() => code.shows("hsv(120, 100%, 100%)"), false);
  assert.ok(await code.shows("hsv(120"));
  await code.page.keyboard.press("Escape");

  await code.goTo(4, 99);
  await code.page.keyboard.type(" color: ensure-c", { delay: 50 });
  await code.page.locator(".suggest-widget", { hasText: "ensure-contrast" }).waitFor();
});

scenario("fixes all failures in a Vue file, with no Vue extension", onPath, async (code) => {
  await code.openFile("Note.vue");
  await eventually(() => code.errorCount(), 2);
  await code.run("huelint: Fix All Contrast Failures");
  await eventually(() => code.errorCount(), 0);
  assert.ok(await code.shows("#767676"));
});

const BROKEN_ALIAS = '{ "text": { "$type": "color", "$value": "{missing}" } }';
const TOKEN_FILES = ["a.tokens.json", "b.tokens", "tokens.json", "design-tokens/color.json5"];

const withTokenFiles = {
  prepare({ project, install }) {
    install();
    for (const name of TOKEN_FILES) writeFiles(project, { [name]: BROKEN_ALIAS });
  },
};

scenario("checks token files", withTokenFiles, async (code) => {
  await code.page.locator(".explorer-item").getByText("design-tokens", { exact: true }).click();
  for (const name of TOKEN_FILES) {
    await code.openFile(name.split("/").at(-1));
    await code.editor.locator(".squiggly-error").waitFor();
  }
});

const untitledIsCss = {
  prepare({ project, install }) {
    install();
    configure(project, { "files.defaultLanguage": "css" });
  },
};

scenario("checks an untitled stylesheet", untitledIsCss, async (code) => {
  await code.run("File: New Untitled Text File");
  await code.editor.click();
  await code.page.keyboard.insertText("p { color: #777777; background: #ffffff; }");
  await eventually(() => code.shows("4.47"), true);
  await eventually(() => code.errorCount(), 1);
});

const fixOnSave = {
  prepare({ project, install }) {
    install();
    configure(project, { "editor.codeActionsOnSave": { "source.fixAll.huelint": "explicit" } });
  },
};

scenario("fixes on save", fixOnSave, async (code, { project }) => {
  await code.openFile("card.css");
  await eventually(() => code.errorCount(), 2);
  // Just after it starts, the editor saves without running code actions.
  const save = async () => {
    await code.page.keyboard.press("Control+S");
    return readFileSync(join(project, "card.css"), "utf8");
  };
  await eventually(save, site["card.css"].replace("#777777", "#767676"));
});

scenario("says how to install a missing binary, and finds it afterwards", {}, async (code, { install }) => {
  await code.openFile("card.css");
  const notification = code.notification("cargo install");
  await notification.waitFor();
  install();
  await notification.getByRole("button", { name: "Try Again" }).click();
  await eventually(() => code.errorCount(), 2);
});

const setPath = (project, path) => configure(project, { "huelint.path": path });

scenario("follows huelint.path as it changes", { prepare: ({ project }) => setPath(project, "tools/typo") }, async (code, { project }) => {
  await code.openFile("card.css");
  await code.notification('huelint.path is "tools/typo"').waitFor();
  setPath(project, "/bin/false");
  await code.notification("did not start as a language server").waitFor();
  setPath(project, BINARY);
  await eventually(() => code.errorCount(), 2);
});

const untrusted = { trustEverything: false, prepare: installFromNpm };

scenario("runs the binary in node_modules only once the workspace is trusted", untrusted, async (code) => {
  await code.openFile("card.css");
  const notification = code.notification("workspace that is not trusted");
  await notification.waitFor();
  assert.equal(await code.errorCount(), 0);

  await notification.getByRole("button", { name: "Manage Trust" }).click();
  await code.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  await code.openFile("card.css");
  await eventually(() => code.errorCount(), 2);
});

const untrustedWithSetting = {
  trustEverything: false,
  prepare({ project, install }) {
    install();
    configure(project, { "huelint.path": "/bin/false", "editor.lineNumbers": "off" });
  },
};

scenario("ignores an untrusted workspace's huelint.path, and uses PATH", untrustedWithSetting, async (code) => {
  await code.openFile("tokens.css");
  // The line numbers go once the workspace's settings have been read.
  await eventually(() => code.editor.locator(".line-numbers").count(), 0);
  await code.openFile("card.css");
  await eventually(() => code.errorCount(), 2);
});

const otherLanguages = {
  "note.j2": '<p style="color: #777777; background: #ffffff">{{ text }}</p>\n',
  "note.scss": "$text: #777777;\np { color: $text; background: #ffffff; }\n",
  "Note.jsx": 'export const Note = () => <p style={{ color: "#777777", background: "#ffffff" }}>Text</p>;\n',
};

const withOtherLanguages = {
  prepare({ project, install }) {
    install();
    writeFiles(project, otherLanguages);
  },
};

scenario("starts for a template, and checks Sass and JSX", withOtherLanguages, async (code) => {
  for (const name of Object.keys(otherLanguages)) {
    await code.openFile(name);
    await eventually(() => code.errorCount(), 1);
  }
});

const untrustedWithLess = {
  trustEverything: false,
  prepare({ project, install }) {
    install();
    writeFiles(project, { "note.less": "@text: #777777;\np { color: @text; background: #ffffff; }\n" });
    execFileSync("npm", ["install", "--prefix", project, "--ignore-scripts", "less@4"]);
  },
};

scenario("runs the project's Less only once the workspace is trusted", untrustedWithLess, async (code) => {
  await code.openFile("note.less");
  await code.editor.locator(".squiggly-warning").first().waitFor();
  assert.equal(await code.errorCount(), 0);

  await code.run("Manage Workspace Trust");
  await code.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust\b/ }).first().click();
  await code.openFile("note.less");
  await eventually(() => code.errorCount(), 1);
});
