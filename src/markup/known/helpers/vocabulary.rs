//! Looks a name up in the tables of all the frameworks that a template may be written for.

use super::meanings::{BlockHelper, CallForm, Directive, Helper, SpecialField, SpecialStatement, SpecialVariable, Tag};
use super::table::{Framework, Table};

/// The names that have a known meaning in a template.
pub(crate) struct Vocabulary {
    /// The frameworks that are used with the template's dialect.
    pub(super) own: &'static [&'static Framework],
    /// If the dialect is a guess, the frameworks of the dialects that look the same.
    pub(super) lookalikes: &'static [&'static Framework],
}

impl Vocabulary {
    /// The meaning of a function, a method or one of Jinja's tests.
    pub(crate) fn function(&self, name: &str) -> Option<Helper> {
        self.find(name, |framework| &framework.functions)
    }

    /// The meaning of a name after `|`, which may be any function.
    pub(crate) fn filter(&self, name: &str) -> Option<Helper> {
        self.find(name, |framework| &framework.filters).or_else(|| self.function(name))
    }

    /// A call form is tied to the syntax that the file is read with, so those of the lookalikes do not count.
    pub(crate) fn call_form(&self, name: &str) -> Option<CallForm> {
        self.own.iter().find_map(|framework| framework.call_forms.find_exact(name))
    }

    pub(crate) fn variable(&self, name: &str) -> Option<SpecialVariable> {
        self.find(name, |framework| &framework.variables)
    }

    pub(crate) fn field(&self, name: &str) -> Option<SpecialField> {
        self.find(name, |framework| &framework.fields)
    }

    pub(crate) fn statement(&self, name: &str) -> Option<SpecialStatement> {
        self.find(name, |framework| &framework.statements)
    }

    pub(crate) fn tag(&self, name: &str) -> Option<Tag> {
        self.find(name, |framework| &framework.tags)
    }

    pub(crate) fn directive(&self, name: &str) -> Option<Directive> {
        self.find(name, |framework| &framework.directives)
    }

    pub(crate) fn block_helper(&self, name: &str) -> Option<BlockHelper> {
        self.find(name, |framework| &framework.block_helpers)
    }

    /// An exact row of any framework wins over a row for a prefix or a suffix.
    fn find<Meaning: Copy + 'static>(
        &self,
        name: &str,
        table_of: impl Fn(&Framework) -> &Table<Meaning>,
    ) -> Option<Meaning> {
        let tables = || self.own.iter().chain(self.lookalikes).map(|framework| table_of(framework));
        let exact = tables().find_map(|table| table.find_exact(name));
        exact.or_else(|| tables().find_map(|table| table.find_by_prefix_or_suffix(name)))
    }
}
