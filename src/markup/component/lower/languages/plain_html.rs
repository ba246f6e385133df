//! The HTML in a string, which a component shows with `v-html` and the like.

use super::parsed::Item;
use super::tags::{Syntax, TagParser};
use crate::markup::component::lower::jsx::has_visible_words;
use crate::markup::component::range::ByteRange;
use crate::source::HOLE;

/// A piece of such a string.
pub(crate) enum HtmlNode<'t> {
    Words,
    Element {
        name: &'t str,
        start_tag: ByteRange,
        /// Each name with its value.
        attributes: Vec<(&'t str, &'t str)>,
        children: Vec<HtmlNode<'t>>,
    },
}

pub(crate) fn parse_html(text: &str) -> Vec<HtmlNode<'_>> {
    // Without interpolations, Lit's syntax is that of HTML.
    nodes(TagParser::new(text, ByteRange::new(0, text.len()), Syntax::Lit, Vec::new()).items())
}

fn nodes(items: Vec<Item<'_>>) -> Vec<HtmlNode<'_>> {
    let mut found = Vec::new();
    for item in items {
        match item {
            Item::Text(text) if has_visible_words(text) || text.contains(HOLE) => found.push(HtmlNode::Words),
            Item::Tag(tag) if tag.name != "style" => {
                let attributes =
                    tag.attributes.iter().map(|one| (one.name, one.value.unwrap_or(&one.name[..0]))).collect();
                found.push(HtmlNode::Element {
                    name: tag.name,
                    start_tag: tag.start_tag,
                    attributes,
                    children: nodes(tag.children),
                });
            }
            _ => {}
        }
    }
    found
}
