// Compiled against the installed package by package.test.js.
import * as esbuild from "esbuild";
import { defineConfig as defineEslintConfig } from "eslint/config";
import { build, check, color, type Diagnostic } from "huelint";
import esbuildPlugin from "huelint/esbuild";
import eslintPlugin from "huelint/eslint";
import { resolver, visitor } from "huelint/lightningcss";
import postcssPlugin from "huelint/postcss";
import stylelintConfig from "huelint/stylelint-config";
import vitePlugin from "huelint/vite";
import { bundleAsync, composeVisitors } from "lightningcss";
import postcss from "postcss";
import stylelint from "stylelint";
import { defineConfig } from "vite";

export const findings: Diagnostic[] = (await check({ paths: ["."], level: "aaa" })).diagnostics;
export const unread: Record<string, number> = (await check({ path: "a.less", projectTools: false })).summary.unread;
export const css: string | null = (await build({ path: "a.css", to: "oklch" })).code;
const red = await color("red");
export const hex: string = red.error === undefined ? red.hex : red.error;

postcss([postcssPlugin({ check: false, failOnError: true })]);
await esbuild.build({ plugins: [esbuildPlugin({ level: "aaa" })] });
await bundleAsync({ filename: "a.css", resolver: resolver(), visitor: composeVisitors([visitor(), { Url() {} }]) });
defineConfig({ plugins: [vitePlugin({ failOnError: false })] });
defineEslintConfig([eslintPlugin.configs.recommended, { plugins: { huelint: eslintPlugin } }]);
await stylelint.lint({ code: "", config: stylelintConfig });

// @ts-expect-error There is no such level.
await check({ paths: ["."], level: "a" });
// @ts-expect-error The path is required.
await build({ code: "" });
// @ts-expect-error The overlay is Vite's.
postcssPlugin({ overlay: true });
