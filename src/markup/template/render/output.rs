//! Writes the parts of a page as HTML. What an unknown part becomes depends on where in the HTML it stands.

use super::value::{Content, Part};
use crate::markup::template::dialect::is_among;
use crate::markup::unknowns::UNKNOWN_TAG;
use crate::source::{Collage, HOLE, Place};

const HEAD_ELEMENTS: &str = "html head meta link title style script base noscript template";
const RAW_ELEMENTS: &str = "script style title textarea";

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    #[default]
    Text,
    /// Just after `<`.
    Opened,
    TagName,
    /// In an end tag or a doctype.
    Skipped,
    Comment,
    /// Between attributes, and in their names.
    Tag,
    BeforeValue,
    /// With the quote that ends it, or a space.
    Value(char),
    /// In an element that holds only text.
    Raw,
}

#[derive(Default)]
struct Writer {
    collage: Collage,
    state: State,
    tag: String,
    attribute: String,
    attribute_has_ended: bool,
    /// Whether the body has yet to begin, and whether there is a `<head>` tag that stray content would end.
    is_in_head: bool,
    has_head: bool,
    /// The pieces of a link's address, which is written when all of it is known.
    address: Vec<(String, Place)>,
}

pub(super) fn write(parts: &[Part], is_document: bool) -> Collage {
    let mut writer = Writer { is_in_head: is_document, ..Writer::default() };
    for part in parts {
        match part.text() {
            Some(text) => writer.text(text, part),
            None => writer.unknown(part),
        }
    }
    writer.end_address();
    writer.collage
}

impl Writer {
    fn is_in_address(&self) -> bool {
        matches!(self.state, State::Value(_)) && self.tag == "link" && self.attribute == "href"
    }

    fn put(&mut self, text: &str, place: &Place) {
        self.collage.write(text, &place.source, place.span.range());
    }

    fn unknown(&mut self, part: &Part) {
        let place = &part.place;
        match (&part.content, self.state) {
            (Content::Parent, _) | (_, State::Comment) => {}
            (Content::Markup, State::Text) => self.put(&format!("<!--{HOLE}-->"), place),
            (Content::Open, State::Text) if !self.is_in_head || !self.has_head && !self.tag.is_empty() => {
                self.is_in_head = false;
                self.put(&format!("<{UNKNOWN_TAG}>"), place);
            }
            (_, State::Text) if self.is_in_head => {}
            (Content::Close, State::Text) => self.put(&format!("</{UNKNOWN_TAG}>"), place),
            (Content::Open | Content::Close, _) => {}
            _ => {
                // HTML takes `<` for a tag only before a letter.
                if self.state == State::Opened || self.collage.text().ends_with("</") {
                    self.put("x", place);
                }
                self.step(if self.state == State::Opened { 'x' } else { HOLE }, "");
                if self.is_in_address() {
                    self.address.push((HOLE.to_string(), place.clone()));
                } else {
                    self.collage.hole(&place.source, place.span.range());
                }
            }
        }
    }

    fn text(&mut self, text: &str, part: &Part) {
        let mut done = 0;
        for (at, letter) in text.char_indices() {
            let was_in_address = self.is_in_address();
            self.step(letter, &text[at..]);
            if was_in_address != self.is_in_address() {
                let is_opening_quote = !was_in_address && matches!(letter, '"' | '\'');
                let end = at + usize::from(is_opening_quote);
                self.piece(text, done..end, part, was_in_address);
                self.end_address();
                done = end;
            }
        }
        self.piece(text, done..text.len(), part, self.is_in_address());
    }

    fn piece(&mut self, text: &str, range: std::ops::Range<usize>, part: &Part, is_address: bool) {
        let Place { source, span } = &part.place;
        let start = span.range().start;
        let is_verbatim = matches!(part.content, Content::Copied) || source.slice(*span) == text;
        let origin = if is_verbatim { start + range.start..start + range.end } else { span.range() };
        if is_address {
            self.address.push((text[range].to_owned(), Place::new(source, source.span(origin))));
        } else if is_verbatim {
            self.collage.copy(source, origin);
        } else {
            self.collage.write(&text[range], source, origin);
        }
    }

    fn end_address(&mut self) {
        let pieces = std::mem::take(&mut self.address);
        let whole: String = pieces.iter().map(|(text, _)| text.as_str()).collect();
        let longest = pieces.iter().max_by_key(|(text, _)| text.trim_matches(HOLE).len());
        match longest {
            Some((_, place)) if whole.contains(HOLE) => self.put(&known_address(&whole), place),
            _ => pieces.iter().for_each(|(text, place)| self.put(text, place)),
        }
    }

    /// Follows one character. `rest` starts with it, if it is known.
    fn step(&mut self, letter: char, rest: &str) {
        let is_space = letter.is_ascii_whitespace();
        self.state = match (self.state, letter) {
            (State::Text, '<') if rest.starts_with("<!--") => State::Comment,
            (State::Text | State::Opened, '<') => State::Opened,
            (State::Text, _) => {
                self.is_in_head &= is_space;
                State::Text
            }
            (State::Opened, '/' | '!' | '?') => State::Skipped,
            (State::Opened, _) if letter.is_ascii_alphabetic() => {
                self.tag = letter.to_ascii_lowercase().to_string();
                State::TagName
            }
            (State::Opened, _) | (State::Skipped, '>') => State::Text,
            (State::Comment, '-') if rest.starts_with("-->") => State::Skipped,
            (State::Raw, '<') if self.is_end_tag(rest) => State::Skipped,
            (State::Skipped | State::Comment | State::Raw, _) => self.state,
            (State::TagName | State::Tag | State::BeforeValue | State::Value(' '), '>') => {
                self.is_in_head &= is_among(&self.tag, HEAD_ELEMENTS);
                self.has_head |= self.tag == "head";
                if is_among(&self.tag, RAW_ELEMENTS) { State::Raw } else { State::Text }
            }
            (State::TagName | State::Tag | State::Value(' '), _) if is_space => self.end_attribute(),
            (State::TagName, _) => {
                self.tag.push(letter.to_ascii_lowercase());
                State::TagName
            }
            (State::Tag, '=') => State::BeforeValue,
            (State::Tag, _) => {
                if std::mem::take(&mut self.attribute_has_ended) {
                    self.attribute.clear();
                }
                self.attribute.push(letter.to_ascii_lowercase());
                State::Tag
            }
            (State::BeforeValue, '"' | '\'') => State::Value(letter),
            (State::BeforeValue, _) if is_space => State::BeforeValue,
            (State::BeforeValue, _) => State::Value(' '),
            (State::Value(quote), _) if quote == letter => self.end_attribute(),
            (State::Value(_), _) => self.state,
        };
    }

    fn end_attribute(&mut self) -> State {
        self.attribute_has_ended = true;
        State::Tag
    }

    fn is_end_tag(&self, text: &str) -> bool {
        let name = text.strip_prefix("</").and_then(|rest| rest.get(..self.tag.len()));
        name.is_some_and(|name| name.eq_ignore_ascii_case(&self.tag))
    }
}

/// An address with holes, as one hole and the path that is known to end it.
fn known_address(address: &str) -> String {
    let path = address.split(['?', '#']).next().unwrap_or(address).trim();
    let Some((before, after)) = path.rsplit_once(HOLE) else { return path.to_owned() };
    let host = path.split_once("//").filter(|(scheme, _)| matches!(*scheme, "" | "http:" | "https:"));
    if host.is_some_and(|(_, host)| !host.starts_with(HOLE)) {
        return path.to_owned();
    }
    let tail = after.trim_start_matches(['/', '.']);
    // A hole after a known folder, or inside the file's name, could choose among several files.
    let is_known = before.chars().all(|letter| matches!(letter, '/' | '.' | HOLE))
        && !after.starts_with(['-', '_'])
        && (!after.starts_with('.') || after.starts_with("./") || after.starts_with("../"));
    if is_known && !tail.is_empty() { format!("{HOLE}/{tail}") } else { HOLE.to_string() }
}
