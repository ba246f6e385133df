//! `--bundle`, `--targets` and `--minify`: the stylesheet is taken apart into rules, added to, and printed again.
//!
//! Selectors and values stay the tokens that their author wrote, so a browser computes the same styles from the result.

mod bundle;
mod fallbacks;
mod items;
mod kept;
mod lightning;
mod lower;
mod print;
mod tidy;
mod urls;

use std::path::PathBuf;
use std::sync::Arc;

use lightningcss::targets::Browsers;

use super::source_map::MapWriter;
use super::{BuildOptions, Output};
use crate::project::{File, Files, Project};
use crate::source::{Language, Source, Unit};
use bundle::Bundler;

pub(super) fn reprint(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
    browsers: Option<Browsers>,
    output: &mut Output,
) {
    let minify = project.settings.minify;
    let Some(mut sheet) = Bundler::read(file, project, files, options, output) else { return };
    if let Some(browsers) = browsers {
        sheet.items = lower::lower(std::mem::take(&mut sheet.items), browsers, minify);
    }
    let printed = print::print(&sheet.notices, &sheet.items, minify);
    // The result is UTF-8, which a page in another encoding would misread.
    let head = if printed.code.is_ascii() { "" } else { "@charset \"UTF-8\";\n" };
    let code = format!("{head}{}", printed.code);
    if let Some(folder) = &options.map_from {
        let generated = Source::from_text(PathBuf::new(), Language::Css, code.clone());
        let mut writer = MapWriter::new(folder, project);
        for (offset, mark) in printed.marks {
            let position = generated.position(head.len() + offset, Unit::Utf16);
            writer.add(position, &sheet.files[mark.file], mark.offset);
        }
        output.map = Some(writer.finish());
    }
    output.compiled = Some(code);
}
