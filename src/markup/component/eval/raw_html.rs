//! Strings that a component shows as HTML, with `dangerouslySetInnerHTML`, `v-html` or `{@html}`.
//!
//! The elements of a known string are judged like any others, except that no scoped style reaches them. An unknown one
//! is judged as plain text, and counted, as it may hold links and other elements with colors of their own.

use super::content::Content;
use super::evaluator::{Evaluator, Focus};
use super::identity::Location;
use super::value::{CodeSite, Value, joined};
use crate::markup::component::lower::{HtmlNode, parse_html};
use crate::markup::component::range::ByteRange;
use crate::markup::fragment::{Item, Unjudged};
use crate::markup::known::props::names_picture;
use crate::source::HOLE;

/// A string of HTML, with where it is written.
#[derive(Clone, Copy)]
struct Html<'t> {
    text: &'t str,
    site: CodeSite,
    /// Whether the source has exactly this text at the site.
    is_verbatim: bool,
}

impl Html<'_> {
    fn location_of(self, at: ByteRange) -> Location {
        let whole = self.site.location;
        if self.is_verbatim { whole.with_range(at.shifted(whole.at.start)) } else { whole }
    }
}

impl<'a> Evaluator<'a> {
    pub(super) fn emit_raw_html(&mut self, value: Value<'a>, site: CodeSite, out: &mut Content) {
        let pieces = match self.force(value) {
            Value::Text(text) => self.texts[text].clone(),
            Value::Unknown(symbol) if !names_picture(symbol.name) && !self.is_taken_as_false(symbol) => {
                self.count_unknown_html(site, out);
                out.text.is_open = true;
                return;
            }
            other => return self.emit(other, out),
        };
        let text = joined(&pieces);
        if text.contains(HOLE) {
            self.count_unknown_html(site, out);
        }
        let html = match pieces.as_slice() {
            [only] if self.is_verbatim(only) => {
                Html { text: &text, site: site.with_location(only.location), is_verbatim: true }
            }
            _ => Html { text: &text, site, is_verbatim: false },
        };
        let content = self.html_nodes(&parse_html(&text), html);
        self.emit(content, out);
    }

    fn count_unknown_html(&self, site: CodeSite, out: &mut Content) {
        if self.progress.focus == Focus::Wanted {
            out.items.push(Item::Skipped(self.place(site.location), Unjudged::UnknownHtml));
        }
    }

    fn html_nodes(&mut self, nodes: &[HtmlNode<'_>], html: Html<'_>) -> Value<'a> {
        let values = nodes.iter().map(|node| self.html_node(node, html)).collect();
        self.list(values, html.site.location)
    }

    fn html_node(&mut self, node: &HtmlNode<'_>, html: Html<'_>) -> Value<'a> {
        let HtmlNode::Element { name, start_tag, attributes, children } = node else { return Value::Words };
        let location = html.location_of(*start_tag);
        let props = self.new_object(location);
        for (name, value) in attributes {
            let value = self.literal(value, html.location_of(ByteRange::within(html.text, value)));
            self.set(props, name, value);
        }
        let children = self.html_nodes(children, html);
        self.set(props, "children", children);
        let tag = self.literal(name, location);
        let element = self.implied_node(tag, props, html.site.with_location(location));
        // A shadow tree's styles reach all that is in it.
        if let (Value::Node(node), Some(scope)) = (element, self.frames[html.site.frame].style_scope)
            && self.lasting.shadow_scopes.contains(&scope)
        {
            self.nodes[node].scopes.push(scope);
        }
        element
    }
}
