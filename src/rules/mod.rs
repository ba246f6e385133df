//! One module for each rule.

mod contrast;
mod invalid_color;
mod non_text_contrast;
pub(crate) mod style_attributes;
mod syntax;
mod token_contrast;

use std::sync::Arc;

use crate::diagnostic::Diagnostic;
use crate::findings::{Context, Findings};
use crate::project::{File, Files, Project};

pub(crate) type CascadeRule = fn(Context<'_>) -> Findings;
type PageRule = fn(Context<'_>, &[contrast::NumberedPage<'_>]) -> Findings;
type FileRule = fn(&Arc<File>, &Project, &Files) -> Vec<Diagnostic>;

/// The rules that look at the stylesheets that load together.
pub(crate) const FOR_CASCADES: &[CascadeRule] =
    &[contrast::in_stylesheets, token_contrast::check, non_text_contrast::in_stylesheets];

/// The rules that look at pages that load the same styles.
pub(crate) const FOR_PAGES: &[PageRule] = &[contrast::on_pages, non_text_contrast::on_pages];

/// The rules that look at the text of one file.
pub(crate) const FOR_FILES: &[FileRule] = &[|file, _, _| syntax::check(file), invalid_color::check];
