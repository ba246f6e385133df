//! Lowers JavaScript and TypeScript, whole or in the pieces that templates hold.

mod chains;
mod class;
mod expression;
mod idiom;
mod jsx;
mod nesting;
mod statement;
mod types;

use std::mem::replace;

use oxc_allocator::Allocator;
use oxc_parser::{ParseOptions, Parser};
use oxc_span::{GetSpan, SourceType};
use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::ir::{At, Body, Expr, Kind, Need, Pattern, ReadFailure, Request, Stmt, Type};
use crate::source::Limit;
use nesting::with_enough_stack;

pub(crate) use jsx::has_visible_words;

/// How the messages of oxc's lexer start, for the errors after which it reads no further.
const LEXER_ERRORS: [&str; 3] = ["Unterminated", "Invalid Character", "Unexpected end"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Grammar {
    Jsx,
    TypeScript,
    Tsx,
}

pub(crate) struct Lowerer<'s> {
    /// The whole file.
    pub text: &'s str,
    pub body: Body,
    /// What is lowered already, by where it starts: markup in Astro's expressions, and expressions in Lit's markup.
    pub embedded: FxHashMap<u32, Expr>,
    /// Whether `export let` declares a prop, as in Svelte.
    pub exports_are_props: bool,
    /// Where the text that the parser saw starts in the file.
    base: u32,
    depth: usize,
    /// The names that are declared in each of the functions around.
    locals: Vec<FxHashSet<SmolStr>>,
    is_in_children: bool,
    /// The type of the next function's first parameter, as in `FC<Props>`.
    props_hint: Type,
}

impl<'s> Lowerer<'s> {
    pub(crate) fn new(text: &'s str) -> Self {
        Self {
            text,
            body: Body::default(),
            embedded: FxHashMap::default(),
            exports_are_props: false,
            base: 0,
            depth: 0,
            locals: Vec::new(),
            is_in_children: false,
            props_hint: Type::Any,
        }
    }

    pub(crate) fn script(&mut self, at: At, grammar: Grammar) -> Vec<Stmt> {
        let code = at.of(self.text);
        with_enough_stack(code, || self.parse_script(at, grammar)).unwrap_or_else(|offset| {
            let start = at.start as usize + offset;
            self.fail(At::new(start, start + 1), ReadFailure::OverLimit(Limit::ScriptNesting));
            Vec::new()
        })
    }

    fn parse_script(&mut self, at: At, grammar: Grammar) -> Vec<Stmt> {
        let code = at.of(self.text);
        let allocator = Allocator::default();
        let options = ParseOptions { allow_return_outside_function: true, ..ParseOptions::default() };
        let parse = |language: SourceType| Parser::new(&allocator, code, language).with_options(options).parse();
        let mut parsed = parse(match grammar {
            Grammar::Jsx => SourceType::jsx(),
            Grammar::TypeScript => SourceType::ts(),
            Grammar::Tsx => SourceType::tsx(),
        });
        if parsed.panicked && grammar == Grammar::Jsx {
            // Most of Flow's annotations read as TypeScript.
            let typed = parse(SourceType::tsx());
            if !typed.panicked {
                parsed = typed;
            }
        }
        self.base = at.start;
        // What the parser recovers from, such as a misplaced modifier, leaves the markup as it is. After an error of
        // the lexer it takes the script to end there, so then the rest is missing.
        let end_of_code = parsed.program.body.last().map_or(0, |last| last.span().end);
        let is_fatal =
            |message: &str, start: u32| parsed.panicked || message.contains("closing tag") || start >= end_of_code;
        let fault = parsed.diagnostics.iter().find(|fault| {
            is_fatal(&fault.message, fault.labels.first().map_or(0, |label| label.span().start))
                || LEXER_ERRORS.iter().any(|start| fault.message.starts_with(start))
        });
        if parsed.panicked || fault.is_some() {
            let span = fault.and_then(|fault| fault.labels.first()).map(|label| label.span()).unwrap_or_default();
            let message = fault.map_or_else(|| "not a script".to_owned(), |fault| fault.message.to_string());
            self.fail(self.at(span), ReadFailure::Syntax(message));
            return Vec::new();
        }
        self.locals.push(FxHashSet::default());
        let statements = self.statements(&parsed.program.body);
        self.locals.pop();
        statements
    }

    /// An expression that is a slice of the file. One that does not parse is unknown.
    pub(crate) fn fragment(&mut self, code: &str) -> Expr {
        let at = At::within(self.text, code);
        self.rewritten(code, at.start).unwrap_or_else(|| at.with(Kind::State))
    }

    /// An expression whose text stands for that of the file from `start` on.
    pub(crate) fn rewritten(&mut self, code: &str, start: u32) -> Option<Expr> {
        with_enough_stack(code, || self.parse_expression(code, start)).unwrap_or_else(|_| {
            self.fail(At { start, end: start }, ReadFailure::OverLimit(Limit::ScriptNesting));
            None
        })
    }

    fn parse_expression(&mut self, code: &str, start: u32) -> Option<Expr> {
        let allocator = Allocator::default();
        let parsed = Parser::new(&allocator, code, SourceType::ts()).parse_expression().ok()?;
        let base = replace(&mut self.base, start);
        let lowered = self.enclosed(|this| this.expression(&parsed));
        self.base = base;
        Some(lowered)
    }

    /// A list of parameters, without its brackets, that is a slice of the file.
    pub(crate) fn parameters(&mut self, code: &str) -> Vec<Pattern> {
        let start = At::within(self.text, code).start.saturating_sub(1);
        match self.rewritten(&format!("({code})=>0"), start).map(|function| function.kind) {
            Some(Kind::Function(function)) => function.params.clone(),
            _ => Vec::new(),
        }
    }

    pub(crate) fn request(&mut self, specifier: &str, at: At, need: Need) -> usize {
        self.body.requests.push(Request { specifier: specifier.into(), at, need });
        self.body.requests.len() - 1
    }

    pub(crate) fn fail(&mut self, at: At, failure: ReadFailure) {
        self.body.error.get_or_insert((at, failure));
    }

    fn at(&self, span: oxc_span::Span) -> At {
        let limit = self.text.len() as u32;
        At { start: (self.base + span.start).min(limit), end: (self.base + span.end).min(limit) }
    }

    /// Lowers the inside of a function.
    fn enclosed<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.locals.push(FxHashSet::default());
        let was_in_children = replace(&mut self.is_in_children, false);
        let lowered = lower(self);
        self.is_in_children = was_in_children;
        self.locals.pop();
        lowered
    }

    /// Goes one level down, unless that is too deep.
    fn nested<T>(&mut self, at: At, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if let Err(limit) = Limit::ScriptNesting.check(self.depth) {
            self.fail(at, ReadFailure::OverLimit(limit));
            return None;
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        Some(lowered)
    }

    fn is_at_top(&self) -> bool {
        self.locals.len() == 1
    }
}
