import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { build } from "huelint";
import { MIX, MIXED, positionOf, project, run } from "./support.js";

// The color spans lines and shrinks, and the emoji takes two UTF-16 units, so whatever follows them moves.
const MAIN = `.first {
  color: mix(
    in srgb, #204060, #6080a0
  ); top: 1px;
}
.second::after { content: "🎨é"; fill: hsv(195, 100%, 100%); left: 2px } .third { right: 3px }
`;

function huelintBuild(at, ...args) {
  const { status, stdout, stderr } = run("huelint", ["build", "--source-map", ...args], { cwd: at() });
  assert.equal(status, 0, stderr);
  return stdout;
}

/** Follows the comment in a stylesheet to its map, as a browser would. */
function readOutput(path, css = readFileSync(path, "utf8")) {
  const [[, link], ...others] = css.matchAll(/\/\*# sourceMappingURL=(\S+) \*\//g);
  assert.deepEqual(others, []);
  if (link.startsWith("data:")) {
    return {
      css,
      map: new TraceMap(Buffer.from(link.split("base64,")[1], "base64").toString(), pathToFileURL(path).href),
    };
  }
  const url = new URL(link, pathToFileURL(path));
  return { css, map: new TraceMap(readFileSync(url, "utf8"), url.href) };
}

function assertMaps({ css, map }, generated, file, original = generated) {
  const { source, line, column } = originalPositionFor(map, positionOf(css, generated));
  assert.deepEqual(
    { file: source && fileURLToPath(source), line, column },
    { file, ...positionOf(readFileSync(file, "utf8"), original) },
    `${generated} in ${css}`,
  );
}

for (const [name, text] of [
  ["LF", MAIN],
  ["CRLF", MAIN.replaceAll("\n", "\r\n")],
]) {
  test(`plain, ${name}: rules, declarations and rewritten colors map to their source`, () => {
    const at = project({ "src/main.css": text, "dist/.keep": "" });
    huelintBuild(at, "src/main.css", "-o", "dist/out.css");
    const output = readOutput(at("dist/out.css"));
    for (const kept of [".first", "top", ".second", "left", ".third"]) assertMaps(output, kept, at("src/main.css"));
    assertMaps(output, MIXED, at("src/main.css"), "mix(");
    assertMaps(output, "#00bfff", at("src/main.css"), "hsv(");
    assert.deepEqual(output.map.sourcesContent, [text]);
  });
}

test("on standard output the map is inline", () => {
  const at = project({ "main.css": MAIN });
  assertMaps(readOutput(at("out.css"), huelintBuild(at, "main.css")), ".third", at("main.css"));
});

test("--minify: rules map through both stages", () => {
  const at = project({ "src/main.css": MAIN.replace("🎨é", "x"), "dist/.keep": "" });
  huelintBuild(at, "src/main.css", "--minify", "-o", "dist/out.css");
  const output = readOutput(at("dist/out.css"));
  assert.ok(output.css.startsWith(`.first{color:${MIXED}`));
  for (const rule of [".first", ".second", ".third"]) assertMaps(output, rule, at("src/main.css"));
});

test("--minify: columns count UTF-16 units", () => {
  const at = project({ "main.css": `${MAIN}.fourth { bottom: 4px }\n` });
  huelintBuild(at, "main.css", "--minify", "-o", "out.css");
  for (const rule of [".third", ".fourth"]) assertMaps(readOutput(at("out.css")), rule, at("main.css"));
});

for (const flags of [["--bundle"], ["--bundle", "--minify"]]) {
  test(`${flags.join(" ")}: rules map to the file that they came from`, () => {
    const at = project({
      "src/main.css": `@import "parts/part.css";\n.own { color: ${MIX} } .last { top: 0 }\n`,
      "src/parts/part.css": MAIN.replace("🎨é", "x"),
      "dist/.keep": "",
    });
    huelintBuild(at, "src/main.css", ...flags, "-o", "dist/out.css");
    const output = readOutput(at("dist/out.css"));
    for (const rule of [".first", ".second", ".third"]) assertMaps(output, rule, at("src/parts/part.css"));
    for (const rule of [".own", ".last"]) assertMaps(output, rule, at("src/main.css"));
  });
}

for (const sassFlags of [[], ["--embed-source-map"], ["--style=compressed"]]) {
  for (const flags of [[], ["--minify"], ["--bundle"]]) {
    test(`${["sass", ...sassFlags].join(" ")}, then ${["build", ...flags].join(" ")}: the maps compose`, () => {
      const at = project({
        "scss/main.scss":
          '@use "part";\n// Dropped by Sass.\n\n.card {\n  color: hsv(195, 100%, 100%);\n  top: 1px;\n}\n\n.last { left: 2px }\n',
        "scss/_part.scss": "$gap: 4px;\n\n.part {\n  margin: $gap;\n}\n",
        "dist/deep/.keep": "",
      });
      assert.equal(run("sass", [...sassFlags, "scss/main.scss", "css/main.css"], { cwd: at() }).status, 0);
      huelintBuild(at, "css/main.css", ...flags, "-o", "dist/deep/out.css");
      const output = readOutput(at("dist/deep/out.css"));
      assert.match(output.css, /#00bfff/);
      assertMaps(output, ".part", at("scss/_part.scss"));
      for (const rule of [".card", ".last"]) assertMaps(output, rule, at("scss/main.scss"));
      if (flags.length === 0) assertMaps(output, "top", at("scss/main.scss"));
    });
  }
}

test("the API returns the map", async () => {
  const at = project({ "main.css": MAIN });
  const { code, map } = await build({ path: at("main.css"), sourceMap: true });
  assertMaps({ css: code, map: new TraceMap(map, pathToFileURL(at("main.css")).href) }, ".third", at("main.css"));
});
