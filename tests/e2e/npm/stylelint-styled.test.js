import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import stylelint from "stylelint";
import { covered, project, run } from "./support.js";

const CONFIG = { extends: ["huelint/stylelint-config"], customSyntax: "postcss-styled-syntax" };

/** Each gray fails on the card's white, which only the script tells. */
const CARD = `import styled, { css } from "styled-components";
const paper = "#ffffff"; // 🎨
const Box = styled.div\`
  background: \${paper};
  padding: \${(props) => props.gap}px;
\`;
const Hint = styled.p\`
  color: #999999;
  \${(props) => props.wide && "width: 100%;"}
\`;
const Tag = styled.span\`
  color: #111111;
  \${(props) => props.quiet && css\`
    color: #aaaaaa !important;
  \`}
\`;
export const Card = () => <Box gap={4}><Hint>Optional</Hint><Tag quiet>New</Tag></Box>;
`;

async function lint(code, options = {}) {
  const at = project({ "Card.jsx": code });
  const { results } = await stylelint.lint({ files: at("Card.jsx"), config: CONFIG, configBasedir: at(), ...options });
  return { ...results[0], text: readFileSync(at("Card.jsx"), "utf8"), at };
}

test("valid styled literals give no findings", async () => {
  assert.deepEqual((await lint(CARD.replace(/#999999|#aaaaaa/g, "#333333"))).warnings, []);
});

test("a failure is reported once, on its color, also in a literal within a literal", async () => {
  for (const code of [CARD, `\ufeff${CARD.replaceAll("\n", "\r\n")}`]) {
    const { warnings } = await lint(code);
    assert.deepEqual(
      warnings.map((warning) => [warning.rule, warning.severity, covered(code, warning)]),
      [
        ["huelint/contrast", "error", "#999999"],
        ["huelint/contrast", "error", "#aaaaaa"],
      ],
    );
    assert.match(warnings[0].text, /2\.84/);
  }
});

test("a color from a constant is reported in the literal that gives its background", async () => {
  const code = `import styled from "styled-components";
const ink = "#999999";
const Hint = styled.p\`color: \${ink}; background: #ffffff;\`;
export const Card = () => <Hint>Optional</Hint>;`;
  const { warnings, text } = await lint(code, { fix: true });
  assert.deepEqual(
    warnings.map(({ line }) => line),
    [3],
  );
  assert.equal(text, code);
});

test("--fix and an editor's fix make the edits of the command", async () => {
  const { at, warnings } = await lint(CARD, { computeEditInfo: true });
  run("huelint", ["check", "--fix"], { cwd: at() });
  const expected = readFileSync(at("Card.jsx"), "utf8");
  assert.notEqual(expected, CARD);

  const fixed = await lint(CARD, { fix: true });
  assert.deepEqual([fixed.text, fixed.warnings], [expected, []]);
  const { range, text } = warnings[0].fix;
  assert.equal(CARD.slice(0, range[0]) + text + CARD.slice(range[1]), expected);
});

test("a stylelint-disable comment keeps its color", async () => {
  const code = CARD.replace("#999999;", "#999999; /* stylelint-disable-line huelint/contrast */");
  const { text, warnings } = await lint(code, { fix: true });
  assert.deepEqual(warnings, []);
  assert.match(text, /#999999/);
  assert.doesNotMatch(text, /#aaaaaa/);
});
