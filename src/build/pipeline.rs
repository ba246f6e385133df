//! The steps of building one file, in their order.

use std::sync::Arc;

use super::attributes::style_attribute_errors;
use super::colors::Rewriter;
use super::encoding::malformed_text_error;
use super::options::BuildOptions;
use super::output::Output;
use super::reprint::{reprint, targets_for};
use super::source_map::map_of_edits;
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::load;
use crate::load::compile_error_finding;
use crate::project::{File, Files, Project};
use crate::source::{Edit, Error, Language, Place, Source, Span};

/// Builds a stylesheet, or the style blocks of a page or component. What is wrong with it is in the output.
///
/// # Errors
/// If the browser targets cannot be read.
pub(crate) fn build(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
) -> Result<Output, Error> {
    if let Some(conflict) = file.conflict() {
        return Ok(Output::of_error(conflict));
    }
    if file.source.language.is_preprocessed() {
        return build_preprocessed(file, project, files, options);
    }

    let is_stylesheet = file.source.language == Language::Css;
    let wants_reprint = project.settings.minify || project.settings.targets.is_some() || options.bundle;
    let targets = if is_stylesheet && wants_reprint { targets_for(file, project, files)? } else { None };
    let mut output = Rewriter::new(file, project, files).for_targets(targets).rewrite();
    if output.edits.iter().any(|edit| edit.text.contains(char::REPLACEMENT_CHARACTER)) {
        output.diagnostics.extend(malformed_text_error(&file.source));
    }
    if !is_stylesheet {
        output.diagnostics.extend(style_attribute_errors(file));
    }
    if output.has_errors() {
        return Ok(output);
    }

    if !is_stylesheet {
        if wants_reprint || options.map_from.is_some() {
            output.diagnostics.extend(only_colors_warning(file));
        }
    } else if wants_reprint {
        reprint(file, project, files, options, targets, &mut output);
    } else {
        output.edits.splice(0..0, charset_of_compiled(&file.source));
        if let Some(folder) = &options.map_from {
            output.map = Some(map_of_edits(file, &output.edits, folder, project));
        }
    }
    Ok(output)
}

/// Sass writes escapes out as characters, which a page in another encoding would misread without `@charset`.
fn charset_of_compiled(css: &Source) -> Option<Edit> {
    let is_from_sass = matches!(Language::of(&css.path), Some(Language::Scss | Language::Sass)) && css.is_compiled();
    if !is_from_sass || css.text().is_ascii() || css.text().starts_with("@charset") {
        return None;
    }
    Some(Edit { range: 0..0, text: "@charset \"UTF-8\";\n".to_owned() })
}

/// Compiles Sass or Less, and builds the CSS that comes of it.
fn build_preprocessed(
    file: &Arc<File>,
    project: &Project,
    files: &Files,
    options: &BuildOptions,
) -> Result<Output, Error> {
    let compilation = load::preprocessed(project, file, None, files);
    let mut output = match &compilation.css {
        Ok(css) => {
            let mut output = build(css, project, files, options)?;
            output.set_compiled(css);
            if css.source.text().contains(char::REPLACEMENT_CHARACTER) {
                let inputs = std::iter::once(file).chain(&compilation.read);
                output.diagnostics.extend(inputs.filter_map(|input| malformed_text_error(&input.source)));
            }
            output
        }
        Err(error) => {
            let finding = compile_error_finding(error, Place::new(&file.source, file.source.span(0..0)));
            // `check` can go on without one file's styles, but `build` has nothing to write.
            Output::of_error(Diagnostic { severity: Severity::Error, ..finding })
        }
    };
    output.dependencies.extend(compilation.read.iter().map(|input| input.source.path.clone()));
    Ok(output)
}

/// The warning at the first style block of a page or component. `None` if it has none.
fn only_colors_warning(file: &File) -> Option<Diagnostic> {
    let block = file.parts().first()?.span;
    let place = Place::new(&file.source, Span { end: block.start, ..block });
    let message = "only colors were rewritten: minifying, targets, bundling and source maps are for whole stylesheets";
    Some(Diagnostic::new(Rule::Unchecked, Severity::Warning, place, message))
}
