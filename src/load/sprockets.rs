//! The directives by which Sprockets joins stylesheets. Source: its README, "Directives".

use std::path::{Path, PathBuf};

use super::context::LoadContext;
use super::entries::is_partial;
use super::template_links::guess_linked_sheet;
use super::templates::files_in_reach;
use crate::source::{Source, Span, absolute};

/// One of the stylesheets that a file is joined from.
pub(super) enum Required {
    Itself,
    File(PathBuf),
    /// One that the project lacks, and that a gem may have.
    Missing {
        name: String,
        at: Span,
    },
}

/// A line such as `*= require_tree .`.
struct Directive<'a> {
    name: &'a str,
    argument: &'a str,
    at: Span,
}

/// What a stylesheet is joined from, in order. Without directives, that is only itself.
pub(super) fn required_by(context: LoadContext<'_>, source: &Source) -> Vec<Required> {
    let directives = directives(source);
    let folder = source.path.parent().unwrap_or(&source.path);
    let find = |name: &str| {
        let beside = absolute(&folder.join(name));
        guess_linked_sheet(context, &beside.to_string_lossy().replace('\\', "/"), &source.path)
            .filter(|path| *path != source.path)
    };
    let mut required = Vec::new();
    for &Directive { name, argument, at } in &directives {
        match name {
            "require_self" => required.push(Required::Itself),
            "require" => required
                .push(find(argument).map_or(Required::Missing { name: argument.to_owned(), at }, Required::File)),
            "require_tree" | "require_directory" => {
                let sheets = sheets_in(context, &absolute(&folder.join(argument)), name == "require_tree");
                required.extend(sheets.into_iter().filter(|path| *path != source.path).map(Required::File));
            }
            _ => {}
        }
    }
    for stub in directives.iter().filter(|directive| directive.name == "stub").filter_map(|stub| find(stub.argument)) {
        required.retain(|entry| !matches!(entry, Required::File(path) if *path == stub));
    }
    if !required.iter().any(|entry| matches!(entry, Required::Itself)) {
        required.push(Required::Itself);
    }
    required
}

fn sheets_in(context: LoadContext<'_>, folder: &Path, is_recursive: bool) -> Vec<PathBuf> {
    let reachable = files_in_reach(context);
    let is_inside = |path: &Path| if is_recursive { path.starts_with(folder) } else { path.parent() == Some(folder) };
    // A partial of Sass does not compile alone, and comes through the file that imports it.
    let sheets =
        reachable.iter().filter(|(path, language)| language.is_stylesheet() && is_inside(path) && !is_partial(path));
    sheets.map(|(path, _)| path.clone()).collect()
}

/// The directives in the comments that a file starts with.
fn directives(source: &Source) -> Vec<Directive<'_>> {
    let text = source.text();
    let mut rest = text.trim_start();
    while let Some(closer) =
        [("/*", "*/"), ("//", "\n")].iter().find(|(opener, _)| rest.starts_with(opener)).map(|(_, closer)| closer)
    {
        rest = rest[2..].split_once(closer).map_or("", |(_, after)| after).trim_start();
    }
    let mut directives = Vec::new();
    let mut start = 0;
    for line in text[..text.len() - rest.len()].split_inclusive('\n') {
        if let Some(command) = line.trim_start_matches([' ', '\t', '/', '*']).strip_prefix('=') {
            let mut words = command.trim_end().trim_end_matches("*/").split_whitespace();
            let name = words.next().unwrap_or_default();
            let argument = words.next().unwrap_or(".").trim_matches(['"', '\'']);
            directives.push(Directive { name, argument, at: source.span(start..start + line.trim_end().len()) });
        }
        start += line.len();
    }
    directives
}
