//! What can be told about a script without parsing it.

use std::path::Path;

use memchr::memmem;

const STYLE_MARKS: [&str; 6] = ["styled", "@emotion/", "createGlobalStyle", "@Component", "html`", "LitElement"];

/// False only if the script has no markup.
pub(crate) fn may_hold_markup(text: &str) -> bool {
    ["</", "/>"].iter().chain(&STYLE_MARKS).any(|mark| memmem::find(text.as_bytes(), mark.as_bytes()).is_some())
}

/// Whether a program wrote the script: it is minified, bundled, a declaration file or marked so.
pub(crate) fn is_generated(path: &Path, text: &str) -> bool {
    const NAMES: [&str; 4] = [".d.ts", ".d.mts", ".d.cts", ".gen."];
    const BUNDLE_NAMES: [&str; 4] = [".min.", ".bundle.", ".chunk.", ".umd."];
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    if NAMES.iter().any(|mark| name.contains(mark)) {
        return true;
    }
    let is_tag = |line: &str| {
        line.trim_start().starts_with(['/', '*'])
            && line.trim_start_matches(['/', '*', ' ', '\t']).starts_with("@generated")
    };
    if text.lines().take(12).any(is_tag) {
        return true;
    }
    [".js", ".mjs", ".cjs"].iter().any(|extension| name.ends_with(extension))
        && (BUNDLE_NAMES.iter().any(|mark| name.contains(mark)) || is_bundled(text))
}

/// Whether the text itself shows that a bundler or a minifier wrote it.
pub(crate) fn is_bundled(text: &str) -> bool {
    const BUNDLERS: [&str; 3] = ["__webpack_require__", "var __commonJS =", "\n//# sourceMappingURL="];
    // An icon's path makes long lines too, but it has no statements in them.
    let is_minified = |line: &str| line.len() > 1000 && line.matches([';', '{']).count() > 40;
    BUNDLERS.iter().any(|mark| text.contains(mark))
        || text.lines().filter(|line| is_minified(line)).map(str::len).sum::<usize>() > text.len() / 2
}
