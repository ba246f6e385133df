// `huelint check URL` when something goes wrong: a clear error, in time, and nothing left behind.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { BINARY, findProgram, run, scratchFolder, writeFiles } from "../support.js";
import { huelint, start } from "./command.js";
import { FAINT, html, serve } from "./site.js";

const CHROMIUM = findProgram("chromium", "chromium-browser", "google-chrome");
/** What starting and stopping the browser may add to a timeout on a busy machine. */
const SLACK_SECONDS = 15;

/** Starts a check whose browser notes its process id and arguments, and whose temporary files have a folder of their own. */
function startCheck(...args) {
  const [tools, temporary] = [scratchFolder(), scratchFolder()];
  writeFiles(tools, { browser: `#!/bin/sh\necho $$ "$@" >>${tools}/started\nexec ${CHROMIUM} "$@"\n` }, 0o755);
  const command = start([BINARY, "check", "--browser", path.join(tools, "browser"), ...args], {
    env: { TMPDIR: temporary },
  });
  const starts = () => fs.readFileSync(path.join(tools, "started"), "utf8").trim().split("\n");

  async function assertNothingLeft() {
    // Every process of Chromium has the profile among its arguments.
    assert.ok(starts()[0].includes(`--user-data-dir=${temporary}`), starts()[0]);
    const processes = () => run(["pgrep", "--list-full", "--full", temporary], { cwd: tools }).stdout;
    for (let tries = 0; tries < 30 && (processes() || fs.readdirSync(temporary).length > 0); tries++) await sleep(100);
    assert.deepEqual([processes(), fs.readdirSync(temporary)], ["", []]);
  }
  return { ...command, starts, assertNothingLeft };
}

async function assertFails(args, message, seconds = SLACK_SECONDS) {
  const command = startCheck(...args);
  const result = await command.ended;
  assert.ok(result.status === 1 || result.status === 2, `status ${result.status}:\n${result.output}`);
  assert.match(result.output, message);
  assert.ok(result.seconds < seconds, `it took ${result.seconds} s`);
  await command.assertNothingLeft();
  return result;
}

/** A page that never answers, and a promise that it has been asked for. */
async function hangingSite(t) {
  let notify;
  const asked = new Promise((resolve) => (notify = resolve));
  return { asked, ...(await serve(t, { "/": () => notify() })) };
}

test("--browser starts one browser for all pages, on a pipe, and leaves nothing", async (t) => {
  const { origin } = await serve(t, { "/a": html("A"), "/b": html("B") });
  const command = startCheck(`${origin}/a`, `${origin}/b`);
  const { status, output } = await command.ended;
  assert.equal(status, 0, output);
  const [flags, ...others] = command.starts();
  assert.deepEqual(others, []);
  assert.match(flags, /--remote-debugging-pipe/);
  assert.equal(flags.includes("--no-sandbox"), process.getuid() === 0);
  await command.assertNothingLeft();
});

test("a check of files starts no browser", async () => {
  const tools = scratchFolder();
  writeFiles(tools, { chromium: `#!/bin/sh\n: >${tools}/started\n` }, 0o755);
  const cwd = scratchFolder({ "index.html": html(`<p style="color: ${FAINT}">Text</p>`) });
  assert.equal((await huelint(["check"], { cwd, env: { PATH: tools } })).status, 1);
  assert.deepEqual(fs.readdirSync(tools), ["chromium"]);
});

test("a missing browser", async (t) => {
  const { origin } = await serve(t, {});
  const { status, stderr } = await huelint(["check", origin, "--browser", path.join(scratchFolder(), "absent")]);
  assert.equal(status, 2);
  assert.match(stderr, /absent/);
});

test("a program that is no browser", async (t) => {
  const { origin } = await serve(t, {});
  const { status, stderr, seconds } = await huelint(["check", origin, "--browser", findProgram("false")]);
  assert.equal(status, 2);
  assert.match(stderr, /browser/i);
  assert.ok(seconds < SLACK_SECONDS);
});

test("a refused connection", async (t) => {
  const { origin, close } = await serve(t, {});
  close();
  const { output } = await assertFails([origin], /refused/i);
  assert.ok(output.includes(origin));
});

test("an HTTP error", async (t) => {
  const { origin } = await serve(t, { "/": (_request, response) => response.writeHead(503).end("Down") });
  await assertFails([origin], /\b503\b/);
});

for (const [kind, redirect] of Object.entries({
  HTTP: (to) => (_request, response) => response.writeHead(302, { Location: to }).end(),
  script: (to) => html(`<script>onload = () => location.assign("${to}")</script>`),
})) {
  test(`a redirect to another origin, by ${kind}`, async (t) => {
    const other = await serve(t, { "/": html(`<p style="color: ${FAINT}">Log in</p>`) });
    const { origin } = await serve(t, { "/": redirect(other.origin) });
    const { output } = await assertFails([origin], new RegExp(other.origin));
    assert.doesNotMatch(output, new RegExp(FAINT));
  });
}

test("a redirect within the origin is followed", async (t) => {
  const { origin } = await serve(t, {
    "/": (_request, response) => response.writeHead(302, { Location: "/next" }).end(),
    "/next": html('<script>onload = () => setTimeout(() => location.assign("/last"), 50)</script>'),
    "/last": html(`<p style="color: ${FAINT}">Text</p>`),
  });
  assert.match((await huelint(["check", origin])).output, new RegExp(`${FAINT} on #ffffff`));
});

for (const [kind, route, flags, message] of [
  [
    "keeps growing",
    html("<script>setInterval(() => document.body.append(document.createElement('p')), 30)</script>"),
    [],
    /settle|chang/,
  ],
  ["never shows the selector", html("Text"), ["--wait-for", "#never"], /#never/],
  ["never answers", () => {}, [], /\b3 s/],
  ["is stuck in a script", html("<script>onload = () => setTimeout(() => { for (;;); })</script>"), [], /\b3 s/],
]) {
  test(`a page that ${kind}`, async (t) => {
    const { origin } = await serve(t, { "/": route });
    await assertFails([origin, "--timeout", "3", ...flags], message, 3 + SLACK_SECONDS);
  });
}

test("an invalid selector", async (t) => {
  const { origin } = await serve(t, { "/": html("Text") });
  const { status, output } = await huelint(["check", origin, "--wait-for", "p["]);
  assert.notEqual(status, 0);
  assert.match(output, /p\[/);
});

test("an alert does not block the check", async (t) => {
  const { origin } = await serve(t, { "/": html("Text<script>alert('Hello')</script>") });
  const { status, output } = await huelint(["check", origin, "--timeout", "10"]);
  assert.equal(status, 0, output);
});

test("a browser crash", async (t) => {
  const { origin, asked } = await hangingSite(t);
  const command = startCheck(origin);
  await Promise.race([asked, command.ended]);
  process.kill(parseInt(command.starts()[0]), "SIGKILL");
  const { status, output, seconds } = await command.ended;
  assert.ok(status === 1 || status === 2, output);
  assert.match(output, /browser/i);
  assert.ok(seconds < SLACK_SECONDS);
  await command.assertNothingLeft();
});

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`${signal} leaves no process and no profile`, async (t) => {
    const { origin, asked } = await hangingSite(t);
    const command = startCheck(origin);
    await Promise.race([asked, command.ended]);
    assert.ok(command.child.kill(signal));
    const { status, seconds } = await command.ended;
    assert.notEqual(status, 0);
    assert.ok(seconds < SLACK_SECONDS);
    await command.assertNothingLeft();
  });
}
