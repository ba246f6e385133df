/** The files of `src/browser/script`, as a function body that returns a `PageScript`. `scripts/pack.js` writes it. */
export const PAGE_SCRIPT: string;
