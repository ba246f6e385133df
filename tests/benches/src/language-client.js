// As much of a language client as it takes to edit a file and wait for its diagnostics.
import { spawn } from "node:child_process";
import { BINARY } from "./paths.js";

/**
 * @typedef {{uri: string, version?: number, diagnostics: {severity?: number}[]}} Published
 * @typedef {{id?: number | string, method?: string, params?: unknown, error?: {message: string}}} Message
 */

const PATIENCE_SECONDS = 30;

export class LanguageClient {
  #server;
  #unread = Buffer.alloc(0);
  #lastId = 0;
  /** @type {{accepts: (message: Message) => boolean, settle: (outcome: Message | Error) => void} | undefined} */
  #waiting;

  /** @param {string} cwd */
  constructor(cwd) {
    this.#server = spawn(BINARY, ["lsp"], { cwd, stdio: ["pipe", "pipe", "inherit"] });
    this.#server.stdout.on("data", (chunk) => this.#receive(chunk));
    this.#server.stdin.on("error", (error) => this.#waiting?.settle(error));
    this.#server.on("error", (error) => this.#waiting?.settle(error));
    this.#server.on("close", (status, signal) =>
      this.#waiting?.settle(new Error(`huelint lsp ended with ${signal ?? status}`)),
    );
  }

  /** @param {string} method @param {object} params */
  notify(method, params) {
    this.#send({ method, params });
  }

  /** @param {string} method @param {object} params */
  async request(method, params) {
    const id = ++this.#lastId;
    this.#send({ id, method, params });
    const { error } = await this.#next(`answer to ${method}`, (message) => message.id === id && !message.method);
    if (error) throw new Error(`${method} failed: ${error.message}`);
  }

  /** Waits until a file's diagnostics are published in the expected form. @param {string} uri @param {(published: Published) => boolean} isExpected */
  async diagnostics(uri, isExpected) {
    await this.#next(`expected diagnostics for ${uri}`, ({ method, params }) => {
      const published = /** @type {Published} */ (params);
      return method === "textDocument/publishDiagnostics" && published.uri === uri && isExpected(published);
    });
  }

  stop() {
    this.#server.kill();
  }

  /** @param {object} message */
  #send(message) {
    const body = JSON.stringify({ jsonrpc: "2.0", ...message });
    this.#server.stdin.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
  }

  /** @param {string} what @param {(message: Message) => boolean} accepts @returns {Promise<Message>} */
  #next(what, accepts) {
    return new Promise((resolve, reject) => {
      /** @param {Message | Error} outcome */
      const settle = (outcome) => {
        clearTimeout(timer);
        this.#waiting = undefined;
        if (outcome instanceof Error) reject(outcome);
        else resolve(outcome);
      };
      const timer = setTimeout(() => settle(new Error(`no ${what} in ${PATIENCE_SECONDS} s`)), 1000 * PATIENCE_SECONDS);
      this.#waiting = { accepts, settle };
    });
  }

  /** @param {Buffer} chunk */
  #receive(chunk) {
    this.#unread = Buffer.concat([this.#unread, chunk]);
    for (let gap; (gap = this.#unread.indexOf("\r\n\r\n")) >= 0;) {
      const end = gap + 4 + Number(/Content-Length: (\d+)/i.exec(this.#unread.toString("ascii", 0, gap))?.[1]);
      if (!(end <= this.#unread.length)) return;
      /** @type {Message} */
      const message = JSON.parse(this.#unread.toString("utf8", gap + 4, end));
      this.#unread = this.#unread.subarray(end);
      if (message.method && message.id !== undefined) this.#send({ id: message.id, result: null });
      else if (this.#waiting?.accepts(message)) this.#waiting.settle(message);
    }
  }
}
