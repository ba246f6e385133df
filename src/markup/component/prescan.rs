//! What can be told about a script from its name and its bytes, without parsing it.

use std::path::Path;

use memchr::memmem;

/// A script with JSX, a styled component, or a component of Angular or Lit contains one of these.
const SIGNS_OF_MARKUP: [&str; 9] =
    ["</", "/>", "styled", "@emotion/", "createGlobalStyle", "@Component", "@Directive", "html`", "LitElement"];
/// Parts of the names of declaration files and of generated code.
const GENERATED_NAME_PARTS: [&str; 4] = [".d.ts", ".d.mts", ".d.cts", ".gen."];
/// Parts of the names that bundlers give their output. That is always plain JavaScript.
const BUNDLE_NAME_PARTS: [&str; 4] = [".min.", ".bundle.", ".chunk.", ".umd."];
const PLAIN_JAVASCRIPT: [&str; 3] = [".js", ".mjs", ".cjs"];
/// What webpack, esbuild and any tool with source maps leave in their output.
const SIGNS_OF_BUNDLER: [&str; 3] = ["__webpack_require__", "var __commonJS =", "\n//# sourceMappingURL="];
/// A `@generated` tag counts within this many lines from the top.
const HEADER_LINES: usize = 12;

/// False only if the script has no markup.
pub(crate) fn may_hold_markup(text: &str) -> bool {
    SIGNS_OF_MARKUP.iter().any(|sign| memmem::find(text.as_bytes(), sign.as_bytes()).is_some())
}

/// Whether a program wrote the script: it is minified, bundled, a declaration file or marked so.
pub(crate) fn is_generated(path: &Path, text: &str) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    if GENERATED_NAME_PARTS.iter().any(|part| name.contains(part)) {
        return true;
    }
    if text.lines().take(HEADER_LINES).any(is_generated_tag) {
        return true;
    }
    let is_plain_javascript = PLAIN_JAVASCRIPT.iter().any(|extension| name.ends_with(extension));
    is_plain_javascript && (BUNDLE_NAME_PARTS.iter().any(|part| name.contains(part)) || is_bundled(text))
}

/// Whether a line is a comment that starts with `@generated`.
fn is_generated_tag(line: &str) -> bool {
    let is_comment = line.trim_start().starts_with(['/', '*']);
    is_comment && line.trim_start_matches(['/', '*', ' ', '\t']).starts_with("@generated")
}

/// Whether the text itself shows that a bundler or a minifier wrote it.
pub(crate) fn is_bundled(text: &str) -> bool {
    if SIGNS_OF_BUNDLER.iter().any(|sign| text.contains(sign)) {
        return true;
    }
    // An icon's path makes long lines too, but it has no statements in them.
    let is_minified = |line: &&str| line.len() > 1000 && line.matches([';', '{']).count() > 40;
    let minified_bytes: usize = text.lines().filter(is_minified).map(str::len).sum();
    minified_bytes > text.len() / 2
}

/// Whether a file is a test, by the names that Jest, Vitest, Playwright and Cypress look for.
pub(crate) fn is_test(path: &Path) -> bool {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let is_marked = name.split('.').skip(1).any(|part| matches!(part, "test" | "spec" | "cy"));
    is_marked || path.iter().any(|folder| folder == "__tests__" || folder == "__mocks__")
}
