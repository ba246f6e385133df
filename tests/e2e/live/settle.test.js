// When the capture script takes a page to have finished rendering.
import assert from "node:assert/strict";
import { test } from "node:test";
import { openPage } from "./script-host.js";

const LIMITS = { quietMs: 300, timeoutMs: 8000 };
const SETTLED = { settled: true };

/** Starts something in the page and waits in the same step, so that a slow machine cannot come between them. */
async function settleAfter(t, body, action, limits) {
  const { page, script } = await openPage(t, body);
  const result = await script.evaluate(
    (script, [action, limits]) => {
      (0, eval)(action);
      return script.settle(limits);
    },
    [action, { ...LIMITS, ...limits }],
  );
  return { page, result };
}

const COUNT_TO_EIGHT = `let n = 0; const step = () => { target.append(document.createElement("i")); if (++n < 8) setTimeout(step, 100) }; step()`;

for (const [place, body, target] of [
  ["the document", "<p></p>", "document.querySelector('p')"],
  ["a shadow root", "<p></p>", "document.querySelector('p').attachShadow({ mode: 'open' })"],
  ["a frame", "<iframe></iframe>", "frames[0].document.body"],
]) {
  test(`it waits for changes in ${place}`, async (t) => {
    const { page, result } = await settleAfter(t, body, `var target = ${target}; ${COUNT_TO_EIGHT}`);
    assert.deepEqual(result, SETTLED);
    assert.equal(await page.evaluate("target.childElementCount"), 8);
  });
}

test("it waits for a fade to end", async (t) => {
  const { page } = await settleAfter(t, "<p>Text</p>", "var fade = document.body.animate({ opacity: [0, 1] }, 900)");
  assert.equal(await page.evaluate("fade.playState"), "finished");
});

test("it waits for a selector, in shadow roots too", async (t) => {
  const late = "setTimeout(() => (document.body.attachShadow({ mode: 'open' }).innerHTML = '<b>Late</b>'), 800)";
  const { page, result } = await settleAfter(t, "", late, { waitFor: "b" });
  assert.deepEqual(result, SETTLED);
  assert.equal(await page.locator("b").count(), 1);
});

test("a clock, a spinner, a scripted animation and a countdown bar do not hold it up", async (t) => {
  const moving = `const [clock, spinner, ball, bar, pulse] = document.querySelectorAll("p");
    setInterval(() => (clock.innerHTML = "<b>" + Date.now() + "</b>"), 50);
    spinner.animate({ rotate: ["0deg", "360deg"] }, { duration: 500, iterations: Infinity });
    (function move(time) { ball.style.translate = (time % 100) + "px"; requestAnimationFrame(move) })(0);
    bar.animate({ width: ["100%", "0"] }, 60000);
    setInterval(() => pulse.animate({ opacity: [1, 0.9] }, 200), 200)`;
  const { result } = await settleAfter(t, "<p></p>".repeat(5), moving);
  assert.deepEqual(result, SETTLED);
});

for (const [cause, action, limits] of [
  ["selector", "", { waitFor: "#never", timeoutMs: 400 }],
  ["mutations", "setInterval(() => document.body.append(document.createElement('p')), 30)", { timeoutMs: 2500 }],
  ["animations", "document.body.animate({ color: ['red', 'blue'] }, 60000)", { timeoutMs: 600 }],
]) {
  test(`it gives up with the cause "${cause}"`, async (t) => {
    assert.deepEqual((await settleAfter(t, "", action, limits)).result, { settled: false, cause });
  });
}

test("an invalid selector is an error", async (t) => {
  await assert.rejects(settleAfter(t, "", "", { waitFor: "p[" }), /not a valid selector/);
});

test("a paused clock does not hang it", async (t) => {
  const { page, call } = await openPage(t, "<p>Text</p>");
  await page.clock.install({ time: 0 });
  await page.clock.pauseAt(60_000);
  assert.deepEqual(await call("settle", LIMITS), SETTLED);
});
