//! Gives rules the older forms of their heads: media queries without ranges, and prefixed selectors and keyframes.

use rustc_hash::FxHashSet;

use super::lightning::{Lightning, NoAnswer, Question, Support};
use super::nesting::GROUPS;
use crate::build::reprint::items::{Item, Rule, tokens_from};
use crate::build::reprint::sheet::Mark;
use crate::color::number;
use crate::syntax::{Kind, Token};

pub(super) fn add_older_heads(
    items: Vec<Item>,
    lightning: &mut Lightning,
    without_fallback: &mut Vec<Mark>,
) -> Vec<Item> {
    Pass { lightning, without_fallback }.with_older_heads(items)
}

struct Pass<'a> {
    lightning: &'a mut Lightning,
    without_fallback: &'a mut Vec<Mark>,
}

impl Pass<'_> {
    fn with_older_heads(&mut self, items: Vec<Item>) -> Vec<Item> {
        let heads = items.iter().filter_map(Item::rule).map(|rule| &rule.head);
        // A prefixed rule that the author wrote is not added again.
        let written: FxHashSet<String> = heads.filter(|head| has_prefix(head)).cloned().collect();
        let mut result = Vec::with_capacity(items.len());
        for item in items {
            let Item::Rule(mut rule) = item else {
                result.push(item);
                continue;
            };
            if rule.is_style() || rule.is_at(&GROUPS) || rule.is_at(&["scope"]) {
                rule.block = rule.block.take().map(|children| self.with_older_heads(children));
            }
            if rule.is_at(&["media"]) {
                self.replace_media_ranges(&mut rule);
            } else if rule.is_at(&["keyframes"]) {
                result.extend(self.prefixed_keyframes(&rule, &written));
            } else if rule.is_style() {
                result.extend(self.older_style_rules(&rule, &written));
            }
            result.push(Item::Rule(rule));
        }
        result
    }

    /// The heads that the targets get for `css`, which stands for `rule`. Empty if lightningcss has no answer.
    fn lowered_heads(&mut self, css: &str, rule: &Rule) -> Vec<String> {
        self.lightning.heads(Question::Lowered, css).unwrap_or_else(|NoAnswer| {
            // A head that it cannot read at all is a hack or a mistake, and nothing shows that the targets lack it.
            if self.lightning.support(css) == Support::LoweringFails {
                self.without_fallback.push(rule.mark);
            }
            Vec::new()
        })
    }

    fn replace_media_ranges(&mut self, rule: &mut Rule) {
        const RANGE_SIGNS: [char; 3] = ['<', '>', '='];

        let may_be_newer = rule.head.contains(RANGE_SIGNS) || rule.head.contains("resolution");
        // A query with an escape is a hack that must stay as dead as it is.
        if !may_be_newer || rule.head.contains('\\') {
            return;
        }
        if let Some(older) = self.lowered_heads(&format!("{}{{a{{b:c}}}}", rule.head), rule).pop()
            && older.starts_with("@media")
            && !older.contains(RANGE_SIGNS)
        {
            rule.head = without_negated_ranges(older);
        }
    }

    fn prefixed_keyframes(&mut self, rule: &Rule, written: &FxHashSet<String>) -> Vec<Item> {
        let mut heads = self.lowered_heads(&format!("{}{{to{{a:b}}}}", rule.head), rule);
        heads.retain(|head| has_prefix(head) && !written.contains(head));
        copies_of(rule, heads)
    }

    /// Copies of a style rule for the browsers that cannot read its selectors.
    fn older_style_rules(&mut self, rule: &Rule, written: &FxHashSet<String>) -> Vec<Item> {
        let selectors = rule.head.as_str();
        // Only pseudo-classes and pseudo-elements have older forms. A list with a prefix is meant for one browser, and
        // its parts must not reach the others. A written `:lang()` could not be told from one that stands for `:dir()`.
        if !selectors.contains(':') || selectors.contains(":-") || selectors.contains(":lang(") {
            return Vec::new();
        }
        let css = format!("{selectors}{{a:b}}");
        if self.lightning.support(&css) == Support::Full {
            return Vec::new();
        }
        // If lightningcss cannot read the selectors, there are no older ones either.
        let plain = self.lightning.heads(Question::Plain, &css).unwrap_or_default();
        let tests = tests_for_approximated(selectors);
        let mut heads = self.lowered_heads(&css, rule);
        heads.retain(|older| {
            let is_approximation = !tests.is_empty() && (older.contains(":lang(") || older.contains(":not("));
            (older.contains(":-") || is_approximation) && !plain.contains(older) && !written.contains(older)
        });
        let copies = copies_of(rule, heads);
        if tests.is_empty() || copies.is_empty() {
            return copies;
        }
        vec![Item::block(format!("@supports not ({})", tests.join(" and ")), copies, rule.mark)]
    }
}

/// lightningcss writes `(width > 600px)` as `not (max-width: 600px)`, which browsers without ranges cannot read either.
/// The bound is moved instead, by the least step that all of them tell apart.
fn without_negated_ranges(mut head: String) -> String {
    for (negated, plain, direction) in [("not (max-", "(min-", 1.0), ("not (min-", "(max-", -1.0)] {
        let mut searched = 0;
        while let Some(start) = head[searched..].find(negated).map(|at| searched + at) {
            searched = start + negated.len();
            let Some((feature, rest)) = head[searched..].split_once(':') else { break };
            let Some((value, after)) = rest.split_once(')') else { break };
            let [Token { kind: Kind::Dimension(bound, unit), .. }] = &tokens_from(value, 0)[..] else { continue };
            let step = if unit == "px" { 0.02 } else { 0.001 };
            let moved = format!("{plain}{feature}:{}{unit})", number(bound + direction * step, 4));
            head = match (head[..start].strip_suffix('('), after.strip_prefix(')')) {
                (Some(before), Some(after)) => format!("{before}{moved}{after}"),
                _ => format!("{}{moved}{after}", &head[..start]),
            };
            searched = start;
        }
    }
    head
}

fn has_prefix(head: &str) -> bool {
    head.starts_with("@-") || head.contains(":-")
}

fn copies_of(rule: &Rule, heads: Vec<String>) -> Vec<Item> {
    heads.into_iter().map(|head| Item::Rule(rule.with_head(head))).collect()
}

/// An `@supports` test for each selector that older browsers have only a near match for. Such a match must not reach a
/// browser that reads the original.
fn tests_for_approximated(selectors: &str) -> Vec<&'static str> {
    let mut tests = Vec::new();
    if selectors.contains(":is(") {
        tests.push("selector(:is(a))");
    }
    if selectors.contains(":dir(") {
        tests.push("selector(:dir(ltr))");
    }
    if selectors.contains(":not(") && selectors.contains(',') {
        tests.push("selector(:not(a,b))");
    }
    tests
}
