//! Angular's templates. The plain HTML of an app's document is read as one too.
//! Source: angular.dev/guide/templates.

use super::parsed::{Item, ParsedAttribute, ParsedTag};
use super::shared::{
    Reach, add_arm, attribute_value, declaration, merged_entry, note_style_block, parse_template, plain_code, raw_html,
    shown_for_each, shown_if, split_at_word, split_keyword, with_declarations, without_brackets, words,
};
use super::tags::Syntax;
use crate::markup::component::ir::{Expr, ExprKind, GUESS, OUTLET, Operator, Pattern, Property, ROUTER_OUTLET, Stmt};
use crate::markup::component::lower::lowerer::Lowerer;
use crate::markup::component::lowered::RequestKind;
use crate::markup::component::names::named_slot_key;
use crate::markup::component::range::ByteRange;
use crate::markup::known::directives::classes_of_directive;
use crate::markup::known::idioms::SVELTEKIT_OUTLET;

/// The name under which the cases of a switch find its subject.
const SUBJECT: &str = "$$switch";

/// Lowers a whole HTML file.
pub(in crate::markup::component::lower) fn lower(lowerer: &mut Lowerer<'_>) {
    let range = lowerer.whole_file();
    lowerer.file.template = Some(template(lowerer, range));
}

/// Lowers the template in a range of the file, which may be a string in a script.
pub(in crate::markup::component::lower) fn template(lowerer: &mut Lowerer<'_>, range: ByteRange) -> Expr {
    let items = parse_template(lowerer, range, Syntax::Angular, Vec::new());
    block(lowerer, &items, range)
}

/// Some content, with the `@let`s among it declared.
fn block<'s>(lowerer: &mut Lowerer<'s>, items: &[Item<'s>], at: ByteRange) -> Expr {
    let mut declarations = Vec::new();
    let mut content = Vec::new();
    for item in items {
        match item {
            Item::Text(text) if text.contains(SVELTEKIT_OUTLET) => {
                content.push(at.element(at.text(OUTLET), Vec::new(), Vec::new()));
            }
            Item::Text(text) => content.extend(words(lowerer, text)),
            Item::Code(code) => content.push(lowerer.expression_in(code.text)),
            Item::Tag(tag) => element_with_directives(lowerer, tag, &mut content),
            Item::Block(head, inside) => match split_keyword(head) {
                ("let", code) => declarations.extend(declaration(lowerer, code)),
                (word, rest) => {
                    let place = lowerer.range_of(head);
                    let shown = block(lowerer, inside, place);
                    add_block(lowerer, word, rest, shown, &mut content);
                }
            },
        }
    }
    with_declarations(declarations, at.with(ExprKind::Array(content)))
}

/// Adds a block such as `@if (rest) { shown }`, or a structural directive under the keyword of that block.
fn add_block(lowerer: &mut Lowerer<'_>, word: &str, rest: &str, shown: Expr, siblings: &mut Vec<Expr>) {
    let at = shown.at;
    match word {
        "if" => siblings.push(shown_if(lowerer.expression_in(first_clause(rest)), shown)),
        "else" => {
            add_arm(siblings, rest.strip_prefix("if").map(|test| lowerer.expression_in(first_clause(test))), shown)
        }
        "for" => siblings.push(match split_at_word(first_clause(rest), &["of"]) {
            Some((item, items)) => {
                let item = Pattern::Name(item.trim_start_matches("let ").trim().into());
                shown_for_each(lowerer.expression_in(items), vec![item, Pattern::Name("$index".into())], shown)
            }
            None => shown,
        }),
        "switch" => siblings.push(switch(lowerer.expression_in(rest), shown)),
        "case" => {
            add_arm(siblings, Some(at.binary(Operator::Equal, at.name(SUBJECT), lowerer.expression_in(rest))), shown)
        }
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

/// Gives the cases of a switch their subject.
fn switch(subject: Expr, cases: Expr) -> Expr {
    with_declarations(vec![Stmt::Const(Pattern::Name(SUBJECT.into()), subject)], cases)
}

/// Adds an element inside its `[ngSwitch]` and its structural directive.
fn element_with_directives<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>, siblings: &mut Vec<Expr>) {
    let Some(mut content) = element(lowerer, tag) else { return };
    if let Some(subject) = tag.value("[ngSwitch]") {
        content = switch(lowerer.expression_in(subject), content);
    }
    let directive = tag.attributes.iter().find(|attribute| attribute.name.starts_with('*'));
    let Some(directive) = directive else {
        siblings.push(content);
        return;
    };
    let word = match directive.name {
        "*ngIf" => "if",
        "*ngFor" => "for",
        "*ngSwitchCase" => "case",
        "*ngSwitchDefault" => "default",
        _ => "",
    };
    // Even an empty expression must be a slice of the file.
    let expression = directive.value.unwrap_or(&directive.name[..0]);
    add_block(lowerer, word, expression, content, siblings);
}

/// `None` for a `<script>` or a `<style>`, which is only noted.
fn element<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Option<Expr> {
    let at = tag.start_tag;
    let name = match tag.name {
        "script" => {
            let source = tag.value("src")?;
            let place = lowerer.range_of(source);
            lowerer.request(source, place, RequestKind::Entry);
            return None;
        }
        "style" => {
            note_style_block(lowerer, tag, Reach::Global);
            return None;
        }
        "ng-container" => at.nothing(),
        "router-outlet" => at.text(ROUTER_OUTLET),
        // Its content is shown wherever something refers to it.
        "ng-template" => at.text(GUESS),
        "ng-content" => return Some(content_slot(lowerer, tag)),
        name => lowerer.native_tag(name),
    };
    let mut attributes: Vec<_> = tag.attributes.iter().filter_map(|one| attribute(lowerer, one)).collect();
    for one in &tag.attributes {
        if let Some(classes) = classes_of_directive(one.name) {
            attributes.push(Property::named("class", lowerer.range_of(one.name).text(classes)).merging());
        }
    }
    let content = block(lowerer, &tag.children, at);
    Some(match content.kind {
        ExprKind::Array(content) => at.element(name, attributes, content),
        _ => at.element(name, attributes, vec![content]),
    })
}

/// `<ng-content>`. With a `select`, it is a slot that is named after that selector.
fn content_slot<'s>(lowerer: &mut Lowerer<'s>, tag: &ParsedTag<'s>) -> Expr {
    let at = tag.start_tag;
    let selector = tag.value("select").map(str::trim);
    if let Some(selector) = selector
        && lowerer.file.content_selectors.iter().all(|known| known != selector)
    {
        lowerer.file.content_selectors.push(selector.into());
    }
    let key = selector.map_or_else(|| "children".into(), named_slot_key);
    let fallback = if tag.children.is_empty() { Vec::new() } else { vec![block(lowerer, &tag.children, at)] };
    at.with(ExprKind::Slot { key, slot_props: Box::new(at.nothing()), fallback })
}

fn attribute<'s>(lowerer: &mut Lowerer<'s>, attribute: &ParsedAttribute<'s>) -> Option<Property> {
    let target = attribute.name.trim_matches(['[', ']', '(', ')']);
    let at = lowerer.range_of(target);
    match attribute.name.chars().next()? {
        '[' => {
            let bound = lowerer.expression_in(attribute.value?);
            let is_two_way = attribute.name.starts_with("[(");
            if is_two_way {
                lowerer.note_reassigned(&bound);
            }
            Some(binding(target, at, bound))
        }
        // An event handler is lowered only to note the fields that it assigns to.
        '(' => {
            for statement in attribute.value?.split(';').filter(|statement| statement.contains('=')) {
                lowerer.expression_in(statement);
            }
            None
        }
        // A structural directive, a template variable or an animation.
        '*' | '#' | '@' => None,
        _ => {
            // A bare attribute may be the selector of a component.
            if attribute.value.is_none() {
                lowerer.file.tags.insert(format!("[{target}]").into());
            }
            Some(binding(target, at, attribute_value(lowerer, attribute, plain_code)))
        }
    }
}

/// What `[target]="bound"` sets. `at` is the range of the target.
pub(in crate::markup::component::lower) fn binding(target: &str, at: ByteRange, bound: Expr) -> Property {
    let last_part =
        |name: &str| ByteRange::new((at.end as usize).saturating_sub(name.len()), at.end as usize).text(name);
    match target.split_once('.') {
        Some(("class", name)) => merged_entry("class", last_part(name), bound),
        Some(("style", name)) => match name.split_once('.') {
            Some((name, unit)) => {
                merged_entry("style", at.text(name), at.with(ExprKind::Template(vec![bound, last_part(unit)])))
            }
            None => merged_entry("style", at.text(name), bound),
        },
        Some(("attr", name)) => Property::named(name, bound),
        _ => match target {
            "ngClass" | "className" | "class" => Property::named("class", bound).merging(),
            "ngStyle" | "style" => Property::named("style", bound).merging(),
            "innerHTML" => Property::named("children", raw_html(bound)),
            "innerText" | "textContent" => Property::named("children", bound),
            "routerLink" => Property::named("href", bound),
            "ngModel" | "formControlName" | "formControl" => Property::named("value", at.unknown()),
            name => Property::named(name, bound),
        },
    }
}

/// One entry of a component's `host`: a binding, a plain attribute, or an event handler, which sets nothing.
pub(in crate::markup::component::lower) fn host_entry(lowerer: &mut Lowerer<'_>, entry: &Property) -> Option<Property> {
    let name = entry.name()?;
    let key = entry.key.as_ref()?.at;
    if let Some(target) = name.strip_prefix('[').and_then(|name| name.strip_suffix(']')) {
        let bound = lowerer.expression_in(entry.value.at.of(lowerer.text));
        Some(binding(target, ByteRange { start: key.start, end: key.end.saturating_sub(1) }, bound))
    } else if name.starts_with('(') {
        None
    } else {
        Some(binding(name, key, entry.value.clone()))
    }
}
