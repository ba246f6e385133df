//! Tells the files that have nothing to check, and those that cannot be checked in full.

use super::File;
use crate::compile::tokens::may_define_tokens;
use crate::markup::component;
use crate::source::Language;

impl File {
    /// Whether the file is a script without markup or a generated one, of an unknown type, or our own report.
    pub(crate) fn has_nothing_to_check(&self) -> bool {
        match self.source.language {
            Language::Script => self.module().is_none_or(|module| !module.has_markup() && module.error().is_none()),
            Language::Tokens => !may_define_tokens(self.source.text()),
            Language::Unknown => true,
            _ => self.is_own_report(),
        }
    }

    /// Whether the file is a generated script that may hold markup, which is not read.
    pub(crate) fn is_generated_markup(&self) -> bool {
        let source = &self.source;
        let is_generated_script = source.language == Language::Script && self.module().is_none();
        if !is_generated_script || !component::may_hold_markup(source.text()) {
            return false;
        }
        // A bundled library is no input at all, and declarations of types only look like markup.
        !component::is_bundled(source.text()) && !source.path.to_string_lossy().contains(".d.")
    }

    /// Whether the file is a component or a script of which some markup or styles could not be read.
    pub(crate) fn has_unread_part(&self) -> bool {
        self.module().is_some_and(|module| module.error().is_some())
            || self.foreign_blocks().iter().any(|block| !block.language.is_preprocessed())
    }

    /// Whether the file is what `check --format html` wrote.
    pub(crate) fn is_own_report(&self) -> bool {
        const HEAD_BYTES: usize = 1024;
        let text = self.source.text();
        self.source.language == Language::Html
            && text[..text.floor_char_boundary(HEAD_BYTES)].contains("<title>huelint contrast report</title>")
    }
}
