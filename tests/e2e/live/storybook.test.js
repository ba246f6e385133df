// `huelint check --storybook` on a Storybook that the real tool has built.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { check, huelint, textsOf } from "./command.js";
import { project, runTool } from "./project.js";
import { DARK, FAINT, html, serve, serveFolder } from "./site.js";

test("every story is checked", async (t) => {
  const cwd = project({
    ".storybook/main.js": `export default {
      framework: "@storybook/react-vite",
      stories: ["../*.stories.jsx"],
      core: { disableTelemetry: true },
    };`,
    "note.stories.jsx": `
      import React from "react";
      import "./note.css";
      export default { title: "Note" };
      export const Plain = { render: () => <p>Plain</p> };
      export const Planted = { render: () => <p className="note">Terms apply</p> };
      export const Loaded = {
        loaders: [() => new Promise((resolve) => setTimeout(() => resolve({}), 1000))],
        render: () => <p className="note">Loaded late</p>,
      };`,
    "note.css": ".note { color: #123456 }",
  });
  const built = await runTool(cwd, ["storybook", "build", "--quiet", "--output-dir", "site"], { HOME: cwd, CI: "1" });
  assert.equal(built.status, 0, built.output);
  const { origin } = await serveFolder(t, path.join(cwd, "site"));

  // Building is slow, so the color is planted in the built stylesheet.
  const assets = path.join(cwd, "site/assets");
  const sheet = path.join(
    assets,
    fs.readdirSync(assets).find((name) => /^note.*\.css$/.test(name)),
  );
  const css = fs.readFileSync(sheet, "utf8");

  fs.writeFileSync(sheet, css.replace("#123456", FAINT));
  const { errors } = await check([origin, "--storybook"], { cwd });
  assert.deepEqual(textsOf(errors), ["Loaded late", "Terms apply"]);
  assert.match(
    errors.flatMap(({ elements }) => elements).find(({ text }) => text === "Terms apply").url,
    /note--planted/,
  );

  fs.writeFileSync(sheet, css.replace("#123456", DARK));
  const { status, diagnostics } = await check([origin, "--storybook", "--all"], { cwd });
  assert.equal(status, 0);
  assert.deepEqual(textsOf(diagnostics), ["Loaded late", "Plain", "Terms apply"]);
});

test("a site that is no Storybook is an error", async (t) => {
  const { origin } = await serve(t, { "/": html("Text") });
  const { status, output } = await huelint(["check", origin, "--storybook"]);
  assert.notEqual(status, 0);
  assert.match(output, /index\.json/);
});
