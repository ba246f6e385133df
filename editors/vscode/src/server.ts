import { homedir } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { commands, window, workspace, type LogOutputChannel } from "vscode";
import type { LanguageClient } from "vscode-languageclient/node";
import { lookupAdvice, startAdvice, type Advice } from "./advice";
import { createClient } from "./client";
import { findBinary, type Lookup } from "./find-binary";
import { readVersion } from "./version";

/** Keeps one `huelint lsp` running, from the binary that the settings and the workspace call for. */
export class Server {
  private client: LanguageClient | undefined;
  private lastLookup: Lookup | undefined;
  private queue = Promise.resolve();

  constructor(private readonly log: LogOutputChannel) {}

  restart(): Promise<void> {
    return this.enqueue(() => this.replace(lookUp()));
  }

  /** Restarts only if the search now ends differently, so a notification is not repeated either. */
  refresh(): Promise<void> {
    return this.enqueue(async () => {
      const lookup = lookUp();
      if (JSON.stringify(lookup) !== JSON.stringify(this.lastLookup)) await this.replace(lookup);
    });
  }

  stop(): Promise<void> {
    return this.enqueue(() => this.stopClient());
  }

  /** A client cannot be stopped while it starts, so changes take turns. */
  private enqueue(change: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(change).catch((error: unknown) => {
      this.log.error(String(error));
    });
    return this.queue;
  }

  private async replace(lookup: Lookup): Promise<void> {
    await this.stopClient();
    this.lastLookup = lookup;
    if (lookup.kind !== "found") {
      void this.advise(lookupAdvice(lookup));
      return;
    }

    try {
      // Given a wrong program, the client would start it five times and show an error for each.
      const version = await readVersion(lookup.path);
      this.log.info(`Starting ${version}: ${lookup.path} (from ${lookup.origin})`);
      this.client = createClient(lookup.path, workspace.isTrusted, this.log);
      // A start that never ends must not hold up the restart that cures it.
      await Promise.race([this.client.start(), sleep(20_000, undefined, { ref: false })]);
    } catch (error) {
      this.log.error(String(error));
      void this.advise(startAdvice(lookup.path));
    }
  }

  private async stopClient(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    // This fails if the server has died or hangs, which must not keep the next one from starting.
    await client?.dispose().catch((error: unknown) => {
      this.log.warn(String(error));
    });
  }

  private async advise({ message, remedies }: Advice): Promise<void> {
    this.log.warn(message);
    const remedy = await window.showWarningMessage(message, ...remedies);
    if (remedy) await commands.executeCommand(remedy.command, remedy.argument);
  }
}

function lookUp(): Lookup {
  const setting = workspace.getConfiguration("huelint").get("path") ?? "";
  return findBinary({
    // settings.json can hold any type, and a wrong one is reported like a wrong path.
    setting: typeof setting === "string" ? setting : JSON.stringify(setting),
    workspaceFolders: (workspace.workspaceFolders ?? [])
      .filter(({ uri }) => uri.scheme === "file")
      .map(({ uri }) => uri.fsPath),
    trusted: workspace.isTrusted,
    searchPath: process.env.PATH ?? "",
    home: homedir(),
    platform: { os: process.platform, arch: process.arch },
  });
}
