import { inspect } from "node:util";

type Kind = "string" | "boolean" | "function" | "array of strings";
export type OptionKinds = Record<string, Kind>;

export const CONFIG_OPTIONS: OptionKinds = { config: "string", projectTools: "boolean" };

export const CONTRAST_OPTIONS: OptionKinds = { level: "string", nonText: "boolean" };

export const EVALUATION_OPTIONS: OptionKinds = {
  ...CONFIG_OPTIONS,
  to: "string",
  gamut: "string",
  mixSpace: "string",
  blendSpace: "string",
};

/** Rejects misspelt and mistyped options. The binary judges the values. */
export function validateOptions(caller: string, options: unknown, kinds: OptionKinds): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    throw new TypeError(`${caller}: expected an object of options, found ${inspect(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
    if (!kind) {
      throw new TypeError(
        `${caller}: unknown option ${inspect(name)}; the options are ${Object.keys(kinds).join(", ")}`,
      );
    }
    if (value !== undefined && !isKind(value, kind)) {
      throw new TypeError(`${caller}: option '${name}' must be of type ${kind}, found ${inspect(value)}`);
    }
  }
}

function isKind(value: unknown, kind: Kind): boolean {
  if (kind !== "array of strings") return typeof value === kind;
  return Array.isArray(value) && value.every((item) => typeof item === "string");
}
