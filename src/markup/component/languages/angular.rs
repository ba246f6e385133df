//! Angular's templates. The plain HTML of an app's shell is read as one too.

use super::tags::{Item, RawAttribute, RawTag, Syntax};
use super::{
    add_arm, addition, declaration, each, keyword, note_style, parse, plain_code, split_at_word, value, when, whole,
    with_declarations, without_brackets, words,
};
use crate::markup::component::ir::{At, Expr, GUESS, Kind, Need, OUTLET, Operator, Pattern, Property, Stmt};
use crate::markup::component::lower::Lowerer;

/// The name under which the cases of a switch find its subject.
const SUBJECT: &str = "$$switch";

pub(crate) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = whole(lowerer);
    lowerer.body.template = Some(template(lowerer, range));
}

pub(crate) fn template(lowerer: &mut Lowerer<'_>, range: At) -> Expr {
    let items = parse(lowerer, range, Syntax::Angular, Vec::new());
    block(lowerer, &items, range)
}

fn block<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], at: At) -> Expr {
    let (mut declarations, mut content) = (Vec::new(), Vec::new());
    for item in items {
        match item {
            Item::Text(text) if text.contains("%sveltekit.body%") => {
                content.push(at.element(at.text(OUTLET), Vec::new(), Vec::new()));
            }
            Item::Text(text) => content.extend(words(lowerer, text)),
            Item::Code(code) => content.push(lowerer.fragment(code.text)),
            Item::Tag(tag) => structure(lowerer, tag, &mut content),
            Item::Arm(head, inside) => match keyword(head) {
                ("let", code) => declarations.extend(declaration(lowerer, code)),
                (word, rest) => {
                    let place = At::within(lowerer.text, head);
                    let shown = block(lowerer, inside, place);
                    arm(lowerer, word, rest, shown, &mut content);
                }
            },
        }
    }
    with_declarations(declarations, at.with(Kind::Array(content)))
}

/// A block, or a structural directive under the block's keyword.
fn arm(lowerer: &mut Lowerer<'_>, word: &str, rest: &str, shown: Expr, siblings: &mut Vec<Expr>) {
    let at = shown.at;
    match word {
        "if" => siblings.push(when(lowerer.fragment(first_clause(rest)), shown)),
        "else" => add_arm(siblings, rest.strip_prefix("if").map(|test| lowerer.fragment(first_clause(test))), shown),
        "for" => siblings.push(match split_at_word(first_clause(rest), &["of"]) {
            Some((item, items)) => {
                let item = Pattern::Name(item.trim_start_matches("let ").trim().into());
                each(lowerer.fragment(items), vec![item, Pattern::Name("$index".into())], shown)
            }
            None => shown,
        }),
        "switch" => siblings.push(switch(lowerer.fragment(rest), shown)),
        "case" => add_arm(siblings, Some(at.binary(Operator::Equal, at.name(SUBJECT), lowerer.fragment(rest))), shown),
        "default" | "empty" => add_arm(siblings, None, shown),
        _ => siblings.push(shown),
    }
}

/// The `a` of `(a; as b)`, `a; else b` and `a as b`.
fn first_clause(head: &str) -> &str {
    let head = head.trim();
    let is_enclosed =
        head.find(';').is_some_and(|end| head[..end].matches('(').count() > head[..end].matches(')').count());
    let inner = if is_enclosed || head.contains(" of ") { without_brackets(head) } else { head };
    let clause = inner.split(';').next().unwrap_or(inner);
    split_at_word(clause, &["as"]).map_or(clause, |(test, _)| test)
}

fn switch(subject: Expr, cases: Expr) -> Expr {
    with_declarations(vec![Stmt::Const(Pattern::Name(SUBJECT.into()), subject)], cases)
}

fn structure<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>, siblings: &mut Vec<Expr>) {
    let Some(mut content) = element(lowerer, tag) else { return };
    if let Some(subject) = tag.value("[ngSwitch]") {
        content = switch(lowerer.fragment(subject), content);
    }
    let directive = tag.attributes.iter().find(|attribute| attribute.name.starts_with('*'));
    let Some(directive) = directive else { return siblings.push(content) };
    let word = match directive.name {
        "*ngIf" => "if",
        "*ngFor" => "for",
        "*ngSwitchCase" => "case",
        "*ngSwitchDefault" => "default",
        _ => "",
    };
    arm(lowerer, word, directive.value.unwrap_or(&directive.name[..0]), content, siblings);
}

fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &RawTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let name = match tag.name {
        "script" => {
            let source = tag.value("src")?;
            let place = At::within(lowerer.text, source);
            lowerer.request(source, place, Need::Entry);
            return None;
        }
        "style" => {
            note_style(lowerer, tag, true);
            return None;
        }
        "ng-container" | "router-outlet" => at.with(Kind::Nothing),
        "ng-template" => at.text(GUESS),
        "ng-content" => {
            let selector = tag.value("select").map(str::trim);
            let key = selector.map_or_else(|| "children".to_owned(), |selector| format!("#{selector}"));
            if let Some(new) = selector.filter(|&new| lowerer.body.content_selectors.iter().all(|old| old != new)) {
                lowerer.body.content_selectors.push(new.into());
            }
            let fallback = if tag.children.is_empty() { Vec::new() } else { vec![block(lowerer, &tag.children, at)] };
            return Some(at.with(Kind::Slot(key.into(), Box::new(at.with(Kind::Nothing)), fallback)));
        }
        name => lowerer.native_tag(name),
    };
    let attributes = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    let content = block(lowerer, &tag.children, at);
    Some(match content.kind {
        Kind::Array(content) => at.element(name, attributes, content),
        _ => at.element(name, attributes, vec![content]),
    })
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &RawAttribute<'s>) -> Option<Property> {
    let target = attribute.name.trim_matches(['[', ']', '(', ')']);
    let at = At::within(lowerer.text, target);
    if attribute.name.starts_with('[') {
        let bound = lowerer.fragment(attribute.value?);
        if attribute.name.starts_with("[(") {
            lowerer.body.reassigned.extend(bound.last_name().map(smol_str::SmolStr::new));
        }
        Some(binding(target, at, bound))
    } else if attribute.name.starts_with('(') {
        // Only for the fields that it assigns to.
        for statement in attribute.value?.split(';').filter(|statement| statement.contains('=')) {
            lowerer.fragment(statement);
        }
        None
    } else if attribute.name.is_empty() || attribute.name.starts_with(['*', '#', '@']) {
        None
    } else {
        if attribute.value.is_none() {
            lowerer.body.tags.insert(format!("[{target}]").into());
        }
        Some(binding(target, at, value(lowerer, attribute, plain_code)))
    }
}

/// What `[target]` sets.
pub(crate) fn binding(target: &str, at: At, bound: Expr) -> Property {
    let tail = |name: &str| At::new((at.end as usize).saturating_sub(name.len()), at.end as usize).text(name);
    match target.split_once('.') {
        Some(("class", name)) => addition("class", tail(name), bound),
        Some(("style", name)) => match name.split_once('.') {
            Some((name, unit)) => addition("style", at.text(name), at.with(Kind::Template(vec![bound, tail(unit)]))),
            None => addition("style", at.text(name), bound),
        },
        Some(("attr", name)) => Property::named(name, bound),
        _ => match target {
            "ngClass" | "className" | "class" => Property::named("class", bound).merging(),
            "ngStyle" | "style" => Property::named("style", bound).merging(),
            "innerHTML" | "innerText" | "textContent" => Property::named("children", bound),
            "routerLink" => Property::named("href", bound),
            "ngModel" | "formControlName" | "formControl" => Property::named("value", at.with(Kind::State)),
            name => Property::named(name, bound),
        },
    }
}

/// One entry of a component's `host`.
pub(crate) fn host_entry(lowerer: &mut Lowerer<'_>, entry: &Property) -> Option<Property> {
    let (name, key) = (entry.name()?, entry.key.as_ref()?.at);
    let Some(target) = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) else {
        return (!name.starts_with('(')).then(|| binding(name, key, entry.value.clone()));
    };
    let code = entry.value.at.of(lowerer.text);
    Some(binding(target, At { start: key.start, end: key.end.saturating_sub(1) }, lowerer.fragment(code)))
}
