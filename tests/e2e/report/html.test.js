// `huelint check --format html`, from the binary to the browser.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { launchChromium, scratchFolder } from "../support.js";
import { axeViolations, open } from "./browser.js";
import { MIXED, pageOf } from "./findings.js";
import { PROJECT, check } from "./huelint.js";

const browser = await launchChromium();
after(() => browser.close());

const reportOn = (folder, ...args) => check(folder, "--format", "html", ...args).stdout;

function assertPassesHuelint(markup) {
  // By its title, huelint knows a report and skips it.
  const page = markup.replace(/<title>.*?<\/title>/, "<title>Page</title>");
  const { status, stdout } = check(
    scratchFolder({ "report.html": page }),
    "report.html",
    "--non-text",
    "--deny-warnings",
    "--format",
    "json",
  );
  assert.equal(status, 0, stdout);
  assert.ok(JSON.parse(stdout).summary.passed > 0, "no text was judged");
}

test("the page lists what the JSON report lists, and loads nothing", async () => {
  const { diagnostics } = JSON.parse(check(PROJECT, "--all", "--format", "json").stdout);
  const { page, mishaps } = await open(browser, reportOn(PROJECT));
  for (const [name, severity] of [
    ["Errors", "error"],
    ["Undecided", "undecided"],
    ["Passing", "pass"],
  ]) {
    await page.getByRole("radio", { name }).check();
    const expected = diagnostics
      .filter((found) => found.severity === severity)
      .map(({ message }) =>
        message.replaceAll("`", "").replace(/ \((theme|state) .*\)$|; (theme|state) .*(?=\)$)/, ""),
      );
    assert.ok(expected.length > 0, `the sample project has no ${severity}`);
    assert.deepEqual((await page.locator(".title + p").allTextContents()).sort(), expected.sort());
  }
  assert.deepEqual(mishaps, []);
});

// On white, #777 is 4.47 and #767676 is the lightest grey that reaches 4.5.
test("a failure comes with its excerpt and its fix", async () => {
  const { page } = await open(
    browser,
    reportOn(scratchFolder({ "a.css": ".a { color: #777; background: #fff }" }), "a.css"),
  );
  assert.deepEqual(await page.locator("figcaption code").allTextContents(), [
    "#777777 on #ffffff",
    "#767676 on #ffffff",
  ]);
  assert.equal(await page.locator("pre").textContent(), ".a { color: #777; background: #fff }");
  assert.match(await page.locator("mark").textContent(), /#777/);
});

test("notes, tokens and kindred pairs reach the page", async () => {
  const css = `:root { --brand: #6cb2eb; --brand-foreground: #fff; --muted: #999 }
    .a { color: var(--muted) } .b { color: var(--muted); font-size: 40px }`;
  const { page } = await open(browser, reportOn(scratchFolder({ "a.css": css, "b.styl": "" })));
  assert.match(await page.locator("#notes").textContent(), /1 \.styl/);
  assert.deepEqual(await page.locator("h3").allTextContents(), ["--brand-foreground on --brand", ".a"]);
  assert.equal(await page.getByText("1 other failing pair").count(), 1);
  assert.doesNotMatch(await page.locator("#cards").textContent(), /assuming that|`/);
});

test("a passing pair of tokens has their names too, and a boundary is drawn as shapes", async () => {
  const css = `:root { --brand: #036; --brand-foreground: #fff }
    body { background: #fff } input { background: #fff; border: 1px solid #ccc }`;
  const { page } = await open(browser, reportOn(scratchFolder({ "a.css": css }), "--non-text"));
  assert.equal(await page.getByRole("heading", { name: "--brand-foreground on --brand" }).count(), 1);
  assert.equal(await page.getByRole("img", { name: "Sample shapes, #cccccc on #ffffff" }).count(), 1);
});

test("tokens reach the palette and the fix, one theme at a time", async () => {
  const css = `:root { --muted: #777; --paper: #fff } [data-theme=dark] { --muted: #ccc; --paper: #000 }
    .a { color: var(--muted); background: var(--paper) }`;
  const { page } = await open(browser, reportOn(scratchFolder({ "a.css": css })));
  const headers = async () => (await page.locator("#grid th").allTextContents()).slice(1);
  assert.equal(await page.locator("#headline").textContent(), "1 error");
  assert.match(await page.locator(".fix p").textContent(), /^Change --muted to #767676 at a\.css:1:/);
  await page.getByRole("tab", { name: "Palette" }).click();
  assert.deepEqual(await headers(), ["--muted #777777", "--paper #ffffff"]);
  await page.getByRole("combobox", { name: "Theme" }).selectOption("[data-theme=dark]");
  assert.deepEqual(await headers(), ["--muted #cccccc", "--paper #000000"]);
});

test("a warning states its assumption once, and an undecided pair has help", async () => {
  const css = ".a { color: #999 } .hero { color: #fff; background: url(harbor.jpg) }";
  const { page } = await open(browser, reportOn(scratchFolder({ "a.css": css })));
  const cardText = (verdict) => page.locator(`.card[data-verdict=${verdict}]`).textContent();
  assert.match(await cardText("warning"), /Assumption: .* lies on the page background/);
  assert.doesNotMatch(await cardText("warning"), /assuming that/);
  assert.match(await cardText("undecided"), /Help: \S/);
});

test("the level reaches the page", async () => {
  const { page } = await open(browser, reportOn(PROJECT, "--level", "aaa"));
  assert.match(await page.locator("#scope").textContent(), /against WCAG AAA\./);
});

test("markup and template markers in a stylesheet stay text", async () => {
  const text = "</script><!--<b class=stray>/*DATA*//*SCRIPT*//*STYLE*/";
  const folder = scratchFolder({ "a&b.css": `[title="${text}"] { color: #777; background: #fff }` });
  const { page, mishaps } = await open(browser, reportOn(folder, "a&b.css"));
  assert.ok((await page.locator("h3").textContent()).includes(text));
  assert.match(await page.locator(".place").textContent(), /^a&b\.css:1:/);
  assert.equal(await page.locator(".stray").count(), 0);
  assert.deepEqual(mishaps, []);
});

test("the report passes axe-core in light and dark", async () => {
  for (const colorScheme of ["light", "dark"]) {
    const { page } = await open(browser, reportOn(PROJECT), { colorScheme });
    assert.deepEqual(await axeViolations(page), [], colorScheme);
  }
});

test("the report passes huelint as written", () => assertPassesHuelint(reportOn(PROJECT)));

test("the report passes huelint as the script draws it", async () => {
  for (const hash of ["", "#view=palette"]) {
    const { page } = await open(browser, pageOf(MIXED), { hash });
    assertPassesHuelint(await page.content());
  }
});
