// Runs a page's `console` blocks.
import fs from "node:fs";
import path from "node:path";
import { pathWithBinary, REPOSITORY, run, scratchFolder, writeFiles } from "../support.js";
import { blocks, captures } from "./pages.js";

const NPM_QUIETLY = { npm_config_loglevel: "silent", npm_config_audit: "false", npm_config_fund: "false" };

/** A shell in a scratch folder that holds a copy of `fixtures`, with `huelint` on its path. */
class Terminal {
  folder = scratchFolder();
  #env = { ...process.env, ...NPM_QUIETLY, PATH: pathWithBinary(), NO_COLOR: "1" };
  #status = 0;

  constructor() {
    const filter = (file) => path.basename(file) !== "node_modules";
    fs.cpSync(path.join(REPOSITORY, "fixtures"), path.join(this.folder, "fixtures"), { recursive: true, filter });
  }

  /** What the command prints, with both streams in the order in which it writes to them. */
  run(command) {
    if (command === "echo $?") return `${this.#status}\n`;
    if (command.startsWith("cd ")) {
      this.folder = fs.realpathSync(path.resolve(this.folder, command.slice("cd ".length)));
      return "";
    }
    const options = { cwd: this.folder, env: this.#env, timeout: 120_000 };
    const { status, stdout } = run(["bash", "-c", `exec 2>&1; ${command}`], options);
    this.#status = status;
    if (status !== 0 && !command.includes("huelint")) {
      throw new Error(`\`${command}\` ended with status ${status}: ${stdout}`);
    }
    const lines = stdout.split("\n");
    if (lines.at(-1) === "") lines.pop();
    return lines.map((line) => `${line.trimEnd()}\n`).join("");
  }
}

/** The page, with the output that its commands give now. */
export function replayed(markdown) {
  const terminal = new Terminal();
  let page = "";
  let copied = 0;
  for (const block of blocks(markdown)) {
    if (block.language === "console") {
      page += markdown.slice(copied, block.start);
      for (const command of captures(block.text, /^\$ (.*)$/gm)) page += `$ ${command}\n${terminal.run(command)}`;
      copied = block.end;
    } else if (block.file) {
      writeFiles(terminal.folder, { [block.file]: block.text });
    }
  }
  return page + markdown.slice(copied);
}
