// The page's behavior, on made-up findings.
import assert from "node:assert/strict";
import { after, afterEach, test } from "node:test";
import { launchChromium } from "../support.js";
import { axeViolations, open } from "./browser.js";
import { MIXED, manyPairs, manyThemes, pageOf, pair } from "./findings.js";

const browser = await launchChromium();
const opened = [];
after(() => browser.close());
afterEach(async () => {
  for (const { page, mishaps } of opened.splice(0)) {
    await page.close();
    assert.deepEqual(mishaps, []);
  }
});

async function show(findings, { level, notes, summary, ...options } = {}) {
  opened.push(await open(browser, pageOf(findings, level, notes, summary), options));
  return opened.at(-1).page;
}

const titles = (page) => page.getByRole("heading", { level: 3 }).allTextContents();
const cardOf = (page, title) => page.locator(".card", { has: page.getByRole("heading", { name: title, exact: true }) });
const choose = (page, name, option) => page.getByRole("combobox", { name }).selectOption(option);
const focused = (page) => page.evaluate(() => document.activeElement.textContent);
const press = async (page, ...keys) => {
  for (const key of keys) await page.keyboard.press(key);
};
const gridText = (page) =>
  page
    .locator("#grid tbody tr")
    .evaluateAll((rows) =>
      rows.map((row) => [...row.querySelectorAll("th, .reading")].map((cell) => cell.textContent)),
    );

test("a failure is drawn as text beside its fix", async () => {
  const card = cardOf(await show(MIXED), ".note");
  const painted = await card
    .locator(".specimen")
    .evaluateAll((specimens) =>
      specimens.map((specimen) =>
        ["text", "rect"].map((shape) => getComputedStyle(specimen.querySelector(shape)).fill),
      ),
    );
  assert.deepEqual(painted, [
    ["rgb(119, 119, 119)", "rgb(255, 255, 255)"],
    ["rgb(118, 118, 118)", "rgb(255, 255, 255)"],
  ]);
  assert.deepEqual(await card.locator(".reading b").allTextContents(), ["4.47:1", "4.54:1"]);
  assert.equal(await card.locator(".place").textContent(), "app.css:10:3, compiled from app.scss:40:5");
  assert.equal(await card.locator("mark").textContent(), "#777777");
  assert.equal(await card.locator(".fix p").textContent(), "Write #767676 at tokens.css:3:12");
});

test("cards carry theme, state, size, help, assumption and reason", async () => {
  const page = await show(MIXED);
  assert.deepEqual(await cardOf(page, ".link:hover").locator(".tag, .note").allTextContents(), [
    "Theme dark",
    "State :hover",
    "Help: lighten the text",
  ]);
  assert.match(await cardOf(page, ".title").textContent(), /Assumption: the page is white.*Large text/);
  assert.match(
    await cardOf(page, ".hero").textContent(),
    /Reason: background image.*Help: check the running page.*Colors not known/,
  );
  assert.equal(await cardOf(page, "invalid-color").locator(".samples").count(), 0);
});

test("a reason that the message gives is not repeated", async () => {
  const page = await show([{ ...MIXED[5], message: "cannot judge this text (background image)" }]);
  assert.deepEqual(await page.locator(".note").allTextContents(), ["Help: check the running page"]);
});

test("notes stand under the summary, with their code set as code", async () => {
  const notes = (
    await show(MIXED, { notes: ["Not read: 2 .styl. List them under `exclude`.", "A lone ` stays."] })
  ).locator("#notes");
  assert.deepEqual(await notes.locator("li").allTextContents(), [
    "Not read: 2 .styl. List them under exclude.",
    "A lone ` stays.",
  ]);
  assert.deepEqual(await notes.locator("code").allTextContents(), ["exclude"]);
  assert.deepEqual(await axeViolations(notes.page()), []);
  assert.ok(await (await show(MIXED)).locator("#notes").isHidden());
});

test("a pair of tokens is titled by their names, and states its assumption once", async () => {
  const assumption = "`--on-brand` is the text color for `--brand`";
  const token = (severity, more) =>
    pair(severity, ":root", "#777777", "#ffffff", 4.47, { rule: "token-contrast", ...more });
  const page = await show([
    token("error", { tokens: ["--ink", "--paper"] }),
    token("warning", {
      tokens: ["--on-brand", "--brand"],
      assumption,
    }),
  ]);
  assert.deepEqual(await titles(page), ["--ink on --paper", "--on-brand on --brand"]);
  const text = await cardOf(page, "--on-brand on --brand").textContent();
  assert.equal(text.split("is the text color for").length, 2);
  assert.doesNotMatch(text, /`/);
});

test("kindred pairs count as one finding, are listed once, and found by the filters and the palette", async () => {
  const other = pair("warning", ".aside", "#999999", "#eeeeee", 2.45, { theme: "sepia" });
  const related = [{ file: other.file, span: other.span, label: other.message }];
  const page = await show([MIXED[0], { ...MIXED[3], kindred: [other], related }]);
  assert.equal(await page.locator("#headline").textContent(), "1 warning");
  assert.equal(await page.getByRole("radio", { name: "Warnings 1" }).count(), 1);
  assert.deepEqual(await page.locator("summary").allTextContents(), ["1 other failing pair"]);
  await page.locator("summary").click();
  assert.equal(await page.locator("details li").textContent(), ".aside at app.css:1:3: contrast is 2.45:1");
  await choose(page, "Theme", "sepia");
  await page.getByRole("searchbox").fill(".aside");
  await page.getByRole("tab", { name: "Palette" }).click();
  await page.getByRole("button", { name: /#999999 on #eeeeee/ }).click();
  assert.deepEqual(await titles(page), [".title"]);
});

test("a fix names the token to change, on its card and among the changes", async () => {
  const fix = { ...MIXED[1].fix, token: "--gray-500" };
  const page = await show([{ ...MIXED[1], fix }]);
  assert.equal(await page.locator(".fix p").textContent(), "Change --gray-500 to #767676 at tokens.css:3:12");
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.equal(await page.locator("#change-rows .token").textContent(), "--gray-500");
  const compiled = await show([{ ...MIXED[1], fix: { ...fix, file: "app.css" } }]);
  assert.match(await compiled.locator(".fix p").textContent(), /^In the source, change --gray-500 to #767676/);
});

test("a fix that points an alias at another token says so", async () => {
  const page = await show([{ ...MIXED[1], fix: { ...MIXED[1].fix, token: "--caption", text: "--gray-600" } }]);
  assert.equal(await page.locator(".fix p").textContent(), "Make --caption use --gray-600 at tokens.css:3:12");
});

test("a card's message keeps its tokens, and leaves the theme and state to the tags", async () => {
  const page = await show([{ ...MIXED[2], message: "too low (--link on --page; theme dark; state :hover)" }]);
  assert.equal(await page.locator(".title + p").textContent(), "too low (--link on --page)");
});

test("a fix in generated CSS sends the reader to its source", async () => {
  const page = await show([{ ...MIXED[1], fix: { ...MIXED[1].fix, file: "app.css" } }]);
  assert.equal(await page.locator(".fix p").textContent(), "Change the source to give #767676 at app.css:3:12");
});

test("a long list of elements is cut, and says so", async () => {
  const card = cardOf(await show(MIXED), ".note");
  await card.getByText("130 elements").click();
  await card.getByText("and 30 more").waitFor();
  assert.equal(await card.getByText(/^index\.html:/).count(), 100);
});

test("the fix can be copied", async () => {
  const page = await show(MIXED, { permissions: ["clipboard-read", "clipboard-write"] });
  await page.getByRole("button", { name: "Copy #767676" }).click();
  await page.getByRole("button", { name: "Copied" }).waitFor();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), "#767676");
});

test("without a clipboard the fix is selected", async () => {
  const page = await show(MIXED);
  await page.evaluate(() => Object.defineProperty(navigator, "clipboard", { value: undefined }));
  await page.getByRole("button", { name: "Copy #767676" }).click();
  assert.equal(await page.evaluate(() => String(getSelection())), "#767676");
});

test("the headline never calls an unfinished check a pass", async () => {
  const limit = { rule: "limit", severity: "error", message: "file too large", file: "app.css" };
  const cases = [
    [MIXED, "aa", "3 errors and 1 warning"],
    [[MIXED[0]], "aaa", "No contrast failures at WCAG AAA"],
    [[MIXED[0], limit], "aa", "1 error"],
    [[MIXED[5]], "aa", "No color pair could be judged"],
    [[], "aa", "No color pair could be judged"],
  ];
  for (const [findings, level, expected] of cases) {
    assert.equal(await (await show(findings, { level })).locator("#headline").textContent(), expected);
  }
});

test("the summary names files, running pages and what the baseline suppresses", async () => {
  const cases = [
    [{ files: 3 }, /^3 files checked against WCAG AA\./],
    [{ files: 0, pages: 1 }, /^1 page checked/],
    [{ files: 1, pages: 2, baselined: 4 }, /^1 file and 2 pages checked.*The baseline suppresses 4 findings\.$/],
  ];
  for (const [summary, expected] of cases) {
    assert.match(await (await show(MIXED, { summary })).locator("#scope").textContent(), expected);
  }
});

test("the summary lists the themes that were tried, also one without findings", async () => {
  const themes = (await show(MIXED, { summary: { files: 1, themes: ["dark", ".sepia"] } })).locator("#themes-tried");
  await themes.getByText("2 themes tried besides the default").click();
  await themes.getByText(".sepia").waitFor();
});

test("findings come worst first, or in source order", async () => {
  const page = await show(MIXED);
  assert.deepEqual(await titles(page), ["invalid-color", ".link:hover", ".note", ".title", ".hero", ".body", ".panel"]);
  await choose(page, "Order", "Source order");
  assert.deepEqual(await titles(page), [".body", ".link:hover", ".note", ".hero", ".panel", ".title", "invalid-color"]);
});

test("filters combine, and the counts follow", async () => {
  const page = await show(MIXED);
  await choose(page, "Theme", "dark");
  assert.deepEqual(await titles(page), [".link:hover", ".panel"]);
  await page.getByRole("radio", { name: "Passing 1" }).check();
  assert.deepEqual(await titles(page), [".panel"]);
  await choose(page, "File", "print.css");
  assert.equal(await page.locator("#findings-status").textContent(), "Nothing matches these filters");
  await page.getByRole("button", { name: "Clear filters" }).click();
  assert.equal((await titles(page)).length, MIXED.length);
});

test("the file filter finds a pair by its tokens, its source and its pages", async () => {
  const page = await show(MIXED);
  for (const file of ["tokens.css", "app.scss", "index.html"]) {
    await choose(page, "File", file);
    assert.deepEqual(await titles(page), [".note"], file);
  }
});

test("search covers selectors, colors and reasons", async () => {
  const page = await show(MIXED);
  for (const [query, expected] of [
    [".hint", ".note"],
    ["#0000FF", ".link:hover"],
    [" background image", ".hero"],
  ]) {
    await page.getByRole("searchbox").fill(query);
    assert.deepEqual(await titles(page), [expected], query);
  }
});

test("a view survives a reload, and a stale address shows everything", async () => {
  const page = await show(MIXED);
  await page.getByRole("searchbox").fill("#000000");
  await page.getByRole("radio", { name: "Errors" }).check();
  await page.reload();
  assert.deepEqual(await titles(page), [".link:hover"]);
  const stale = await show(MIXED, { hash: "#file=gone.css&verdict=toString&order=x&page=99&view=x" });
  assert.equal((await titles(stale)).length, MIXED.length);
});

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

test("a boundary is drawn as shapes, and stays out of the grid of text colors", async () => {
  const page = await show([
    MIXED[0],
    pair("error", "input", "#cccccc", "#ffffff", 1.6, { rule: "non-text-contrast", required: 3 }),
  ]);
  const card = cardOf(page, "input");
  assert.equal(await card.getByRole("img", { name: "Sample shapes, #cccccc on #ffffff" }).locator("text").count(), 0);
  assert.match(await card.textContent(), /Rule non-text-contrast.*needs 3:1/);
  assert.match(await page.locator("#scope").textContent(), /icons need 3:1/);
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.deepEqual(await gridText(page), [["#ffffff", "21.00 Pass"]]);
});

test("a link stands beside the text around it, which is no background in the grid", async () => {
  const page = await show([
    MIXED[0],
    pair("error", "a", "#0645ad", "#222222", 1.86, { rule: "link-contrast", required: 3 }),
  ]);
  assert.equal(await page.getByRole("img", { name: "Link color #0645ad beside text color #222222" }).count(), 1);
  assert.match(await page.locator("#scope").textContent(), /3:1 with the text around it/);
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.deepEqual(await gridText(page), [["#ffffff", "21.00 Pass"]]);
});

test("the keyboard alone goes from a filter through the palette to a finding, and back", async () => {
  const page = await show(MIXED.map((finding) => ({ ...finding, theme: undefined })));
  await press(page, "Tab", "Tab", "ArrowRight");
  assert.deepEqual(await titles(page), ["invalid-color", ".link:hover", ".note"]);
  await press(page, "Tab", "Tab", "Tab", "Tab", "ArrowRight");
  assert.equal(await focused(page), "Palette");
  await press(page, "Tab", "Tab", "Tab", "ArrowLeft", "ArrowDown");
  assert.match(await focused(page), /#0000ff on #000000/);
  await press(page, "End", "ArrowUp", "Shift+Tab", "Tab");
  assert.match(await focused(page), /#777777 on #ffffff/);
  await press(page, "Enter");
  assert.deepEqual(await titles(page), [".note"]);
  assert.equal(await focused(page), "1 finding for #777777 on #ffffff");
  await page.goBack();
  await page.getByRole("grid").waitFor();
});

test("5,000 pairs keep the document small, and all stay within reach", async () => {
  const page = await show(manyPairs(5000));
  const elements = () => page.locator("*").count();
  assert.ok((await elements()) < 3000);
  await page.getByRole("button", { name: "Next" }).click();
  assert.equal(await focused(page), "41–80 of 5,000 findings");
  await choose(page, "Page", "125");
  assert.equal((await titles(page)).at(-1), ".item-4999");
  assert.ok(await page.getByRole("button", { name: "Next" }).isDisabled());
  await page.getByRole("searchbox").fill(".item-4321");
  assert.deepEqual(await titles(page), [".item-4321"]);
  await page.getByRole("searchbox").fill("");
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.match(await page.locator("#palette-status").textContent(), /^12 most used of 5,000 text colors/);
  assert.ok((await elements()) < 5000);
});

test("markup in any field stays text", async () => {
  const text = '</script><b class="stray">"&amp;<!--';
  const place = { file: text, span: { line: 1, column: 1 } };
  const page = await show([
    pair("error", text, "#777777", "#ffffff", 4.47, {
      ...place,
      message: text,
      theme: text,
      state: text,
      assumption: text,
      selectors: [text, text],
      foregroundToken: text,
      backgroundToken: text,
      suggestion: MIXED[1].suggestion,
      fix: { ...place, text, token: text },
      related: [{ ...place, label: text }],
      excerpt: { before: text, text, after: text },
    }),
  ]);
  for (const summary of await page.locator("summary").all()) await summary.click();
  await page.locator("details li").nth(2).waitFor();
  assert.equal(await page.locator(".stray").count(), 0);
  assert.deepEqual(await titles(page), [text]);
  assert.equal(await page.locator("pre").textContent(), text.repeat(3));
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.deepEqual(await page.locator(".token").allInnerTexts(), [text, text, text]);
  assert.equal(await page.locator(".stray").count(), 0);
});

test("nothing scrolls sideways at 320 pixels, even with long names", async () => {
  const long = "x".repeat(400);
  const findings = [...MIXED, pair("error", long, "#777777", "#ffffff", 4.47, { file: long, theme: long })];
  for (const hash of ["", "#view=palette"]) {
    const page = await show(findings, { hash, viewport: { width: 320, height: 640 } });
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320, hash);
  }
});

test("the appearance follows the system until one is chosen", async () => {
  const page = await show(MIXED, { colorScheme: "dark" });
  const isDark = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/)[0] < 128);
  assert.ok(await isDark());
  await choose(page, "Appearance", "Light");
  assert.ok(!(await isDark()));
});

test("without scripts there is a note and no dead control", async () => {
  const page = await show(MIXED, { javaScriptEnabled: false });
  assert.match(await page.locator(".notice").innerText(), /needs JavaScript/);
  assert.equal(await page.locator(":is(button, input, select):visible").count(), 0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe-core finds nothing in ${colorScheme}`, async () => {
    const views = [
      [MIXED, ""],
      [MIXED, "#view=palette"],
      [manyThemes(26), "#view=palette"],
      [manyPairs(45), "#page=2&query=item"],
      [[], ""],
      [[], "#view=palette"],
    ];
    for (const [findings, hash] of views) {
      const page = await show(findings, { colorScheme, hash });
      for (const summary of await page.locator("summary").all()) await summary.click();
      assert.deepEqual(await axeViolations(page), [], hash);
    }
  });
}
