//! Gives declarations the prefixes and fallbacks that the targets need.
//!
//! What is added stands before the original, or under an `@supports not`: a browser that reads the original ignores it.

use rustc_hash::FxHashSet;

use super::items::{Declaration, Item, Rule};
use super::lightning::{Lightning, Question};
use crate::source::Span;
use crate::syntax::{Token, tokenize, walk};

/// Stands for the rule that a declaration is in.
const HOST: &str = ".huelint";
/// Colors that lightningcss computes whatever the targets are.
const COMPUTED: [&str; 3] = ["color-mix(in srgb,red,red)", "hwb(0 0% 0%)", "rgb(from red r g b)"];
const SPACED: &str = "rgb(0 0 0/0)";

/// For each newer color syntax in a value, a color that tests for it.
fn newer_colors(value: &str) -> Vec<&'static str> {
    let (tokens, mut found) = (tokenize(value, Span::new(Default::default(), 0..value.len())), Vec::new());
    walk(&tokens, &mut |token| {
        found.extend(token.call().and_then(|call| match call.name.as_str() {
            _ if call.arguments.first().is_some_and(|first| first.is("from")) => Some(COMPUTED[2]),
            "color-mix" => Some(COMPUTED[0]),
            "hwb" => Some(COMPUTED[1]),
            "lab" | "lch" => Some("lab(0% 0 0)"),
            "oklab" | "oklch" => Some("oklab(0 0 0)"),
            "color" => Some("color(display-p3 0 0 0)"),
            "rgb" | "rgba" | "hsl" | "hsla" if call.arguments.len() > 2 => {
                (!call.arguments.iter().any(Token::is_comma)).then_some(SPACED)
            }
            _ => None,
        }));
    });
    found.sort_unstable();
    found.dedup();
    found
}

fn says_the_same(a: &Declaration, b: &Declaration) -> bool {
    let bare = |value: &str| value.replace(' ', "").replace("0.", ".").to_ascii_lowercase();
    a.name.eq_ignore_ascii_case(&b.name) && bare(&a.value) == bare(&b.value)
}

/// The declarations that an answer has for the host itself.
fn of_host(answer: &[Item]) -> impl Iterator<Item = &Declaration> {
    let hosts = answer.iter().filter_map(Item::rule).filter(|rule| rule.head == HOST);
    hosts.flat_map(Rule::children).filter_map(Item::declaration)
}

/// What stands in for one declaration.
#[derive(Default)]
struct Added {
    before: Vec<Declaration>,
    /// The condition under which the original does not work, and what to use then.
    guarded: Option<(String, Vec<Item>)>,
}

pub(super) struct Fallbacks<'a> {
    lightning: &'a mut Lightning,
    lacks_spaced_colors: bool,
}

impl<'a> Fallbacks<'a> {
    pub(super) fn new(lightning: &'a mut Lightning) -> Self {
        let lacks_spaced_colors = lightning.lowers("a{color:rgb(0 0 0/var(--a))}");
        Self { lightning, lacks_spaced_colors }
    }

    /// Goes through a list of rules. The descriptors of `@font-face` and its like are left alone.
    pub(super) fn in_rules(&mut self, items: &mut [Item]) {
        for item in items {
            if let Item::Rule(rule) = item {
                self.in_rule(rule, false);
            }
        }
    }

    fn in_rule(&mut self, rule: &mut Rule, is_nested: bool) {
        let is_group = rule.is_at(&["media", "supports", "container", "layer", "scope", "starting-style"]);
        let (holds_styles, is_keyframes) = (rule.is_style() || is_group && is_nested, rule.is_at(&["keyframes"]));
        let Some(items) = &mut rule.block else { return };
        if holds_styles {
            *items = self.in_block(std::mem::take(items), true);
        } else if is_group {
            self.in_rules(items);
        } else if is_keyframes {
            for frame in items {
                if let Item::Rule(Rule { block: Some(declarations), .. }) = frame {
                    *declarations = self.in_block(std::mem::take(declarations), false);
                }
            }
        }
    }

    fn in_block(&mut self, items: Vec<Item>, may_nest: bool) -> Vec<Item> {
        let names: FxHashSet<_> = items.iter().filter_map(Item::declaration).map(|own| own.name.clone()).collect();
        let (mut result, mut earlier) = (Vec::new(), FxHashSet::default());
        // The fallbacks of custom properties wait, so that those with one condition share a rule.
        let mut waiting = Vec::<(String, Vec<Item>)>::new();
        for item in items {
            let own = match item {
                Item::Declaration(own) => own,
                Item::Rule(mut rule) => {
                    self.in_rule(&mut rule, true);
                    result.extend(waiting.drain(..).filter_map(guard));
                    result.push(Item::Rule(rule));
                    continue;
                }
            };
            let (added, is_repeated) = (self.for_declaration(&own), !earlier.insert(own.name.clone()));
            if is_repeated {
                result.extend(waiting.drain(..).filter_map(guard));
            }
            // The author's own fallback or prefix is the better one.
            let is_written = |new: &Declaration| {
                if new.name == own.name { is_repeated } else { new.name.starts_with('-') && names.contains(&new.name) }
            };
            result.extend(added.before.into_iter().filter(|new| !is_written(new)).map(Item::Declaration));
            let is_custom = own.name.starts_with("--");
            result.push(Item::Declaration(own));
            match added.guarded.filter(|_| may_nest) {
                Some((condition, new)) if is_custom => {
                    match waiting.iter().position(|(known, _)| *known == condition) {
                        Some(at) => waiting[at].1.extend(new),
                        None => waiting.push((condition, new)),
                    }
                }
                other => result.extend(other.and_then(guard)),
            }
        }
        result.extend(waiting.into_iter().filter_map(guard));
        result
    }

    fn for_declaration(&mut self, own: &Declaration) -> Added {
        let css = format!("{HOST}{{{}:{}{}}}", own.name, own.value, if own.important { "!important" } else { "" });
        let (colors, lacks_spaced) = (newer_colors(&own.value), self.lacks_spaced_colors);
        let needs_computing =
            |colors: &[&str]| colors.iter().any(|color| COMPUTED.contains(color) || lacks_spaced && *color == SPACED);
        let is_computed = needs_computing(&colors);
        if !is_computed && !self.lightning.lowers(&css) {
            return Added::default();
        }
        let plain = self.lightning.items(Question::Plain, &css, own.mark);
        let lowered = self.lightning.items(Question::Lowered, &css, own.mark);
        let is_new = |new: &&Declaration| {
            let is_needed = !of_host(&plain).any(|old| says_the_same(old, new))
                || is_computed && !needs_computing(&newer_colors(&new.value));
            is_needed && !says_the_same(own, new)
        };
        let new: Vec<Declaration> = of_host(&lowered).filter(is_new).cloned().collect();

        // Physical sides are right for one writing mode only.
        let is_logical = !own.name.starts_with('-')
            && own.name.split('-').any(|part| matches!(part, "inline" | "block" | "start" | "end"));
        if is_logical {
            let by_direction =
                lowered.iter().filter_map(Item::rule).filter(|rule| rule.is_style() && rule.head != HOST);
            let nested = by_direction.map(|rule| Rule { head: rule.head.replace(HOST, "&"), ..rule.clone() });
            let items: Vec<_> = new.into_iter().map(Item::Declaration).chain(nested.map(Item::Rule)).collect();
            return Added { before: Vec::new(), guarded: Some((format!("({}:{})", own.name, own.value), items)) };
        }
        // Every browser takes a value that it can judge only later, so no earlier one would ever apply.
        if !own.name.starts_with("--") && !own.value.to_ascii_lowercase().contains("var(") {
            return Added { before: new, guarded: None };
        }
        let items: Vec<_> = new.iter().cloned().map(Item::Declaration).collect();
        let has_fallback = new.iter().any(|new| new.name == own.name);
        let tests: Vec<_> = colors.iter().map(|color| format!("(color:{color})")).collect();
        let condition = match tests.as_slice() {
            [] => None,
            [only] => Some(only.clone()),
            all => Some(format!("({})", all.join(" and "))),
        };
        Added {
            before: new.into_iter().filter(|new| new.name != own.name).collect(),
            guarded: condition.filter(|_| has_fallback).map(|condition| (condition, items)),
        }
    }
}

/// The items under `@supports not`; `None` if there are none.
fn guard((condition, items): (String, Vec<Item>)) -> Option<Item> {
    let mark = items.first()?.mark();
    Some(Item::block(format!("@supports not {condition}"), items, mark))
}
