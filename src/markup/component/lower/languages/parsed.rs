//! A template as the tag parser returns it. All its texts are slices of the file.

use crate::markup::component::range::ByteRange;

/// One piece of a template's content.
pub(super) enum Item<'s> {
    Text(&'s str),
    Code(Code<'s>),
    Tag(ParsedTag<'s>),
    /// One arm of a Svelte or Angular block: its head without the sign, as in `else if a`, and its content.
    Block(&'s str, Vec<Item<'s>>),
}

/// An expression in a template, without the braces around it.
pub(super) struct Code<'s> {
    pub text: &'s str,
    /// Each run of tags inside an Astro expression, with its range.
    pub markup: Vec<(ByteRange, Vec<Item<'s>>)>,
}

/// An element or a use of a component, with its content.
pub(super) struct ParsedTag<'s> {
    pub name: &'s str,
    pub start_tag: ByteRange,
    pub attributes: Vec<ParsedAttribute<'s>>,
    pub children: Vec<Item<'s>>,
}

/// An attribute or a directive.
pub(super) struct ParsedAttribute<'s> {
    /// Empty for `{name}` and `{...spread}`.
    pub name: &'s str,
    /// The whole value inside its quotes.
    pub value: Option<&'s str>,
    /// The value as texts and code.
    pub parts: Vec<Item<'s>>,
}

impl<'s> ParsedTag<'s> {
    pub(super) fn attribute(&self, name: &str) -> Option<&ParsedAttribute<'s>> {
        self.attributes.iter().find(|attribute| attribute.name == name)
    }

    pub(super) fn has(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }

    /// The value of an attribute, as it is written.
    pub(super) fn value(&self, name: &str) -> Option<&'s str> {
        self.attribute(name)?.value
    }

    /// The content of a `<script>` or a `<style>`.
    pub(super) fn raw_text(&self) -> Option<&'s str> {
        if let Some(Item::Text(text)) = self.children.first() { Some(text) } else { None }
    }
}
