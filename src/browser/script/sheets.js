// Collects the stylesheets that apply to a document, as their authors wrote them where that is possible.
/* global windowOf */
/* exported SheetList, isRendered */

/**
 * @typedef {{url?: string, text: string | null, file?: string, map?: {url: string, text: string}}} CapturedSheet
 */

const FETCH_TIMEOUT_MS = 5000;
const IMPORT_RULE = /@import\s*(?:url\([^)]*\)|"[^"]*"|'[^']*')[^;{}]*;/gi;
const MAP_COMMENT = /\/\*[#@]\s*sourceMappingURL=([^\s*]+)\s*\*\//g;

/** False in jsdom and its like, which have no layout and load nothing. @param {Document} owner */
function isRendered(owner) {
  return "timeline" in owner;
}

/** Null if the sheet is of another origin. @param {CSSStyleSheet} sheet */
function rulesOf(sheet) {
  try {
    return Array.from(sheet.cssRules);
  } catch {
    return null;
  }
}

/**
 * What a script wrote, if the matcher has kept that because jsdom loses some of it.
 * @param {CSSRule | CSSStyleSheet} owner @param {string} parsed What the DOM gives for it.
 * @returns {string}
 */
function asInserted(owner, parsed) {
  const prototype = /** @type {any} */ (windowOf(document).CSSStyleSheet?.prototype);
  const kept = prototype?.[Symbol.for("huelint.rules")]?.get(owner);
  return kept?.parsed === parsed ? kept.text : parsed;
}

/** @param {CSSRule} rule */
function ruleText(rule) {
  // After `background: var(--a); background-size: cover`, no API tells the variable. An image leaves it to the pixels.
  return asInserted(rule, rule.cssText.replace(/background-image: (?=;| !)/g, '$&url("data:,")'));
}

/** @param {CSSRule} rule @returns {rule is CSSImportRule} */
function isImport(rule) {
  return "href" in rule;
}

/** The rules that the text gives, without imports. Null where no sheet can be constructed. @param {string} text */
function parseRules(text) {
  try {
    const sheet = new (windowOf(document).CSSStyleSheet)();
    // A constructed sheet skips imports too, but says so on the page's console.
    sheet.replaceSync(text.replace(IMPORT_RULE, ""));
    return Array.from(sheet.cssRules, ruleText);
  } catch {
    return null;
  }
}

/**
 * The authored text with the rules that scripts have appended, or null if they have changed it otherwise.
 * @param {string} authored @param {string[]} applying
 */
function reconcile(authored, applying) {
  if (!authored.trim()) return null;
  const written = parseRules(authored);
  if (!written) return authored;
  const own = applying.filter((rule) => !rule.startsWith("@import"));
  if (written.some((rule, index) => rule !== own[index])) return null;
  if (own.length < applying.length && !/@import/i.test(authored)) return null;
  if (written.length === 0 && own.length > 0) return null;
  return [authored, ...own.slice(written.length)].join("\n");
}

/** Null on any failure, as the page's policy may forbid the request. @param {string} url @param {RequestInit} init */
async function fetchText(url, init) {
  if (!isRendered(document)) return null;
  try {
    const response = await fetch(url, { ...init, signal: AbortSignal.timeout(FETCH_TIMEOUT_MS) });
    return response.ok ? { text: await response.text(), mapUrl: response.headers.get("SourceMap") } : null;
  } catch {
    return null;
  }
}

/** @param {string} url */
function decodeDataUrl(url) {
  const comma = url.indexOf(",");
  const data = decodeURIComponent(url.slice(comma + 1));
  if (!url.slice(0, comma).endsWith(";base64")) return data;
  return decodeURIComponent(atob(data).replace(/[%\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
}

/**
 * The `url` of an inline map is that of its sheet, from which its sources count.
 * @param {string} text @param {string} base @param {string | null} [header]
 */
async function loadSourceMap(text, base, header) {
  const reference = header ?? Array.from(text.matchAll(MAP_COMMENT)).at(-1)?.[1];
  if (!reference) return undefined;
  try {
    if (reference.startsWith("data:")) return { url: base, text: decodeDataUrl(reference) };
    const { href, origin } = new URL(reference, base);
    if (origin !== windowOf(document).origin) return undefined;
    const map = await fetchText(href, { mode: "same-origin" });
    return map ? { url: href, text: map.text } : undefined;
  } catch {
    return undefined;
  }
}

/** The sheets of one document and its shadow roots. Each is listed once, however many roots use it. */
class SheetList {
  /** @type {CapturedSheet[]} */
  #sheets = [];
  /** @type {Map<CSSStyleSheet | string, number>} */
  #indexes = new Map();
  /** @type {Promise<void>[]} */
  #loading = [];
  /** Of the sheets that have titles, only those with the first one apply. @type {string | undefined} */
  #preferredTitle;

  /** The index of the element's sheet, if it has one that applies. @param {Element} element */
  addElement(element) {
    if (element.localName !== "style" && element.localName !== "link") return undefined;
    const { sheet, ownerDocument } = /** @type {HTMLStyleElement} */ (element);
    const relations = (element.getAttribute("rel") ?? "").toLowerCase().split(/\s+/);
    if (sheet?.disabled || relations.includes("alternate")) return undefined;
    if (sheet?.title && sheet.title !== (this.#preferredTitle ??= sheet.title)) return undefined;
    // jsdom has no sheet for a link, for CSS that it cannot parse, or in a shadow root.
    if (!sheet && isRendered(ownerDocument)) return undefined;

    if (element.localName === "style") {
      return /^(text\/css)?$/i.test(element.getAttribute("type") ?? "") ? this.#addStyle(element, sheet) : undefined;
    }
    const { href } = /** @type {HTMLLinkElement} */ (element);
    if (!href || !relations.includes("stylesheet") || element.hasAttribute("disabled")) return undefined;
    return this.#addLinked(href, sheet);
  }

  /** @param {CSSStyleSheet} sheet */
  addAdopted(sheet) {
    const text = () => asInserted(sheet, (rulesOf(sheet) ?? []).map(ruleText).join("\n"));
    return this.#indexes.get(sheet) ?? this.#push(sheet, { text: text() });
  }

  async finish() {
    await Promise.all(this.#loading);
    return this.#sheets;
  }

  /** @param {CSSStyleSheet | string} key @param {CapturedSheet} entry */
  #push(key, entry) {
    this.#indexes.set(key, this.#sheets.length);
    return this.#sheets.push(entry) - 1;
  }

  /** @param {Element} element @param {CSSStyleSheet | null} sheet */
  #addStyle(element, sheet) {
    const authored = element.textContent ?? "";
    const file = element.getAttribute("data-vite-dev-id") ?? undefined;
    const rules = (sheet && rulesOf(sheet)) ?? [];
    const applying = rules.map(ruleText);
    const key = ["style", file, authored, ...applying].join("\0");
    const known = this.#indexes.get(key);
    if (known !== undefined) return known;

    const text = sheet ? reconcile(authored, applying) : authored;
    /** @type {CapturedSheet} */
    const entry = text === null ? { text: applying.join("\n") } : { text, file };
    const index = this.#push(key, entry);
    if (text !== null) this.#loading.push(this.#attachMap(entry, element.baseURI));
    this.#addImports(rules, element.baseURI);
    return index;
  }

  /** @param {string} url @param {CSSStyleSheet | null} sheet */
  #addLinked(url, sheet) {
    const known = this.#indexes.get(url);
    if (known !== undefined) return known;

    const rules = sheet && rulesOf(sheet);
    const applying = rules?.map(ruleText);
    const entry = { url, text: applying?.join("\n") ?? null };
    const index = this.#push(url, entry);
    if (applying) this.#loading.push(this.#restoreAuthored(entry, applying));
    this.#addImports(rules ?? [], url);
    return index;
  }

  /** @param {CSSRule[]} rules @param {string} base */
  #addImports(rules, base) {
    for (const { href, styleSheet } of rules.filter(isImport)) {
      // An import has no sheet if it closes a cycle, or if its condition is not supported.
      if (styleSheet && URL.canParse(href, base)) this.#addLinked(new URL(href, base).href, styleSheet);
    }
  }

  /** @param {CapturedSheet & {url: string}} entry @param {string[]} applying */
  async #restoreAuthored(entry, applying) {
    // Without the header, development servers answer with a script.
    const response = await fetchText(entry.url, { cache: "force-cache", headers: { Accept: "text/css" } });
    const text = response && reconcile(response.text, applying);
    if (!text) return;
    entry.text = text;
    await this.#attachMap(entry, entry.url, response.mapUrl);
  }

  /** @param {CapturedSheet} entry @param {string} base @param {string | null} [header] */
  async #attachMap(entry, base, header) {
    const map = await loadSourceMap(entry.text ?? "", base, header);
    if (map) entry.map = map;
  }
}
