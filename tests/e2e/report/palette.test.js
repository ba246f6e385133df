// The page's palette, on made-up findings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { MIXED, manyThemes, pair } from "./findings.js";
import { choose, gridText, show, titles } from "./viewer.js";

// Black on white is 21, and #777 4.47 on white and 4.68 on black, by the WCAG 2 formula.
test("the palette crosses every text color with every background", async () => {
  const findings = [MIXED[0], MIXED[1], { ...MIXED[4], theme: undefined }];
  assert.deepEqual(await gridText(await show(findings, { hash: "#view=palette" })), [
    ["#ffffff", "21.00 Pass", "4.47 Large", "1.00 Fail"],
    ["#000000", "1.00 Fail", "4.68 Pass", "21.00 Pass"],
  ]);
  const strict = await gridText(await show(findings, { hash: "#view=palette", level: "aaa" }));
  assert.deepEqual(
    strict.map((row) => row[2]),
    ["4.47 Fail", "4.68 Large"],
  );
});

test("the palette names a color by its token, and keeps apart two tokens of one value", async () => {
  const findings = [
    { ...MIXED[0], foregroundToken: "--ink", backgroundToken: "{color.paper}" },
    { ...MIXED[0], selector: ".heading", foregroundToken: "$heading", backgroundToken: "{color.paper}" },
    { ...MIXED[1], backgroundToken: "{color.paper}" },
  ];
  const page = await show(findings, { hash: "#view=palette" });
  assert.deepEqual((await page.locator("#grid th").allTextContents()).slice(1), [
    "--ink #000000",
    "$heading #000000",
    "#777777",
    "{color.paper} #ffffff",
  ]);
  await page.getByRole("button", { name: "$heading (#000000) on {color.paper} (#ffffff), 1 finding" }).click();
  assert.deepEqual(await titles(page), [".heading"]);
  await page.getByRole("button", { name: "Clear filters" }).click();
  await page.getByRole("searchbox").fill("--ink");
  assert.deepEqual(await titles(page), [".body"]);
});

test("a fixed color keeps its token only if the fix changes a token", async () => {
  for (const [token, expected] of [
    ["--gray-500", "--muted #767676"],
    [undefined, "#767676"],
  ]) {
    const finding = { ...MIXED[1], foregroundToken: "--muted", fix: { ...MIXED[1].fix, token } };
    const page = await show([finding], { hash: "#view=palette&colors=fixed" });
    assert.equal(await page.locator("#grid thead th").last().textContent(), expected);
  }
});

test("26 themes with long token names fit 390 pixels", async () => {
  const page = await show(manyThemes(26), { viewport: { width: 390, height: 844 } });
  const pageWidth = () => page.evaluate(() => document.documentElement.scrollWidth);
  assert.equal(await page.locator("#theme option").count(), 27);
  assert.equal(await pageWidth(), 390);
  await page.getByRole("tab", { name: "Palette" }).click();
  await choose(page, "Theme", "[data-accent-color=accent-24]");
  assert.equal(await page.locator("#grid td").count(), 1);
  assert.equal(await page.locator("#change-rows tr").count(), 1);
  assert.equal(await pageWidth(), 390);
  const header = await page.locator("#grid tbody th").boundingBox();
  assert.ok(header.width < 390 / 3, "the header of a row leaves no room for its cells");
  await page.locator("#grid button").click();
  assert.equal(await pageWidth(), 390);
});

test("the palette shows one theme at a time, and the list all of them", async () => {
  const page = await show([MIXED[0], MIXED[4]], { hash: "#view=palette" });
  assert.equal(await page.getByRole("combobox", { name: "Theme" }).inputValue(), "default");
  assert.ok(await page.locator("#all-themes").isDisabled());
  assert.deepEqual(await gridText(page), [["#ffffff", "21.00 Pass"]]);
  await page.getByRole("tab", { name: "Findings" }).click();
  assert.deepEqual(await titles(page), [".body", ".panel"]);
  await page.getByRole("tab", { name: "Palette" }).click();
  await choose(page, "Theme", "dark");
  assert.deepEqual(await gridText(page), [["#000000", "21.00 Pass"]]);
});

test("the palette opens on a theme that has colors to show", async () => {
  const page = await show([MIXED[0], MIXED[2]], { hash: "#view=palette&verdict=error" });
  assert.equal(await page.getByRole("combobox", { name: "Theme" }).inputValue(), "dark");
  assert.deepEqual(await gridText(page), [["#000000", "2.44 Fail"]]);
});

test("a kindred pair of another theme stays out of the palette", async () => {
  const page = await show([{ ...MIXED[3], kindred: [MIXED[2]] }], { hash: "#view=palette" });
  assert.deepEqual(await gridText(page), [["#ffffff", "2.84 Fail"]]);
});

test("a cell lists the findings of its own theme", async () => {
  const page = await show([MIXED[0], { ...MIXED[0], selector: ".paper", theme: "sepia" }], { hash: "#view=palette" });
  await page.getByRole("button", { name: /#000000 on #ffffff, 1 finding/ }).click();
  assert.deepEqual(await titles(page), [".body"]);
});

test("the same switches in another order are one theme", async () => {
  const page = await show([
    { ...MIXED[1], theme: ".dark, .mint" },
    { ...MIXED[2], theme: ".mint, .dark" },
  ]);
  assert.deepEqual(await page.locator("#theme option").allTextContents(), ["All themes", ".dark, .mint – 2 errors"]);
});

test("each theme is offered with the counts that its buttons then show", async () => {
  const page = await show(MIXED);
  assert.deepEqual(await page.locator("#theme option").allTextContents(), [
    "All themes",
    "default – 2 errors and 1 warning",
    "dark – 1 error",
  ]);
  await choose(page, "Theme", "default");
  assert.equal(await page.getByRole("radio", { name: /Errors 2|Warnings 1/ }).count(), 2);
  await choose(page, "Theme", "dark");
  assert.equal(await page.locator("#headline").textContent(), "3 errors and 1 warning (1 error in this theme)");
});

test("the palette shows its colors before and after the suggested fixes", async () => {
  // Alone, this pair would ask for less of the same token.
  const twin = {
    ...MIXED[1],
    selector: ".twin",
    required: 4.48,
    suggestion: { foreground: "#777776", background: "#ffffff", ratio: 4.48 },
  };
  const button = pair("error", ".button", "#ffffff", "#777777", 4.47, {
    suggestion: { foreground: "#ffffff", background: "#767676", ratio: 4.54 },
  });
  const page = await show([MIXED[1], twin, button], { hash: "#view=palette" });
  assert.deepEqual(
    await page
      .locator("#change-rows tr")
      .evaluateAll((rows) =>
        rows.map((row) =>
          [...row.querySelectorAll(".name, .place, .side > span")].map((part) => part.textContent.trim()),
        ),
      ),
    [
      [".note and 1 other pair", "tokens.css:3:12", "#777777", "4.47:1", "#767676", "4.54:1"],
      [".button", "app.css:1:3", "#777777", "4.47:1", "#767676", "4.54:1"],
    ],
  );
  assert.deepEqual(await gridText(page), [
    ["#ffffff", "4.47 Large", "1.00 Fail"],
    ["#777777", "1.00 Fail", "4.47 Large"],
  ]);
  await choose(page, "Colors", "With the suggested fixes");
  assert.deepEqual(await gridText(page), [
    ["#ffffff", "4.54 Pass", "1.00 Fail"],
    ["#767676", "1.00 Fail", "4.54 Pass"],
  ]);
  await page.getByRole("button", { name: /#767676 on #ffffff, 2 findings, worst: pass/ }).click();
  assert.deepEqual(await titles(page), [".note", ".twin"]);
  assert.ok(await (await show([MIXED[0]], { hash: "#view=palette" })).locator("#changes").isHidden());
});
