// `huelint build` must not change how the pages in pages/ look.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import { launchChromium } from "../support.js";
import { BUILDS } from "./builds.js";
import { compare } from "./compare.js";

const PAGES = path.join(import.meta.dirname, "pages");
const browser = await launchChromium();
after(() => browser.close());

for (const page of fs.readdirSync(PAGES).filter((name) => name.endsWith(".html"))) {
  test(`${page} looks the same after every build`, async () => {
    const found = Object.entries(await compare(browser, PAGES, page, BUILDS));
    assert.deepEqual(
      found.flatMap(([build, lines]) => lines.map((line) => `${build}, ${line}`)),
      [],
    );
  });
}

/** @param {string} from @param {string} to @returns {import('./builds.js').Build} */
const replacing = (from, to) => (file) => {
  const text = fs.readFileSync(file, "utf8");
  assert.ok(text.includes(from), `${file} lacks ${from}`);
  return text.replace(from, to);
};

test("the comparison sees a small change, and overlooks a new spelling", async () => {
  const found = await compare(browser, PAGES, "colors.html", {
    channel: replacing("#336699", "#33669b"),
    dark: replacing("light-dark(#111111, #eeeeee)", "#111111"),
    narrow: (file) => `${fs.readFileSync(file)} @media (width < 700px) { p { margin-inline: 1px } }`,
    generated: replacing('content: "New"', "content: none"),
    spelling: replacing("#336699", "color(srgb 0.2 0.4 0.6)"),
  });
  assert.match(
    found.channel.join("\n"),
    /^light: p\.plain .*: rgb\(51, 102, 153\) became rgb\(51, 102, 155\) in color\b/m,
  );
  assert.deepEqual([...new Set(found.dark.map((line) => line.split(":")[0]))], ["dark"]);
  assert.match(found.narrow.join("\n"), /^dark: .* 0px became 1px in margin-left/m);
  assert.match(found.generated.join("\n"), /::after is gone/);
  assert.deepEqual(found.spelling, []);
});
