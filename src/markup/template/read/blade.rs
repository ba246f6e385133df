//! Blade's `@directives`.

use std::ops::Range;

use super::blade_syntax::{closing_bracket, variable_for};
use super::braces;
use super::builder::Builder;
use super::code::Code;
use super::reader::Reader;
use super::tokens::Token;
use crate::markup::known::helpers::{Directive, DirectiveTest, Helper};
use crate::markup::template::expression::{Argument, Expression};
use crate::markup::template::statement::{Statement, StatementKind};
use crate::markup::template::text::first_word;

/// The label of a section, by which `@show` finds it. Any other end closes the innermost block.
const SECTION: &str = "section";

/// Reads the directive at `start`, if there is one. An unknown `@word` stays as text, as it does in Blade.
pub(super) fn read(reader: &mut Reader<'_>, start: usize) {
    let code = reader.code;
    let Some(name) = code.text[start..].strip_prefix('@').map(first_word) else { return };
    // `@@if` is escaped, and `me@endor.example` is an address.
    if name.is_empty() || code.text[..start].ends_with(|letter: char| letter.is_alphanumeric() || letter == '@') {
        return;
    }
    let name_end = start + "@".len() + name.len();
    if name.starts_with("end") {
        reader.begin_tag(start..name_end);
        reader.builder.close_innermost();
        return;
    }
    let directive = code.vocabulary.directive(name);
    let needs_end_tag = matches!(directive, None | Some(Directive::PushOnce | Directive::Transparent));
    if needs_end_tag && !reader.has_end_tag(name) {
        return;
    }

    let after_name = code.text[name_end..].trim_start_matches([' ', '\t']);
    if after_name.starts_with('(') && directive != Some(Directive::Else) {
        let opener = code.text.len() - after_name.len();
        let Some(closer) = closing_bracket(code, opener) else {
            reader.fail_unclosed(start..opener + 1, ")");
            return;
        };
        reader.begin_tag(start..closer + 1);
        read_directive(reader, directive, name, Some(opener + 1..closer));
    } else {
        reader.begin_tag(start..name_end);
        read_directive(reader, directive, name, None);
    }
}

/// `brackets` is the code between the directive's brackets, if it has any.
fn read_directive(reader: &mut Reader<'_>, directive: Option<Directive>, name: &str, brackets: Option<Range<usize>>) {
    match (directive, brackets) {
        (None, _) => reader.builder.open(name, StatementKind::UNKNOWN_WRAPPER),
        (Some(Directive::Php), Some(php)) => braces::read(reader, php),
        (Some(Directive::Php), None) => {
            if let Some(php) = skip_block(reader, name) {
                braces::read(reader, php);
            }
        }
        (Some(Directive::Verbatim), _) => {
            if let Some(content) = skip_block(reader, name) {
                reader.builder.text(content);
            }
        }
        (Some(directive), brackets) => {
            let tokens = reader.code.tokens(brackets.unwrap_or_default());
            add_directive(reader.code, &mut reader.builder, directive, name, &tokens);
        }
    }
}

/// Moves past the end of the current directive's block, and gives its content. `None` if it has no end.
fn skip_block(reader: &mut Reader<'_>, name: &str) -> Option<Range<usize>> {
    let text = reader.code.text;
    let opener_start = reader.builder.current_tag.start;
    let start = opener_start + "@".len() + name.len();
    let closer = format!("@end{name}");
    let Some(length) = text[start..].find(&closer) else {
        reader.position = text.len();
        reader.builder.report(opener_start..start, format!("this `@{name}` has no `{closer}`"));
        return None;
    };
    reader.position = start + length + closer.len();
    Some(start..start + length)
}

/// `tokens` are those between the directive's brackets.
fn add_directive(code: Code<'_>, builder: &mut Builder<'_>, directive: Directive, name: &str, tokens: &[Token<'_>]) {
    let arguments = || code.arguments(tokens);
    let first_argument = || arguments().into_iter().next().map_or(Expression::Null, |first| first.value);
    match directive {
        Directive::If(test) => builder.open_if(name, condition(code, test, tokens)),
        Directive::ElseIf(test) => builder.branch(condition(code, test, tokens)),
        Directive::Else | Directive::Default | Directive::Empty if tokens.is_empty() => builder.else_branch(),
        Directive::Empty => builder.open_if(name, condition(code, DirectiveTest::Fails, tokens)),
        Directive::Loop => builder.open(name, braces::loop_of(code, tokens)),
        Directive::Switch => builder.open_switch(name, code.expression(tokens)),
        Directive::Case => builder.case_with_fallthrough(arguments()),
        Directive::Break | Directive::Continue => add_jump(code, builder, directive, tokens),

        Directive::Extends => builder.add(StatementKind::Extends(first_argument())),
        Directive::Section | Directive::Push | Directive::PushOnce | Directive::Slot => {
            open_section(builder, directive, name, arguments());
        }
        Directive::EndSection => builder.close_innermost(),
        Directive::Show => show_section(builder),
        Directive::Include => builder.print(Expression::include(arguments())),
        Directive::IncludeWhen | Directive::IncludeUnless => builder.print(conditional_include(directive, arguments())),
        Directive::Component => builder.open(name, StatementKind::Wrap(Expression::isolated_include(arguments()))),
        Directive::Props => add_props(builder, Helper::Prop, first_argument()),
        Directive::Aware => add_props(builder, Helper::InheritedProp, first_argument()),

        Directive::ListAttribute => {
            let start = builder.generated_text(&format!("{name}=\""));
            let value = Expression::builtin(Helper::ClassNames, [first_argument()]);
            builder.print(Expression::builtin(Helper::Concat, [start, value, builder.generated_text("\"")]));
        }
        Directive::BooleanAttribute => {
            builder.print(Expression::builtin(Helper::Conditional, [first_argument(), builder.generated_text(name)]));
        }
        Directive::Function => builder.print(code.function(name, arguments())),
        Directive::Helper(helper) => builder.print(Expression::builtin_with(helper, arguments())),
        Directive::UnknownMarkup => builder.print(Expression::unknown_markup()),
        Directive::Transparent => builder.open_transparent(name),
        Directive::Silent | Directive::Else | Directive::Default => {}
        // These need the text after them, so `read_directive` has read them.
        Directive::Php | Directive::Verbatim => {}
    }
}

fn condition(code: Code<'_>, test: DirectiveTest, tokens: &[Token<'_>]) -> Expression {
    let has_section = || Expression::builtin_with(Helper::HasSection, code.arguments(tokens));
    match test {
        DirectiveTest::Holds => code.expression(tokens),
        DirectiveTest::Fails => code.expression(tokens).negated(),
        DirectiveTest::FunctionHolds(name) => code.function(name, code.arguments(tokens)),
        DirectiveTest::FunctionFails(name) => code.function(name, code.arguments(tokens)).negated(),
        DirectiveTest::HasSection => has_section(),
        DirectiveTest::LacksSection => has_section().negated(),
    }
}

/// `@break` or `@continue`, which may have a condition.
fn add_jump(code: Code<'_>, builder: &mut Builder<'_>, directive: Directive, condition: &[Token<'_>]) {
    let is_conditional = !condition.is_empty();
    if is_conditional {
        builder.open_if("if", code.expression(condition));
    }
    if directive == Directive::Break {
        builder.leave_loop_or_switch();
    } else {
        builder.leave_turn();
    }
    if is_conditional {
        builder.close_innermost();
    }
}

/// Opens a section or a slot. With its content as a second argument, it needs no end.
fn open_section(builder: &mut Builder<'_>, directive: Directive, label: &str, arguments: Vec<Argument>) {
    let mut values = arguments.into_iter().map(|argument| argument.value);
    let name = values.next().and_then(|name| name.literal().cloned()).unwrap_or_default();
    match directive {
        Directive::Slot => builder.open(label, StatementKind::Capture(variable_for(&name))),
        Directive::Section => builder.open(SECTION, StatementKind::Section { name, appends: false }),
        _ => builder.open(label, StatementKind::Section { name, appends: true }),
    }
    // The second argument of `@pushOnce` is an id.
    if directive != Directive::PushOnce
        && let Some(content) = values.next()
    {
        builder.print(content);
        builder.close_innermost();
    }
}

fn show_section(builder: &mut Builder<'_>) {
    let Some(Statement { kind: StatementKind::Section { name, .. }, .. }) = builder.close(SECTION) else { return };
    let name = name.clone();
    builder.print(Expression::builtin(Helper::Yield, [builder.generated_text(&name)]));
}

/// `@includeWhen(condition, view, data)` or `@includeUnless(…)`.
fn conditional_include(directive: Directive, arguments: Vec<Argument>) -> Expression {
    let mut arguments = arguments.into_iter();
    let mut condition = arguments.next().map_or(Expression::Null, |first| first.value);
    if directive == Directive::IncludeUnless {
        condition = condition.negated();
    }
    Expression::builtin(Helper::Conditional, [condition, Expression::include(arguments.collect())])
}

/// Gives each property its default, unless the caller has set it.
fn add_props(builder: &mut Builder<'_>, lookup: Helper, props: Expression) {
    let Expression::List(props) = props else { return };
    for Argument { name, value } in props {
        let Some(variable) = name.as_ref().or(value.literal()).map(|name| variable_for(name)) else { continue };
        let mut operands = vec![builder.generated_text(&variable)];
        if name.is_some() {
            operands.push(value);
        }
        builder.set(&variable, Expression::builtin(lookup, operands));
    }
}
