//! Which files bring styles that reach beyond their own elements.

use std::path::Path;

use rayon::prelude::*;

use super::addresses::{names_stylesheet, without_query};
use super::files::AppFiles;
use super::frameworks::nuxt;
use super::model::{AppFileId, Target};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lower::FileKind;
use crate::markup::component::lowered::RequestKind;
use crate::markup::component::specifiers::Specifier;
use crate::source::is_css_module;

/// The files that import a global stylesheet or have a global `<style>` block. Only those that seem to are parsed.
pub(super) fn has_own_global_styles(files: &AppFiles<'_>) -> Vec<AppFileId> {
    let has_styles = |&id: &AppFileId| {
        let file = &files[id];
        let may_be_global_sheet = |specifier: &Specifier| {
            let written = specifier.at.of(file.text());
            (specifier.is_for_effect || names_stylesheet(written)) && !is_css_module(Path::new(without_query(written)))
        };
        let may_have_block = !matches!(file.module.kind, FileKind::Script(_)) && file.text().contains("<style");
        if !may_have_block && !nuxt::is_config(&file.path) && !file.module.specifiers().iter().any(may_be_global_sheet)
        {
            return false;
        }
        let lowered = file.lowered();
        lowered.has_global_styles || lowered.requests.ids().any(|request| loads_global_sheet(files, id, request))
    };
    files.listed().collect::<Vec<_>>().into_par_iter().filter(has_styles).collect()
}

pub(super) fn loads_global_sheet(files: &AppFiles<'_>, file: AppFileId, id: RequestId) -> bool {
    let request = &files[file].lowered().requests[id];
    if request.kind != RequestKind::Code {
        return false;
    }
    match files.target(file, id) {
        Target::Stylesheet(path) => !is_css_module(path),
        // With a query such as `?url`, it is only named.
        Target::External => names_stylesheet(&request.specifier) && !request.specifier.contains('?'),
        Target::File(_) | Target::Unreadable(_) => false,
    }
}
