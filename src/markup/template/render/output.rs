//! Writes the parts of a page as HTML. What an unknown part becomes depends on where in the HTML it stands.

use std::ops::Range;

use super::html_scanner::{HtmlScanner, HtmlState};
use super::value::{Part, PartKind};
use crate::markup::template::text::is_stylesheet_name;
use crate::markup::unknowns::UNKNOWN_TAG;
use crate::source::{Collage, HOLE, Place};

/// Stands between the addresses in a link to one stylesheet that is made of several.
pub(crate) const NEXT_ADDRESS: &str = "\u{f8f7}";

/// A piece of the `href` of a `<link>`.
struct AddressPiece {
    text: String,
    place: Place,
}

struct Writer {
    html: Collage,
    scanner: HtmlScanner,
    /// The address that is being read. It is written once all of it is there.
    address: Vec<AddressPiece>,
    /// Whether the page has linked one of its own stylesheets, other than one for fonts.
    has_own_sheet: bool,
}

pub(super) fn write(parts: &[Part], is_document: bool) -> Collage {
    let mut writer = Writer {
        html: Collage::default(),
        scanner: HtmlScanner::new(is_document),
        address: Vec::new(),
        has_own_sheet: false,
    };
    let mut is_skipping = false;
    for part in parts {
        match (&part.kind, part.text()) {
            // With styles of its own, the page is complete without these, and that is the one which can be judged.
            (PartKind::ExtraLinksStart, _) => is_skipping = writer.has_own_sheet,
            (PartKind::ExtraLinksEnd, _) => is_skipping = false,
            _ if is_skipping => {}
            (_, Some(text)) => writer.add_text(text, part),
            (_, None) => writer.add_unknown(part),
        }
    }
    writer.end_address();
    writer.html
}

impl Writer {
    fn write(&mut self, text: &str, place: &Place) {
        self.html.write(text, &place.source, place.span.range());
    }

    fn add_unknown(&mut self, Part { kind, place }: &Part) {
        match (kind, self.scanner.state) {
            (PartKind::InheritedSection, _) | (_, HtmlState::Comment) => {}
            (PartKind::NamedSheet(path), _) if self.scanner.is_in_link_address() => {
                let root = if path.contains("//") { String::new() } else { format!("{HOLE}/") };
                self.address.push(AddressPiece { text: root + path, place: place.clone() });
            }
            (PartKind::UnknownMarkup | PartKind::NamedSheet(_), HtmlState::Text) => {
                self.write(&format!("<!--{HOLE}-->"), place)
            }
            (PartKind::WrapperStart, HtmlState::Text) if self.scanner.can_start_element() => {
                self.scanner.is_before_body = false;
                self.write(&format!("<{UNKNOWN_TAG}>"), place);
            }
            // Text would end the head, and what is printed there is most likely more of its elements.
            (_, HtmlState::Text) if self.scanner.is_before_body => {}
            (PartKind::WrapperEnd, HtmlState::Text) => self.write(&format!("</{UNKNOWN_TAG}>"), place),
            (PartKind::WrapperStart | PartKind::WrapperEnd, _) => {}
            _ => self.add_hole(place),
        }
    }

    fn add_hole(&mut self, place: &Place) {
        // HTML takes `<` for a tag only before a letter, so an unknown name gets one.
        let starts_tag_name = self.scanner.state == HtmlState::TagOpen;
        if starts_tag_name || self.html.text().ends_with("</") {
            self.write("x", place);
        }
        self.scanner.step(if starts_tag_name { 'x' } else { HOLE }, "");
        if self.scanner.is_in_link_address() {
            self.address.push(AddressPiece { text: HOLE.to_string(), place: place.clone() });
        } else {
            self.html.hole(&place.source, place.span.range());
        }
    }

    /// Cuts the text of a part where an address starts or ends.
    fn add_text(&mut self, text: &str, part: &Part) {
        let mut start = 0;
        let mut is_address = self.scanner.is_in_link_address();
        let mut next = 0;
        loop {
            let at = next + self.scanner.idle_length(&text[next..]);
            let Some(letter) = text[at..].chars().next() else { break };
            next = at + letter.len_utf8();
            self.scanner.step(letter, &text[at..]);
            if self.scanner.is_in_link_address() == is_address {
                continue;
            }
            let is_opening_quote = !is_address && matches!(letter, '"' | '\'');
            let end = if is_opening_quote { at + 1 } else { at };
            self.add_piece(text, start..end, part, is_address);
            self.end_address();
            start = end;
            is_address = !is_address;
        }
        self.add_piece(text, start..text.len(), part, is_address);
    }

    /// Adds a range of `text`, which is that of `part`.
    fn add_piece(&mut self, text: &str, range: Range<usize>, part: &Part, is_address: bool) {
        let Place { source, span } = &part.place;
        let is_verbatim = matches!(part.kind, PartKind::Copied) || source.slice(*span) == text;
        let offset = span.range().start;
        let origin = if is_verbatim { offset + range.start..offset + range.end } else { span.range() };
        if is_address {
            let place = Place::new(source, source.span(origin));
            self.address.push(AddressPiece { text: text[range].to_owned(), place });
        } else if is_verbatim {
            self.html.copy(source, origin);
        } else {
            self.html.write(&text[range], source, origin);
        }
    }

    fn end_address(&mut self) {
        let pieces = std::mem::take(&mut self.address);
        let address: String = pieces.iter().map(|piece| piece.text.as_str()).collect();
        let path = address.split('?').next().unwrap_or_default().trim();
        self.has_own_sheet |=
            is_stylesheet_name(path) && !["//", "font", "icon"].iter().any(|word| path.contains(word));
        // A finding about the link should point at the file's name, which is most likely the longest known piece.
        if address.contains(HOLE)
            && let Some(longest) = pieces.iter().max_by_key(|piece| piece.text.trim_matches(HOLE).len())
        {
            let addresses: Vec<_> = address.split(NEXT_ADDRESS).map(simplified_address).collect();
            self.write(&addresses.join(NEXT_ADDRESS), &longest.place);
            return;
        }
        for piece in &pieces {
            self.write(&piece.text, &piece.place);
        }
    }
}

/// An address with holes, as a hole for its root and then its path, in which further holes may choose among files. It
/// is one hole if nothing is known of the file's name. An address on a known host stays as it is.
fn simplified_address(address: &str) -> String {
    let path = address.split(['?', '#']).next().unwrap_or(address).trim();
    let Some((before_last_hole, after_last_hole)) = path.rsplit_once(HOLE) else { return path.to_owned() };
    if let Some(("" | "http:" | "https:", host)) = path.split_once("//")
        && !host.starts_with(HOLE)
    {
        return path.to_owned();
    }
    // A hole after a known folder, or inside the file's name, could choose among several files.
    let follows_known_text = !before_last_hole.chars().all(|letter| matches!(letter, '/' | '.' | HOLE));
    let is_in_name = after_last_hole.starts_with(['-', '_', '.'])
        && !after_last_hole.starts_with("./")
        && !after_last_hole.starts_with("../");
    let known_end = after_last_hole.trim_start_matches(['/', '.']);
    if !follows_known_text && !is_in_name && !known_end.is_empty() {
        return format!("{HOLE}/{known_end}");
    }
    let name = path.rsplit('/').next().unwrap_or(path);
    let stem = name.split('.').next().unwrap_or(name);
    if stem.chars().any(char::is_alphanumeric) {
        format!("{HOLE}/{}", path.trim_start_matches(['/', '.']))
    } else {
        HOLE.to_string()
    }
}
