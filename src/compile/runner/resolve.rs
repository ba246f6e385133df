//! Finds the script that a Tailwind stylesheet or configuration names, as in `@plugin "daisyui"`.
//!
//! Node.js cannot be asked: it resolves for either `import` or `require`, knows no TypeScript, searches above the
//! repository, and does not tell where it has looked. It will load the script from the real disk, so that is searched.

use std::path::{Path, PathBuf};

use oxc_resolver::{ResolveContext, ResolveOptions, Resolver};

use super::protocol::{Import, ScriptLocation};
use super::tools::Tools;
use crate::source::{System, is_in_node_modules};

const EXTENSIONS: [&str; 7] = [".js", ".cjs", ".mjs", ".ts", ".cts", ".mts", ".json"];
/// The conditions of `exports` and `imports`. A script may be either kind of module.
const CONDITIONS: [&str; 3] = ["node", "import", "require"];

pub(super) fn locate_script(import: &Import, tools: Tools<'_>, system: &dyn System) -> ScriptLocation {
    let mut context = ResolveContext::default();
    let path = resolve(import, &mut context).and_then(|path| admit(path, import, tools, system));

    let mut looked_at: Vec<_> = context.file_dependencies.into_iter().chain(context.missing_dependencies).collect();
    looked_at.sort();
    let mut location = ScriptLocation { path: path.as_deref().map(text_of), manifests: Vec::new(), probes: Vec::new() };
    for path in looked_at {
        if path.ends_with("package.json") && system.is_file(&path) {
            location.manifests.push(text_of(&path));
        } else {
            location.probes.push(text_of(&path));
        }
    }
    location
}

/// The path with its links as they are, so that it shows which `node_modules` it was found in.
fn resolve(import: &Import, context: &mut ResolveContext) -> Option<PathBuf> {
    // A new resolver has an empty cache, so it sees what has changed, and notes all that it looks at.
    let resolver = Resolver::new(ResolveOptions {
        extensions: EXTENSIONS.map(str::to_owned).into(),
        condition_names: CONDITIONS.map(str::to_owned).into(),
        symlinks: false,
        node_path: false,
        ..ResolveOptions::default()
    });
    // Whatever the cause, the script cannot be had, which the tool then reports or goes on without.
    let found = resolver.resolve_with_context(import.from.parent()?, &import.url, None, context).ok()?;
    Some(found.into_path_buf())
}

/// The path by which a script that was found is to be loaded. `None` if it may not be.
fn admit(path: PathBuf, import: &Import, tools: Tools<'_>, system: &dyn System) -> Option<PathBuf> {
    let names_path = import.url.starts_with('.') || Path::new(&import.url).is_absolute();
    let is_above_repository = tools.search_top(&import.from).is_some_and(|top| !path.starts_with(top));
    if is_above_repository && !names_path {
        return None;
    }
    // Under `--staged`, a file on the disk may be no part of the commit.
    if !system.is_file(&path) {
        return None;
    }
    // A package may be a link, and its own dependencies lie beside the target.
    if is_in_node_modules(&path) {
        return Some(system.canonicalize(&path).unwrap_or(path));
    }
    Some(path)
}

fn text_of(path: &Path) -> String {
    path.to_string_lossy().into_owned()
}
