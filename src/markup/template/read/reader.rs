//! The state of reading one file, which the readers of all dialects share.

use std::ops::Range;

use rustc_hash::FxHashSet;

use super::builder::Builder;
use super::code::Code;
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::text::{first_word, tag_starts};

/// A file that is being read from its start to its end.
pub(super) struct Reader<'a> {
    pub code: Code<'a>,
    pub builder: Builder<'a>,
    /// Where the text that has not been given to the builder begins.
    pub position: usize,
    /// The names of the tags or directives that have an `end…` somewhere in the file.
    names_with_end: FxHashSet<&'a str>,
}

impl<'a> Reader<'a> {
    pub(super) fn new(code: Code<'a>) -> Self {
        let opener = if code.dialect == TemplateDialect::Blade { "@" } else { "{%" };
        let names_with_end = tag_starts(code.text, opener).filter_map(|tag| ended_by(first_word(tag))).collect();
        Self { code, builder: Builder::new(code.text), position: 0, names_with_end }
    }

    /// Whether the file has an end tag for this name, which tells a custom block from a single tag.
    pub(super) fn has_end_tag(&self, name: &str) -> bool {
        self.names_with_end.contains(name)
    }

    /// Adds the text before a tag, and moves past the tag.
    pub(super) fn begin_tag(&mut self, at: Range<usize>) {
        self.builder.text(self.position..at.start);
        self.position = at.end;
        self.builder.current_tag = at;
    }

    /// Notes that a tag has no end, and skips the rest of the file.
    pub(super) fn fail_unclosed(&mut self, opener: Range<usize>, closer: &str) {
        let message = format!("this `{}` has no `{closer}`", &self.code.text[opener.clone()]);
        self.begin_tag(opener.start..self.code.text.len());
        self.builder.report(opener, message);
    }
}

/// The block that an end tag closes: `card` for `endcard` and `end_card`.
pub(super) fn ended_by(name: &str) -> Option<&str> {
    Some(name.strip_prefix("end")?.trim_start_matches('_'))
}
