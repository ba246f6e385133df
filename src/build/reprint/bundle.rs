//! Reads a stylesheet, and puts each file that it imports in its place. Source: CSS Cascade 5, "Importing Style Sheets".

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::items::{Item, Mark, Reader, Rule};
use super::kept::{first_dropped, license_comments};
use super::urls::{VariableUses, may_have_url_in_variable, rebased_urls};
use crate::build::{BuildOptions, Output, Rewriter, Shifts, undecoded};
use crate::diagnostic::{Diagnostic, Rule as Check, Severity};
use crate::load;
use crate::project::{File, Files, Project};
use crate::source::{Edit, Language, Limit, Link, Place, Span, is_font_service};
use crate::syntax::{Kind, Level, Token, parse, span_of, tokenize};

#[derive(Default)]
pub(super) struct Sheet {
    /// The license comments of its files.
    pub notices: Vec<String>,
    pub items: Vec<Item>,
    /// What the marks of the items count in.
    pub files: Vec<Arc<File>>,
}

/// An `@import`, taken apart.
struct Import {
    url: String,
    /// All that follows the URL.
    conditions: String,
    /// The heads of the rules that say the same, innermost first.
    wrappers: Vec<String>,
}

impl Import {
    fn of(rule: &Rule) -> Option<Self> {
        let text = rule.head.as_str();
        let tokens = tokenize(text, Span::new(Default::default(), "@import".len()..text.len()));
        let (Token { kind: Kind::Url(url) | Kind::String(url), span }, mut rest) = tokens.split_first()? else {
            return None;
        };
        let mut wrappers = Vec::new();
        for name in ["layer", "supports"] {
            let Some((token, after)) = rest.split_first() else { break };
            let inside = span_of(token.children()).map_or("", |inside| &text[inside.range()]);
            wrappers.push(match token.call().filter(|call| call.name == name) {
                Some(_) if name == "layer" => format!("@layer {inside}"),
                Some(_) => format!("@supports ({inside})"),
                None if name == "layer" && token.is(name) => "@layer".to_owned(),
                None => continue,
            });
            rest = after;
        }
        wrappers.extend(span_of(rest).map(|media| format!("@media {}", &text[media.range()])));
        Some(Self { url: url.to_string(), conditions: text[span.end as usize..].trim().to_owned(), wrappers })
    }
}

/// One file with our edits made.
struct Stage {
    items: Vec<Item>,
    size: usize,
}

pub(super) struct Bundler<'a> {
    project: &'a Project,
    files: &'a Files,
    output: &'a mut Output,
    options: &'a BuildOptions,
    /// The folder that URLs are to count from.
    folder: &'a Path,
    variable_uses: VariableUses,
    sheet: Sheet,
    /// `None` for a file with errors.
    stages: FxHashMap<PathBuf, Option<Rc<Stage>>>,
    /// The files that are being inlined, outermost first, each with the conditions of its import.
    open: Vec<(PathBuf, String)>,
    /// Files are inlined from the last to the first. These have a later copy that makes another needless.
    settled: FxHashSet<PathBuf>,
    /// The remote imports and the namespaces, which must precede all rules; the last comes first.
    hoisted: Vec<Item>,
    /// The remote imports among those that no rule has been met before yet, without those of fonts.
    unmoved: Vec<Mark>,
    copies: usize,
    size: usize,
}

impl<'a> Bundler<'a> {
    /// `None` if there are errors, which are then in `output`.
    pub(super) fn read(
        file: &'a Arc<File>,
        project: &'a Project,
        files: &'a Files,
        options: &'a BuildOptions,
        output: &'a mut Output,
    ) -> Option<Sheet> {
        let (path, edits) = (&file.source.path, output.edits.clone());
        let own_folder = path.parent().unwrap_or(Path::new(""));
        let mut variable_uses = VariableUses::default();
        if options.bundle {
            // What cannot be read is reported at its import.
            let imported = load::imports_of(project, file, files).into_iter().filter_map(|path| files.get(&path).ok());
            let all: Vec<_> = imported.chain([file.clone()]).collect();
            if all.iter().any(|file| may_have_url_in_variable(file)) {
                all.iter().for_each(|file| variable_uses.add(file));
            }
        }
        let mut bundler = Self {
            project,
            files,
            output,
            options,
            folder: options.output_folder.as_deref().filter(|_| options.bundle).unwrap_or(own_folder),
            variable_uses,
            sheet: Sheet::default(),
            stages: FxHashMap::default(),
            open: vec![(path.clone(), String::new())],
            settled: FxHashSet::default(),
            hoisted: Vec::new(),
            unmoved: Vec::new(),
            copies: 0,
            size: 0,
        };
        let mut items = bundler.stage(file, edits)?.items;
        if options.bundle {
            items = bundler.inline(items, path);
            // Layers that were declared ahead keep their order.
            let place = items.iter().take_while(|item| item.is_statement("layer")).count();
            let mut hoisted = std::mem::take(&mut bundler.hoisted);
            hoisted.reverse();
            hoisted.sort_by_key(|item| item.is_statement("namespace"));
            let rest = items.split_off(place);
            items.extend(hoisted.into_iter().chain(rest));
        }
        let Self { output, sheet, .. } = bundler;
        (!output.has_errors()).then_some(Sheet { items, ..sheet })
    }

    fn stage(&mut self, file: &Arc<File>, mut edits: Vec<Edit>) -> Option<Stage> {
        let source = &file.source;
        if let Some(error) = undecoded(source) {
            self.output.diagnostics.push(error);
            return None;
        }
        match rebased_urls(file, self.folder, &self.variable_uses) {
            Ok(rebased) => edits.extend(rebased),
            Err(span) => {
                let message = "cannot bundle this URL, as stylesheets in several folders use its property";
                let error = Diagnostic::new(Check::Syntax, Severity::Error, Place::new(source, span), message);
                self.output.diagnostics.push(error.with_help("it counts from each of those; start it with `/`"));
            }
        }
        edits.sort_by_key(|edit| edit.range.start);
        edits.dedup_by(|later, earlier| later.range.start < earlier.range.end);
        let (text, shifts, index) = (source.edited_text(&edits), Shifts::new(&edits), self.sheet.files.len());
        self.sheet.files.push(file.clone());
        let written =
            |span: Span| source.span(shifts.to_original(span.start as usize)..shifts.to_original(span.end as usize));
        let tree = parse(&text, source.span(0..text.len()), Level::Top);
        if let Some((span, limit)) = tree.refusal {
            self.output.diagnostics.push(Diagnostic::refusal(source, (written(span), limit)));
            return None;
        }
        for problem in &tree.problems {
            let place = Place::new(source, written(problem.span));
            let severity = if self.options.replaces_input { Severity::Error } else { Severity::Warning };
            self.output
                .diagnostics
                .push(Diagnostic::new(Check::Syntax, severity, place, problem.message).with_help(problem.help));
        }
        for notice in license_comments(&text) {
            if !self.sheet.notices.iter().any(|known| known == notice) {
                self.sheet.notices.push(notice.to_owned());
            }
        }
        let mark = |offset: usize| Mark { file: index, offset: shifts.to_original(offset) };
        let reader = Reader { text: &text, minify: self.project.settings.minify, mark: &mark };
        let rules = tree.top_rules().filter(|rule| !rule.is_at(&text, "charset"));
        let items = rules.filter_map(|rule| reader.rule(rule, true)).map(Item::Rule).collect::<Vec<_>>();
        let start_of = |item: &Item| shifts.to_edited(item.mark().offset);
        if self.options.replaces_input
            && index == 0
            && tree.problems.is_empty()
            && let Some(offset) = first_dropped(&text, 0..text.len(), &tree.nodes, &items, &start_of)
        {
            let message = "this is not CSS that browsers read, and --write would delete it; use -o or --out-dir";
            self.report(Check::Syntax, Severity::Error, mark(offset), message.to_owned());
        }
        Some(Stage { items, size: text.len() })
    }

    fn report(&mut self, check: Check, severity: Severity, mark: Mark, message: String) {
        let source = &self.sheet.files[mark.file].source;
        let place = Place::new(source, source.span(mark.offset..mark.offset));
        self.output.diagnostics.push(Diagnostic::new(check, severity, place, message));
    }

    /// The items of the file at `path`, with its imports replaced.
    fn inline(&mut self, items: Vec<Item>, path: &Path) -> Vec<Item> {
        let opening = items.iter().take_while(|item| item.rule().is_some_and(|rule| rule.block.is_none())).count();
        let leading_layers = items.iter().take_while(|item| item.is_statement("layer")).count();
        let mut reversed = Vec::new();
        for (at, item) in items.into_iter().enumerate().rev() {
            let (is_import, is_namespace) = (item.is_statement("import"), item.is_statement("namespace"));
            match item {
                Item::Rule(rule) if at >= opening && (is_import || is_namespace) => {
                    let message = "browsers ignore this after other rules, so the bundle leaves it out".to_owned();
                    let severity = if self.options.replaces_input { Severity::Error } else { Severity::Warning };
                    self.report(Check::Syntax, severity, rule.mark, message);
                }
                Item::Rule(rule) if is_import => reversed.extend(self.import(rule, path).into_iter().rev()),
                Item::Rule(rule) if is_namespace => self.namespace(rule),
                other => {
                    // The entry's opening `@layer` statements stay ahead of the imports.
                    if !(at < leading_layers && self.open.len() == 1) {
                        self.refuse_moved_imports();
                    }
                    reversed.push(other);
                }
            }
        }
        reversed.reverse();
        reversed
    }

    /// A rule has been met, so the remote imports after it would have to move ahead of it, where they lose to it.
    fn refuse_moved_imports(&mut self) {
        for mark in std::mem::take(&mut self.unmoved) {
            let message = "cannot bundle a remote import that follows local rules, as it would move above them and lose \
                to them; import it first, or save it in the project";
            self.report(Check::MissingStylesheet, Severity::Error, mark, message.to_owned());
        }
    }

    fn namespace(&mut self, rule: Rule) {
        let tokens = tokenize(&rule.head, Span::new(Default::default(), "@namespace".len()..rule.head.len()));
        // Without a prefix, it would narrow the selectors of every other file.
        if tokens.len() == 1 && self.open.len() > 1 {
            let message = "cannot bundle a file with a default namespace; give the namespace a prefix".to_owned();
            self.report(Check::Syntax, Severity::Error, rule.mark, message);
        }
        self.hoisted.push(Item::Rule(rule));
    }

    fn import(&mut self, rule: Rule, from: &Path) -> Vec<Item> {
        let Some(import) = Import::of(&rule) else { return Vec::new() };
        let Link::Local(path) = self.project.resolve_import(&import.url, from, Language::Css, self.files) else {
            self.remote(rule, &import);
            return Vec::new();
        };
        let is_cycle = self.open.iter().any(|(open, _)| *open == path);
        let is_plain = import.conditions.is_empty() && self.open.iter().all(|(_, conditions)| conditions.is_empty());
        if is_cycle || is_plain && self.settled.contains(&path) {
            return Vec::new();
        }
        let Some(stage) = self.imported(&path, rule.mark) else { return Vec::new() };
        self.open.push((path.clone(), import.conditions));
        let items = self.inline(stage.items.clone(), &path);
        self.open.pop();
        // The first mention of a layer sets its place in the order.
        if is_plain && !has_layers(&items) {
            self.settled.insert(path);
        }
        import.wrappers.into_iter().fold(items, |items, head| vec![Item::block(head, items, rule.mark)])
    }

    /// A remote import takes the conditions of the import that it came through.
    fn remote(&mut self, rule: Rule, import: &Import) {
        let outer: Vec<_> = self.open.iter().map(|(_, all)| all.clone()).filter(|all| !all.is_empty()).collect();
        if !is_font_service(&import.url) {
            self.unmoved.push(rule.mark);
        }
        match outer.as_slice() {
            [] => self.hoisted.push(Item::Rule(rule)),
            [only] if import.conditions.is_empty() => {
                self.hoisted.push(Item::Rule(Rule { head: format!("{} {only}", rule.head), ..rule }));
            }
            _ => {
                let message = "cannot bundle a remote import under two layers or conditions; move it to the entry";
                self.report(Check::MissingStylesheet, Severity::Error, rule.mark, message.to_owned());
            }
        }
    }

    fn imported(&mut self, path: &Path, mark: Mark) -> Option<Rc<Stage>> {
        let bounds = |bundler: &Self| Limit::ImportCount.check(bundler.copies).and(Limit::FileSize.check(bundler.size));
        // The refusal has been reported.
        bounds(self).ok()?;
        if !self.stages.contains_key(path) {
            let stage = self.load(path, mark).map(Rc::new);
            self.stages.insert(path.to_owned(), stage);
        }
        let stage = self.stages.get(path)?.clone()?;
        (self.copies, self.size) = (self.copies + 1, self.size + stage.size);
        if let Err(limit) = bounds(self).and(Limit::ImportDepth.check(self.open.len())) {
            self.report(Check::Limit, Severity::Error, mark, limit.to_string());
            return None;
        }
        Some(stage)
    }

    fn load(&mut self, path: &Path, mark: Mark) -> Option<Stage> {
        self.output.dependencies.push(path.to_owned());
        let file = match self.files.get(path) {
            Ok(file) if file.source.language == Language::Css => file,
            other => {
                let not_css = || crate::source::Error::at(path, "it is not plain CSS; import what it compiles to");
                let message = format!("cannot bundle {}", other.err().unwrap_or_else(not_css));
                self.report(Check::MissingStylesheet, Severity::Error, mark, message);
                return None;
            }
        };
        if let Some(conflict) = file.conflict() {
            self.output.diagnostics.push(conflict);
            return None;
        }
        let own = Rewriter::new(&file, self.project, self.files).in_bundle(&self.sheet.files[0]).rewrite();
        let is_sound = !own.has_errors();
        self.output.diagnostics.extend(own.diagnostics);
        self.output.dependencies.extend(own.dependencies);
        self.output.reads_project |= own.reads_project;
        if is_sound { self.stage(&file, own.edits) } else { None }
    }
}

fn has_layers(items: &[Item]) -> bool {
    items.iter().filter_map(Item::rule).any(|rule| rule.is_at(&["layer"]) || has_layers(rule.children()))
}
