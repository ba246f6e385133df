import assert from "node:assert/strict";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { test } from "node:test";
import { FAILING, MIX, MIXED, project, run } from "./support.js";

function nextProject(options, files) {
  return project({
    "package.json": '{ "private": true }',
    // The packages are installed above the project.
    "next.config.mjs": `export default { turbopack: { root: ${JSON.stringify(import.meta.dirname)} } };`,
    "postcss.config.mjs": `export default { plugins: { "huelint/postcss": ${JSON.stringify(options)} } };`,
    "app/layout.js": `import "./global.css";
      import "./notes.scss";
      export default function Layout({ children }) { return <html><body>{children}</body></html>; }`,
    "app/page.js": `import styles from "./page.module.css";
      export default function Page() { return <p className={styles.card}>Text</p>; }`,
    "app/global.css": ":root { --brand: #204060 }",
    "app/notes.scss": "",
    "app/page.module.css": ".card { fill: mix(in srgb, var(--brand), #6080a0) }",
    ...files,
  });
}

function build(at) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: "1" };
  const { status, stdout, stderr } = run("next", ["build", "--turbopack"], { cwd: at(), env });
  return { status, output: stdout + stderr };
}

function cssOf(at) {
  const names = readdirSync(at(".next/static"), { recursive: true }).filter((name) => name.endsWith(".css"));
  return names.map((name) => readFileSync(at(`.next/static/${name}`), "utf8")).join("\n");
}

test("Turbopack ships evaluated colors and shows findings, and a second build sees a new theme", () => {
  const silenced = ".hint {\n  // huelint-disable-next-line\n  color: #999999;\n  background: #fff;\n}\n";
  const at = nextProject({}, { "app/notes.scss": `${silenced}${FAILING}i { stroke: ${MIX.replace("mix", "Mix")} }` });
  const { status, output } = build(at);
  assert.equal(status, 0, output);
  assert.match(output, /notes\.scss:7:10: .*4\.47/);
  assert.doesNotMatch(output, /#999999/);
  assert.match(cssOf(at), new RegExp(`_card\\{fill:${MIXED}`));
  assert.match(cssOf(at), new RegExp(`stroke:${MIXED}`));

  writeFileSync(at("app/dark.css"), ".dark { --brand: #ffffff }");
  assert.equal(build(at).status, 0);
  assert.match(cssOf(at), /color-mix\(in srgb, ?var\(--brand\)/);
});

test("a CSS module may use a function of a themed variable, though Next wants a local class in each selector", () => {
  const at = nextProject(
    {},
    {
      "app/global.css": ":root { --brand: #000000 } .dark { --brand: #ffffff }",
      "app/page.module.css": ".card { fill: readable(var(--brand)) }",
    },
  );
  const { status, output } = build(at);
  assert.equal(status, 0, output);
  const [, name] = /_card\{fill:var\((--[\w-]+)\)/.exec(cssOf(at));
  assert.match(cssOf(at), new RegExp(`:root[^{]*\\{${name}:#fff\\b`));
  assert.match(cssOf(at), new RegExp(`\\.dark[^{]*\\{${name}:#000\\b`));
});

test("failOnError fails a Turbopack build", () => {
  const { status, output } = build(nextProject({ failOnError: true }, { "app/global.css": FAILING }));
  assert.equal(status, 1, output);
  assert.match(output, /global\.css:2:10: .*4\.47/);
});
