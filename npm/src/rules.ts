// Made from src/rules/ by `HUELINT_UPDATE=1 cargo test --lib rules`.

/** The rules of `huelint check`. */
export const RULES = [
  "contrast",
  "non-text-contrast",
  "token-contrast",
  "invalid-color",
  "syntax",
  "missing-stylesheet",
  "unchecked",
  "limit",
];
