//! Follows HTML one character at a time, to know where in it the next part of a page will stand.
//!
//! `output.rs` needs that to write an unknown part: as a comment between tags, say, but as a hole in an attribute.
//! The states are a simple form of those in the HTML Standard's "Tokenization".

/// The elements that do not end the head of a page.
const HEAD_ELEMENTS: &[&str] =
    &["base", "head", "html", "link", "meta", "noscript", "script", "style", "template", "title"];
/// The elements whose content is only text.
const RAW_TEXT_ELEMENTS: &[&str] = &["script", "style", "textarea", "title"];

/// Where in HTML the next character stands.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum HtmlState {
    /// Between tags.
    #[default]
    Text,
    /// Just after `<`.
    TagOpen,
    TagName,
    /// In an end tag, a doctype or the last characters of a comment, which all end at `>`.
    UpToTagEnd,
    Comment,
    /// Between attributes, and in their names.
    Attributes,
    BeforeValue,
    /// With the quote that will end it.
    QuotedValue(char),
    UnquotedValue,
    /// In one of the [`RAW_TEXT_ELEMENTS`].
    RawText,
}

/// What is known of the HTML that has been written so far.
#[derive(Default)]
pub(super) struct HtmlScanner {
    pub state: HtmlState,
    /// Whether the body of a whole page has yet to begin.
    pub is_before_body: bool,
    has_head_tag: bool,
    /// The name of the latest start tag, in lower case.
    tag: String,
    /// The name of the latest attribute, in lower case.
    attribute: String,
    /// Whether the next letter between attributes starts a new name.
    attribute_has_ended: bool,
}

impl HtmlScanner {
    pub(super) fn new(is_document: bool) -> Self {
        Self { is_before_body: is_document, ..Self::default() }
    }

    /// Whether it is in the value of a `<link>`'s `href`.
    pub(super) fn is_in_link_address(&self) -> bool {
        matches!(self.state, HtmlState::QuotedValue(_) | HtmlState::UnquotedValue)
            && self.tag == "link"
            && self.attribute == "href"
    }

    /// Whether an element can start here without ending a `<head>` early, or coming before the page's first tag.
    pub(super) fn can_start_element(&self) -> bool {
        !self.is_before_body || !self.has_head_tag && !self.tag.is_empty()
    }

    /// How many bytes at the start of a text change nothing, and so need no [`Self::step`].
    pub(super) fn idle_length(&self, text: &str) -> usize {
        let end = match self.state {
            HtmlState::Text if !self.is_before_body => '<',
            HtmlState::RawText => '<',
            HtmlState::QuotedValue(quote) => quote,
            HtmlState::UpToTagEnd => '>',
            _ => return 0,
        };
        text.find(end).unwrap_or(text.len())
    }

    /// Follows one character. `rest` is the known text that starts with it, or is empty for a hole.
    pub(super) fn step(&mut self, letter: char, rest: &str) {
        let is_space = letter.is_ascii_whitespace();
        self.state = match (self.state, letter) {
            (HtmlState::Text, '<') if rest.starts_with("<!--") => HtmlState::Comment,
            (HtmlState::Text | HtmlState::TagOpen, '<') => HtmlState::TagOpen,
            (HtmlState::Text, _) => {
                if !is_space {
                    self.is_before_body = false;
                }
                HtmlState::Text
            }

            (HtmlState::TagOpen, '/' | '!' | '?') => HtmlState::UpToTagEnd,
            (HtmlState::TagOpen, _) if letter.is_ascii_alphabetic() => {
                self.tag.clear();
                self.tag.push(letter.to_ascii_lowercase());
                HtmlState::TagName
            }
            (HtmlState::TagOpen, _) | (HtmlState::UpToTagEnd, '>') => HtmlState::Text,

            (HtmlState::Comment, '-') if rest.starts_with("-->") => HtmlState::UpToTagEnd,
            (HtmlState::RawText, '<') if self.starts_own_end_tag(rest) => HtmlState::UpToTagEnd,
            (HtmlState::UpToTagEnd | HtmlState::Comment | HtmlState::RawText, _) => self.state,

            (HtmlState::TagName | HtmlState::Attributes | HtmlState::BeforeValue | HtmlState::UnquotedValue, '>') => {
                self.end_start_tag()
            }
            (HtmlState::TagName | HtmlState::Attributes | HtmlState::UnquotedValue, _) if is_space => {
                self.end_attribute()
            }
            (HtmlState::TagName, _) => {
                self.tag.push(letter.to_ascii_lowercase());
                HtmlState::TagName
            }
            (HtmlState::Attributes, '=') => HtmlState::BeforeValue,
            (HtmlState::Attributes, _) => {
                if self.attribute_has_ended {
                    self.attribute_has_ended = false;
                    self.attribute.clear();
                }
                self.attribute.push(letter.to_ascii_lowercase());
                HtmlState::Attributes
            }

            (HtmlState::BeforeValue, '"' | '\'') => HtmlState::QuotedValue(letter),
            (HtmlState::BeforeValue, _) if is_space => HtmlState::BeforeValue,
            (HtmlState::BeforeValue, _) => HtmlState::UnquotedValue,
            (HtmlState::QuotedValue(quote), _) if letter == quote => self.end_attribute(),
            (HtmlState::QuotedValue(_) | HtmlState::UnquotedValue, _) => self.state,
        };
    }

    fn end_attribute(&mut self) -> HtmlState {
        self.attribute_has_ended = true;
        HtmlState::Attributes
    }

    fn end_start_tag(&mut self) -> HtmlState {
        let tag = self.tag.as_str();
        if self.is_before_body && !HEAD_ELEMENTS.contains(&tag) {
            self.is_before_body = false;
        }
        if tag == "head" {
            self.has_head_tag = true;
        }
        if RAW_TEXT_ELEMENTS.contains(&tag) { HtmlState::RawText } else { HtmlState::Text }
    }

    /// Whether `text` starts with the end tag for the latest start tag.
    fn starts_own_end_tag(&self, text: &str) -> bool {
        let name = text.strip_prefix("</").and_then(|rest| rest.get(..self.tag.len()));
        name.is_some_and(|name| name.eq_ignore_ascii_case(&self.tag))
    }
}
