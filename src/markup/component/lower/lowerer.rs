//! The state of lowering one file.

use std::mem::replace;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use crate::markup::ReadFailure;
use crate::markup::component::ir::{Expr, RequestId, Type};
use crate::markup::component::lowered::{LoweredFile, MarkupUnit, Request, RequestKind, UnitKind};
use crate::markup::component::range::ByteRange;
use crate::source::Limit;

/// Lowers one file, whole or in the pieces that its templates hold.
pub(super) struct Lowerer<'s> {
    /// The whole file.
    pub text: &'s str,
    /// The result so far.
    pub file: LoweredFile,
    /// What is lowered already, by where it starts: markup in Astro's expressions, and expressions in Lit's markup.
    pub embedded: FxHashMap<u32, Expr>,
    /// Whether `export let` declares a prop, as in Svelte.
    pub exports_are_props: bool,
    /// Where the text that oxc was given starts in the file.
    pub parsed_from: u32,
    /// The names that the script declares, and then those of each function around the code in hand.
    pub locals: Vec<FxHashSet<SmolStr>>,
    /// Whether the code in hand is among the children of a tag. A tag there is no unit of its own.
    pub is_in_children: bool,
    /// The type of the next function's first parameter, as in `FC<Props>`.
    pub props_type_hint: Type,
    /// Whether the function in hand has a `<style jsx>`.
    pub has_styled_jsx: bool,
    /// The names that the function in hand reads, other than to pass them to a component as they are.
    pub examined_names: FxHashSet<SmolStr>,
    /// For each capitalized variable that holds a field of some object, the name of that field.
    pub field_variables: FxHashMap<SmolStr, SmolStr>,
    /// The variables that hold an element which the script moves to the end of the body.
    pub moved_to_body: FxHashSet<SmolStr>,
    depth: usize,
}

impl<'s> Lowerer<'s> {
    pub(super) fn new(text: &'s str) -> Self {
        Self {
            text,
            file: LoweredFile::default(),
            embedded: FxHashMap::default(),
            exports_are_props: false,
            parsed_from: 0,
            locals: Vec::new(),
            is_in_children: false,
            props_type_hint: Type::Any,
            has_styled_jsx: false,
            examined_names: FxHashSet::default(),
            field_variables: FxHashMap::default(),
            moved_to_body: FxHashSet::default(),
            depth: 0,
        }
    }

    pub(super) fn whole_file(&self) -> ByteRange {
        ByteRange::new(0, self.text.len())
    }

    /// Where a slice of the file lies in it.
    pub(super) fn range_of(&self, slice: &str) -> ByteRange {
        ByteRange::within(self.text, slice)
    }

    /// Where one of oxc's spans lies in the file.
    pub(super) fn at(&self, span: oxc_span::Span) -> ByteRange {
        let length = self.text.len() as u32;
        ByteRange { start: (self.parsed_from + span.start).min(length), end: (self.parsed_from + span.end).min(length) }
    }

    /// Notes that the file refers to another, or to a package.
    pub(super) fn request(&mut self, specifier: &str, at: ByteRange, kind: RequestKind) -> RequestId {
        self.file.requests.push(Request { specifier: specifier.into(), at, kind })
    }

    /// Notes markup that must be judged. The top-level declaration around it, if any, gives it its name later.
    pub(super) fn add_unit(&mut self, start: u32, kind: UnitKind) {
        self.file.units.push(MarkupUnit { start, name: SmolStr::default(), kind });
    }

    /// Notes that the variable or the field which an expression names changes at run time.
    pub(super) fn note_reassigned(&mut self, target: &Expr) {
        if let Some(name) = target.last_name() {
            self.file.reassigned.insert(name.into());
        }
    }

    /// Notes why the file cannot be read. The first reason is kept.
    pub(super) fn fail(&mut self, at: ByteRange, failure: ReadFailure) {
        self.file.error.get_or_insert((at, failure));
    }

    /// Lowers the inside of a function or a class, or an expression of a template.
    pub(super) fn in_function<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        self.locals.push(FxHashSet::default());
        let was_in_children = replace(&mut self.is_in_children, false);
        let lowered = lower(self);
        self.is_in_children = was_in_children;
        self.locals.pop();
        lowered
    }

    /// Goes one level down. If that is too deep, the file fails.
    pub(super) fn nested<T>(&mut self, at: ByteRange, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if let Err(limit) = Limit::ScriptNesting.check(self.depth) {
            self.fail(at, ReadFailure::OverLimit(limit));
            return None;
        }
        self.depth += 1;
        let lowered = lower(self);
        self.depth -= 1;
        Some(lowered)
    }

    /// Whether the code in hand is outside any function.
    pub(super) fn is_at_top(&self) -> bool {
        self.locals.len() == 1
    }
}
