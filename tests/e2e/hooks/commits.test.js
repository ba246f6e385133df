// What a developer sees at `git commit`, under each hook runner.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withLefthook, withLintStaged, withPreCommit } from "./runners.js";

// #777 on white is 4.478:1, just short of AA.
const FAILING = ".note { color: #777777; background: #ffffff }\n";
const PASSING = FAILING.replace("#777777", "#333333");
const FAILING_AAA = FAILING.replace("#777777", "#666666");
const USES_TOKEN = ".note { color: var(--text); background: #ffffff }\n";

const tokens = (color) => `:root { --text: ${color} }\n`;

const RUNNERS = { "pre-commit": withPreCommit, lefthook: withLefthook, "lint-staged": withLintStaged };

function testEachRunner(name, steps) {
  for (const [runner, setUp] of Object.entries(RUNNERS)) test(`${runner}: ${name}`, () => steps(setUp()));
}

function assertBlocked({ status, output }, ...texts) {
  assert.notEqual(status, 0, output);
  for (const text of texts) assert.ok(output.includes(text), `no ${text} in ${output}`);
}

function assertCommitted({ status, output }) {
  assert.equal(status, 0, output);
}

testEachRunner("a failing pair blocks the commit until it is fixed", (repository) => {
  const name = "styles/my notes.css";
  assertBlocked(repository.commit({ [name]: FAILING }), name, "4.47");
  assert.equal(repository.read(name), FAILING);
  assertCommitted(repository.commit({ [name]: PASSING }));
});

testEachRunner("a token change is blocked by the failure that it causes elsewhere", (repository) => {
  assertCommitted(repository.commit({ "tokens.css": tokens("#333333"), "parts/note.css": USES_TOKEN }));
  assertBlocked(repository.commit({ "tokens.css": tokens("#777777") }), "parts/note.css", "4.47");
  assertCommitted(repository.commit({ "tokens.css": tokens("#444444") }));
});

testEachRunner("a stylesheet change is blocked by the page that links it", (repository) => {
  const page =
    '<!doctype html><link rel="stylesheet" href="site.css"><div class="box"><p class="note">Text</p></div>\n';
  const sheet = (background) => `.box { background: ${background} }\n.note { color: #333333 }\n`;
  assertCommitted(repository.commit({ "index.html": page, "site.css": sheet("#ffffff") }));
  assertBlocked(repository.commit({ "site.css": sheet("#444444") }), "#444444");
});

testEachRunner("excludes hold for named files", (repository) => {
  assertCommitted(repository.commit({ "huelint.toml": 'exclude = ["vendor"]\n', "own.css": PASSING }));
  assertCommitted(repository.commit({ "vendor/kit.css": FAILING }));
  assertBlocked(repository.commit({ "own.css": FAILING }), "own.css");
});

testEachRunner("an old failure in an unrelated file blocks nothing", (repository) => {
  assertCommitted(repository.commit({ "old.css": FAILING }, "--no-verify"));
  assertCommitted(repository.commit({ "new.css": PASSING.replace("note", "new"), "notes.txt": FAILING }));
});

testEachRunner("a change of settings alone checks the project", (repository) => {
  assertCommitted(repository.commit({ "a.css": FAILING_AAA }));
  assertBlocked(repository.commit({ "huelint.toml": 'level = "aaa"\n' }), "a.css", "5.74");
  assertCommitted(repository.commit({ "huelint.toml": 'level = "aa"\n' }));
});

testEachRunner("deleting a stylesheet alone checks the project", (repository) => {
  const files = {
    "a.css": `@import "base.css";\n@import "theme/dark.css";\n${USES_TOKEN}`,
    "base.css": tokens("#777777"),
    "theme/dark.css": tokens("#333333"),
    "unused.css": "a { top: 0 }\n",
  };
  assertCommitted(repository.commit(files));
  repository.mustRun("git", "rm", "unused.css");
  assertCommitted(repository.run("git", "commit", "--message", "Delete"));
  repository.mustRun("git", "rm", "theme/dark.css");
  assertBlocked(repository.run("git", "commit", "--message", "Delete"), "a.css", "4.47");
});

testEachRunner("every kind of source is checked", (repository) => {
  const markup = '<p style="color: #777777; background: #ffffff">Text</p>';
  const files = {
    "a.pcss": FAILING,
    "b.scss": FAILING,
    "c.sass": ".note\n  color: #777777\n  background: #ffffff\n",
    "d.xhtml": markup,
    "e.html.j2": markup,
    "f.php": markup,
    "g.tsx": 'export const A = () => <p style={{ color: "#777777", background: "#ffffff" }}>Text</p>;',
  };
  for (const [name, text] of Object.entries(files)) {
    assertBlocked(repository.commit({ [name]: text }), name, "4.47");
    repository.mustRun("git", "rm", "--force", name);
  }
});

testEachRunner("files without styles block nothing", (repository) => {
  const files = { "sum.ts": "export const sum = (a: number) => a + 1;\n", "nginx.conf.j2": "server { {{ name }} }\n" };
  assertCommitted(repository.commit(files));
});

testEachRunner("what is staged is judged", (repository) => {
  repository.write({ "a.css": FAILING });
  repository.mustRun("git", "add", "a.css");
  repository.write({ "a.css": PASSING });
  assertBlocked(repository.run("git", "commit", "--message", "Change"), "4.47");
});

testEachRunner("an untracked file neither blocks nor saves a commit", (repository) => {
  assertCommitted(repository.commit({ "tokens.css": tokens("#333333") }));
  repository.write({ "draft.css": USES_TOKEN });
  assertCommitted(repository.commit({ "tokens.css": tokens("#777777") }));
  repository.write({ "forgotten.css": tokens("#333333") });
  const sheet = `@import "tokens.css";\n@import "forgotten.css";\n${USES_TOKEN}`;
  assertBlocked(repository.commit({ "a.css": sheet }), "4.47");
});

testEachRunner("a token is followed into packages with their own settings", (repository) => {
  const files = {
    "packages/tokens/tokens.css": tokens("#333333"),
    "apps/web/huelint.toml": "",
    "apps/web/a.css": `@import "../../packages/tokens/tokens.css";\n${USES_TOKEN}`,
  };
  assertCommitted(repository.commit(files));
  assertBlocked(repository.commit({ "packages/tokens/tokens.css": tokens("#777777") }), "apps/web/a.css", "4.47");
});

testEachRunner("deleting the last stylesheet and odd names block nothing", (repository) => {
  assertCommitted(repository.commit({ "-x.css": PASSING }));
  repository.mustRun("git", "rm", "--", "-x.css");
  assertCommitted(repository.run("git", "commit", "--message", "Delete"));
});

testEachRunner("a baseline survives a rename, and its deletion is noticed", (repository) => {
  repository.write({ "huelint.toml": "", "old.css": FAILING });
  repository.mustRun("huelint", "check", "--update-baseline");
  repository.mustRun("git", "add", ".");
  repository.mustRun("git", "commit", "--message", "Adopt");
  repository.mustRun("git", "mv", "old.css", "new.css");
  assertCommitted(repository.run("git", "commit", "--message", "Rename"));
  repository.mustRun("git", "rm", "huelint-baseline.json");
  assertBlocked(repository.run("git", "commit", "--message", "Delete"), "new.css", "4.47");
});

/** Makes two branches that fail together, and leaves the first checked out. `ours` and `theirs` are more files for each. */
function makeClashingBranches(repository, { ours = {}, theirs = {} } = {}) {
  assertCommitted(repository.commit({ "tokens.css": tokens("#333333") }));
  repository.mustRun("git", "switch", "--create", "other");
  assertCommitted(repository.commit({ "a.css": USES_TOKEN, ...theirs }));
  repository.mustRun("git", "switch", "-");
  assertCommitted(repository.commit({ "tokens.css": tokens("#777777"), ...ours }));
}

testEachRunner("a merge of two passing branches is checked", (repository) => {
  makeClashingBranches(repository);
  assertBlocked(repository.run("git", "merge", "--no-edit", "other"), "a.css", "4.47");
});

testEachRunner("a merge with a conflict elsewhere is checked", (repository) => {
  makeClashingBranches(repository, { ours: { "notes.txt": "ours\n" }, theirs: { "notes.txt": "theirs\n" } });
  assertBlocked(repository.run("git", "merge", "--no-edit", "other"), "CONFLICT");
  assertBlocked(repository.commit({ "notes.txt": "both\n" }), "a.css", "4.47");
});

testEachRunner("a warning is shown though the commit passes", (repository) => {
  const result = repository.commit({ "a.css": ".note { color: #777777 }\n" });
  assertCommitted(result);
  assert.match(result.output, /warning\[contrast\]/);
});

test("pre-commit honors its own filter", () => {
  const repository = withPreCommit();
  const config = `exclude: ^legacy/\n${repository.read(".pre-commit-config.yaml")}`;
  assertCommitted(repository.commit({ ".pre-commit-config.yaml": config }));
  assertCommitted(repository.commit({ "legacy/a.css": FAILING }));
});

test("the project hook checks settings and no other change", () => {
  const repository = withPreCommit({ hook: "huelint-project" });
  assertCommitted(repository.commit({ "a.css": FAILING }));
  assertBlocked(repository.commit({ "huelint.toml": "" }), "a.css", "4.47");
});

test("the fix hook leaves an untracked draft alone", () => {
  const repository = withPreCommit({ hook: "huelint-fix" });
  const draft = ".draft { color: #777777; background: var(--fill) }\n";
  repository.write({ "draft.css": draft });
  assertCommitted(repository.commit({ "tokens.css": ":root { --fill: #ffffff }\n" }));
  assert.equal(repository.read("draft.css"), draft);
});

for (const name of ["a.html", "a.htm", "A.vue", "A.svelte", "A.astro"]) {
  test(`pre-commit takes pages and components: ${name}`, () => {
    const markup = `<p class="note">Text</p>\n<style>${FAILING}</style>\n`;
    assertBlocked(withPreCommit().commit({ [name]: markup }), name, "4.47");
  });
}

test("pre-commit takes a language in place of a system hook", () => {
  assertBlocked(withPreCommit({ byLanguage: true }).commit({ "a.css": FAILING }), "4.47");
});

test("pre-commit passes on args", () => {
  assertBlocked(withPreCommit({ args: "[--level, aaa]" }).commit({ "a.css": FAILING_AAA }), "5.74");
});

test("the fix hook fixes the file and stops for review", () => {
  const repository = withPreCommit({ hook: "huelint-fix" });
  assertBlocked(repository.commit({ "a.css": FAILING }), "files were modified");
  // The lightest gray that reaches 4.5:1 on white.
  const fixed = FAILING.replace("#777777", "#767676");
  assert.equal(repository.read("a.css"), fixed);
  assertCommitted(repository.commit({ "a.css": fixed }));
});
