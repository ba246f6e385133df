// Paths are relative to the repository root, where `npm run lint` starts ESLint.
import js from '@eslint/js';
import globals from 'globals';

const markupSinks = ['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'setHTMLUnsafe']
  .map((property) => ({ property, message: 'Text from checked files must stay text.' }));

export default [
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' }, languageOptions: { globals: globals.browser } },
  // The page's script is joined from parts, which name what they share in `global` and `exported` comments.
  { files: ['src/**'], languageOptions: { sourceType: 'script', parserOptions: { ecmaFeatures: { impliedStrict: true } } } },
  { files: ['src/**'], rules: { 'no-restricted-properties': ['error', ...markupSinks] } },
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
];
