// The page's behavior, on made-up findings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { axeViolations } from "./browser.js";
import { MIXED, manyPairs, manyThemes, pair } from "./findings.js";
import { cardOf, choose, focused, gridText, press, show, titles } from "./viewer.js";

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
