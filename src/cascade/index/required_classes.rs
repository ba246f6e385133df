//! The classes without which a selector cannot match, read from its text.
//!
//! A page uses few of a framework's rules, and the selectors of the others need never be parsed.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;

use super::keys::Key;
use crate::syntax::{Name, is_in_name};
use crate::tree::{Document, Switch, is_theme_class};

/// Some of the required classes for each selector of a list.
#[derive(Debug)]
pub(crate) struct RequiredClasses {
    pub of_selectors: SmallVec<[ClassSample; 2]>,
}

/// Up to three of the classes that one selector requires. With fewer classes, the first is repeated.
#[derive(Clone, Copy, Debug)]
pub(crate) struct ClassSample {
    pub last: Key,
    /// The first class, and the one before the last.
    pub others: [Key; 2],
}

impl ClassSample {
    /// `None` if there are only classes that a theme may add, or none at all.
    fn of(classes: &[&str]) -> Option<Self> {
        let mut required = classes.iter().filter(|class| !is_theme_class(class)).map(|class| Name::hash_of(class));
        let first = required.next()?;
        let last = required.next_back().unwrap_or(first);
        let before_last = required.next_back().unwrap_or(first);
        Some(Self { last, others: [first, before_last] })
    }
}

impl RequiredClasses {
    /// `None` if the list must be parsed at once: one of its selectors requires no class, may name the root or the
    /// body, or has an escape, a comment or nesting in it.
    pub(crate) fn of(selectors: &str) -> Option<Self> {
        let bytes = selectors.as_bytes();
        let mut of_selectors = SmallVec::new();
        // Of the selector that is being read. Those inside brackets are left out, as they may be negated or optional.
        let mut classes = SmallVec::<[&str; 8]>::new();
        let mut depth = 0_u32;
        let mut at = 0;
        while let Some(&byte) = bytes.get(at) {
            let start = at;
            at += 1;
            match byte {
                b'(' | b'[' => depth += 1,
                b')' | b']' => depth = depth.checked_sub(1)?,
                b'"' | b'\'' => {
                    at += 1 + bytes[at..].iter().position(|&inner| inner == byte)?;
                    if bytes[start..at].contains(&b'\\') {
                        return None;
                    }
                }
                b'\\' | b'/' | b'&' | b'\0' => return None,
                b'>' if bytes[at..].starts_with(b">>") => return None,
                b',' if depth == 0 => {
                    of_selectors.push(ClassSample::of(&classes)?);
                    classes.clear();
                }
                _ if byte == b'.' || is_in_name(byte) => {
                    at += bytes[at..].iter().take_while(|&&next| is_in_name(next)).count();
                    let word = &selectors[start..at];
                    match word.strip_prefix('.') {
                        Some(class) if depth == 0 => classes.push(class),
                        None if needs_parser(word) => return None,
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        if depth != 0 {
            return None;
        }
        of_selectors.push(ClassSample::of(&classes)?);
        Some(Self { of_selectors })
    }
}

/// Whether a word names the root or the body, or is a pseudo-class that the compiler of a component takes out.
fn needs_parser(word: &str) -> bool {
    cssparser::match_ignore_ascii_case! { word,
        "html" | "body" | "root" | "host" | "deep" | "v-deep" | "ng-deep" | "global" | "local" => true,
        _ => false,
    }
}

/// The classes that some pages have or may be given.
pub(crate) struct Classes {
    pub(in crate::cascade) keys: FxHashSet<Key>,
}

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
        Self { keys }
    }
}
