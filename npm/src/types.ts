export type Level = "aa" | "aaa";
export type Notation = "hex" | "rgb" | "hsl" | "hwb" | "lab" | "lch" | "oklab" | "oklch";

export interface ConfigOptions {
  /** A settings file to use in place of the nearest `huelint.toml`. */
  config?: string;
}

/** How colors are computed and printed. Each overrides the setting of the same name. */
export interface EvaluationOptions extends ConfigOptions {
  /** Rewrite every constant color in this notation. */
  to?: Notation;
  /** How a color is brought into sRGB where the notation needs it. */
  gamut?: "perceptual" | "clip";
  /** The default space of `mix()`. */
  mixSpace?: string;
  /** The default space of `blend()`. */
  blendSpace?: "srgb" | "srgb-linear";
}

export interface Input {
  /** The file. It need not exist if `code` is given, but it locates the settings and the imports. */
  path: string;
  /** Text to use in place of the file's. */
  code?: string;
  /** Read the text as plain CSS, even if `path` names a page or a component. */
  css?: boolean;
}

export interface BuildOptions extends Input, EvaluationOptions {
  minify?: boolean;
  /** A browserslist query. */
  targets?: string;
  /** Inline `@import`s. */
  bundle?: boolean;
  sourceMap?: boolean;
}

export interface CheckSettings extends ConfigOptions {
  level?: Level;
  /** The stylesheets load together, in this order. */
  together?: boolean;
  /** Also list the pairs that pass and those that cannot be decided. */
  all?: boolean;
  /** Also return the fixes that are safe to apply, as `edits`. No file is written. */
  fix?: boolean;
}

export type CheckOptions = CheckSettings & (Input | { paths: string[] });

export interface ColorOptions extends EvaluationOptions {
  /** A background to measure the contrast on. */
  on?: string;
}

export interface Span {
  /** Offsets in bytes. */
  start: number;
  end: number;
  /** Offsets into a JavaScript string. */
  utf16Start: number;
  utf16End: number;
  /** From 1; columns count characters. */
  line: number;
  column: number;
}

export interface Place {
  /** An absolute path. */
  file: string;
  span: Span;
}

export interface Position {
  file: string;
  line: number;
  column: number;
}

/** Replaces `text.slice(start, end)`. */
export interface Edit {
  start: number;
  end: number;
  text: string;
}

export interface FileEdit extends Edit {
  file: string;
}

export interface Diagnostic extends Place {
  rule: string;
  severity: "error" | "warning" | "pass" | "undecided";
  message: string;
  help?: string;
  /** The help of a finding with a fix, without the place, which `fix` gives. */
  helpWithoutPlace?: string;
  /** What a warning rests on. */
  assumption?: string;
  /** Why a pair is undecided. */
  reason?: string;
  related?: (Place & { label: string })[];
  selector?: string;
  selectors?: string[];
  theme?: string;
  state?: string;
  /** The opaque colors as painted. */
  foreground?: string;
  background?: string;
  ratio?: number;
  required?: number;
  /** The smallest page that shows the failure. */
  witness?: { html: string; pseudo: string | null; media: Record<string, string | number> };
  /** The start tags that show the failure on a page. */
  elements?: Position[];
  fix?: Place & { text: string };
  /** The pair as painted after the fix. */
  suggestion?: { foreground: string; background: string; ratio: number };
  /** The place in the Sass or Less source. */
  original?: Position;
}

export interface BuildResult {
  /** Null if the input has errors. */
  code: string | null;
  /** A source map as JSON text, if one was asked for. */
  map: string | null;
  /** The color rewrites on the input text, in order. */
  edits: FileEdit[];
  diagnostics: Diagnostic[];
  /** The files that the result depends on. */
  dependencies: string[];
}

export interface CheckResult {
  version: 1;
  diagnostics: Diagnostic[];
  summary: { files: number; passed: number; failed: number; undecided: number };
  /** The files that the result depends on. */
  dependencies: string[];
  /** With `fix`. */
  edits?: FileEdit[];
}

export interface Color {
  input: string;
  /** Gamma-encoded, neither rounded nor clipped. */
  srgb: [number, number, number];
  alpha: number;
  hex: string;
  /** What `build` writes. */
  css: string;
  /** With `on`. The ratio is cut to two decimals; the verdicts use the uncut one. */
  contrast?: { background: string; ratio: number; aa: boolean; aaLarge: boolean; aaa: boolean; aaaLarge: boolean };
  error?: undefined;
}

export type ColorResult = Color | { input: string; error: string };
