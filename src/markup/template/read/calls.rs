//! Turns a call by name into an expression. Some calls become includes, lists or operators.

use smol_str::format_smolstr;

use super::code::{Code, unknown};
use super::operators::operation;
use super::tokens::Token;
use crate::markup::known::helpers::{CallForm, Helper, rails, wordpress};
use crate::markup::template::expression::{Argument, Call, CallKind, Expression};

/// `tokens` are those of the whole call.
pub(super) fn call(code: Code<'_>, name: &str, mut arguments: Vec<Argument>, tokens: &[Token<'_>]) -> Expression {
    let Some(form) = code.vocabulary.call_form(name) else { return code.function(name, arguments) };
    match (form, arguments.as_slice()) {
        (CallForm::Include, _) => Expression::include(arguments),
        (CallForm::IsolatedInclude, _) => Expression::isolated_include(arguments),
        (CallForm::RailsRender, _) => rails_render(arguments),
        (CallForm::ThemeFile(slug), rest) => template_part(Expression::Text(slug.into(), 0..0), rest),
        (CallForm::TemplatePart, [slug, rest @ ..]) => template_part(slug.value.clone(), rest),
        (CallForm::TemplatePart, []) => Expression::unknown_markup(),

        (CallForm::List, _) => Expression::List(arguments),
        (CallForm::Dictionary, pairs) => dictionary(pairs).unwrap_or_else(|| unknown(tokens)),

        (CallForm::Operator(sign), [left, right]) => operation(sign, left.value.clone(), right.value.clone()),
        (CallForm::EqualsAny, [left, right]) => operation("==", left.value.clone(), right.value.clone()),
        (CallForm::EqualsAny, [left, others @ ..]) => {
            operation("in", left.value.clone(), Expression::List(others.to_vec()))
        }
        (CallForm::Helper(helper), _) => Expression::builtin_with(helper, arguments),
        (CallForm::Swapped(helper), [_, _]) => {
            arguments.swap(0, 1);
            Expression::builtin_with(helper, arguments)
        }
        (CallForm::Unless, [condition, ..]) => {
            arguments[0].value = condition.value.clone().negated();
            Expression::builtin_with(Helper::Conditional, arguments)
        }

        // The number of arguments is not that of the known function.
        (CallForm::Operator(_) | CallForm::EqualsAny | CallForm::Swapped(_) | CallForm::Unless, _) => {
            code.function(name, arguments)
        }
    }
}

/// `None` if a key is not written out, or lacks its value.
fn dictionary(keys_and_values: &[Argument]) -> Option<Expression> {
    let mut entries = Vec::new();
    for pair in keys_and_values.chunks(2) {
        let [key, value] = pair else { return None };
        entries.push(Argument::named(key.value.literal()?, value.value.clone()));
    }
    Some(Expression::List(entries))
}

/// Brings `render locals: { a: 1 }, partial: "note"` to the form of `render "note", { a: 1 }`.
fn rails_render(mut arguments: Vec<Argument>) -> Expression {
    let names_file =
        |argument: &Argument| argument.name.as_deref().is_some_and(|name| rails::FILE_ARGUMENTS.contains(&name));
    if arguments.first().is_some_and(|first| first.name.is_some())
        && let Some(index) = arguments.iter().position(names_file)
    {
        arguments.swap(0, index);
    }
    for argument in &mut arguments {
        if argument.name.as_deref() == Some(rails::LOCALS_ARGUMENT) {
            argument.name = None;
        }
    }
    if let Some(first) = arguments.first_mut()
        && matches!(
            first.value,
            Expression::Variable(_) | Expression::Field(..) | Expression::Call(Call { kind: CallKind::Method, .. })
        )
    {
        first.value = partials_of_records(&first.value);
    }
    Expression::isolated_include(arguments)
}

/// The files that `render @post.comments` may mean: the value itself if it is a name, or the partial of its records.
fn partials_of_records(records: &Expression) -> Expression {
    let mut files = vec![Argument::positional(records.clone())];
    let mut next = Some(records);
    while let Some(expression) = next {
        let (name, receiver) = match expression {
            Expression::Variable(name) => (name, None),
            Expression::Field(receiver, name) => (name, Some(&**receiver)),
            Expression::Call(call) => (&call.name, call.arguments.first().map(|first| &first.value)),
            _ => break,
        };
        for partial in rails::partials_of_records(name) {
            files.push(Argument::positional(Expression::Text(partial.into(), 0..0)));
        }
        // A scope such as `@posts.published` has the records of its receiver, but `@post.author` does not.
        next = receiver.filter(|receiver| {
            matches!(receiver, Expression::Call(_)) || receiver.name().is_some_and(|name| name.ends_with('s'))
        });
    }
    Expression::List(files)
}

/// Rails' `tag.p "Note", class: "hint"`. `None` for a field of a variable that is named `tag` too, as in `tag.name`.
pub(super) fn built_element(method: Token<'_>, arguments: Option<&[Argument]>) -> Option<Expression> {
    const COMMON_WITHOUT_ARGUMENTS: &[&str] =
        &["br", "div", "hr", "li", "nav", "ol", "p", "section", "span", "td", "tr", "ul"];
    let is_element = match arguments {
        Some(_) => method.text != "attributes" && !method.text.ends_with(['?', '!']),
        None => COMMON_WITHOUT_ARGUMENTS.contains(&method.text),
    };
    if !is_element {
        return None;
    }
    let mut all = vec![Argument::positional(Expression::Text(method.text.replace('_', "-").into(), method.range()))];
    all.extend_from_slice(arguments.unwrap_or_default());
    Some(Expression::builtin_with(Helper::ContentTag, all))
}

/// WordPress's `get_template_part(slug, variant, values)`: `slug-variant.php` if there is one, else `slug.php`.
fn template_part(slug: Expression, variant_and_values: &[Argument]) -> Expression {
    let mut files = Vec::new();
    if let Expression::Text(slug, at) = &slug
        && let Some(variant) = variant_and_values.first().and_then(|variant| variant.value.literal())
    {
        files.push(Argument::positional(Expression::Text(format_smolstr!("{slug}-{variant}"), at.clone())));
    }
    files.push(Argument::positional(slug));

    let mut arguments = vec![Argument::positional(Expression::List(files))];
    if let Some(values) = variant_and_values.get(1) {
        arguments.push(Argument::named(wordpress::ARGUMENTS_VARIABLE, values.value.clone()));
    }
    Expression::isolated_include(arguments)
}
