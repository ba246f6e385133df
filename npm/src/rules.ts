// Made from src/rules/ by `HUELINT_UPDATE=1 cargo test --lib rules`.

/** The rules of `huelint check`. */
export const RULES = [
  "contrast",
  "non-text-contrast",
  "forced-colors",
  "link-contrast",
  "token-contrast",
  "invalid-color",
  "syntax",
  "missing-stylesheet",
  "unused-disable",
  "unchecked",
  "limit",
];
