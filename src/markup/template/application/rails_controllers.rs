//! The layout that a controller of Rails gives its views. Source: Rails' guide "Layouts and Rendering".

use std::path::Path;

use super::search::{in_small_letters, leading_string};
use crate::markup::template::file::TemplateFiles;

/// How many classes up from a controller are read.
const MAX_ANCESTORS: usize = 6;

/// The layouts that the controller of a view and its ancestors give it, in the order in which they are tried.
pub(in crate::markup::template) struct Layouts {
    pub names: Vec<String>,
    /// Whether a `layout` line ended the search, so that no layout applies by convention. It adds no name if code
    /// chooses the layout, or only some actions have it.
    pub is_declared: bool,
}

pub(in crate::markup::template) fn layouts_of(files: &dyn TemplateFiles, view: &Path) -> Layouts {
    let mut layouts = Layouts { names: Vec::new(), is_declared: false };
    let Some(views) = view.ancestors().find(|folder| folder.ends_with("app/views")) else { return layouts };
    let Some(folder) = view.parent().and_then(|folder| folder.strip_prefix(views).ok()) else { return layouts };
    let controllers = views.with_file_name("controllers");
    let source_of = |name: &str| files.other_source(&controllers.join(format!("{name}_controller.rb")));

    let mut name = folder.to_string_lossy().replace('\\', "/");
    for _ in 0..MAX_ANCESTORS {
        let Some(source) = source_of(&name) else { break };
        let lines = || source.text().lines().map(str::trim);
        if let Some(arguments) = lines().find_map(|line| line.strip_prefix("layout ").or(line.strip_prefix("layout(")))
        {
            let layout = if arguments.contains(',') { None } else { leading_string(arguments) };
            layouts.names.extend(layout.map(|layout| format!("layouts/{}", layout.trim_start_matches("layouts/"))));
            layouts.is_declared = true;
            break;
        }
        layouts.names.push(format!("layouts/{name}"));

        let Some((_, parent)) = lines().find_map(|line| line.strip_prefix("class ")?.split_once('<')) else { break };
        let Some((parent, _)) = parent.trim().trim_start_matches(':').split_once("Controller") else { break };
        let parent = in_small_letters(&parent.replace("::", "/"), '_');
        // Ruby looks for the name in the module around the class first.
        let sibling = name.rsplit_once('/').map(|(module, _)| format!("{module}/{parent}"));
        name = sibling.filter(|sibling| *sibling != name && source_of(sibling).is_some()).unwrap_or(parent);
    }
    layouts
}
