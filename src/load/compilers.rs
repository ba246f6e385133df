//! The steps from a stylesheet or a style block to plain CSS. Each result is cached; Tailwind's step is in `tailwind`.

use std::ops::Range;
use std::sync::Arc;

use serde_json::Value;

use super::bundler;
use super::compilations::{Compilation, Stage, Task, compile_cached};
use super::context::LoadContext;
use crate::compile;
use crate::compile::{CompileError, Job, Scoping};
use crate::project::File;
use crate::source::{Collage, Language, Source};
use crate::syntax::{StyleBlock, Tree};

/// Compiles a Sass or Less file, or one style block of a component.
pub(super) fn preprocess(context: LoadContext<'_>, file: &File, block: Option<&StyleBlock>) -> Arc<Compilation> {
    let source = &file.source;
    let (language, range) = match block {
        Some(block) => (block.language, block.content.clone()),
        None => (source.language, 0..source.text().len()),
    };
    let task = Task { input: file, stage: Stage::Preprocess { block: range.start }, language, class_count: 0 };
    compile_cached(context, task, &|job| {
        let compile_after = |prelude: &str, less_options: &Value| {
            if block.is_none() && prelude.is_empty() {
                return compile::preprocess(job, less_options);
            }
            let text = Arc::new(excerpt(source, range.clone(), prelude, language));
            compile::preprocess(Job { source: &text, ..job }, less_options)
        };
        let less_options = if language == Language::Less { bundler::less_options(context, job) } else { Value::Null };
        let alone = compile_after("", &less_options);
        // The name that the compiler missed may be one that the bundler puts before every stylesheet.
        if let Err(CompileError::Mistake(..)) = alone
            && language != Language::Tokens
            && let Some(prelude) = bundler::prelude(context, job, language)
        {
            return compile_after(&prelude, &less_options);
        }
        alone
    })
}

/// A file itself, or the CSS that its Sass or Less compiles to. `None` if it does not compile, which the loader reports.
pub(super) fn css_if_it_compiles(context: LoadContext<'_>, file: &Arc<File>) -> Option<Arc<File>> {
    if !file.source.language.is_preprocessed() {
        return Some(file.clone());
    }
    preprocess(context, file, None).css.as_ref().ok().cloned()
}

/// Puts the `@value`s of a CSS module in place of their names.
pub(super) fn substitute_values(context: LoadContext<'_>, file: &File) -> Arc<Compilation> {
    compile_cached(context, Task::on_css(file, Stage::ModuleValues), &|job| {
        Ok(compile::with_values(job.source, job.load))
    })
}

/// Makes a stylesheet of one CSS block in a component or a page.
pub(super) fn extract_block(context: LoadContext<'_>, file: &File, block: &StyleBlock) -> Arc<Compilation> {
    compile_cached(context, Task::on_css(file, Stage::Extract { block: block.content.start }), &|job| {
        Ok(excerpt(job.source, block.content.clone(), "", Language::Css))
    })
}

/// Ties the selectors of some CSS to its component. `block` is the offset of the style block that it comes from.
pub(super) fn scope_selectors(
    context: LoadContext<'_>,
    css: &File,
    block: usize,
    scoping: Scoping,
) -> Arc<Compilation> {
    compile_cached(context, Task::on_css(css, Stage::Scope { block, scoping }), &|job| {
        let empty = Tree::default();
        let tree = css.parts().first().map_or(&empty, |part| &part.tree);
        Ok(compile::scoped(job.source, tree, scoping))
    })
}

/// A range of a source as a text of its own, after `prelude`. Its places lead back to the source.
fn excerpt(source: &Arc<Source>, range: Range<usize>, prelude: &str, language: Language) -> Source {
    let mut collage = Collage::default();
    collage.write(prelude, source, range.start..range.start);
    collage.copy(source, range);
    collage.finish(source.path.clone(), language)
}

#[cfg(test)]
mod tests {
    use std::path::{Path, PathBuf};

    use super::*;
    use crate::project::{Overrides, Workspace};
    use crate::source::{Memory, absolute};

    fn path(name: &str) -> PathBuf {
        absolute(&Path::new("shop").join(name))
    }

    /// A project in memory, with a workspace that stays open as an editor's does.
    fn open(files: &[(&str, &str)]) -> (Arc<Memory>, Workspace) {
        let memory = Arc::new(Memory::with_files(&path(""), files));
        memory.add_file(&path("huelint.toml"), "");
        (memory.clone(), Workspace::new(memory, Overrides::default()))
    }

    fn css_of_app(workspace: &mut Workspace) -> Option<Arc<File>> {
        let project = workspace.project_in(&path("")).unwrap();
        let files = &workspace.files;
        css_if_it_compiles(LoadContext { project: &project, files }, &files.get(&path("app.scss")).unwrap())
    }

    #[test]
    fn a_refresh_notices_the_package_that_an_import_lacked() {
        let (memory, mut workspace) = open(&[("app.scss", "@use 'kit'; a { color: kit.$ink }")]);
        assert!(css_of_app(&mut workspace).is_none());
        assert!(workspace.refresh().is_empty());

        memory.add_file(&path("node_modules/kit/_index.scss"), "$ink: #123456;");
        assert_eq!(workspace.refresh(), [path("node_modules/kit")]);
        assert!(css_of_app(&mut workspace).unwrap().source.text().contains("#123456"));
    }

    #[test]
    fn a_result_lasts_until_the_bundlers_prelude_changes() {
        let config = |ink: &str| format!("export default {{ additionalData: '$ink: {ink};' }}");
        let (memory, mut workspace) =
            open(&[("app.scss", "a { color: $ink }"), ("package.json", "{}"), ("vite.config.js", &config("#123456"))]);
        let first = css_of_app(&mut workspace).unwrap();
        assert!(first.source.text().contains("#123456"));
        assert!(Arc::ptr_eq(&first, &css_of_app(&mut workspace).unwrap()));

        memory.add_file(&path("vite.config.js"), config("#654321"));
        assert_eq!(workspace.refresh(), [path("vite.config.js")]);
        assert!(css_of_app(&mut workspace).unwrap().source.text().contains("#654321"));
    }
}
