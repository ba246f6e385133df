//! Finds the classes and attributes of a stylesheet that act as themes, whatever they are called.
//!
//! ```css
//! :root { --surface: #fff; --ink: #111 }
//! .g100 { --surface: #111; --ink: #eee; color: var(--ink); background: var(--surface) }   a theme
//! .btn-primary { --btn-bg: #06c; --btn-fg: #fff }                                          a modifier of .btn
//! ```
//!
//! It reads the text of selectors, as it runs before any is parsed.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::syntax::{Node, Rule, Tree, is_in_name};
use crate::tree::{FoundThemes, Switch, is_joint, words};

/// A class that redefines the page's tokens without painting anything must redefine this many.
const FEWEST_PAGE_TOKENS: usize = 3;
/// Two classes that set this many of the same tokens are alternatives, as themes are.
const FEWEST_RIVAL_TOKENS: usize = 8;
/// No single component has this many color tokens.
const MOST_COMPONENT_TOKENS: usize = 40;
/// A theme without tokens gives this many parts of the page another background.
const FEWEST_REPAINTED_PARTS: usize = 3;
/// Each candidate is compared with this many of its neighbors. Themes stand together in a stylesheet.
const MOST_NEIGHBORS: usize = 8;

/// The words of attributes that pick a variant of one component.
const MODIFIER_WORDS: [&str; 11] =
    ["aria", "intent", "kind", "level", "severity", "size", "state", "status", "tone", "type", "variant"];

/// What the rules for one class or attribute alone do.
struct Candidate<'t> {
    hook: Switch,
    /// An index into the survey's rules. Two that start in one rule are no alternatives to each other.
    first_rule: usize,
    /// The custom properties that it gives a color.
    tokens: FxHashSet<&'t str>,
    sets_text: bool,
    sets_background: bool,
    /// Whether it sets a size, a position or anything else that a component needs and a theme does not.
    sets_layout: bool,
    /// Whether a selector puts it on the root or the body.
    is_on_page: bool,
}

struct Survey<'t> {
    text: &'t str,
    rules: Vec<&'t Rule>,
    page_tokens: FxHashSet<&'t str>,
    candidates: Vec<Candidate<'t>>,
    index_by_hook: FxHashMap<Switch, usize>,
}

pub(super) fn find_themes(text: &str, tree: &Tree) -> FoundThemes {
    let (rules, page_tokens, candidates, index_by_hook) = Default::default();
    let mut survey = Survey { text, rules, page_tokens, candidates, index_by_hook };
    survey.add_nodes(&tree.nodes);

    let mut themes = Vec::new();
    let mut parts = None;
    for (index, candidate) in survey.candidates.iter().enumerate() {
        if candidate.hook.is_theme() {
            continue;
        }
        let has_tokens = survey.redefines_page_tokens(candidate) || survey.has_rival(index);
        if !has_tokens && !candidate.may_repaint_page() {
            continue;
        }
        let parts = parts.get_or_insert_with(|| Parts::of(&survey));
        let acts_as_theme = has_tokens || parts.count_repainted_by(&candidate.hook) >= FEWEST_REPAINTED_PARTS;
        if acts_as_theme && (candidate.is_on_page || !parts.is_component(&candidate.hook)) {
            themes.push(candidate.hook.clone());
        }
    }
    FoundThemes::new(themes)
}

impl<'t> Survey<'t> {
    fn add_nodes(&mut self, nodes: &'t [Node]) {
        for node in nodes {
            let Node::Rule(rule) = node else { continue };
            if rule.at_name.is_none() {
                self.add_rule(rule);
            } else if ["layer", "media", "supports"].iter().any(|name| rule.is_at(self.text, name)) {
                self.add_nodes(rule.children());
            }
        }
    }

    fn add_rule(&mut self, rule: &'t Rule) {
        self.rules.push(rule);
        let text = self.text;
        let names = || rule.declarations().map(|declaration| &text[declaration.name.range()]);
        if !names().any(|name| name.starts_with("--") || is_background(name)) {
            return;
        }
        let color_tokens = || {
            let colors = rule.declarations().filter(|declaration| may_be_color(&text[declaration.value.range()]));
            colors.map(|declaration| &text[declaration.name.range()]).filter(|name| name.starts_with("--"))
        };
        for selector in text[rule.prelude.range()].split(',') {
            let LoneSelector { names_page, rest } = LoneSelector::new(selector);
            if names_page && rest.is_empty() {
                self.page_tokens.extend(color_tokens());
            } else if let Some(hook) = hook_of(rest).or_else(|| self.hook_on_carrier(rest, color_tokens())) {
                let candidate = self.candidate(hook);
                candidate.tokens.extend(color_tokens());
                candidate.sets_text |= names().any(|name| name == "color");
                candidate.sets_background |= names().any(is_background);
                candidate.sets_layout |= names().any(|name| !is_for_colors(name));
                candidate.is_on_page |= names_page;
            }
        }
    }

    /// The attribute of `.kit:where([data-gray=slate])`, if its rule redefines many of the page's tokens.
    fn hook_on_carrier(&self, selector: &str, tokens: impl Iterator<Item = &'t str>) -> Option<Switch> {
        let (carrier, rest) = selector.split_once(":where([")?;
        class_of(carrier)?;
        if tokens.filter(|token| self.page_tokens.contains(token)).count() < FEWEST_RIVAL_TOKENS {
            return None;
        }
        hook_of(&format!("[{}", rest.strip_suffix(')')?))
    }

    fn candidate(&mut self, hook: Switch) -> &mut Candidate<'t> {
        let index = *self.index_by_hook.entry(hook.clone()).or_insert(self.candidates.len());
        if index == self.candidates.len() {
            self.candidates.push(Candidate {
                hook,
                first_rule: self.rules.len() - 1,
                tokens: FxHashSet::default(),
                sets_text: false,
                sets_background: false,
                sets_layout: false,
                is_on_page: false,
            });
        }
        &mut self.candidates[index]
    }

    fn redefines_page_tokens(&self, candidate: &Candidate<'_>) -> bool {
        let count = candidate.tokens.iter().filter(|token| self.page_tokens.contains(*token)).count();
        let is_enough = count >= FEWEST_PAGE_TOKENS || (count >= 2 && candidate.sets_text && candidate.sets_background);
        is_enough && 2 * count >= self.page_tokens.len() && !candidate.sets_layout
    }

    /// Whether another class, or another value of the attribute, is an alternative to a candidate.
    fn has_rival(&self, index: usize) -> bool {
        let candidate = &self.candidates[index];
        if candidate.tokens.is_empty() || candidate.sets_layout {
            return false;
        }
        let shares_tokens = |other: &Candidate<'_>| {
            2 * other.tokens.intersection(&candidate.tokens).count() > candidate.tokens.len().max(other.tokens.len())
        };
        let neighbors = self.candidates[index.saturating_sub(MOST_NEIGHBORS)..].iter().take(2 * MOST_NEIGHBORS + 1);
        let mut others = neighbors.filter(|other| other.first_rule != candidate.first_rule && !other.sets_layout);
        match &candidate.hook {
            Switch::Attribute(name, _) => others
                .any(|other| matches!(&other.hook, Switch::Attribute(own, _) if own == name) && shares_tokens(other)),
            Switch::Class(class, _) => {
                let is_for_one_component = candidate.tokens.len() <= MOST_COMPONENT_TOKENS
                    && words(class).any(|word| candidate.tokens.iter().all(|token| token.contains(word)));
                candidate.tokens.len() >= FEWEST_RIVAL_TOKENS && !is_for_one_component && others.any(shares_tokens)
            }
            Switch::State(_) => false,
        }
    }
}

impl Candidate<'_> {
    fn may_repaint_page(&self) -> bool {
        self.sets_background && (self.is_on_page || (self.sets_text && !self.sets_layout))
    }
}

/// What a stylesheet says about its classes.
#[derive(Default)]
struct Parts<'t> {
    /// The classes that stand alone in a selector.
    classes: FxHashSet<&'t str>,
    /// Those of them that have a background.
    with_background: FxHashSet<&'t str>,
    /// Those of them that set more than colors.
    with_layout: FxHashSet<&'t str>,
    /// For each hook, the classes that get a background inside it.
    repainted: FxHashMap<Switch, FxHashSet<&'t str>>,
}

impl<'t> Parts<'t> {
    fn of(survey: &Survey<'t>) -> Self {
        let text = survey.text;
        let mut parts = Self::default();
        for rule in &survey.rules {
            let sets_background = rule.declarations().any(|declaration| is_background(&text[declaration.name.range()]));
            for selector in text[rule.prelude.range()].split(',').map(str::trim) {
                if let Some(class) = class_of(selector) {
                    parts.classes.insert(class);
                    if rule.declarations().any(|declaration| !is_for_colors(&text[declaration.name.range()])) {
                        parts.with_layout.insert(class);
                    }
                    if sets_background {
                        parts.with_background.insert(class);
                    }
                } else if sets_background
                    && let Some((outer, inner)) = selector.split_once(' ')
                    && let Some(class) = class_of(inner)
                    && let Some(hook) = hook_of(LoneSelector::new(outer).rest)
                {
                    parts.repainted.entry(hook).or_default().insert(class);
                }
            }
        }
        parts
    }

    fn count_repainted_by(&self, hook: &Switch) -> usize {
        self.repainted.get(hook).map_or(0, |classes| classes.intersection(&self.with_background).count())
    }

    /// Whether a class lays out its element, or is named as the modifier of another.
    fn is_component(&self, hook: &Switch) -> bool {
        let Switch::Class(class, _) = hook else { return false };
        if self.with_layout.contains(class.as_str()) {
            return true;
        }
        let mut joints = class.bytes().enumerate().filter(|&(_, byte)| is_joint(byte));
        joints.any(|(at, _)| self.classes.contains(&class[..at]))
    }
}

/// A selector without the `:root`, `html` or `body` at its start, and without `:where()` around it.
struct LoneSelector<'t> {
    names_page: bool,
    rest: &'t str,
}

impl<'t> LoneSelector<'t> {
    fn new(selector: &'t str) -> Self {
        let unwrapped = |text: &'t str| match text.strip_prefix(":where(") {
            Some(inside) => inside.trim_end_matches(')'),
            None => text,
        };
        let selector = unwrapped(selector.trim());
        match [":root", ":host", "html", "body"].iter().find_map(|page| selector.strip_prefix(page)) {
            Some(rest) => Self { names_page: true, rest: unwrapped(rest) },
            None => Self { names_page: false, rest: selector },
        }
    }
}

fn class_of(selector: &str) -> Option<&str> {
    selector.strip_prefix('.').filter(|class| class.bytes().all(is_in_name))
}

/// The class or the attribute value that a selector consists of.
fn hook_of(selector: &str) -> Option<Switch> {
    if let Some(class) = class_of(selector) {
        return Some(Switch::Class(class.into(), true));
    }
    let (name, value) = selector.strip_prefix('[')?.strip_suffix(']')?.split_once('=')?;
    let value = value.trim_matches(['"', '\'']);
    let is_plain = name.bytes().chain(value.bytes()).all(is_in_name);
    if !is_plain || words(name).any(|word| MODIFIER_WORDS.contains(&word)) {
        return None;
    }
    Some(Switch::Attribute(name.into(), Some(value.into())))
}

fn is_background(property: &str) -> bool {
    property == "background" || property == "background-color"
}

fn is_for_colors(property: &str) -> bool {
    property.contains("color")
        || ["--", "background", "fill", "transition"].iter().any(|start| property.starts_with(start))
}

/// A quick test that takes in aliases, and leaves out lengths, fonts and times.
fn may_be_color(value: &str) -> bool {
    const STARTS: [&str; 12] =
        ["#", "black", "color", "hsl", "hwb", "lab(", "lch(", "light-dark(", "okl", "rgb", "var(", "white"];
    STARTS.iter().any(|start| value.starts_with(start))
}
