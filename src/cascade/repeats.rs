//! Finds the themes that repeat another. Stylesheets often spell one as a media query, an attribute and a class.

use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::PoisonError;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::node::Node;
use super::variables::Place;
use super::{Block, Declared, Situation, StyleRule, Styler, Trigger};
use crate::syntax::Name;
use crate::tree::{Document, Pseudo, ROOT};
use crate::value::{Context, looks_like_color};

/// The declaration that wins the property of `wanted`, which is written in `home`.
fn winner<'a>(blocks: &[&'a Block], home: &StyleRule, wanted: &Declared) -> Option<(&'a StyleRule, &'a Declared)> {
    let in_rule = |rule: &'a StyleRule| match &wanted.name {
        Some(name) => rule.variable(name),
        None => {
            let is_same =
                |own: &&Declared| rule.source.slice(own.written.name) == home.source.slice(wanted.written.name);
            rule.declarations.iter().filter(is_same).max_by_key(|own| own.written.important)
        }
    };
    let all = blocks.iter().filter_map(|block| Some((&*block.rule, in_rule(&block.rule)?)));
    all.max_by_key(|(_, declared)| declared.written.important)
}

/// A value that runs over several lines is indented further inside `@media`.
fn lines<'a>((rule, declared): (&'a StyleRule, &Declared)) -> impl Iterator<Item = &'a str> + use<'a> {
    rule.source.slice(declared.written.value).lines().map(str::trim_ascii)
}

impl<'a> Styler<'a> {
    /// Of the root's triggers that give every property the same value, keeps the first.
    pub(super) fn drop_repeated_themes(&mut self, root: &mut Node<'a>, document: &Document) {
        let is_theme = |trigger: &Trigger<'_>| trigger.writes != 0;
        if root.triggers.iter().filter(|(_, trigger)| is_theme(trigger)).count() < 2 {
            return;
        }
        let blocks = |situation: &Situation| root.blocks(document, ROOT, None, &situation.digest(document));
        let (cascade, plain, mut seen) = (self.cascade, blocks(&Situation::default()), FxHashSet::from_iter([0]));
        let mut departure = |themed: &[&'a Block]| {
            let key = [&plain[..], themed].map(|all| all.iter().map(|&one| std::ptr::from_ref(one).addr()).collect());
            let mut known = cascade.departures.lock().unwrap_or_else(PoisonError::into_inner);
            *known.entry(key).or_insert_with(|| self.departure(&plain, themed))
        };
        let is_new = |(pseudo, trigger): &&(Option<Pseudo>, Trigger<'a>)| {
            let situation =
                Situation::default().with(trigger, document).filter(|_| pseudo.is_none() && is_theme(trigger));
            situation.is_none_or(|situation| seen.insert(departure(&blocks(&situation))))
        };
        root.triggers = Rc::new(root.triggers.iter().filter(is_new).cloned().collect());
    }

    /// A fingerprint of the values that a theme changes on the root; 0 if it changes none.
    fn departure(&mut self, plain: &[&'a Block], themed: &[&'a Block]) -> u64 {
        let is_in_both =
            |block: &Block| [plain, themed].iter().all(|all| all.iter().any(|&own| std::ptr::eq(own, block)));
        let mut changes = FxHashSet::default();
        for rule in plain.iter().chain(themed).filter(|block| !is_in_both(block)).map(|block| &*block.rule) {
            for declared in rule.variables.iter().chain(&rule.declarations) {
                let [before, after] = [plain, themed].map(|blocks| winner(blocks, rule, declared));
                let is_same = before.zip(after).is_some_and(|(before, after)| {
                    let [text, other] = [before, after].map(|(rule, own)| rule.source.slice(own.written.value));
                    let reads_alike = || before.1.references(&before.0.source).eq(after.1.references(&after.0.source));
                    let is_same_color = |name| self.is_same_color(name, [plain, themed]);
                    before.1.written.important == after.1.written.important
                        && (text == other
                            || lines(before).eq(lines(after))
                            || reads_alike() && declared.name.as_ref().is_some_and(is_same_color))
                });
                if !is_same {
                    let value = after.map(|after| (after.1.written.important, lines(after).collect::<Vec<_>>()));
                    changes.insert(FxBuildHasher.hash_one((rule.source.slice(declared.written.name), value)));
                }
            }
        }
        changes.into_iter().fold(0, u64::wrapping_add)
    }

    /// Whether a variable of the root is one color under both sets of blocks, wherever it is used.
    fn is_same_color(&mut self, name: &'a Name, both: [&[&'a Block]; 2]) -> bool {
        let [before, after] = both.map(|blocks| {
            let place = self.values.enter(Place::default(), blocks);
            let value = self.values.variable(place, name)?;
            let [only] = self.values[value].tokens.as_deref().ok()? else { return None };
            looks_like_color(only).then_some(())?;
            let found = Context::new(self.options.colors).evaluate(only).ok();
            let color = found.filter(|found| !found.uses_scheme && !found.own_syntax)?.color;
            Some((color.space(), color.components()))
        });
        before.is_some() && before == after
    }
}
