// A check's result as the message of a failed assertion.
import { isAbsolute, relative } from "node:path";
import { isError, printable } from "../findings.js";
import type { CheckResult, Diagnostic, Position } from "../types.js";

/** An element of a running page. Its position is that of its JSX or Vue tag, if that is known. */
type PageElement = Position & { selector?: string; text?: string };

const MOST_FINDINGS = 20;
const MOST_ELEMENTS = 3;

export function failureMessage({ diagnostics, notes = [] }: CheckResult): string {
  const errors = diagnostics.filter(isError);
  const blocks = [
    `Expected enough contrast, but huelint found ${count(errors.length, "error")}:`,
    ...errors.slice(0, MOST_FINDINGS).map(describeError),
    ...more(errors.length - MOST_FINDINGS),
    ...notes.map(printable),
  ];
  return blocks.join("\n\n");
}

export function negatedMessage({ summary: { passed, undecided, baselined = 0 } }: CheckResult): string {
  const counts = `${count(passed, "pair")} passed, ${undecided} undecided, ${baselined} in the baseline`;
  return `Expected a contrast error, but huelint found none (${counts}).`;
}

function describeError(error: Diagnostic): string {
  const { message, help, file, span, kindred = [] } = error;
  const elements: PageElement[] = [error, ...kindred].flatMap(({ elements = [] }) => elements);
  const details = [
    ...elements.slice(0, MOST_ELEMENTS).map(describeElement),
    ...more(elements.length - MOST_ELEMENTS),
    ...(hasLines(file) ? [`set at ${place({ file, ...span })}`] : []),
    ...(help ? [help] : []),
  ];
  return [message, ...details.map((line) => `  ${line}`)].map(printable).join("\n");
}

function describeElement(element: PageElement): string {
  const { selector, text, file } = element;
  return [text && JSON.stringify(text), selector && `in ${selector}`, isAbsolute(file) && `at ${place(element)}`]
    .filter(Boolean)
    .join(" ");
}

/** A line of a rendered page is one that nobody can open. */
function hasLines(file: string): boolean {
  return isAbsolute(file) || /\.css(?:$|\?)/.test(file);
}

function place({ file, line, column }: Position): string {
  return `${isAbsolute(file) ? relative(".", file) : file}:${line}:${column}`;
}

function more(number: number): string[] {
  return number > 0 ? [`and ${number} more`] : [];
}

function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}
