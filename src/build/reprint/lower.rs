//! Makes rules readable for the targets: nesting, media ranges, and prefixed selectors and keyframes.

use lightningcss::targets::Browsers;
use rustc_hash::FxHashSet;

use super::fallbacks::Fallbacks;
use super::items::{Item, Mark, Rule};
use super::lightning::{Lightning, Question};

/// The rules whose contents mean the same inside and outside a style rule. Every browser with `@scope` has nesting.
const GROUPS: [&str; 5] = ["media", "supports", "container", "layer", "starting-style"];
/// Selectors that older browsers have only a near match for, each with a test for it.
const APPROXIMATED: [(&str, &str); 3] =
    [(":is(", "selector(:is(a))"), (":dir(", "selector(:dir(ltr))"), (":not(", "selector(:not(a,b))")];

pub(super) fn lower(mut items: Vec<Item>, browsers: Browsers, minify: bool) -> Vec<Item> {
    let mut lightning = Lightning::new(browsers, minify);
    Fallbacks::new(&mut lightning).in_rules(&mut items);
    if lightning.lowers("a{& b{c:d}}") {
        items = flatten(items, None, &mut lightning);
    }
    with_older_heads(items, &mut lightning)
}

/// Writes nested rules out. `parent` has the selectors of the style rule that the items stand in.
fn flatten(items: Vec<Item>, parent: Option<(&str, Mark)>, lightning: &mut Lightning) -> Vec<Item> {
    let (mut result, mut staying) = (Vec::new(), Vec::new());
    let close = |staying: Vec<Item>| match parent {
        Some((selectors, mark)) if !staying.is_empty() => vec![Item::block(selectors.to_owned(), staying, mark)],
        _ => staying,
    };
    for item in items {
        let rule = match item {
            Item::Rule(rule) if rule.block.is_some() && (rule.is_style() || rule.is_at(&GROUPS)) => rule,
            other => {
                staying.push(other);
                continue;
            }
        };
        let head = match parent {
            Some((outer, _)) if rule.is_style() => {
                let resolved = lightning.heads(Question::Flat, &format!("{outer}{{{}{{a:b}}}}", rule.head));
                <[String; 1]>::try_from(resolved).ok().map(|[only]| only)
            }
            _ => Some(rule.head.clone()),
        };
        // A selector that lightningcss cannot read stays where it is, for the browsers that can.
        let Some(head) = head.filter(|_| !rule.children().is_empty()) else {
            staying.push(Item::Rule(rule));
            continue;
        };
        result.extend(close(std::mem::take(&mut staying)));
        let (is_style, mark, inside) = (rule.is_style(), rule.mark, rule.block.unwrap_or_default());
        if is_style {
            result.extend(flatten(inside, Some((head.as_str(), mark)), lightning));
        } else {
            result.push(Item::block(head, flatten(inside, parent, lightning), mark));
        }
    }
    result.extend(close(staying));
    result
}

fn with_older_heads(items: Vec<Item>, lightning: &mut Lightning) -> Vec<Item> {
    let has_prefix = |head: &&String| head.starts_with("@-") || head.contains(":-");
    let heads = items.iter().filter_map(Item::rule).map(|rule| &rule.head);
    let written: FxHashSet<String> = heads.filter(has_prefix).cloned().collect();
    let mut result = Vec::with_capacity(items.len());
    for item in items {
        let Item::Rule(mut rule) = item else {
            result.push(item);
            continue;
        };
        if rule.is_style() || rule.is_at(&GROUPS) || rule.is_at(&["scope"]) {
            rule.block = rule.block.take().map(|inside| with_older_heads(inside, lightning));
        }
        if rule.is_at(&["media"]) {
            if let Some(older) = older_query(&rule.head, lightning) {
                rule.head = older;
            }
        } else if rule.is_at(&["keyframes"]) {
            let all = lightning.heads(Question::Lowered, &format!("{}{{to{{a:b}}}}", rule.head));
            let prefixed = all.iter().filter(|head| has_prefix(head) && !written.contains(*head));
            result.extend(prefixed.map(|head| Item::Rule(Rule { head: head.clone(), ..rule.clone() })));
        } else if rule.is_style() {
            result.extend(older_copies(&rule, &written, lightning));
        }
        result.push(Item::Rule(rule));
    }
    result
}

/// The query without ranges. One with an escape is a hack that must stay as dead as it is.
fn older_query(head: &str, lightning: &mut Lightning) -> Option<String> {
    const RANGE: [char; 3] = ['<', '>', '='];
    if head.contains('\\') || !(head.contains(RANGE) || head.contains("resolution")) {
        return None;
    }
    let older = lightning.heads(Question::Lowered, &format!("{head}{{a{{b:c}}}}")).pop()?;
    (older.starts_with("@media") && !older.contains(RANGE)).then_some(older)
}

/// Copies of a style rule for the browsers that cannot read its selectors.
fn older_copies(rule: &Rule, written: &FxHashSet<String>, lightning: &mut Lightning) -> Vec<Item> {
    let head = rule.head.as_str();
    let css = format!("{head}{{a:b}}");
    // A list with a prefix is meant for one browser, and its parts must not reach the others.
    if !head.contains(':') || head.contains(":-") || head.contains(":lang(") || !lightning.lowers(&css) {
        return Vec::new();
    }
    let is_used = |(start, _): &&(&str, &str)| head.contains(*start) && (*start != ":not(" || head.contains(','));
    let tests: Vec<_> = APPROXIMATED.iter().filter(is_used).map(|(_, test)| *test).collect();
    let plain = lightning.heads(Question::Plain, &css);
    let is_wanted = |older: &String| {
        let is_rewritten =
            older.contains(":-") || !tests.is_empty() && (older.contains(":lang(") || older.contains(":not("));
        is_rewritten && !plain.contains(older) && !written.contains(older)
    };
    let heads = lightning.heads(Question::Lowered, &css).into_iter().filter(is_wanted);
    let copies: Vec<_> = heads.map(|head| Item::Rule(Rule { head, ..rule.clone() })).collect();
    if tests.is_empty() || copies.is_empty() {
        return copies;
    }
    vec![Item::block(format!("@supports not ({})", tests.join(" and ")), copies, rule.mark)]
}
