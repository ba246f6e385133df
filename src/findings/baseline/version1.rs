//! The entries of a version 1 baseline, which keep suppressing their findings until an update replaces them.
//!
//! Such an entry names a finding by a rule's selector, or by a description of the first element that showed it, such as
//! `p.px-2.text-faint`. Neither can be turned into a version 2 entry without the project, so the migration takes place
//! in a check: this file tells which findings an entry covers, and an update stores those findings' sites.

use std::path::Path;

use super::{Key, Site};
use crate::cascade::Values;
use crate::judge::Judgment;
use crate::tree::{Component, Matcher, SelectorList, parse_selectors, visit_components};

/// Version 1 cut longer subjects off.
const LONGEST_SUBJECT: usize = 300;

/// One entry, with its subject read as a selector.
#[derive(Clone)]
pub(crate) struct Version1Entry {
    pub key: Key,
    pub is_on_page: bool,
    /// Set when the baseline is opened.
    pub is_file_gone: bool,
    selectors: Option<SelectorList>,
    classes: Vec<String>,
}

impl PartialEq for Version1Entry {
    fn eq(&self, other: &Self) -> bool {
        self.key == other.key
    }
}

/// Without what differs between two printings of one selector.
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

/// Without the classes that were made for CSS in scripts, which change with every edit.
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
        if result.is_empty() || result.ends_with(' ') {
            result.push('*');
        }
        result += part.trim_start_matches(|character: char| character.is_ascii_alphanumeric() || character == '-');
    }
    result
}

impl Version1Entry {
    pub(crate) fn new(key: Key, is_on_page: bool) -> Self {
        let selectors = parse_selectors(&without_generated_classes(&key.subject), None);
        let classes = selectors.as_ref().map(classes_of).unwrap_or_default();
        Self { key, is_on_page, is_file_gone: false, selectors, classes }
    }

    /// Whether it covers a finding that has no colors.
    pub(crate) fn covers_text(&self, file: &Path, text: &str) -> bool {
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

    /// Whether it covers a failing pair of its own rule and colors.
    pub(crate) fn covers(&self, values: &Values<'_>, judgment: &Judgment<'_>, sites: &[Site]) -> bool {
        let mut places = judgment.trail.iter().map(|&id| judgment.place_of(values, id));
        let is_in_file = self.is_file_gone
            || judgment.subject.element.as_ref().is_some_and(|element| element.path() == self.key.file)
            || places.any(|place| place.path() == self.key.file)
            || crate::findings::ownership::defined_at(values, judgment)
                .iter()
                .any(|place| place.path() == self.key.file);
        is_in_file
            && (self.has_subject(&(judgment.selector)())
                || self.matches_element(judgment)
                || sites.iter().any(|site| self.has_subject(&site.key.subject) || self.has_classes_of(site)))
    }

    fn matches_element(&self, judgment: &Judgment<'_>) -> bool {
        let Some(selectors) = self.selectors.as_ref().filter(|_| judgment.subject.element.is_some()) else {
            return false;
        };
        let mut matcher = Matcher::new(judgment.document, &judgment.situation.toggles);
        selectors.slice().iter().any(|selector| matcher.matches(selector, judgment.element))
    }

    /// Whether it has the classes by which the color is set.
    fn has_classes_of(&self, site: &Site) -> bool {
        let needed = parse_selectors(&site.key.subject, None).as_ref().map(classes_of).unwrap_or_default();
        !needed.is_empty() && needed.iter().all(|class| self.classes.contains(class))
    }
}
