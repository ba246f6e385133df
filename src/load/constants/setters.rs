//! The rules that set a variable, in the order in which they win over each other.
//!
//! `build` copies their selectors to compute a function for each theme. It never matches them, so it needs no markup.

use std::path::Path;
use std::sync::Arc;

use super::definitions::{COLOR_SCHEME, Definition, DefinitionKind, RuleHead, names_root};
use super::load_order::{LoadOrder, layer_names};
use crate::compile::Scoping;
use crate::load::context::LoadContext;
use crate::project::File;
use crate::source::{Edit, Fingerprint, Language, Source, Span, is_css_module, splice};
use crate::syntax::{Kind, Name, Token, span_of, split_commas, style_blocks, tokenize, walk};
use crate::tree::parse_selectors;

/// One selector of a rule, with the conditions around it.
#[derive(Clone)]
pub(crate) struct Setter {
    /// With its nesting resolved.
    pub selector: String,
    /// At-rules such as `@media (prefers-color-scheme: dark)`, outermost first.
    pub conditions: Vec<String>,
    /// Whether it is written in another file than the one being built.
    pub is_foreign: bool,
    pub priority: Priority,
    /// The same for the declarations of one rule, and for no others.
    pub id: Fingerprint,
}

/// Of two setters that match one element, the higher wins. Source: CSS Cascade 5, "Cascade Sorting Order".
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Priority {
    is_important: bool,
    layer: Vec<usize>,
    specificity: u32,
    stylesheet: usize,
    offset: u32,
    selector_index: usize,
    /// Puts the dark half of `color-scheme: light dark` after the light one.
    is_preference: bool,
}

/// A value that a setter gives to a variable.
pub(crate) struct Assignment {
    pub setter: Setter,
    /// `None` for `initial`, which leaves the variable without a value.
    pub value: Option<Vec<Token>>,
}

/// Why the values of a variable cannot be listed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Untraceable {
    Undefined,
    SetByCode,
    /// It is set in `@keyframes`, in `@scope`, in another component's styles, or to `inherit`.
    UnusualRule,
    /// Stylesheets that do not import each other give it different values under one selector.
    UnknownOrder,
    /// It is used with a fallback, and set only in a stylesheet that a page need not load.
    MayNotLoad,
}

impl Setter {
    /// Stands for what holds before any rule does.
    pub(crate) fn initial() -> Self {
        let selector = ":root".to_owned();
        Self {
            selector,
            conditions: Vec::new(),
            is_foreign: true,
            priority: Priority::default(),
            id: Fingerprint::of(&()),
        }
    }

    /// Whether it matches every element that `other` does, whenever that does.
    pub(crate) fn covers(&self, other: &Self) -> bool {
        let matches_as_much =
            self.selector == other.selector || (names_root(&self.selector) && other.is_for_root_alone());
        matches_as_much && self.conditions.iter().all(|condition| other.conditions.contains(condition))
    }

    fn is_for_root_alone(&self) -> bool {
        let rest = self.selector.strip_prefix(":root").or_else(|| self.selector.strip_prefix("html"));
        let is_same_compound = |rest: &str| {
            rest.starts_with(['.', '[', ':']) && !rest.contains([' ', '>', '+', '~']) && !rest.contains("::")
        };
        names_root(&self.selector) || rest.is_some_and(is_same_compound)
    }

    /// The same setter, for users who prefer the dark scheme.
    fn when_dark_is_preferred(&self) -> Self {
        let mut dark = self.clone();
        dark.conditions.push("@media (prefers-color-scheme: dark)".to_owned());
        dark.priority.is_preference = true;
        dark.id = Fingerprint::of(&(self.id, "dark"));
        dark
    }
}

/// Finds setters for one stylesheet that is being built.
pub(crate) struct Setters {
    order: LoadOrder,
    file: Arc<File>,
}

impl Setters {
    pub(super) fn new(context: LoadContext<'_>, file: &Arc<File>, entry: &Arc<File>) -> Self {
        Self { order: LoadOrder::new(context, entry), file: file.clone() }
    }

    /// All the values of a variable. Of two by one setter, the later counts.
    pub(crate) fn assignments(
        &mut self,
        name: &Name,
        definitions: &[Definition],
    ) -> Result<Vec<Assignment>, Untraceable> {
        if definitions.iter().any(|definition| !definition.has_known_value()) {
            return Err(Untraceable::SetByCode);
        }
        let mut all: Vec<Assignment> = Vec::new();
        let mut written: Vec<&Definition> = Vec::new();
        for definition in definitions {
            for setter in self.setters_of(definition)? {
                let is_rival = |(known, other): (&Assignment, &&Definition)| {
                    known.setter.covers(&setter)
                        && setter.covers(&known.setter)
                        && self.are_unordered(other, definition)
                };
                if all.iter().zip(&written).any(is_rival) {
                    return Err(Untraceable::UnknownOrder);
                }
                all.push(Assignment { setter, value: value_of(definition)? });
                written.push(definition);
            }
        }
        if name.as_str() == COLOR_SCHEME {
            return Ok(schemes_of(all));
        }
        if all.is_empty() { Err(Untraceable::Undefined) } else { Ok(all) }
    }

    fn are_unordered(&self, first: &Definition, second: &Definition) -> bool {
        let is_imported = |definition: &Definition| self.order.position(definition.source.id).is_some();
        first.source.id != second.source.id
            && !(is_imported(first) && is_imported(second))
            && first.text() != second.text()
    }

    fn setters_of(&mut self, definition: &Definition) -> Result<Vec<Setter>, Untraceable> {
        if definition.kind == (DefinitionKind::Initial { inherits: true }) {
            return Ok(vec![Setter::initial()]);
        }
        let heads = definition.around.as_ref().ok_or(Untraceable::UnusualRule)?;
        let setters =
            self.of_rule(&definition.source, heads, definition.is_important).ok_or(Untraceable::UnusualRule)?;
        let is_out_of_reach =
            |setter: &Setter| setter.is_foreign && !setter.is_for_root_alone() && is_local(definition);
        if setters.iter().any(is_out_of_reach) { Err(Untraceable::UnusualRule) } else { Ok(setters) }
    }

    /// One setter for each selector of the innermost style rule. `None` if the rules are of a kind that cannot be copied.
    pub(crate) fn of_rule(&mut self, source: &Source, heads: &[RuleHead], is_important: bool) -> Option<Vec<Setter>> {
        let position = self.order.position(source.id).cloned();
        let (mut layers, mut conditions) = position.clone().map(|own| (own.layers, own.conditions)).unwrap_or_default();
        let mut selectors = Vec::new();
        for head in heads {
            let prelude = source.slice(head.prelude).trim();
            match head.at_name.map(|name| source.slice(name).to_ascii_lowercase()).as_deref() {
                None => selectors = resolved_selectors(prelude, &selectors),
                Some(name @ ("media" | "supports" | "container")) => conditions.push(format!("@{name} {prelude}")),
                Some("layer") => layers.extend(layer_names(prelude)),
                // Tailwind puts these at the root, in its first layer.
                Some("theme") => {
                    layers.push("theme".to_owned());
                    selectors = vec![":root".to_owned()];
                }
                Some(_) => return None,
            }
        }
        let mut layer = self.order.layer_key(&layers);
        if is_important {
            layer = layer.into_iter().map(|rank| usize::MAX - rank).collect();
        }
        let rule = heads.last()?.prelude;
        let setter = |(selector_index, selector): (usize, String)| {
            // A stylesheet that is not imported is taken to have defaults that come first, and themes that come last.
            let assumed_rank = if names_root(&selector) && conditions.is_empty() { 0 } else { usize::MAX };
            let priority = Priority {
                is_important,
                layer: layer.clone(),
                specificity: specificity(&selector),
                stylesheet: position.as_ref().map_or(assumed_rank, |own| own.rank),
                offset: rule.start,
                selector_index,
                is_preference: false,
            };
            let id = Fingerprint::of(&(rule, selector_index, is_important));
            Setter {
                selector,
                conditions: conditions.clone(),
                is_foreign: source.path != self.file.source.path,
                priority,
                id,
            }
        };
        Some(selectors.into_iter().enumerate().map(setter).collect())
    }
}

fn value_of(definition: &Definition) -> Result<Option<Vec<Token>>, Untraceable> {
    let tokens = definition.tokens();
    match tokens.as_slice() {
        [word] if word.is("initial") => Ok(None),
        [word] if word.is_any(&["inherit", "unset", "revert", "revert-layer"]) => Err(Untraceable::UnusualRule),
        _ => Ok(Some(tokens)),
    }
}

/// Turns the values of `color-scheme` into the one word that each comes to.
fn schemes_of(declared: Vec<Assignment>) -> Vec<Assignment> {
    let word = |scheme: &str| Some(vec![Token { kind: Kind::Ident(scheme.into()), span: Span::default() }]);
    let mut schemes = vec![Assignment { setter: Setter::initial(), value: word("light") }];
    // Without any declaration, `light-dark()` would be pointless, so a `<meta>` must allow both schemes.
    if declared.is_empty() {
        schemes.push(Assignment { setter: Setter::initial().when_dark_is_preferred(), value: word("dark") });
    }
    for Assignment { setter, value } in declared {
        let allows = |scheme: &str| value.iter().flatten().any(|token| token.is(scheme));
        if allows("dark") && allows("light") {
            schemes.push(Assignment { setter: setter.when_dark_is_preferred(), value: word("dark") });
        }
        schemes.push(Assignment {
            setter,
            value: word(if allows("dark") && !allows("light") { "dark" } else { "light" }),
        });
    }
    schemes
}

/// Whether a definition's selectors mean something only in its own file: a CSS module, a page or a scoped block.
fn is_local(definition: &Definition) -> bool {
    let source = &definition.source;
    match Language::of(&source.path) {
        Some(Language::Component) if source.origin.is_none() => scoping_at(source, definition.span).is_some(),
        Some(language) if language.is_stylesheet() => is_css_module(&source.path) || is_angular_styles(&source.path),
        _ => true,
    }
}

/// How the style block around a span of a component is scoped.
pub(crate) fn scoping_at(source: &Source, span: Span) -> Option<Scoping> {
    let block = style_blocks(source.text()).into_iter().find(|block| block.content.contains(&(span.start as usize)))?;
    Scoping::of_block(source, &block)
}

/// Whether a stylesheet is named like that of an Angular component, which Angular scopes.
pub(crate) fn is_angular_styles(path: &Path) -> bool {
    path.file_stem().is_some_and(|stem| stem.to_string_lossy().ends_with(".component"))
}

/// The selectors of a list, as nested in the `outer` ones. Source: CSS Nesting 1.
fn resolved_selectors(list: &str, outer: &[String]) -> Vec<String> {
    let tokens = tokenize(list, Span::new(Default::default(), 0..list.len()));
    let parent = format!(":is({})", outer.join(", "));
    let resolve = |tokens: &[Token]| {
        let range = span_of(tokens)?.range();
        let selector = &list[range.clone()];
        if outer.is_empty() {
            return Some(selector.to_owned());
        }
        let mut edits = Vec::new();
        walk(tokens, &mut |token| {
            if token.is_delim('&') {
                let at = token.span.start as usize - range.start;
                let text = if at == 0 && outer.len() == 1 { outer[0].clone() } else { parent.clone() };
                edits.push(Edit { range: at..at + 1, text });
            }
        });
        Some(if edits.is_empty() { format!("{parent} {selector}") } else { splice(selector, &edits) })
    };
    split_commas(&tokens).filter_map(resolve).collect()
}

/// 0 for a selector that browsers cannot read, which matches nothing.
fn specificity(selector: &str) -> u32 {
    let list = parse_selectors(&selector.replace(":global(", ":is("), None);
    list.and_then(|list| list.slice().first().map(|selector| selector.specificity())).unwrap_or_default()
}
