// Drives the capture script in Chromium as the binary does, but without any judging.
import { after } from "node:test";
import { pageScript } from "../../../npm/scripts/testing-entry.js";
import { launchChromium } from "../support.js";
import { html, serve } from "./site.js";

let browser;
after(async () => (await browser)?.close());

/** A new tab, which closes when the test ends. */
export async function openTab(t, url, options) {
  const page = await (await (browser ??= launchChromium())).newPage(options);
  t.after(() => page.close());
  await page.goto(url);
  const script = await page.evaluateHandle(`(() => {${pageScript()}})()`);
  const call = (name, argument) =>
    script.evaluate((script, [name, argument]) => script[name](argument), [name, argument]);
  return { page, script, call };
}

/** Serves a page with this body, and opens it. */
export async function openPage(t, body, { head, routes, ...options } = {}) {
  const site = await serve(t, { "/": html(body, head), ...routes });
  return { ...site, ...(await openTab(t, `${site.origin}/`, options)) };
}

export function attribute(node, name) {
  return node.attributes?.find(([key]) => key === name)?.[1];
}

export function byId({ nodes }, id) {
  return nodes.find((node) => attribute(node, "id") === id);
}

/** The pairs of each element that has an id, and how many screenshots they took. */
export async function measure({ page, call }) {
  const idsIn = (capture, frame) => [
    ...capture.nodes.flatMap((node, index) =>
      attribute(node, "id") ? { frame, node: index, id: attribute(node, "id") } : [],
    ),
    ...capture.frames.flatMap((inner, index) => idsIn(inner, [...frame, index])),
  ];
  const devtools = await page.context().newCDPSession(page);
  let screenshots = 0;
  // The script hands each target back with its pairs.
  let step = await call("preparePixels", idsIn(await call("capture"), []));
  for (; step.clip; screenshots++) {
    const request = { clip: { ...step.clip, scale: 1 }, captureBeyondViewport: step.beyondViewport };
    step = await call("readPixels", (await devtools.send("Page.captureScreenshot", request)).data);
  }
  return { screenshots, pairs: Object.fromEntries(step.pixels.map(({ id, pairs }) => [id, pairs])) };
}
