//! The entries of a version 1 baseline, which keep suppressing their findings until an update replaces them.
//!
//! Such an entry names a finding by a rule's selector, or by a description of the first element that showed it, such as
//! `p.px-2.text-faint`. Neither can be turned into a version 2 entry without the project, so the migration takes place
//! in a check: this file tells which findings an entry covers, and an update stores those findings' sites.

use std::path::Path;

use super::key::EntryKey;
use super::site::Site;
use crate::cascade::Values;
use crate::diagnostic::Rule;
use crate::findings::provenance::any_style_place;
use crate::judge::Judgment;
use crate::tree::{Component, Matcher, SelectorList, parse_selectors, visit_components};

/// Version 1 cut longer subjects off.
const LONGEST_SUBJECT: usize = 300;

/// One entry, with its subject read as a selector.
#[derive(Clone)]
pub(super) struct Version1Entry {
    pub key: EntryKey,
    /// Whether a page showed the finding. It is only written back.
    pub is_on_page: bool,
    /// Whether the entry's file no longer exists, so that the entry may cover a finding in any file.
    pub is_file_gone: bool,
    /// The subject, if it is a selector.
    selectors: Option<SelectorList>,
    /// The classes that the subject names.
    classes: Vec<String>,
}

impl PartialEq for Version1Entry {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// A selector without what differs between two printings of it: spaces, and the wrappers that nesting adds.
fn bare(selector: &str) -> String {
    let collapsed = selector.split_whitespace().collect::<Vec<_>>().join(" ");
    collapsed.replace(":is(", "").replace(":where(", "").replace(['(', ')'], "")
}

fn classes_of(selectors: &SelectorList) -> Vec<String> {
    let mut classes = Vec::new();
    for selector in selectors.slice() {
        visit_components(selector, false, &mut |component, _| {
            if let Component::Class(name) = component {
                classes.push(name.to_string());
            }
        });
    }
    classes
}

/// A subject without the classes that were made for CSS in scripts, which change with every edit.
fn without_generated_classes(subject: &str) -> String {
    let is_generated = |class: &str| {
        let hash = class.strip_prefix("css-").or_else(|| class.strip_prefix("styled-"));
        hash.is_some_and(|hash| hash.bytes().take_while(u8::is_ascii_hexdigit).count() >= 12)
    };
    let mut parts = subject.split('.');
    let mut result = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        if !is_generated(part) {
            result = result + "." + part;
            continue;
        }
        // The class may have been all of its compound selector.
        if result.is_empty() || result.ends_with(' ') {
            result.push('*');
        }
        result += part.trim_start_matches(|character: char| character.is_ascii_alphanumeric() || character == '-');
    }
    result
}

impl Version1Entry {
    pub(super) fn new(key: EntryKey, is_on_page: bool) -> Self {
        let selectors = parse_selectors(&without_generated_classes(&key.subject), None);
        let classes = selectors.as_ref().map(classes_of).unwrap_or_default();
        Self { key, is_on_page, is_file_gone: false, selectors, classes }
    }

    /// Whether the entry holds the error that stopped a check. Version 2 stores no such finding.
    pub(super) fn is_about_unchecked_input(&self) -> bool {
        self.key.rule == Rule::Unchecked.keyword()
    }

    /// Whether the entry covers a finding without colors, which points at `text` in `file`.
    pub(super) fn covers_text(&self, file: &Path, text: &str) -> bool {
        (self.is_file_gone || self.key.file == file) && self.has_subject(text)
    }

    fn has_subject(&self, subject: &str) -> bool {
        if self.key.subject.chars().count() < LONGEST_SUBJECT {
            return bare(&self.key.subject) == bare(subject);
        }
        // The cut may fall inside a wrapper, whose start must not count.
        let whole_part = self.key.subject.rsplit_once(':').map_or(self.key.subject.as_str(), |(start, _)| start);
        bare(subject).starts_with(&bare(whole_part))
    }

    /// Whether the entry covers a failing pair that has its rule and its colors.
    pub(super) fn covers(&self, values: &Values<'_>, judgment: &Judgment<'_>, sites: &[Site]) -> bool {
        let is_in_file = self.is_file_gone
            || judgment.subject.element.as_ref().is_some_and(|element| element.path() == self.key.file)
            || any_style_place(values, judgment, |place| place.path() == self.key.file);
        if !is_in_file {
            return false;
        }
        self.has_subject(&(judgment.selector)())
            || self.matches_element(judgment)
            || sites.iter().any(|site| self.has_subject(&site.key.subject) || self.has_classes_of(site))
    }

    fn matches_element(&self, judgment: &Judgment<'_>) -> bool {
        let Some(selectors) = &self.selectors else { return false };
        if judgment.subject.element.is_none() {
            return false;
        }
        let mut matcher = Matcher::new(judgment.document, &judgment.situation.toggles);
        selectors.slice().iter().any(|selector| matcher.matches(selector, judgment.element))
    }

    /// Whether the entry's subject has all the classes of the selector that sets the color.
    fn has_classes_of(&self, site: &Site) -> bool {
        let needed = parse_selectors(&site.key.subject, None).as_ref().map(classes_of).unwrap_or_default();
        !needed.is_empty() && needed.iter().all(|class| self.classes.contains(class))
    }
}
