//! Decides whether a `var()` is a constant. If so, `build` may *fold* it: put its value in its place, in order to
//! compute one of huelint's functions, such as `mix(var(--brand), white)`.
//!
//! A variable is a constant if it is set at the root, no other declaration gives it another value, and no script or
//! markup has its name outside `var()`. With `:root { --brand: blue }` in `app.css`:
//!
//! ```text
//! themes.scss   .dark { --brand: red }             another value: not a constant
//! picker.js     style.setProperty("--brand", c)    any value: not a constant
//! copy.css      :root { --brand: #00f }            the same color: still a constant
//! dist/app.css  :root { --brand: green }           a build output: still a constant
//! ```
//!
//! `check` asks the same question, so that it judges the color that `build` ships.

mod definitions;
mod index;
mod load_order;
mod mentions;
mod scan;
mod setters;

use crate::source::Source;
use std::cell::{OnceCell, RefCell};
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::LoadContext;
use super::references::{css_imports, transitive_imports};
use super::shared_tokens::normalized;
use crate::color::{Color, Gamut, Notation};
use crate::project::{File, Files, Project, lock};
use crate::source::{FileId, Language, Limit, Span};
use crate::syntax::Reference;
use crate::syntax::{Kind, Name, NameMap, Shipping, Token, span_of, tokenize, walk};
use crate::value::{Context, Unresolved, notation_of, substitute};
use definitions::{Applies, DefinitionKind, Definitions};
pub(crate) use definitions::{COLOR_SCHEME, Definition, RuleHead};
use index::definition_index;
pub(crate) use index::output_folder_of;
pub(crate) use setters::{Assignment, Setter, Setters, Untraceable, is_angular_styles, scoping_at};

/// The result of [`folded_mixes`] for each file, until one of the project's files changes.
#[derive(Default)]
struct FoldedMixes(Mutex<FxHashMap<FileId, Arc<[Span]>>>);

/// The value of a variable that has only one.
#[derive(Clone)]
struct Constant {
    tokens: Vec<Token>,
    /// The count of the tokens at all depths.
    size: usize,
    definition: Definition,
}

/// The stylesheets that load whenever the one being built does: itself, its entry, and what those import.
#[derive(Default)]
struct ImportTree {
    definitions: Definitions,
    /// The files that load on every device.
    unconditional: FxHashSet<FileId>,
    /// All the files, also those that are imported under a media query.
    paths: Vec<PathBuf>,
    /// The files that the saved stylesheet imports, if a bundler has handed it over with their text in its own.
    inlined: Vec<PathBuf>,
}

impl ImportTree {
    fn new(context: LoadContext<'_>, entry: &Arc<File>, file: &Arc<File>) -> Self {
        let mut tree = Self::default();
        let mut pending = vec![entry.clone(), file.clone()];
        while let Some(file) = pending.pop() {
            if !tree.unconditional.insert(file.source.id) {
                continue;
            }
            tree.add(&file, Applies::Always);
            for import in css_imports(&file) {
                let Some(path) = context.imported_path(&import.url, &file.source.path, Language::Css) else { continue };
                let Some(imported) = context.files.get_for_search(&path) else { continue };
                if import.condition.is_none() {
                    pending.push(imported);
                } else {
                    tree.add(&imported, Applies::Sometimes);
                }
            }
        }
        let (system, path) = (&*context.project.system, &file.source.path);
        if context.files.overlays().any(|overlay| Arc::ptr_eq(overlay, file))
            && let Ok(saved) = Source::read(system, path, system.metadata(path), None)
            && saved.language == Language::Css
        {
            tree.inlined = transitive_imports(context, &File::new(saved));
            tree.inlined.retain(|path| !tree.paths.contains(path));
        }
        tree
    }

    fn add(&mut self, file: &File, applies: Applies) {
        self.paths.push(file.source.path.clone());
        definitions::collect(file, applies, &mut self.definitions);
    }
}

/// Folds the variables in one stylesheet.
pub(crate) struct Constants<'a> {
    context: LoadContext<'a>,
    file: &'a Arc<File>,
    /// The stylesheet that a bundle starts from, or else the file itself.
    entry: &'a Arc<File>,
    import_tree: OnceCell<ImportTree>,
    /// The result of [`Self::definitions`] for each variable that has been asked about.
    definitions: RefCell<NameMap<Rc<[Definition]>>>,
    /// Each variable that has been met, with its value or why it has no single one.
    constants: NameMap<Result<Constant, Unresolved>>,
    /// How many variables are being folded inside each other.
    depth: usize,
}

impl<'a> Constants<'a> {
    pub(crate) fn new(file: &'a Arc<File>, entry: &'a Arc<File>, project: &'a Project, files: &'a Files) -> Self {
        Self {
            context: LoadContext { project, files },
            file,
            entry,
            import_tree: OnceCell::new(),
            definitions: RefCell::default(),
            constants: NameMap::default(),
            depth: 0,
        }
    }

    fn import_tree(&self) -> &ImportTree {
        self.import_tree.get_or_init(|| ImportTree::new(self.context, self.entry, self.file))
    }

    /// Whether a definition's stylesheet loads wherever the one being built does.
    fn is_always_loaded(&self, definition: &Definition) -> bool {
        self.import_tree().unconditional.contains(&definition.source.id)
    }

    /// The places that may set a variable: first those in the file and its imports, then those in the project.
    pub(crate) fn definitions(&self, name: &Name) -> Rc<[Definition]> {
        let find = || {
            let mut all = self.import_tree().definitions.get(name).cloned().unwrap_or_default();
            for definition in definition_index(self.context).definitions(self.context, name) {
                let output_folder = output_folder_of(self.context.project, &definition.source.path);
                let is_output = output_folder.is_some_and(|folder| !self.file.source.path.starts_with(folder));
                let is_inlined = self.import_tree().inlined.contains(&definition.source.path);
                if !is_output && !is_inlined && all.iter().all(|known| known.span != definition.span) {
                    all.push(definition);
                }
            }
            all.into()
        };
        self.definitions.borrow_mut().entry(name.clone()).or_insert_with(find).clone()
    }

    /// The value of a variable, if it is a constant.
    pub(crate) fn value_of(&mut self, name: &Name) -> Option<Vec<Token>> {
        let reference = Arc::new(Reference { name: name.clone(), fallback: None });
        self.fold(&[Token { kind: Kind::Variable(reference), span: Span::default() }]).ok()
    }

    /// For the variables that are no constants.
    pub(crate) fn setters(&self) -> Setters {
        Setters::new(self.context, self.file, self.entry)
    }

    /// The tokens with every `var()` replaced, if each is a constant.
    pub(crate) fn fold(&mut self, tokens: &[Token]) -> Result<Vec<Token>, Unresolved> {
        self.fold_and_count(tokens).map(|(tokens, _)| tokens)
    }

    /// The folded tokens, and how many there are at all depths.
    fn fold_and_count(&mut self, tokens: &[Token]) -> Result<(Vec<Token>, usize), Unresolved> {
        let folded = substitute(tokens, &|_| Shipping::AsWritten, &mut |name, into| {
            if !self.constants.contains_key(name) {
                // A placeholder that ends cycles: a variable that refers back to itself finds this error.
                self.constants.insert(name.clone(), Err(Unresolved::Unknowable));
                let constant = self.constant(name);
                self.constants.insert(name.clone(), constant);
            }
            let constant = self.constants[name].as_ref().map_err(Clone::clone)?;
            into.extend_from_slice(&constant.tokens);
            Ok(constant.size)
        })?;
        if self.fallback_that_may_apply(tokens).is_some() {
            return Err(Unresolved::Unknowable);
        }
        Ok(folded)
    }

    /// The name in a `var(--name, fallback)` whose value is in a stylesheet that a page need not load, and differs from
    /// the fallback. A page may then get either of the two, so the call cannot be folded.
    pub(crate) fn fallback_that_may_apply(&self, tokens: &[Token]) -> Option<Name> {
        let mut found = None;
        walk(tokens, &mut |token| {
            if let Kind::Variable(reference) = &token.kind
                && let Some(fallback) = &reference.fallback
                && let Some(Ok(constant)) = self.constants.get(&reference.name)
                && !self.is_always_loaded(&constant.definition)
                && !self.are_same_color(&constant.tokens, fallback)
                && !self.is_written_as(constant, fallback)
            {
                found = Some(reference.name.clone());
            }
        });
        found
    }

    /// Whether tokens in the file being built have the same text as a constant's definition.
    fn is_written_as(&self, constant: &Constant, tokens: &[Token]) -> bool {
        let own_span = span_of(tokens).filter(|span| span.file == self.file.source.id);
        own_span.is_some_and(|span| normalized(self.file.source.slice(span)) == normalized(constant.definition.text()))
    }

    fn constant(&mut self, name: &Name) -> Result<Constant, Unresolved> {
        Limit::VariableDepth.check(self.depth).map_err(Unresolved::Over)?;
        if self.context.project.settings.keep_variables {
            return Err(Unresolved::Unknowable);
        }
        let definitions = self.effective_definitions(name);
        let root = self.choose_root(&definitions).ok_or(Unresolved::Unknowable)?;
        let tokens = root.tokens();
        const CSS_WIDE_KEYWORDS: [&str; 5] = ["initial", "inherit", "unset", "revert", "revert-layer"];
        if matches!(tokens.as_slice(), [word] if word.is_any(&CSS_WIDE_KEYWORDS)) {
            return Err(Unresolved::Unknowable);
        }
        self.depth += 1;
        let folded = self.fold_and_count(&tokens);
        self.depth -= 1;
        let (tokens, size) = folded?;
        let constant = Constant { tokens, size, definition: root.clone() };
        if definitions.iter().all(|other| self.agrees(&constant, other)) {
            Ok(constant)
        } else {
            Err(Unresolved::Unknowable)
        }
    }

    /// A variable's definitions, without each `initial-value` of an `@property` rule that never applies, as every
    /// element inherits a value from the root.
    fn effective_definitions(&self, name: &Name) -> Vec<Definition> {
        let all = self.definitions(name);
        let is_replaced = |initial: &Definition| {
            let replaces = |other: &Definition| {
                other.kind == DefinitionKind::Root && (self.is_always_loaded(other) || !self.is_always_loaded(initial))
            };
            initial.kind == DefinitionKind::Initial { inherits: true } && all.iter().any(replaces)
        };
        all.iter().filter(|definition| !is_replaced(definition)).cloned().collect()
    }

    /// The definition to fold. Among equal ones, a copy that `build` may have made comes last, as it has been rounded.
    fn choose_root<'d>(&self, definitions: &'d [Definition]) -> Option<&'d Definition> {
        let built_notation = self.context.project.settings.to.unwrap_or(Notation::Hex);
        let roots =
            definitions.iter().filter(|one| matches!(one.kind, DefinitionKind::Root | DefinitionKind::Initial { .. }));
        roots.min_by_key(|root| {
            let is_elsewhere = !self.is_always_loaded(root);
            let may_be_built = notation_of(root.text()) == Some(built_notation);
            (is_elsewhere, may_be_built)
        })
    }

    /// Whether another definition has the same value, or the one that `build` makes of it.
    fn agrees(&self, constant: &Constant, other: &Definition) -> bool {
        if !other.has_known_value() {
            return false;
        }
        if normalized(constant.definition.text()) == normalized(other.text()) {
            return true;
        }
        let tokens = other.tokens();
        if self.are_same_color(&constant.tokens, &tokens) {
            return true;
        }
        // In another file, this color mapped into sRGB may be a copy that `build` made. In the same file, it is a
        // fallback that the author wrote for a wide-gamut color, and so a second value.
        let is_elsewhere = other.source.id != constant.definition.source.id;
        let Some((own, other)) = self.color(&constant.tokens).zip(self.color(&tokens)) else { return false };
        is_elsewhere
            && [Gamut::Perceptual, Gamut::Clip].into_iter().any(|gamut| look_the_same(own.to_gamut(gamut), other))
    }

    fn are_same_color(&self, first: &[Token], second: &[Token]) -> bool {
        self.color(first).zip(self.color(second)).is_some_and(|(first, second)| look_the_same(first, second))
    }

    /// `None` if the value is no color, which is no mistake in a custom property.
    fn color(&self, tokens: &[Token]) -> Option<Color> {
        let [token] = tokens else { return None };
        Some(Context::new(self.context.project.settings.colors.clone()).evaluate(token).ok()?.color)
    }

    /// Whether a new file anywhere in the project could change a result.
    pub(crate) fn reads_project(&self) -> bool {
        !self.definitions.borrow().is_empty()
    }

    /// The other files whose definitions were consulted.
    pub(crate) fn dependencies(&self) -> Vec<PathBuf> {
        let mut paths: Vec<_> = self.import_tree.get().map(|tree| tree.paths.clone()).unwrap_or_default();
        for definitions in self.definitions.borrow().values() {
            paths.extend(definitions.iter().map(|definition| definition.place().path().to_owned()));
        }
        paths.retain(|path| *path != self.file.source.path);
        paths.sort();
        paths.dedup();
        paths
    }
}

/// Whether two colors differ by no more than printing rounds.
fn look_the_same(first: Color, second: Color) -> bool {
    const PRINTING_ERROR: f64 = 0.0005;
    if first.in_srgb() && second.in_srgb() && first.to_rgba8() == second.to_rgba8() {
        return true;
    }
    first.distance(second) < PRINTING_ERROR && (first.alpha() - second.alpha()).abs() < PRINTING_ERROR
}

/// The `mix()` calls with variables in a file that `build` turns into constants.
pub(super) fn folded_mixes(context: LoadContext<'_>, file: &Arc<File>) -> Arc<[Span]> {
    let cache = context.project.derived::<FoldedMixes>();
    if let Some(known) = lock(&cache.0).get(&file.source.id) {
        return known.clone();
    }
    let mut constants = Constants::new(file, file, context.project, context.files);
    let mut spans = Vec::new();
    for part in file.parts() {
        part.tree.each_declaration(&mut |declaration, _| {
            if !declaration.may_need_building || !declaration.has_variable {
                return;
            }
            walk(&tokenize(file.source.text(), declaration.value), &mut |token| {
                let is_mix = token.call().is_some_and(|call| call.name == "mix" && call.has_variable);
                if is_mix && constants.fold(std::slice::from_ref(token)).is_ok() {
                    spans.push(token.span);
                }
            });
        });
    }
    lock(&cache.0).entry(file.source.id).or_insert(spans.into()).clone()
}
