import type { Failure } from "./find-binary";

/** A button on a notification, and the VS Code command that it runs. */
export interface Remedy {
  title: string;
  command: string;
  argument?: string;
}

/** Why the server is not running, and what the user can do about it. */
export interface Advice {
  message: string;
  remedies: Remedy[];
}

const retry: Remedy = { title: "Try Again", command: "huelint.restart" };
const showLog: Remedy = { title: "Show Log", command: "huelint.showLog" };
const manageTrust: Remedy = { title: "Manage Trust", command: "workbench.trust.manage" };
const openSetting: Remedy = {
  title: "Open Setting",
  command: "workbench.action.openSettings",
  argument: "huelint.path",
};

export function lookupAdvice(failure: Failure): Advice {
  switch (failure.kind) {
    case "missing":
      return {
        message:
          'The huelint binary was not found in node_modules or on PATH. Install it with "cargo install --locked --path ." ' +
          "in a checkout of huelint, or add huelint's npm package to this project, or set huelint.path.",
        remedies: [retry, openSetting],
      };
    case "bad-setting":
      return {
        message:
          `huelint.path is ${quote(failure.setting)}, which is not an executable file. ` +
          "Correct it, or clear it to search node_modules and PATH.",
        remedies: [openSetting, retry],
      };
    case "untrusted":
      return {
        message:
          `huelint did not start, because ${quote(failure.path)} comes from a workspace that is not trusted. ` +
          "Trust the workspace, or install huelint outside it.",
        remedies: [manageTrust],
      };
  }
}

export function startAdvice(path: string): Advice {
  return {
    message: `${quote(path)} did not start as a language server. Check that it is huelint, built for this system.`,
    remedies: [showLog, openSetting, retry],
  };
}

/** Notifications turn `[text](target)` into a link, so a zero-width space keeps such a path plain text. */
function quote(path: string): string {
  return `"${path.replaceAll("](", "]\u200b(")}"`;
}
