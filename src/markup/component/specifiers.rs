//! Finds the import specifiers in a file's text, without parsing it.
//!
//! It errs on the side of too many, as one in a comment only makes a file look like a caller.

use memchr::memmem;

use super::range::ByteRange;

/// The words after which a quoted string names a file. Only space and the given signs may lie in between.
const KEYWORDS: [(&str, &str); 4] = [("from", ""), ("import", "("), ("require", "("), ("src", "=")];

/// No specifier is longer.
const LONGEST_SPECIFIER: usize = 1024;

/// A quoted string that may be an import.
pub(crate) struct Specifier {
    pub at: ByteRange,
    /// Whether it is written as `import "x"`, which is how the stylesheet of a package without an extension is loaded.
    pub is_for_effect: bool,
}

pub(super) fn scan(text: &str) -> Vec<Specifier> {
    let mut found = Vec::new();
    for (keyword, sign) in KEYWORDS {
        for start in memmem::find_iter(text.as_bytes(), keyword) {
            let after_keyword = text[start + keyword.len()..].trim_start();
            let after_sign = after_keyword.strip_prefix(sign);
            if let Some(specifier) = quoted(after_comment(after_sign.unwrap_or(after_keyword).trim_start())) {
                let is_for_effect = keyword == "import" && after_sign.is_none();
                found.push(Specifier { at: ByteRange::within(text, specifier), is_for_effect });
            }
        }
    }
    found
}

/// Skips a comment such as the one in `import(/* webpackChunkName: "a" */ "./a")`.
fn after_comment(text: &str) -> &str {
    let Some(comment) = text.strip_prefix("/*") else { return text };
    let near = &comment[..comment.floor_char_boundary(LONGEST_SPECIFIER)];
    near.find("*/").map_or(text, |end| comment[end + 2..].trim_start())
}

/// The contents of the string that a text starts with.
fn quoted(text: &str) -> Option<&str> {
    let quote = *text.as_bytes().first().filter(|first| b"\"'`".contains(first))?;
    let near = &text.as_bytes()[1..text.len().min(LONGEST_SPECIFIER)];
    let length = memchr::memchr2(quote, b'\n', near)?;
    Some(&text[1..=length])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_way_to_import_is_found() {
        let text = "import A from './a'; export * from\"./b\"; import './c.css'; lazy(() => import(/* x */ `./d`));
            const e = require( './e' ); <script src=\"/f.ts\"></script> Array.from(list); importer('no')";
        let mut found: Vec<_> = scan(text).iter().map(|one| (one.at.of(text), one.is_for_effect)).collect();
        found.sort_unstable();
        let expected = ["./a", "./b", "./c.css", "./d", "./e", "/f.ts"].map(|name| (name, name == "./c.css"));
        assert_eq!(found, expected);
    }
}
