// Notes where each tag of a Vue template is, so that a finding on the running page can name it.
//
// The place goes into `ref_key`. Vue reserves that prop: it never renders it or passes it to a component, and reads it
// only beside a `ref`.
import { readFileSync } from "node:fs";
import type { Plugin } from "vite";

/** The parts of the template compiler's API that are used. */
interface TemplateNode {
  type: number;
  tagType?: number;
  props?: { type: number; name: string; arg?: { content?: string }; [field: string]: unknown }[];
  loc: { start: { line: number; column: number } };
}

interface TransformContext {
  filename: string;
  root: { source: string };
  ssr?: boolean;
  inSSR?: boolean;
}

interface VueApi {
  options?: { template?: { compilerOptions?: { nodeTransforms?: unknown[] } } };
}

const [ELEMENT, TEXT, ATTRIBUTE] = [1, 2, 6];
/** Of `tagType`: elements and components, but neither `<slot>` nor `<template>`. */
const RENDERED_TAGS = [0, 1];

/** Adds a step to the template compiler of Vite's Vue plugin, if the project has that. */
export function markVueTags(plugins: readonly Plugin[]): void {
  const api = plugins.find(({ name }) => name === "vite:vue")?.api as VueApi | undefined;
  if (!api?.options) return;
  const { template } = api.options;
  const nodeTransforms = [...(template?.compilerOptions?.nodeTransforms ?? []), markTag];
  api.options = {
    ...api.options,
    template: { ...template, compilerOptions: { ...template?.compilerOptions, nodeTransforms } },
  };
}

function markTag({ type, tagType = -1, props, loc }: TemplateNode, context: TransformContext): void {
  // The compilers for the server and for Vapor would write the prop into the page.
  if (context.ssr !== false || context.inSSR !== false) return;
  if (type !== ELEMENT || !props || !RENDERED_TAGS.includes(tagType) || !countsFromFile(context)) return;
  if (props.some(({ name, arg }) => name === "ref" || name === "ref_key" || arg?.content === "ref")) return;
  const content = `huelint:${loc.start.line}:${loc.start.column}:${context.filename}`;
  props.push({ type: ATTRIBUTE, name: "ref_key", nameLoc: loc, value: { type: TEXT, content, loc }, loc });
}

const isFileText = new WeakMap<object, boolean>();

/** Whether the lines are those of a file of the user's. They are not for Pug, or for text that a plugin has changed. */
function countsFromFile({ filename, root }: TransformContext): boolean {
  if (!isFileText.has(root))
    isFileText.set(root, !filename.includes("/node_modules/") && readText(filename) === root.source);
  return isFileText.get(root) === true;
}

function readText(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch {
    return undefined;
  }
}
