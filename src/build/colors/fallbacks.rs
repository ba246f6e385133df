//! Adds a fallback to each declaration with a color that the targets cannot read.
//!
//! ```text
//! color: oklch(.5 .1 20)       color: #944a4b; color: oklch(.5 .1 20)
//! --ink: oklch(.5 .1 20)       --ink: oklch(.5 .1 20); @supports not (color:oklab(0 0 0)) { --ink: #944a4b }
//! ```
//!
//! Every browser accepts a custom property, or a value with `var()`, and finds out only later that it cannot use it. So
//! an older value before such a declaration would never apply, and has to follow it under `@supports not`.

use std::collections::BTreeMap;

use lightningcss::targets::Browsers;
use rustc_hash::FxHashMap;

use super::lowering::Lowering;
use super::rewriter::Rewriter;
use super::support::ColorSyntax;
use crate::source::Edit;
use crate::syntax::{Declaration, Node, Rule, tokenize};

/// The edits that add fallbacks among `nodes`. `edits` are the sorted ones that evaluate huelint's functions.
pub(super) fn fallbacks(rewriter: &mut Rewriter<'_>, targets: Browsers, nodes: &[Node], edits: &[Edit]) -> Vec<Edit> {
    let text = rewriter.file.source.text();
    let mut pass = Pass { text, lowering: Lowering { rewriter, targets, edits }, added: Vec::new() };
    pass.visit_block(nodes, &mut Vec::new());
    pass.added
}

struct Pass<'p, 'a> {
    text: &'p str,
    lowering: Lowering<'p, 'a>,
    added: Vec<Edit>,
}

impl Pass<'_, '_> {
    fn visit_block<'n>(&mut self, nodes: &'n [Node], around: &mut Vec<&'n Rule>) {
        let text = self.text;
        let mut earlier: FxHashMap<&str, &Declaration> = FxHashMap::default();
        // The fallbacks of custom properties wait, so that those with one condition share a rule.
        let mut waiting: Vec<Guarded<'_>> = Vec::new();
        let mut last = None;
        for node in nodes {
            match node {
                Node::Rule(rule) => {
                    self.add_guarded(std::mem::take(&mut waiting), last);
                    if !self.is_only_for_newer_browsers(rule) {
                        around.push(rule);
                        self.visit_block(rule.children(), around);
                        around.pop();
                    }
                }
                Node::Declaration(declaration) => {
                    let name = &text[declaration.name.range()];
                    let own_fallback = earlier.insert(name, declaration);
                    if own_fallback.is_some() {
                        waiting
                            .retain(|guarded| guarded.name != name || (guarded.is_important && !declaration.important));
                    }
                    last = Some(declaration);
                    match self.visit_declaration(declaration, own_fallback, around) {
                        Some(guarded) if name.starts_with("--") => waiting.push(guarded),
                        Some(guarded) => self.add_guarded(vec![guarded], last),
                        None => {}
                    }
                }
            }
        }
        self.add_guarded(waiting, last);
    }

    /// Whether the author has guarded a block with a test for a newer color.
    fn is_only_for_newer_browsers(&self, rule: &Rule) -> bool {
        if !rule.is_at(self.text, "supports") {
            return false;
        }
        let condition = tokenize(self.text, rule.prelude);
        !condition.iter().any(|word| word.is_any(&["not", "or"])) && !ColorSyntax::all_in(&condition).is_empty()
    }
}

/// A fallback that must stand under `@supports not`.
struct Guarded<'t> {
    name: &'t str,
    value: String,
    is_important: bool,
    /// What the original needs.
    syntaxes: Vec<ColorSyntax>,
}

impl<'p> Pass<'p, '_> {
    /// Adds a fallback that can stand before its declaration, and returns one that cannot.
    fn visit_declaration(
        &mut self,
        declaration: &Declaration,
        own_fallback: Option<&Declaration>,
        around: &[&Rule],
    ) -> Option<Guarded<'p>> {
        let text = self.text;
        let name = &text[declaration.name.range()];
        let syntaxes = self.lowering.lacking_in(declaration.value);
        if syntaxes.is_empty() {
            return None;
        }
        let is_checked_late =
            name.starts_with("--") || self.lowering.built_text(declaration.value).to_ascii_lowercase().contains("var(");
        if !is_checked_late && own_fallback.is_some() {
            return None;
        }
        if is_checked_late
            && around.iter().any(|rule| rule.at_name.is_some_and(|at| text[at.range()].ends_with("keyframes")))
        {
            self.lowering.warn(declaration.value, "`@keyframes` cannot hold the `@supports` rule that it needs");
            return None;
        }
        let value = match own_fallback.filter(|own| self.lowering.lacking_in(own.value).is_empty()) {
            Some(own) => self.lowering.built_text(own.value),
            None => self.lowering.lowered(declaration, around)?,
        };
        let guarded = Guarded { name, value, is_important: declaration.important, syntaxes };
        if let Some(rule) = around.last().filter(|rule| rule.is_at(text, "property")) {
            self.add_registration(rule, declaration, &guarded);
        } else if is_checked_late {
            return Some(guarded);
        } else {
            self.insert(declaration.name.start as usize, guarded.declaration());
        }
        None
    }

    /// A browser drops a whole `@property` rule whose initial value it cannot read.
    fn add_registration(&mut self, rule: &Rule, initial_value: &Declaration, fallback: &Guarded<'_>) {
        let before = &self.text[rule.span.start as usize..initial_value.value.start as usize];
        let after = &self.text[initial_value.value.end as usize..rule.span.end as usize];
        let copy = format!("@supports not {}{{{before}{}{after}}}", condition(&fallback.syntaxes), fallback.value);
        self.insert(rule.span.end as usize, copy);
    }

    fn add_guarded(&mut self, fallbacks: Vec<Guarded<'_>>, after: Option<&Declaration>) {
        let (Some(after), [_, ..]) = (after, fallbacks.as_slice()) else { return };
        let mut by_syntaxes: BTreeMap<&[ColorSyntax], String> = BTreeMap::new();
        for fallback in &fallbacks {
            by_syntaxes.entry(&fallback.syntaxes).or_default().push_str(&fallback.declaration());
        }
        let mut rules = ";".to_owned();
        for (syntaxes, declarations) in by_syntaxes {
            rules += &format!("@supports not {}{{{declarations}}}", condition(syntaxes));
        }
        self.insert(end_of(after, self.text), rules);
    }

    fn insert(&mut self, at: usize, text: String) {
        self.added.push(Edit { range: at..at, text });
    }
}

impl Guarded<'_> {
    fn declaration(&self) -> String {
        format!("{}:{}{};", self.name, self.value, if self.is_important { "!important" } else { "" })
    }
}

fn condition(syntaxes: &[ColorSyntax]) -> String {
    let tests: Vec<_> = syntaxes.iter().map(|syntax| syntax.test()).collect();
    if let [only] = tests[..] { only.to_owned() } else { format!("({})", tests.join(" and ")) }
}

/// Where a declaration ends, after its `!important` and before its semicolon.
fn end_of(declaration: &Declaration, text: &str) -> usize {
    let end = declaration.value.end as usize;
    if !declaration.important {
        return end;
    }
    text[end..].find([';', '}']).map_or(text.len(), |distance| end + distance)
}
