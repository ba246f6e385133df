//! The shape of the tables in which each framework lists its names.

use super::meanings::{BlockHelper, CallForm, Directive, Helper, SpecialField, SpecialStatement, SpecialVariable, Tag};

/// Names with their meanings, sorted by name.
pub(super) type Rows<Meaning> = &'static [(&'static str, Meaning)];

/// The names of one kind that a framework has. All matches are case-sensitive.
pub(super) struct Table<Meaning: 'static> {
    pub exact: Rows<Meaning>,
    /// Rows for every name that starts with their text.
    pub prefixes: Rows<Meaning>,
    /// Rows for every name that ends with their text.
    pub suffixes: Rows<Meaning>,
}

impl<Meaning: Copy> Table<Meaning> {
    pub(super) const EMPTY: Self = Self::exact(&[]);

    pub(super) const fn exact(rows: Rows<Meaning>) -> Self {
        Self { exact: rows, prefixes: &[], suffixes: &[] }
    }

    pub(super) const fn with_prefixes(self, prefixes: Rows<Meaning>) -> Self {
        Self { prefixes, ..self }
    }

    pub(super) const fn with_suffixes(self, suffixes: Rows<Meaning>) -> Self {
        Self { suffixes, ..self }
    }

    pub(super) fn find_exact(&self, name: &str) -> Option<Meaning> {
        match self.exact.binary_search_by_key(&name, |&(key, _)| key) {
            Ok(index) => Some(self.exact[index].1),
            Err(_) => None,
        }
    }

    pub(super) fn find_by_prefix_or_suffix(&self, name: &str) -> Option<Meaning> {
        let by_prefix = self.prefixes.iter().find(|(prefix, _)| name.starts_with(prefix));
        let row = by_prefix.or_else(|| self.suffixes.iter().find(|(suffix, _)| name.ends_with(suffix)));
        row.map(|&(_, meaning)| meaning)
    }
}

/// The names that one engine, framework or group of packages gives to templates, by where they are written.
pub(super) struct Framework {
    /// Functions, methods, filters and Jinja's tests. A method's receiver and a filter's input are the first argument.
    pub functions: Table<Helper>,
    /// Names that have their meaning only after a `|`.
    pub filters: Table<Helper>,
    pub call_forms: Table<CallForm>,
    pub variables: Table<SpecialVariable>,
    pub fields: Table<SpecialField>,
    pub statements: Table<SpecialStatement>,
    pub tags: Table<Tag>,
    pub directives: Table<Directive>,
    pub block_helpers: Table<BlockHelper>,
}

impl Framework {
    pub(super) const EMPTY: Self = Self {
        functions: Table::EMPTY,
        filters: Table::EMPTY,
        call_forms: Table::EMPTY,
        variables: Table::EMPTY,
        fields: Table::EMPTY,
        statements: Table::EMPTY,
        tags: Table::EMPTY,
        directives: Table::EMPTY,
        block_helpers: Table::EMPTY,
    };
}
