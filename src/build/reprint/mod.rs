//! `--bundle`, `--targets` and `--minify`: the stylesheet is taken apart into rules, added to, and printed again.
//!
//! Selectors and values stay the tokens that their author wrote, so a browser computes the same styles from the result.
//!
//! ```text
//! a.css        @import "b.css" print;  a { & b { inset: 0.5px } }
//! read.rs      each file becomes items, with its colors evaluated and its tokens tidied
//! bundle.rs    @media print { ...the items of b.css... }  a { & b { inset: .5px } }
//! lower/       @media print { ... }  a b { top: .5px; bottom: .5px; left: .5px; right: .5px; inset: .5px }
//! print.rs     @media print{...}a b{top:.5px;bottom:.5px;left:.5px;right:.5px;inset:.5px}
//! ```

mod bundle;
mod dropped;
mod import;
mod items;
mod licenses;
mod lower;
mod print;
mod read;
mod sheet;
mod targets;
mod tidy;
mod urls;

use std::path::Path;
use std::sync::Arc;

use lightningcss::targets::Browsers;

use super::options::BuildOptions;
use super::output::Output;
use super::source_map::MapWriter;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::project::{File, Files, Project};
use crate::source::Error;
use read::SheetReader;

/// The browsers to build a stylesheet for.
///
/// # Errors
/// If the query for them cannot be read.
pub(super) fn targets_for(file: &File, project: &Project, files: &Files) -> Result<Option<Browsers>, Error> {
    targets::browsers(&*files.system, &project.settings, file.source.path.parent().unwrap_or(Path::new("")))
}

/// Prints a file anew, with the edits that `output` has for it. The text, its map and any diagnostics go into `output`.
pub(super) fn reprint(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
    browsers: Option<Browsers>,
    output: &mut Output,
) {
    let minify = project.settings.minify;
    let mut reader = SheetReader::new(file, project, files, options, browsers, output);
    let Some(mut items) = reader.read_entry() else { return };
    if options.bundle {
        items = bundle::inline_imports(items, &mut reader);
    }
    let sheet = reader.finish();
    if output.has_errors() {
        return;
    }

    if let Some(browsers) = browsers {
        let lowered = lower::lower(items, browsers, minify);
        items = lowered.items;
        for mark in lowered.without_fallback {
            let message = "no fallback was added, as Lightning CSS cannot convert this for the targets";
            let warning = Diagnostic::new(Rule::Unchecked, Severity::Warning, sheet.place(mark), message);
            output.diagnostics.push(warning.with_help("write the older form yourself, or some targets will ignore it"));
        }
    }

    let printed = print::print(&sheet.licenses, &items, minify);
    // The result is UTF-8, which a page in another encoding would misread.
    let charset = if printed.code.is_ascii() { "" } else { "@charset \"UTF-8\";\n" };
    let code = format!("{charset}{}", printed.code);
    if let Some(folder) = &options.map_from {
        let mut writer = MapWriter::new(code.clone(), folder, project);
        for start in printed.item_starts {
            writer.add(charset.len() + start.offset, sheet.file(start.written.file), start.written.offset);
        }
        output.map = Some(writer.finish());
    }
    output.reprinted = Some(code);
}
