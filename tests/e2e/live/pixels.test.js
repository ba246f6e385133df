// The colors that the capture script reads from screenshots. The expected ones follow from CSS Compositing's formulas.
import assert from "node:assert/strict";
import { test } from "node:test";
import { measure, openPage } from "./script-host.js";
import { photo } from "./site.js";

const gray = (level) => [level, level, level];
const [BLACK, WHITE] = [gray(0), gray(255)];

/** Chromium rounds each layer to eight bits. */
const isNear = (a, b) => a.every((channel, index) => Math.abs(channel - b[index]) <= 2);

function assertFlat(pairs, foreground, background) {
  assert.ok(pairs?.length > 0, "nothing was measured");
  const others = pairs.filter((pair) => !isNear(pair.foreground, foreground) || !isNear(pair.background, background));
  assert.deepEqual(others, []);
}

test("opacity, filters and overlays change the pair, and one round measures them all", async (t) => {
  const { pairs, screenshots } = await measure(
    await openPage(
      t,
      `<p id="thin" style="font: 100 9px sans-serif; color: #777">Thin text</p>
       <p id="faded" style="opacity: 0.5">Faded</p>
       <p id="clear" style="color: rgb(0 0 0 / 0.2); text-decoration: underline">Translucent</p>
       <p id="inverted" style="filter: invert(1); color: #111; background: #ccc">Inverted</p>
       <p id="same" style="color: #fff">White on white</p>
       <p id="small" style="scale: 0.75; color: #777">Scaled</p>
       <p id="veiled" style="position: relative; color: #888">Veiled<i style="position: absolute; inset: 0; background: rgb(0 0 0 / 0.5)"></i></p>
       <p id="slotted">Slotted<template shadowrootmode="open"><slot style="color: #444"></slot></template></p>
       <iframe style="border: 7px solid; padding: 9px" srcdoc="<p id=framed style='color: #555; background: #eee'>Framed</p>"></iframe>`,
    ),
  );
  assertFlat(pairs.thin, gray(0x77), WHITE);
  assertFlat(pairs.faded, gray(128), WHITE);
  assertFlat(pairs.clear, gray(204), WHITE);
  assertFlat(pairs.inverted, gray(0xee), gray(0x33));
  assertFlat(pairs.same, WHITE, WHITE);
  assertFlat(pairs.small, gray(0x77), WHITE);
  assertFlat(pairs.veiled, gray(0x44), gray(128));
  assertFlat(pairs.slotted, gray(0x44), WHITE);
  assertFlat(pairs.framed, gray(0x55), gray(0xee));
  assert.equal(screenshots, 3);
});

test("fields, placeholders and SVG text are measured", async (t) => {
  const { pairs } = await measure(
    await openPage(
      t,
      `<input id="value" value="Typed gjÅ"><input id="hint" placeholder="Hint gjÅ"><textarea id="area">Typed</textarea>
       <svg><circle r="200" fill="#333"/><text id="drawn" x="10" y="40" fill="#ccc">Drawn</text></svg>`,
      { head: "<style>input, textarea { color: #222; background: #ddd } ::placeholder { color: #888 }</style>" },
    ),
  );
  assertFlat(pairs.value, gray(0x22), gray(0xdd));
  assertFlat(pairs.hint, gray(0x88), gray(0xdd));
  assertFlat(pairs.area, gray(0x22), gray(0xdd));
  assertFlat(pairs.drawn, gray(0xcc), gray(0x33));
});

test("a photo gives a bounded number of pairs, with its rare extreme", async (t) => {
  const { pairs } = await measure(
    await openPage(
      t,
      `<p id="text" style="color: #fff; font: bold 60px sans-serif; background: linear-gradient(#c8c8c8, #c8c8c8) 0 50% / 20px 1px no-repeat, url(/a.bmp)">MMMMMM</p>`,
      { routes: { "/a.bmp": photo(0, 90) } },
    ),
  );
  assert.ok(pairs.text.length > 16 && pairs.text.length <= 64, `${pairs.text.length} pairs`);
  assert.deepEqual(new Set(pairs.text.map(({ foreground }) => foreground.join())), new Set([WHITE.join()]));
  assert.ok(pairs.text.some(({ background }) => isNear(background, gray(200))));
});

test("covered and clipped text has no pairs, and what cannot be measured is left out", async (t) => {
  const { pairs } = await measure(
    await openPage(
      t,
      `<div style="position: relative"><p id="under">Under</p><p id="over" style="position: absolute; inset: 0; margin: 0; background: #eee">Over</p></div>
       <div style="height: 0; overflow: hidden"><p id="clipped">Clipped</p></div>
       <p id="away" style="position: absolute; left: -9999px">Away</p>
       <p id="gradient" style="color: transparent; background: linear-gradient(red, blue) text">Gradient</p>
       <p id="hidden" hidden>Hidden</p>`,
    ),
  );
  assertFlat(pairs.over, BLACK, gray(0xee));
  assert.deepEqual({ ...pairs, over: [] }, { over: [], under: [], clipped: [], away: [] });
});

test("text is scrolled into view, and out from under fixed bars", async (t) => {
  const { pairs } = await measure(
    await openPage(
      t,
      `<style>html { scroll-behavior: smooth; background: linear-gradient(#ddd, #ddd) fixed }</style>
       <div style="position: fixed; z-index: 1; inset: 0 0 auto; height: 200px; background: rgb(255 0 0 / 0.5)"></div>
       <div style="position: fixed; z-index: 1; inset: auto 0 0; height: 100px; background: red"></div>
       <p id="banner" style="margin: 650px 0 3000px">Under the banner</p><p id="low">Low</p>
       <div style="height: 100px; margin: 900px 0; overflow: auto; background: #bbb"><p id="inner" style="margin-top: 900px">Inner</p></div>`,
    ),
  );
  assertFlat(pairs.banner, BLACK, gray(0xdd));
  assertFlat(pairs.low, BLACK, gray(0xdd));
  assertFlat(pairs.inner, BLACK, gray(0xbb));
});

test("the page is left as it was, and no transition starts", async (t) => {
  const tab = await openPage(
    t,
    `<style>*, ::placeholder { transition: all 5s } b { animation: turn 1s infinite } @keyframes turn { to { rotate: 1turn } }</style>
     <b></b><input id="a" placeholder="Hint"><svg><text id="b" y="20">Drawn</text></svg><p id="c" style="margin-top: 2000px">Low</p>
     <script>var started = []; addEventListener("transitionrun", (event) => started.push(event.propertyName))</script>`,
  );
  const state = () =>
    tab.page.evaluate(async () => {
      await new Promise(requestAnimationFrame);
      const rates = document.getAnimations().map(({ playbackRate }) => playbackRate);
      const { adoptedStyleSheets, documentElement } = document;
      return [
        documentElement.outerHTML,
        scrollY,
        adoptedStyleSheets.length,
        CSS.highlights.size,
        rates,
        window.started,
      ];
    });
  const before = await state();
  const { pairs } = await measure(tab);
  assert.deepEqual(Object.keys(pairs), ["a", "b", "c"]);
  assert.deepEqual(await state(), before);

  // A host whose screenshot fails.
  const { nodes } = await tab.call("capture");
  const last = { frame: [], node: nodes.findIndex(({ text }) => text === "Low") };
  assert.ok((await tab.call("preparePixels", [last])).clip);
  await assert.rejects(tab.call("readPixels", btoa("no image")));
  assert.deepEqual(await state(), before);
});
