//! The tags of a Django application that render a template.

use std::path::Path;

use super::search::{leading_string, strings_after};
use crate::markup::template::file::TemplateFiles;
use crate::markup::template::text::first_word;

/// What comes before the name of a template in a tag that renders one itself.
const RENDERING_CODE: &[&str] = &["get_template(", "render_to_string(", "template_name="];

/// A tag that a module in `templatetags` registers.
struct TemplateTag {
    /// The name by which `{% load %}` knows the module.
    library: String,
    name: String,
    template: String,
}

/// The tags of a project that render one template each.
pub(in crate::markup::template) struct TemplateTags(Vec<TemplateTag>);

impl TemplateTags {
    pub(in crate::markup::template) fn find(files: &dyn TemplateFiles) -> Self {
        let is_library = |path: &Path| {
            path.extension().is_some_and(|extension| extension == "py")
                && path.parent().is_some_and(|folder| folder.ends_with("templatetags"))
        };
        let mut tags = Vec::new();
        for module in files.sources_below(None, &is_library) {
            let library = module.path.file_stem().unwrap_or_default().to_string_lossy();
            tags.extend(module.text().split("register.").skip(1).filter_map(|code| registered_tag(&library, code)));
        }
        Self(tags)
    }

    /// The name of the template that a tag renders in a file with this text.
    pub(in crate::markup::template) fn template_of(&self, name: &str, text: &str) -> Option<&str> {
        let loads = |library: &str| {
            let mut lists = text.split("load ").skip(1).filter_map(|rest| rest.split_once("%}"));
            lists.any(|(list, _)| list.split_whitespace().any(|word| word == library))
        };
        Some(&self.0.iter().find(|tag| tag.name == name && loads(&tag.library))?.template)
    }
}

/// `code` follows a `register.`, up to the next.
fn registered_tag(library: &str, code: &str) -> Option<TemplateTag> {
    let method = first_word(code);
    let after_method = &code[method.len()..];
    // `register.inclusion_tag("a.html")(function)` is the decorator, written as a call.
    let called_with = after_method.lines().next()?.split_once(")(");
    let (options, function) = called_with.or_else(|| after_method.split_once("\ndef "))?;
    let template = match method {
        "inclusion_tag" => {
            leading_string(options.strip_prefix('(')?).or_else(|| strings_after(options, "filename=").next())?
        }
        "tag" | "simple_tag" => only_template(function)?,
        _ => return None,
    };
    let given_name = strings_after(options, "name=").find(|name| *name != template);
    let name = given_name.unwrap_or(first_word(function));
    Some(TemplateTag { library: library.to_owned(), name: name.to_owned(), template: template.to_owned() })
}

/// The template that the function at the start of `code` names, if it names just one.
fn only_template(code: &str) -> Option<&str> {
    let function = ["\ndef ", "\nclass "].into_iter().fold(code, |code, next| code.split(next).next().unwrap_or(code));
    let mut names = RENDERING_CODE.iter().flat_map(|marker| strings_after(function, marker));
    let first = names.next()?;
    names.next().is_none().then_some(first)
}
