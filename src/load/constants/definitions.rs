//! The declarations of custom properties in parsed CSS.

use std::sync::Arc;

use crate::project::File;
use crate::source::{Place, Source, Span};
use crate::syntax::{Declaration, Kind, NameMap, Node, Rule, Token, tokenize, walk};

/// One place that gives a custom property a value, or may do so.
#[derive(Clone)]
pub(crate) struct Definition {
    /// The text that `span` is in. For compiled CSS, that is the compiler's output.
    pub(super) source: Arc<Source>,
    /// The value, or the name if the value is not known.
    pub(super) span: Span,
    pub(super) kind: DefinitionKind,
    /// The rules around the declaration, outermost first. `None` if it was not found in parsed CSS.
    pub(super) around: Option<Arc<[RuleHead]>>,
    pub(super) is_important: bool,
}

/// What stands before the block of a rule.
#[derive(Clone, Copy)]
pub(crate) struct RuleHead {
    pub(super) at_name: Option<Span>,
    pub(super) prelude: Span,
}

impl RuleHead {
    pub(crate) fn all_of(around: &[&Rule]) -> Arc<[Self]> {
        around.iter().map(|rule| Self { at_name: rule.at_name, prelude: rule.prelude }).collect()
    }
}

/// `light-dark()` reads this property as other values read a variable, so its declarations are collected too.
pub(crate) const COLOR_SCHEME: &str = "color-scheme";

/// Where a definition holds, and whether its value is known.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum DefinitionKind {
    /// For the whole page, in every theme and on every device.
    Root,
    /// For some elements, themes or devices.
    Partial,
    /// The `initial-value` of an `@property` rule.
    Initial { inherits: bool },
    /// A script, markup or a function's parameter may set it to anything.
    Unknown,
}

impl Definition {
    /// Where the definition is written.
    pub(crate) fn place(&self) -> Place {
        Place::new(&self.source, self.span)
    }

    pub(super) fn text(&self) -> &str {
        self.source.slice(self.span)
    }

    pub(crate) fn has_known_value(&self) -> bool {
        self.kind != DefinitionKind::Unknown
    }

    /// The value. Empty if it is not known.
    pub(crate) fn tokens(&self) -> Vec<Token> {
        if self.has_known_value() { tokenize(self.source.text(), self.span) } else { Vec::new() }
    }
}

/// Definitions by the name of their property.
pub(super) type Definitions = NameMap<Vec<Definition>>;

/// When the rules of a file apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Applies {
    Always,
    /// Only on one page, or under the media query of a link or an import. None of its definitions holds everywhere.
    Sometimes,
}

/// Adds the definitions in a file's CSS.
pub(super) fn collect(file: &File, applies: Applies, into: &mut Definitions) {
    let text = file.source.text();
    let definition =
        |span, kind| Definition { source: file.source.clone(), span, kind, around: None, is_important: false };
    let mut add = |name: &str, definition: Definition| into.entry(name.into()).or_default().push(definition);
    for part in file.parts() {
        // The declarations of one rule share this.
        let mut heads: Arc<[RuleHead]> = Arc::default();
        part.tree.each_declaration(&mut |declaration, around| {
            let name = &text[declaration.name.range()];
            if name.starts_with("--") || name == COLOR_SCHEME {
                if heads.last().map(|head| head.prelude) != around.last().map(|rule| rule.prelude) {
                    heads = RuleHead::all_of(around);
                }
                let is_at_root = applies == Applies::Always && is_root(text, around);
                let kind = if is_at_root { DefinitionKind::Root } else { DefinitionKind::Partial };
                let plain = definition(declaration.value, kind);
                add(name, Definition { around: Some(heads.clone()), is_important: declaration.important, ..plain });
            } else if name == "initial-value"
                && let Some(rule) = around.last()
                && rule.is_at(text, "property")
            {
                let says_false =
                    |descriptor: &Declaration| text[descriptor.value.range()].eq_ignore_ascii_case("false");
                let kind = DefinitionKind::Initial { inherits: !rule.declarations().any(says_false) };
                add(&text[rule.prelude.range()], definition(declaration.value, kind));
            }
        });
        each_parameter(text, &part.tree.nodes, &mut |name, span| add(name, definition(span, DefinitionKind::Unknown)));
    }
}

/// Visits the parameters of `@function` and `@mixin`, each of which hides the property of its name.
/// Source: CSS Functions and Mixins 1.
fn each_parameter(text: &str, nodes: &[Node], visit: &mut dyn FnMut(&str, Span)) {
    for node in nodes {
        let Node::Rule(rule) = node else { continue };
        if rule.is_at(text, "function") || rule.is_at(text, "mixin") {
            walk(&tokenize(text, rule.prelude), &mut |token| match &token.kind {
                Kind::Ident(name) if name.starts_with("--") => visit(name, token.span),
                _ => {}
            });
        } else if rule.at_name.is_some() {
            each_parameter(text, rule.children(), visit);
        }
    }
}

/// Whether a selector matches the root, and nothing else.
pub(super) fn names_root(selector: &str) -> bool {
    let bare = selector.trim().trim_start_matches(":where(").trim_end_matches(')');
    [":root", "html", ":host", "html:root"].iter().any(|root| bare.eq_ignore_ascii_case(root))
}

/// Whether a declaration inside these rules holds for the whole page. Layers make no difference.
fn is_root(text: &str, around: &[&Rule]) -> bool {
    let mut rules = around.iter().filter(|rule| !rule.is_at(text, "layer"));
    let is_root_rule = |rule: &&Rule| {
        match rule.at_name {
            // Tailwind puts the contents of `@theme` at the root.
            Some(_) => rule.is_at(text, "theme"),
            None => text[rule.prelude.range()].split(',').any(names_root),
        }
    };
    rules.next().is_some_and(is_root_rule) && rules.next().is_none()
}
