// Starts code-server on the loopback address, with the packaged extension and a profile of its own.

import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { writeFiles } from "../../../tests/e2e/support.js";

const settings = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.tips.enabled": false,
  "security.workspace.trust.startupPrompt": "never",
  "extensions.ignoreRecommendations": true,
  "telemetry.telemetryLevel": "off",
  "chat.commandCenter.enabled": false,
  "files.autoSave": "off",
  "editor.minimap.enabled": false,
  "editor.scrollBeyondLastLine": false,
  "editor.fontSize": 15,
};

export async function startCodeServer({ home, searchPath, trustEverything }) {
  const entry = join(process.env.CODE_SERVER_DIR ?? "", "node_modules/code-server/out/node/entry.js");
  if (!existsSync(entry)) throw new Error("Set CODE_SERVER_DIR to the folder that e2e/install-code-server.sh filled.");

  writeFiles(home, {
    "profile/User/settings.json": JSON.stringify(settings),
    // Extensions get their PATH from a login shell, and /etc/profile resets it.
    ".profile": `export PATH="${searchPath}"\n`,
  });
  const command = [entry, "--user-data-dir", join(home, "profile")];
  // An empty gallery keeps the editor from asking a marketplace about extensions.
  const env = { HOME: home, SHELL: "/bin/sh", PATH: searchPath, EXTENSIONS_GALLERY: "{}" };
  execFileSync(process.execPath, [...command, "--install-extension", resolve(import.meta.dirname, "../huelint.vsix")], { env });

  const flags = ["--bind-addr=127.0.0.1:0", "--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
  if (trustEverything) flags.push("--disable-workspace-trust");
  // A process group of its own, so that the extension hosts end with it.
  const server = spawn(process.execPath, [...command, ...flags], { env, detached: true, stdio: ["ignore", "pipe", "ignore"] });
  const exited = once(server, "exit");

  const url = await new Promise((found, fail) => {
    createInterface(server.stdout).on("line", (line) => {
      const address = /listening on (http:\S+)/.exec(line);
      if (address) found(address[1]);
    });
    exited.then(() => fail(new Error("code-server ended before it listened")));
  });

  return {
    url,
    async stop() {
      process.kill(-server.pid, "SIGKILL");
      await exited;
    },
  };
}
