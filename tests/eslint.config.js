// The one ESLint configuration for all JavaScript and TypeScript in the repository.
import path from "node:path";
import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const PAGE_SCRIPTS = "src/{report/html,browser}/script/*.js";

const markupSinks = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe"].map((property) => ({
  property,
  message: "Text from checked files must stay text.",
}));

const configs = defineConfig(
  { ignores: ["**/dist", "**/target"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "prefer-const": ["error", { ignoreReadBeforeAssign: true }] } },
  { ignores: [PAGE_SCRIPTS], languageOptions: { globals: globals.node } },
  {
    // Each script is joined from parts, which name what they share in `global` and `exported` comments.
    files: [PAGE_SCRIPTS],
    languageOptions: {
      globals: globals.browser,
      sourceType: "script",
      parserOptions: { ecmaFeatures: { impliedStrict: true } },
    },
    rules: { "no-restricted-properties": ["error", ...markupSinks] },
  },
  {
    // These tests hand functions to a browser.
    files: [
      "tests/e2e/{live,report,styles}/*.js",
      "tests/e2e/npm/vite-dev.test.js",
      "tests/benches/src/axe-crawl.js",
      "tests/e2e/frameworks/in-page.js",
    ],
    languageOptions: { globals: globals.browser },
  },
  { files: ["**/*.ts"], extends: [typescript.configs.recommended] },
  {
    files: ["npm/src/**/*.ts"],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ["editors/vscode/{src,scripts}/**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
);

// The patterns count from the repository's root, wherever ESLint starts.
export default configs.map((config) => ({ ...config, basePath: path.dirname(import.meta.dirname) }));
