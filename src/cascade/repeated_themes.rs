//! Finds the themes that repeat another. Stylesheets often spell one as a media query, an attribute and a class.
//!
//! Each theme multiplies the work on a large stylesheet. Two count as the same if they change the same properties of
//! the root to the same values.

use std::rc::Rc;
use std::sync::PoisonError;

use rustc_hash::FxHashSet;

use super::matching::Candidates;
use super::order::{Block, Blocks, ThemeComparison};
use super::sheet::{Declared, StyleRule};
use super::situations::{Situation, Trigger};
use super::styler::Styler;
use super::variables::Environment;
use crate::color::Color;
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{Document, ROOT};
use crate::value::{Context, looks_like_color};

/// Of the root's triggers that give every property the same value, keeps the first. Drops those that change nothing.
pub(super) fn drop_repeated_themes<'a>(styler: &mut Styler<'a>, root: &mut Candidates<'a>, document: &Document) {
    let is_theme = |trigger: &Trigger<'_>| !trigger.writes.is_empty();
    if root.triggers.iter().filter(|one| is_theme(&one.trigger)).count() < 2 {
        return;
    }
    let plain = root_blocks(styler, root, document, &Situation::default());
    let mut seen = FxHashSet::from_iter([fingerprint_of_set(Vec::new())]);
    let mut kept = Vec::new();
    for one in root.triggers.iter() {
        if one.pseudo.is_none()
            && is_theme(&one.trigger)
            && let Some(situation) = Situation::default().with(&one.trigger, document)
        {
            let themed = root_blocks(styler, root, document, &situation);
            if !seen.insert(Theme { plain: &plain, themed: &themed }.cached_changes(styler)) {
                continue;
            }
        }
        kept.push(one.clone());
    }
    root.triggers = Rc::new(kept);
}

fn root_blocks<'a>(
    styler: &mut Styler<'a>,
    root: &Candidates<'a>,
    document: &Document,
    situation: &Situation,
) -> Blocks<'a> {
    let digest = styler.scene_caches.situations.digest(situation, document);
    root.blocks(document, ROOT, None, &digest)
}

/// The same for the same members, in whatever order and however often each comes.
fn fingerprint_of_set(mut members: Vec<Fingerprint>) -> Fingerprint {
    members.sort_unstable();
    members.dedup();
    Fingerprint::of(&members)
}

/// The blocks that apply to the root without a theme, and with it.
struct Theme<'s, 'a> {
    plain: &'s [&'a Block],
    themed: &'s [&'a Block],
}

impl<'a> Theme<'_, 'a> {
    fn cached_changes(&self, styler: &mut Styler<'a>) -> Fingerprint {
        let mut cache = styler.cascade.theme_changes.lock().unwrap_or_else(PoisonError::into_inner);
        *cache.entry(ThemeComparison::new(self.plain, self.themed)).or_insert_with(|| self.changes(styler))
    }

    /// A fingerprint of the properties that the theme changes, with their new values.
    fn changes(&self, styler: &mut Styler<'a>) -> Fingerprint {
        let is_among = |blocks: &[&Block], block: &Block| blocks.iter().any(|&one| std::ptr::eq(one, block));
        let mut changes = Vec::new();
        for block in self.plain.iter().chain(self.themed) {
            if is_among(self.plain, block) && is_among(self.themed, block) {
                continue;
            }
            let rule = &*block.rule;
            for declared in rule.variables.iter().chain(&rule.declarations) {
                let property = Written { rule, declared };
                let after = property.winner_in(self.themed);
                if let Some(before) = property.winner_in(self.plain)
                    && let Some(after) = after
                    && self.keeps_value(styler, before, after)
                {
                    continue;
                }
                let value = after.map(|after| (after.is_important(), after.lines().collect::<Vec<_>>()));
                changes.push(Fingerprint::of(&(property.name(), value)));
            }
        }
        fingerprint_of_set(changes)
    }

    fn keeps_value(&self, styler: &mut Styler<'a>, before: Written<'a>, after: Written<'a>) -> bool {
        if before.is_important() != after.is_important() {
            return false;
        }
        if before.value() == after.value() || before.lines().eq(after.lines()) {
            return true;
        }
        // A variable may hold one color in two spellings. With other inputs, it could differ inside a component.
        let Some(name) = &after.declared.name else { return false };
        if !before.references().eq(after.references()) {
            return false;
        }
        match (constant_color(styler, self.plain, name), constant_color(styler, self.themed, name)) {
            (Some(before), Some(after)) => before.space() == after.space() && before.components() == after.components(),
            _ => false,
        }
    }
}

/// The color of a variable on a root with these blocks, if it is the same wherever the variable is used.
fn constant_color<'a>(styler: &mut Styler<'a>, blocks: &[&'a Block], name: &'a Name) -> Option<Color> {
    let variables = styler.values.enter(Environment::default(), blocks);
    let value = styler.values.variable(variables, name)?;
    match styler.values[value].known_tokens()? {
        [only] if looks_like_color(only) => Context::new(styler.options.colors.clone()).constant_color(only),
        _ => None,
    }
}

/// A declaration as it stands in its source.
#[derive(Clone, Copy)]
struct Written<'a> {
    rule: &'a StyleRule,
    declared: &'a Declared,
}

impl<'a> Written<'a> {
    fn name(self) -> &'a str {
        self.rule.source.slice(self.declared.written.name)
    }

    fn value(self) -> &'a str {
        self.rule.source.slice(self.declared.written.value)
    }

    /// The value's lines without their indentation, which is deeper inside `@media`.
    fn lines(self) -> impl Iterator<Item = &'a str> {
        self.value().lines().map(str::trim_ascii)
    }

    fn references(self) -> impl Iterator<Item = &'a str> {
        self.declared.references(&self.rule.source)
    }

    fn is_important(self) -> bool {
        self.declared.written.important
    }

    /// The declaration of the same property that wins among `blocks`: the last important one, or else the last.
    fn winner_in(self, blocks: &[&'a Block]) -> Option<Self> {
        blocks.iter().filter_map(|block| self.winner_in_rule(&block.rule)).max_by_key(|one| one.is_important())
    }

    fn winner_in_rule(self, rule: &'a StyleRule) -> Option<Self> {
        if let Some(name) = &self.declared.name {
            return Some(Self { rule, declared: rule.variable(name)? });
        }
        let all = rule.declarations.iter().map(|declared| Self { rule, declared });
        all.filter(|one| one.name() == self.name()).max_by_key(|one| one.is_important())
    }
}
