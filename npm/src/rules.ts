/** The rules of `huelint check`. */
export const RULES = [
  "contrast",
  "token-contrast",
  "non-text-contrast",
  "invalid-color",
  "syntax",
  "missing-stylesheet",
  "unchecked",
  "limit",
];
