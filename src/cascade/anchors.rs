//! The classes without which a selector cannot match, read from its text.
//!
//! A page uses few of a framework's rules, and the selectors of the others need never be parsed.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::index::Key;
use crate::syntax::{Name, is_in_name};
use crate::tree::{Document, Switch, is_theme_class};

/// For each selector of a list, its first and its last class that is not named like a theme.
#[derive(Debug)]
pub(super) struct Anchors(SmallVec<[[Key; 2]; 2]>);

/// The names of the page, and the marks that the compilers of components take out.
fn needs_parser(word: &str) -> bool {
    cssparser::match_ignore_ascii_case! { word,
        "html" | "body" | "root" | "host" | "deep" | "v-deep" | "ng-deep" | "global" | "local" => true,
        _ => false,
    }
}

impl Anchors {
    /// `None` if a selector has no such class, may name the root or the body, or takes a parser to read.
    pub(super) fn of(selectors: &str) -> Option<Self> {
        let (bytes, mut at, mut depth) = (selectors.as_bytes(), 0, 0_u32);
        let (mut all, mut classes) = (SmallVec::new(), SmallVec::<[&str; 8]>::new());
        while at <= bytes.len() {
            let (start, byte) = (at, bytes.get(at).copied().unwrap_or(b','));
            at += 1;
            match byte {
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth = depth.checked_sub(1)?,
                b'"' | b'\'' => {
                    at += 1 + bytes[at..].iter().position(|&inner| inner == byte)?;
                    bytes[start..at].iter().all(|&inner| inner != b'\\').then_some(())?;
                }
                b'\\' | b'/' | b'&' | b'\0' => return None,
                b'>' if bytes[at..].starts_with(b">>") => return None,
                b',' if depth == 0 => {
                    let mut steady = classes.drain(..).filter(|class| !is_theme_class(class)).map(Name::hash_of);
                    let first = steady.next()?;
                    all.push([first, steady.next_back().unwrap_or(first)]);
                }
                _ if byte == b'.' || is_in_name(byte) => {
                    at += bytes[at..].iter().take_while(|&&next| is_in_name(next)).count();
                    let word = &selectors[start..at];
                    match word.strip_prefix('.') {
                        Some(class) => classes.extend((depth == 0).then_some(class)),
                        None if needs_parser(word) => return None,
                        None => {}
                    }
                }
                _ => {}
            }
        }
        (depth == 0).then_some(Self(all))
    }

    pub(super) fn may_match(&self, present: &Classes) -> bool {
        self.0.iter().any(|anchors| anchors.iter().all(|key| present.0.contains(key)))
    }
}

/// The classes that some pages have or may be given.
pub(crate) struct Classes(pub(super) FxHashSet<Key>);

impl Classes {
    pub(crate) fn of<'d>(pages: impl Iterator<Item = &'d Document>) -> Self {
        let mut keys = FxHashSet::default();
        for page in pages {
            keys.extend(page.elements.iter().flat_map(|element| &element.classes).map(Name::hash_code));
            for toggle in page.bindings.iter().flatten() {
                if let Switch::Class(class, _) = &toggle.switch {
                    keys.insert(class.hash_code());
                }
            }
        }
        Self(keys)
    }
}
