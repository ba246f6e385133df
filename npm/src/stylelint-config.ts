import type { Config } from "stylelint";
import { RULES } from "./rules.js";
import plugins from "./stylelint.js";

/** Turns on every rule, so that `huelint.toml` decides what is reported. */
const config: Config = {
  plugins,
  rules: {
    ...Object.fromEntries(RULES.map((name) => [`huelint/${name}`, true])),
    "huelint/non-text-contrast": [true, { nonText: false }],
  },
};

export { config as default, config as "module.exports" };
