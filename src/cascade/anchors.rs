//! The classes without which a selector cannot match, read from its text.
//!
//! A page uses few of a framework's rules, and the selectors of the others need never be parsed.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::StyleRule;
use super::index::Key;
use crate::syntax::{Name, is_in_name};
use crate::tree::{Document, Switch, is_theme_class};

/// For each selector of a list, the first and the last two of its classes that are not named like themes.
#[derive(Debug)]
pub(super) struct Anchors(SmallVec<[[Key; 3]; 2]>);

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
                    let mut steady =
                        classes.iter().filter(|class| !is_theme_class(class)).map(|class| Name::hash_of(class));
                    let first = steady.next()?;
                    let last = steady.next_back().unwrap_or(first);
                    all.push([first, steady.next_back().unwrap_or(first), last]);
                    classes.clear();
                }
                _ if byte == b'.' || is_in_name(byte) => {
                    at += bytes[at..].iter().take_while(|&&next| is_in_name(next)).count();
                    let word = &selectors[start..at];
                    match word.strip_prefix('.') {
                        Some(class) if depth == 0 => classes.push(class),
                        Some(_) => {}
                        None if needs_parser(word) => return None,
                        None => {}
                    }
                }
                _ => {}
            }
        }
        (depth == 0).then_some(Self(all))
    }
}

/// A sheet's rules in source order, with the way to those that some pages can use.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rules {
    pub(super) all: Vec<Arc<StyleRule>>,
    places: OnceLock<Places>,
}

/// A selector's other anchors, and the place of its rule.
type Anchored = ([Key; 2], u32);

#[derive(Clone, Debug, Default)]
struct Places {
    unanchored: Vec<u32>,
    /// By the last anchor of each selector.
    anchored: FxHashMap<Key, SmallVec<[Anchored; 1]>>,
}

impl Rules {
    pub(crate) fn iter(&self) -> std::slice::Iter<'_, Arc<StyleRule>> {
        self.all.iter()
    }

    fn places(&self) -> &Places {
        self.places.get_or_init(|| {
            let mut places = Places::default();
            for (rule, at) in self.all.iter().zip(0..) {
                match &rule.anchors {
                    Some(Anchors(all)) => {
                        all.iter().for_each(|&[first, middle, last]| {
                            places.anchored.entry(last).or_default().push(([first, middle], at))
                        });
                    }
                    None => places.unanchored.push(at),
                }
            }
            places
        })
    }

    pub(super) fn unanchored(&self) -> impl Iterator<Item = &Arc<StyleRule>> {
        self.places().unanchored.iter().map(|&at| &self.all[at as usize])
    }

    /// Those that may match where only these classes are present.
    pub(super) fn usable_with(&self, Classes(present): &Classes) -> impl Iterator<Item = &Arc<StyleRule>> {
        let Places { unanchored, anchored } = self.places();
        let likely = present.iter().filter_map(|class| anchored.get(class)).flatten();
        let mut found: Vec<_> = likely
            .filter(|(others, _)| others.iter().all(|other| present.contains(other)))
            .map(|&(_, at)| at)
            .collect();
        found.extend(unanchored);
        found.sort_unstable();
        found.dedup();
        found.into_iter().map(|at| &self.all[at as usize])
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
