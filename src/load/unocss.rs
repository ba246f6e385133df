//! Whether a package uses UnoCSS, and the CSS that it generates there.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rustc_hash::FxHashMap;
use serde_json::Value;

use super::candidates::growing_list;
use super::compilations::{Compilation, Stage, Task, compile_cached};
use super::context::LoadContext;
use crate::compile::{CompileError, unocss};
use crate::project::{File, lock};

/// For each package, what [`setup_of`] gives.
#[derive(Default)]
struct Setups(Mutex<FxHashMap<PathBuf, Option<Arc<File>>>>);

/// The configuration of UnoCSS in the package of a file, or else a `package.json` that depends on it.
pub(super) fn setup_of(context: LoadContext<'_>, path: &Path) -> Option<Arc<File>> {
    let package = context.project.package_of(path)?;
    let setups = context.project.derived::<Setups>();
    lock(&setups.0).entry(package.to_owned()).or_insert_with(|| find_setup(context, package)).clone()
}

fn find_setup(context: LoadContext<'_>, package: &Path) -> Option<Arc<File>> {
    for name in ["uno", "unocss"] {
        for extension in ["ts", "js", "mjs", "mts"] {
            let config = package.join(format!("{name}.config.{extension}"));
            if context.files.exists(&config) {
                return context.files.get_for_search(&config);
            }
        }
    }
    let file = context.files.get_for_search(&package.join("package.json"))?;
    let manifest: Value = serde_json::from_str(file.source.text()).ok()?;
    let depends_on =
        |name: &&str| ["dependencies", "devDependencies"].iter().any(|list| manifest[list][name].is_string());
    if unocss::PACKAGES.iter().any(depends_on) { Some(file) } else { None }
}

/// The CSS for the classes in the project's markup.
pub(super) fn generate(context: LoadContext<'_>, setup: &File) -> Arc<Compilation> {
    let path = &setup.source.path;
    if path.ends_with("package.json") {
        return compile_cached(context, Task::on_css(setup, Stage::UnoCss), &|_| Err(CompileError::NoUnoConfig));
    }
    let tokens = growing_list(context, Some(path), |files, words| {
        for file in files.iter().filter(|file| !file.source.language.is_stylesheet()) {
            words.extend(unocss::tokens(file.source.text()));
        }
    });
    let task = Task { class_count: tokens.len(), ..Task::on_css(setup, Stage::UnoCss) };
    compile_cached(context, task, &|job| unocss::compile(job, &tokens))
}

/// Whether an import, with or without its quotes, is the one by which a bundler brings in the generated CSS.
pub(super) fn is_generated_sheet(url: &str) -> bool {
    let url = url.trim_matches(['"', '\'']);
    let name = url.strip_prefix("virtual:").unwrap_or(url);
    name == "uno.css" || name.starts_with("uno:")
}
