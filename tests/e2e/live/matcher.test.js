// `huelint/testing` in the real Playwright, Vitest and Jest.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { findProgram, repositoryFile } from "../support.js";
import { positionOf, project, runTool } from "./project.js";
import { DARK, FAINT, html, photo, serve } from "./site.js";

const launchOptions = { executablePath: findProgram("chromium", "chromium-browser", "google-chrome") };

/** Runs a suite whose test "planted" takes its color from INK. That test alone must fail, and only on the faint color. */
async function failureOnPlantedColor(cwd, command, onlyPlanted) {
  const clean = await runTool(cwd, command, { INK: DARK });
  assert.equal(clean.status, 0, clean.output);
  const { status, output } = await runTool(cwd, [...command, onlyPlanted, "planted"], { INK: FAINT });
  assert.equal(status, 1, output);
  assert.match(output, new RegExp(`${FAINT} on #ffffff`));
  return output;
}

test("Playwright", async (t) => {
  const other = await serve(t, { "/a.css": "@import url(b.css);", "/b.css": `p { color: ${FAINT} }` });
  const { origin } = await serve(t, {
    "/": html(`<main><p>Fine</p></main><aside><p style="color: ${FAINT}">Faint</p></aside>`),
    "/foreign": html("<p>Foreign</p>", `<link rel="stylesheet" href="${other.origin}/a.css">`),
    "/photos": html(`<p id="night" style="margin-top: 2000px; color: #fff; background: url(night.bmp)">Night</p>
      <p id="snow" style="color: #fff; background: url(snow.bmp)">Snow</p>`),
    "/framed": html('<h1>Title</h1><iframe src="/photos" style="margin: 40px; padding: 9px"></iframe>'),
    "/night.bmp": photo(0, 60),
    "/snow.bmp": photo(200, 255),
  });
  const cwd = project({
    "playwright.config.js": `export default ${JSON.stringify({ workers: 1, use: { baseURL: origin, launchOptions, deviceScaleFactor: 2 } })}`,
    "page.spec.js": `
      import { expect, test } from "@playwright/test";
      import { toHaveContrast } from "huelint/testing";
      expect.extend({ toHaveContrast });

      test("planted", async ({ page }) => {
        await page.setContent('<!doctype html><p class="note" style="color: ' + process.env.INK + '">Terms apply</p>');
        await expect(page).toHaveContrast();
      });
      test("a locator narrows the check", async ({ page }) => {
        await page.goto("/");
        await expect(page.locator("main")).toHaveContrast();
        await expect(page.locator("aside")).not.toHaveContrast();
        await expect(expect(page.locator("main")).not.toHaveContrast()).rejects.toThrow(/found none/);
      });
      test("options", async ({ page }) => {
        // 5.74:1 and, for the border, 1.61:1.
        await page.setContent('<!doctype html><p style="color: #666">Gray</p><input style="border: 1px solid #ccc">');
        await expect(page).toHaveContrast();
        await expect(page).not.toHaveContrast({ level: "aaa" });
        await expect(page).not.toHaveContrast({ config: "strict.toml" });
        await expect(page).not.toHaveContrast({ nonText: true });
        await expect(expect(page).toHaveContrast({ levle: "aaa" })).rejects.toThrow(/unknown option 'levle'/);
        await expect(expect("page").toHaveContrast()).rejects.toThrow(/expected a Playwright page/);
      });
      test("sheets of another origin", async ({ page }) => {
        await page.goto("/foreign");
        await expect(page).not.toHaveContrast();
      });
      test("pixels", async ({ page }) => {
        await page.goto("/photos");
        await expect(page.locator("#night")).toHaveContrast();
        await expect(page.locator("#snow")).not.toHaveContrast();
        await page.goto("/framed");
        await expect(page).not.toHaveContrast();
        await expect(page.frameLocator("iframe").locator("#night")).toHaveContrast();
        await expect(page.frameLocator("iframe").locator("#snow")).not.toHaveContrast();
      });
      test("a page that never settles", async ({ page }) => {
        await page.evaluate(() => void setInterval(() => document.body.append(document.createElement("p")), 10));
        await expect(expect(page).toHaveContrast({ timeout: 500 })).rejects.toThrow(/did not settle in 500 ms/);
      });`,
    "strict.toml": 'level = "aaa"\n',
  });
  const output = await failureOnPlantedColor(cwd, ["playwright", "test"], "--grep");
  assert.match(output, /"Terms apply" in \S*\.note/);
});

test("Vitest, with a Material UI component", async () => {
  const component = `import Button from "@mui/material/Button";
import CardHeader from "@mui/material/CardHeader";
import { createTheme, ThemeProvider } from "@mui/material/styles";

export function Offer({ ink }) {
  return (
    <ThemeProvider theme={createTheme({ palette: { text: { secondary: ink } } })}>
      <CardHeader title="Offer" subheader="Terms apply" />
      <Button variant="contained">Buy</Button>
    </ThemeProvider>
  );
}
`;
  const cwd = project({
    "vitest.config.js": `
      import react from "@vitejs/plugin-react";
      import huelint from "huelint/vite";
      export default { plugins: [react(), huelint()], test: { environment: "jsdom" } };`,
    "Offer.jsx": component,
    "offer.test.jsx": `
      import { cleanup, render } from "@testing-library/react";
      import { toHaveContrast } from "huelint/testing";
      import { afterEach, expect, test, vi } from "vitest";
      import { Offer } from "./Offer.jsx";
      expect.extend({ toHaveContrast });
      afterEach(cleanup);

      test("planted", async () => {
        await expect(render(<Offer ink={process.env.INK} />).container).toHaveContrast();
      });
      test("a color that jsdom drops from an inserted rule, under fake timers", async () => {
        vi.useFakeTimers();
        const { sheet } = document.head.appendChild(document.createElement("style"));
        sheet.insertRule(".modern { color: rgb(from black r g b / 20%) }");
        await expect(render(<p className="modern">Modern</p>).container).not.toHaveContrast();
        vi.useRealTimers();
      });
      test("an element outside the page", async () => {
        await expect(expect(document.createElement("p")).toHaveContrast()).rejects.toThrow(/not in a page/);
      });`,
  });
  const output = await failureOnPlantedColor(cwd, ["vitest", "run"], "-t");
  assert.match(output, new RegExp(`"Terms apply" .* at Offer\\.jsx:${positionOf(component, "<CardHeader")}`));
});

test("Vitest's browser mode, as the manual sets it up", async () => {
  const [, setup] = /```js\n(\/\/ contrast-setup\.js\n[^]*?)```/.exec(repositoryFile("docs/running-pages.md"));
  const cwd = project({
    "contrast-setup.js": setup,
    "vitest.config.js": `
      import { playwright } from "@vitest/browser-playwright";
      import { contrastCommand } from "huelint/testing";
      export default {
        define: { INK: JSON.stringify(process.env.INK) },
        test: {
          setupFiles: ["contrast-setup.js"],
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            api: { host: "127.0.0.1" },
            provider: playwright(${JSON.stringify({ launchOptions })}),
            instances: [{ browser: "chromium" }],
            commands: { contrast: contrastCommand },
          },
        },
      };`,
    "note.test.js": `
      import { expect, test } from "vitest";
      test("planted", async () => {
        document.body.innerHTML = '<p style="color: ' + INK + '">Terms apply</p><p style="color: #bbb">Faint</p>';
        await expect(document.body.lastChild).not.toHaveContrast();
        await expect(document.body.firstChild).toHaveContrast();
      });`,
  });
  assert.match(await failureOnPlantedColor(cwd, ["vitest", "run"], "-t"), /"Terms apply"/);
});

test("the baseline takes the findings of every test, also from parallel workers", async () => {
  const colors = ["#999999", "#aaaaaa", "#bbbbbb", "#cccccc"];
  const suite = (color) => `
    // @vitest-environment jsdom
    import { toHaveContrast } from "huelint/testing";
    import { expect, test } from "vitest";
    expect.extend({ toHaveContrast });
    test.each(["#ffffff", "#eeeeee", "#dddddd"])("on %s", async (background) => {
      document.body.innerHTML = '<p style="color: ${color}; background: ' + background + '">Text</p>';
      await expect(document.body).toHaveContrast();
    });`;
  const cwd = project(Object.fromEntries(colors.map((color, index) => [`${index}.test.js`, suite(color)])));
  for (const env of [{ HUELINT_UPDATE_BASELINE: "1" }, {}]) {
    const { status, output } = await runTool(cwd, ["vitest", "run", "--maxWorkers=4"], env);
    assert.equal(status, 0, output);
  }
});

test("Jest, and its way into the baseline", async () => {
  const cwd = project({
    "package.json": JSON.stringify({
      jest: { testEnvironment: "jsdom", cacheDirectory: "<rootDir>/cache", watchman: false },
    }),
    "note.test.js": `
      const { toHaveContrast } = require("huelint/testing");
      expect.extend({ toHaveContrast });

      test("planted", async () => {
        document.body.innerHTML = "<style>.card { .note { color: " + process.env.INK + " } }</style>" +
          '<div class="card"><p class="note">Terms apply</p></div>';
        await expect(document.body).toHaveContrast();
      });
      test("negated", async () => {
        jest.useFakeTimers();
        document.body.innerHTML = '<p style="color: #bbbbbb">Faint</p>';
        await expect(document).not.toHaveContrast();
      });`,
  });
  await failureOnPlantedColor(cwd, ["jest"], "-t");

  const statusWith = async (env) => (await runTool(cwd, ["jest"], env)).status;
  assert.equal(await statusWith({ INK: FAINT, HUELINT_UPDATE_BASELINE: "1" }), 0);
  assert.doesNotMatch(fs.readFileSync(path.join(cwd, "huelint-baseline.json"), "utf8"), /#bbbbbb/);
  assert.equal(await statusWith({ INK: FAINT }), 0);
  assert.equal(await statusWith({ INK: "#aaaaaa" }), 1);
});

test("the matcher has types in each runner", async () => {
  const uses = `
    import { toHaveContrast } from "huelint/testing";
    expect.extend({ toHaveContrast });
    await expect(subject).not.toHaveContrast({ level: "aaa", nonText: true });
    // @ts-expect-error There is no such level.
    await expect(subject).toHaveContrast({ level: "a" });`;
  const cwd = project({
    "playwright.ts": `import { expect, type Page } from "@playwright/test"; declare const subject: Page; ${uses}`,
    "vitest.ts": `import { expect } from "vitest"; const subject = document.body; ${uses}`,
    "jest.ts": `/// <reference types="jest" />\nconst subject = document.body; ${uses}`,
    "globals.ts": `import { expect } from "@jest/globals"; const subject = document.body; ${uses}`,
  });
  for (const file of ["playwright.ts", "vitest.ts", "jest.ts", "globals.ts"]) {
    const { status, output } = await runTool(cwd, [
      "tsc",
      "--noEmit",
      "--strict",
      "--skipLibCheck",
      "--module",
      "nodenext",
      file,
    ]);
    assert.equal(status, 0, output);
  }
});
