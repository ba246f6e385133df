//! One file, parsed on demand and once.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::{Directives, InputMap, Project};
use crate::cascade::{Properties, Sheet};
use crate::compile::{imported_urls, tailwind};
use crate::diagnostic::{Diagnostic, Rule};
use crate::markup::component;
use crate::markup::component::{Module, is_generated};
use crate::markup::template::{Template, is_document};
use crate::source::{Language, Place, Source, Span};
use crate::syntax::{Level, StyleBlock, Tree, has_template_syntax, parse, style_blocks};

/// A whole stylesheet, or one `<style>` block.
pub(crate) struct Part {
    pub span: Span,
    pub tree: Tree,
    /// Whether a template language writes into it, so that it need not be valid as it stands.
    pub is_templated: bool,
}

pub(crate) struct File {
    pub source: Arc<Source>,
    parts: OnceLock<(Vec<Part>, Vec<StyleBlock>)>,
    /// For each choice of [`Properties`].
    sheets: [OnceLock<Vec<Sheet>>; 2],
    directives: OnceLock<Directives>,
    input_map: OnceLock<Option<InputMap>>,
    input_map_with_texts: OnceLock<Option<InputMap<String>>>,
    template: OnceLock<Option<Arc<Template>>>,
    preprocessor_imports: OnceLock<Vec<(String, Language)>>,
    classes: OnceLock<FxHashSet<SmolStr>>,
    module: OnceLock<Option<Arc<Module>>>,
    candidates: OnceLock<Vec<SmolStr>>,
    tailwind: OnceLock<[bool; 2]>,
    has_values: OnceLock<bool>,
    has_mix: OnceLock<bool>,
    profiles: OnceLock<[bool; 2]>,
}

impl File {
    pub(crate) fn new(source: impl Into<Arc<Source>>) -> Arc<Self> {
        let (module, candidates, tailwind, has_values, profiles, input_map_with_texts) = Default::default();
        let (parts, sheets, directives, input_map, template, preprocessor_imports, classes) = Default::default();
        Arc::new(Self {
            source: source.into(),
            module,
            candidates,
            tailwind,
            has_values,
            has_mix: OnceLock::new(),
            profiles,
            parts,
            sheets,
            directives,
            input_map,
            input_map_with_texts,
            template,
            preprocessor_imports,
            classes,
        })
    }

    pub(crate) fn parts(&self) -> &[Part] {
        &self.parts.get_or_init(|| self.split()).0
    }

    /// The `<style>` blocks in another language than CSS.
    pub(crate) fn foreign_blocks(&self) -> &[StyleBlock] {
        &self.parts.get_or_init(|| self.split()).1
    }

    fn split(&self) -> (Vec<Part>, Vec<StyleBlock>) {
        let (source, text) = (&self.source, self.source.text());
        let part = |span: Span, is_templated: bool| Part { span, tree: parse(text, span, Level::Top), is_templated };
        match source.language {
            Language::Css => return (vec![part(source.span(0..text.len()), false)], Vec::new()),
            Language::Html | Language::Template | Language::Component => {}
            _ => return Default::default(),
        }
        let (css, foreign): (Vec<_>, Vec<_>) =
            style_blocks(text).into_iter().partition(|block| block.language == Language::Css);
        let parts = css
            .into_iter()
            .map(|block| part(source.span(block.content.clone()), has_template_syntax(&text[block.content])));
        (parts.collect(), foreign)
    }

    /// Whether it is a CSS module that names values.
    pub(crate) fn has_values(&self) -> bool {
        let look = || memchr::memmem::find(self.source.text().as_bytes(), b"@value ").is_some();
        self.source.language == Language::Css && *self.has_values.get_or_init(look)
    }

    /// Whether it may declare a color profile, and whether it may use one.
    pub(crate) fn profile_use(&self) -> [bool; 2] {
        *self.profiles.get_or_init(|| [declares_profiles, may_use_profiles].map(|test| test(self.source.text())))
    }

    /// Works out what a check will ask of it. A long text is searched while it is parsed.
    pub(crate) fn prepare(&self, kept: Properties) {
        const LONG_TEXT_BYTES: usize = 1 << 16;
        let parse = || _ = (self.parts(), self.template(), self.has_nothing_to_check());
        let search = || _ = (self.tailwind_use(), self.has_values(), self.profile_use(), self.source.line_around(0));
        if self.source.text().len() > LONG_TEXT_BYTES && self.sheets[kept as usize].get().is_none() {
            rayon::join(parse, search);
            let compile = |part: &Part| Sheet::compile_on_threads(&self.source, &part.tree, kept);
            let _ = self.sheets[kept as usize].set(self.parts().iter().map(compile).collect());
        }
        parse();
        self.sheets_with(kept);
    }

    /// Itself as a script or component, unless a program wrote it.
    pub(crate) fn module(&self) -> Option<&Arc<Module>> {
        let source = &self.source;
        self.module
            .get_or_init(|| (!is_generated(&source.path, source.text())).then(|| Arc::new(component::read(source))))
            .as_ref()
    }

    /// Whether it is a script without markup or a generated one, a file of an unknown type, or our own report.
    pub(crate) fn has_nothing_to_check(&self) -> bool {
        match self.source.language {
            Language::Script => self.module().is_none_or(|module| !module.has_markup() && module.error().is_none()),
            Language::Unknown => true,
            _ => self.is_own_report(),
        }
    }

    /// Whether it is a generated script that may hold markup, which is not read. A bundled library is no input at all.
    pub(crate) fn is_generated_markup(&self) -> bool {
        self.source.language == Language::Script
            && self.module().is_none()
            && component::may_hold_markup(self.source.text())
            && !component::is_bundled(self.source.text())
            && !self.source.path.to_string_lossy().contains(".d.")
    }

    /// Whether it is a component or a script of which some markup or styles could not be read.
    pub(crate) fn has_unread_part(&self) -> bool {
        self.module().is_some_and(|module| module.error().is_some())
            || self.foreign_blocks().iter().any(|block| !block.language.is_preprocessed())
    }

    /// The error for the three lines that Git writes around a merge conflict, if it has them.
    pub(crate) fn conflict(&self) -> Option<Diagnostic> {
        let place = Place::new(&self.source, self.conflict_marker()?);
        let found = Diagnostic::unchecked(Rule::Syntax, place, "this is an unresolved merge conflict");
        Some(found.with_help("keep one side, and delete the markers"))
    }

    fn conflict_marker(&self) -> Option<Span> {
        let text = self.source.text();
        let line_start = |from: usize, marker: &str| {
            let mut found = memchr::memmem::find_iter(&text.as_bytes()[from..], marker).map(|at| from + at);
            found.find(|&at| at == 0 || text[..at].ends_with('\n'))
        };
        let start = line_start(0, "<<<<<<< ")?;
        line_start(line_start(start, "=======")?, ">>>>>>> ")?;
        // A page about Git may show a conflict as an example, and a script may hold one in a string.
        let is_example = match self.source.language {
            Language::Script => self.module().is_none_or(|module| module.error().is_none()),
            language if language.is_stylesheet() => false,
            _ => text[..start].rfind("<pre") > text[..start].rfind("</pre"),
        };
        (!is_example && self.source.origin.is_none()).then(|| self.source.span(self.source.line_around(start)))
    }

    /// Whether it is what `check --format html` wrote.
    pub(crate) fn is_own_report(&self) -> bool {
        const HEAD_BYTES: usize = 1024;
        let text = self.source.text();
        self.source.language == Language::Html
            && text[..text.floor_char_boundary(HEAD_BYTES)].contains("<title>huelint contrast report</title>")
    }

    /// Whether any of its CSS may call one of huelint's functions.
    pub(crate) fn may_need_building(&self) -> bool {
        let mut found = false;
        for part in self.parts() {
            part.tree.each_declaration(&mut |declaration, _| found |= declaration.may_need_building);
        }
        found
    }

    /// Whether it may call huelint's `mix()`.
    pub(crate) fn has_mix(&self) -> bool {
        let text = self.source.text();
        let calls = |name: &str| memchr::memmem::find_iter(text.as_bytes(), name).any(|at| !text[..at].ends_with('-'));
        *self.has_mix.get_or_init(|| ["mix(", "Mix(", "MIX("].into_iter().any(calls))
    }

    /// The words in it that could be Tailwind's classes.
    pub(crate) fn candidates(&self) -> &[SmolStr] {
        self.candidates.get_or_init(|| tailwind::candidates(self.source.text()))
    }

    /// Whether it asks for Tailwind's utilities, and whether it has other directives for Tailwind.
    pub(crate) fn tailwind_use(&self) -> [bool; 2] {
        *self
            .tailwind
            .get_or_init(|| [tailwind::is_entry, tailwind::has_directives].map(|test| test(self.source.text())))
    }

    /// `None` unless a server fills it in.
    pub(crate) fn template(&self) -> Option<&Arc<Template>> {
        let read = || {
            (self.source.language.is_page() && self.source.origin.is_none()).then(|| Template::read(&self.source))?
        };
        self.template.get_or_init(|| read().map(Arc::new)).as_ref()
    }

    /// Whether it is a template, or markup that is no whole document.
    pub(crate) fn may_be_included(&self) -> bool {
        self.template().is_some() || !is_document(self.source.text())
    }

    /// What its Sass or Less imports.
    pub(crate) fn preprocessor_imports(&self) -> &[(String, Language)] {
        let of =
            |text: &str, language: Language| imported_urls(text, language).into_iter().map(move |url| (url, language));
        self.preprocessor_imports.get_or_init(|| match self.source.language {
            language if language.is_preprocessed() => of(self.source.text(), language).collect(),
            _ => self
                .foreign_blocks()
                .iter()
                .flat_map(|block| of(&self.source.text()[block.content.clone()], block.language))
                .collect(),
        })
    }

    /// Whether any rule, also one that has no bearing on colors, seems to name a class.
    pub(crate) fn names_class(&self, class: &str) -> bool {
        fn start(text: &str) -> &str {
            text.split(|character: char| !character.is_alphanumeric() && !"-_".contains(character))
                .next()
                .unwrap_or_default()
        }
        let texts = || self.parts().iter().map(|part| self.source.slice(part.span));
        self.classes
            .get_or_init(|| texts().flat_map(|text| text.split('.').skip(1)).map(|rest| start(rest).into()).collect())
            .contains(start(class))
    }

    /// One for each part.
    pub(crate) fn sheets(&self) -> &[Sheet] {
        self.sheets_with(Properties::OfText)
    }

    pub(crate) fn sheets_with(&self, kept: Properties) -> &[Sheet] {
        let compile = |part: &Part| Sheet::compile(&self.source, &part.tree, kept);
        self.sheets[kept as usize].get_or_init(|| self.parts().iter().map(compile).collect())
    }

    pub(crate) fn directives(&self) -> &Directives {
        self.directives.get_or_init(|| Directives::new(&self.source, self.parts().iter().map(|part| &part.tree)))
    }

    /// The source map of a stylesheet that was compiled from something else.
    pub(crate) fn input_map(&self, project: &Project) -> Option<&InputMap> {
        self.input_map.get_or_init(|| InputMap::of(&self.source, project)).as_ref()
    }

    pub(crate) fn input_map_with_texts(&self, project: &Project) -> Option<&InputMap<String>> {
        self.input_map_with_texts.get_or_init(|| InputMap::of(&self.source, project)).as_ref()
    }
}

fn mentions(text: &str, word: &str) -> bool {
    [word.to_owned(), word.to_ascii_uppercase()]
        .iter()
        .any(|word| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some())
}

/// A quick look for an `@color-profile` rule.
pub(crate) fn declares_profiles(text: &str) -> bool {
    mentions(text, "@color-profile")
}

/// A quick look for a color that has to do with a profile.
pub(crate) fn may_use_profiles(text: &str) -> bool {
    let names_profile = |at: usize| {
        let arguments = text[at + "color(".len()..].trim_start();
        arguments.starts_with("--") || arguments.starts_with("from")
    };
    mentions(text, "cmyk(") || memchr::memmem::find_iter(text.as_bytes(), b"color(").any(names_profile)
}
