export type Level = "aa" | "aaa";
export type Notation = "hex" | "rgb" | "hsl" | "hwb" | "lab" | "lch" | "oklab" | "oklch";

export interface ConfigOptions {
  /** A settings file to use in place of the nearest `huelint.toml`. */
  config?: string;
  /** `false` never runs the project's own Less, Sass or Tailwind, and so none of its code. */
  projectTools?: boolean;
}

/** What contrast is required. */
export interface ContrastOptions {
  level?: Level;
  /** `true` also checks field boundaries, focus indicators and icons. Otherwise `huelint.toml` decides. */
  nonText?: boolean;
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
  /** Text to use in place of the file's, in the language that `path` names. */
  code?: string;
  /** Read the text as plain CSS, even if `path` names another language. */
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

export interface CheckSettings extends ConfigOptions, ContrastOptions {
  /** The stylesheets load together, in this order. */
  together?: boolean;
  /** Also list the pairs that pass and those that cannot be decided. */
  all?: boolean;
  /** Also return the fixes for errors, as `edits`, which are safe when all are applied. No file is written. */
  fix?: boolean;
  /** With `fix`: also the fixes that rest on an assumption. */
  unsafeFixes?: boolean;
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

/** A start tag. The other fields are given for a running page. */
export interface ElementPosition extends Position {
  url?: string;
  /** Finds the element in that page. */
  selector?: string;
  /** An excerpt of its text. */
  text?: string;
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
  /** The names of those assumptions, for `huelint explain`. */
  assumptionKeys?: string[];
  /** Why a pair is undecided. */
  reason?: string;
  /** The name of that reason, for `huelint explain`. */
  reasonKey?: string;
  related?: (Place & { label: string })[];
  selector?: string;
  selectors?: string[];
  /** For `token-contrast`: the custom properties of the text and of its background. */
  tokens?: string[];
  theme?: string;
  state?: string;
  /** The props and conditions of components that show the failure. */
  branch?: string;
  /** The opaque colors as painted. */
  foreground?: string;
  background?: string;
  /** The name in the source through which each color comes: `--x`, `{a.b}`, `$x`, `@x` or a utility class. */
  foregroundToken?: string;
  backgroundToken?: string;
  ratio?: number;
  required?: number;
  /** The smallest page that shows the failure. */
  witness?: { html: string; pseudo: string | null; media: Record<string, string | number> };
  /** The start tags that show the failure on a page. */
  elements?: ElementPosition[];
  /** The other pairs that fail through the same token, on the same assumption. */
  kindred?: Diagnostic[];
  /** A suggestion for this pair alone. Only `edits` are tested against the other pairs. */
  fix?: Place & {
    text: string;
    /** The token whose value the fix changes. */
    token?: string;
  };
  /** The pair as painted after the fix. */
  suggestion?: { foreground: string; background: string; ratio: number };
  /** For CSS with a source map, the place in what it was compiled from. */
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

export interface Summary {
  files: number;
  /** The running pages that were checked. */
  pages?: number;
  /** Pairs of text and background, by verdict. */
  passed: number;
  failed: number;
  undecided: number;
  /** The findings that the baseline holds back. */
  baselined?: number;
  /** The failing pairs that are made wholly in packages or excluded files, and are not reported. */
  foreign?: number;
  /** How many files that may hold styles or markup were not read, by extension or by a name such as `theme.json`. */
  unread: Record<string, number>;
  /** The themes that were tried besides the default one. */
  themes?: string[];
  /** How many tags were not judged, by the package that makes their CSS at run time. */
  runTimeKits?: Record<string, number>;
}

export interface CheckResult {
  version: 1;
  diagnostics: Diagnostic[];
  summary: Summary;
  /** What the counts leave out, as sentences to show with them. */
  notes?: string[];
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
