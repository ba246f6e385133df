// Usage: node tests/e2e/manual/rewrite.js [PAGE...]
// Rewrites the output in the `console` blocks of the named pages, or of all.
import fs from "node:fs";
import path from "node:path";
import { REPOSITORY } from "../support.js";
import { PAGES } from "./pages.js";
import { replayed } from "./replay.js";

const named = process.argv.slice(2);
const files = named.length > 0 ? named : PAGES.map((page) => path.join(REPOSITORY, page));
for (const file of files) fs.writeFileSync(file, replayed(fs.readFileSync(file, "utf8")));
