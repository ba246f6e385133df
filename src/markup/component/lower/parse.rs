//! Hands scripts, and the expressions in templates, to oxc's parser, and lowers what it returns.

use std::mem::replace;

use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::{GetSpan, SourceType, Span};
use rustc_hash::FxHashSet;

use super::lowerer::Lowerer;
use super::nesting::with_enough_stack;
use crate::markup::ReadFailure;
use crate::markup::component::ir::{Expr, ExprKind, Pattern, Stmt};
use crate::markup::component::range::ByteRange;
use crate::source::Limit;

/// How the messages of oxc's lexer start, for the errors after which it reads no further.
const LEXER_ERRORS: [&str; 3] = ["Unterminated", "Invalid Character", "Unexpected end"];

/// The syntax of a script.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    /// JavaScript, which may have JSX.
    Jsx,
    TypeScript,
    Tsx,
}

impl Lowerer<'_> {
    /// The statements of the script in a range of the file. If it does not parse, the file fails.
    pub(super) fn script(&mut self, at: ByteRange, grammar: Grammar) -> Vec<Stmt> {
        with_enough_stack(at.of(self.text), || self.parse_script(at, grammar)).unwrap_or_else(|too_deep| {
            let start = at.start as usize + too_deep.offset;
            self.fail(ByteRange::new(start, start + 1), ReadFailure::OverLimit(Limit::ScriptNesting));
            Vec::new()
        })
    }

    fn parse_script(&mut self, at: ByteRange, grammar: Grammar) -> Vec<Stmt> {
        let allocator = Allocator::default();
        let parsed = parse_program(&allocator, at.of(self.text), grammar);
        self.parsed_from = at.start;
        if let Some((span, message)) = fatal_error(&parsed) {
            self.fail(self.at(span), ReadFailure::Syntax(message));
            return Vec::new();
        }
        self.locals.push(FxHashSet::default());
        let statements = self.statements(&parsed.program.body);
        self.locals.pop();
        statements
    }

    /// The expression in a slice of the file. One that does not parse is unknown.
    pub(super) fn expression_in(&mut self, code: &str) -> Expr {
        let at = self.range_of(code);
        self.rewritten_expression(code, at.start).unwrap_or_else(|| at.unknown())
    }

    /// The expression in a text that stands for that of the file from `start` on. `None` if it does not parse.
    pub(super) fn rewritten_expression(&mut self, code: &str, start: u32) -> Option<Expr> {
        with_enough_stack(code, || self.parse_expression(code, start)).unwrap_or_else(|_| {
            self.fail(ByteRange { start, end: start }, ReadFailure::OverLimit(Limit::ScriptNesting));
            None
        })
    }

    fn parse_expression(&mut self, code: &str, start: u32) -> Option<Expr> {
        let allocator = Allocator::default();
        // A template may have syntax that JavaScript lacks, such as Angular's pipes. That is no fault of the file.
        let Ok(parsed) = Parser::new(&allocator, code, SourceType::ts()).parse_expression() else { return None };
        let outer_start = replace(&mut self.parsed_from, start);
        let lowered = self.in_function(|this| this.expression(&parsed));
        self.parsed_from = outer_start;
        Some(lowered)
    }

    /// The parameters in a slice of the file, which lacks the brackets around them.
    pub(super) fn parameters_in(&mut self, code: &str) -> Vec<Pattern> {
        let start = self.range_of(code).start.saturating_sub(1);
        match self.rewritten_expression(&format!("({code})=>0"), start).map(|function| function.kind) {
            Some(ExprKind::Function(function)) => function.params.clone(),
            _ => Vec::new(),
        }
    }
}

fn parse_program<'a>(allocator: &'a Allocator, code: &'a str, grammar: Grammar) -> ParserReturn<'a> {
    // Astro's front matter may `return`.
    let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
    let parse = |language: SourceType| Parser::new(allocator, code, language).with_options(options).parse();
    let parsed = parse(match grammar {
        Grammar::Jsx => SourceType::jsx(),
        Grammar::TypeScript => SourceType::ts(),
        Grammar::Tsx => SourceType::tsx(),
    });
    if parsed.panicked && grammar == Grammar::Jsx {
        // Most of Flow's annotations read as TypeScript.
        let typed = parse(SourceType::tsx());
        if !typed.panicked {
            return typed;
        }
    }
    parsed
}

/// The place and the message of the first error that leaves the parsed tree incomplete or wrong.
///
/// What the parser recovers from, such as a misplaced modifier, leaves the markup as it is. After an error of the lexer
/// it takes the script to end there, so then the rest is missing.
fn fatal_error(parsed: &ParserReturn<'_>) -> Option<(Span, String)> {
    let end_of_code = parsed.program.body.last().map_or(0, |last| last.span().end);
    for error in parsed.diagnostics.iter() {
        let span = error.labels.first().map(|label| label.span()).unwrap_or_default();
        if parsed.panicked || span.start >= end_of_code || is_unrecoverable(&error.message) {
            return Some((span, error.message.to_string()));
        }
    }
    if parsed.panicked { Some((Span::default(), "not a script".to_owned())) } else { None }
}

/// oxc has no type for the kind of an error, so only its message tells these.
fn is_unrecoverable(message: &str) -> bool {
    message.contains("closing tag") || LEXER_ERRORS.iter().any(|start| message.starts_with(start))
}
