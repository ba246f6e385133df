//! Names, modules and lazy values.

use std::mem::{replace, take};

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::Evaluator;
use super::value::{Role, Shape, Site, Symbol, Value, mix, unknown};
use crate::markup::component::app::Link;
use crate::markup::component::ir::{At, Expr, Kind, PROPS, Pattern};
use crate::markup::component::module::Dialect;
use crate::markup::component::names::is_among;
use crate::tree::Scope;

const GLOBALS: &str = "Object Array Boolean String React h useCssModule";

pub(super) struct Frame<'a> {
    pub parent: Option<usize>,
    pub file: usize,
    pub names: FxHashMap<&'a str, Value<'a>>,
    /// An object whose fields a template sees as names.
    pub context: Option<usize>,
    pub activation: Option<usize>,
    /// The scope of the tags that are written here.
    pub scope: Option<Scope>,
}

#[derive(Clone, Copy)]
pub(super) enum Work<'a> {
    Expr(&'a Expr, usize),
    Member(Value<'a>, &'a str, Site),
    /// An object without the fields that a pattern names.
    Rest(Value<'a>, &'a [(SmolStr, Pattern)]),
    Default(Value<'a>, Value<'a>),
    Typed(Value<'a>, Shape<'a>),
    /// With the list of its arguments.
    Call(Value<'a>, usize, Site),
    Done(Value<'a>),
}

pub(super) struct Thunk<'a> {
    work: Work<'a>,
    /// The branches that led to its value.
    trail: Vec<SmolStr>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn child_frame(&mut self, parent: usize) -> usize {
        let Frame { file, activation, scope, .. } = self.frames[parent];
        let names = FxHashMap::default();
        self.frames.push(Frame { parent: Some(parent), file, names, context: None, activation, scope });
        self.frames.len() - 1
    }

    pub(super) fn define(&mut self, frame: usize, name: &'a str, value: Value<'a>) {
        self.frames[frame].names.insert(name, value);
    }

    pub(super) fn module_frame(&mut self, file: usize) -> usize {
        if let Some(&frame) = self.modules.get(&file) {
            return frame;
        }
        let (body, frame) = (self.body(file), self.frames.len());
        let scope = body.is_scoped.then(|| Scope::of_file(&self.app.files[file].path));
        let names = FxHashMap::default();
        self.frames.push(Frame { parent: None, file, names, context: None, activation: None, scope });
        self.modules.insert(file, frame);
        self.run(&body.statements, frame);
        frame
    }

    pub(super) fn find(&mut self, name: &str, frame: usize) -> Option<Value<'a>> {
        let mut next = Some(frame);
        while let Some(index) = next {
            let current = &self.frames[index];
            let in_context = || self.field(current.context?, name).map(|field| field.value);
            if let Some(value) = current.names.get(name).copied().or_else(in_context) {
                return Some(value);
            }
            next = current.parent;
        }
        self.imported(self.frames[frame].file, name)
    }

    pub(super) fn look_up(&mut self, name: &str, frame: usize) -> Value<'a> {
        match self.find(name, frame) {
            Some(value) => value,
            None if is_among(name, GLOBALS) => self.package("", name),
            None => unknown(("global", name)),
        }
    }

    pub(super) fn props_in(&mut self, frame: usize) -> Value<'a> {
        self.look_up(PROPS, frame)
    }

    pub(super) fn reassign(&mut self, name: &'a str, frame: usize, value: Value<'a>) {
        let mut outwards = std::iter::successors(Some(frame), |&index| self.frames[index].parent);
        if let Some(owner) = outwards.find(|&index| self.frames[index].names.contains_key(name)) {
            self.define(owner, name, value);
        }
    }

    fn imported(&mut self, file: usize, local: &str) -> Option<Value<'a>> {
        let (request, name) = self.body(file).imports.get(local)?;
        let is_whole = name == "*" || name == "default";
        Some(match self.requested(file, *request) {
            Value::Namespace(other) if name != "*" => self.export(other, name),
            Value::Package(package) => {
                let specifier = self.packages[package].specifier;
                let is_styled = name == "default" && matches!(specifier, "styled-components" | "@emotion/styled");
                let own_name = if is_whole { local.trim_start_matches('.') } else { name.as_str() };
                self.package(specifier, if is_styled { "styled" } else { own_name })
            }
            sheet @ Value::Sheet(_) if !is_whole => {
                let frame = self.module_frame(file);
                let site = self.site(frame, self.body(file).requests[*request].at);
                self.member(sheet, name, site)
            }
            whole => whole,
        })
    }

    pub(super) fn requested(&mut self, file: usize, request: usize) -> Value<'a> {
        let app = self.app;
        match &app.files[file].links[request] {
            Link::File(other) => Value::Namespace(*other),
            Link::Sheet(path) => Value::Sheet(path),
            Link::Elsewhere | Link::Unreadable(_) => {
                self.package(self.body(file).requests[request].specifier.as_str(), "")
            }
        }
    }

    pub(super) fn export(&mut self, file: usize, name: &str) -> Value<'a> {
        let body = self.body(file);
        // Files that pass a name on in a circle give it no value.
        let export = (file, SmolStr::from(name));
        if self.open_exports.contains(&export) {
            return unknown((file, name));
        }
        self.open_exports.push(export);
        let found = self.deeper(|this| {
            if name == "default" && body.template.is_some() {
                return Some(Value::File(file));
            }
            if let Some(local) = body.exports.get(name) {
                let frame = this.module_frame(file);
                return this.find(local, frame);
            }
            if this.dialect(file) == Dialect::Json {
                let frame = this.module_frame(file);
                let data = this.find("default", frame)?;
                return Some(this.member(data, name, this.site(frame, At::default())));
            }
            if let Some(owner) = this.app.star_export(file, name) {
                return Some(this.export(owner, name));
            }
            let links = &this.app.files[file].links;
            let request = body.star_exports.iter().find(|&&request| matches!(links[request], Link::Elsewhere))?;
            Some(this.package(body.requests[*request].specifier.as_str(), name))
        });
        self.open_exports.pop();
        found.flatten().unwrap_or_else(|| unknown((file, name)))
    }

    pub(super) fn thunk(&mut self, work: Work<'a>) -> usize {
        self.thunks.push(Thunk { work, trail: Vec::new() });
        self.thunks.len() - 1
    }

    pub(super) fn later(&mut self, work: Work<'a>) -> Value<'a> {
        Value::Lazy(self.thunk(work))
    }

    pub(super) fn lazy(&mut self, expr: &'a Expr, frame: usize) -> Value<'a> {
        match &expr.kind {
            Kind::Words => Value::Words,
            Kind::Function(function) => Value::Function(function, frame),
            _ => self.later(Work::Expr(expr, frame)),
        }
    }

    /// Evaluates a lazy value, but leaves a box closed.
    pub(super) fn peek(&mut self, value: Value<'a>) -> Value<'a> {
        let Value::Lazy(thunk) = value else { return value };
        // A value that needs itself is unknown.
        let work = replace(&mut self.thunks[thunk].work, Work::Done(unknown("cycle")));
        let result = if let Work::Done(result) = work {
            result
        } else {
            let outer = take(&mut self.known.trail);
            let result = self.deeper(|this| this.perform(work)).unwrap_or(Value::Nothing);
            self.thunks[thunk].trail = replace(&mut self.known.trail, outer);
            result
        };
        self.thunks[thunk].work = Work::Done(result);
        for branch in self.thunks[thunk].trail.clone() {
            self.note(branch);
        }
        result
    }

    pub(super) fn force(&mut self, value: Value<'a>) -> Value<'a> {
        match self.peek(value) {
            Value::Ref(inner) => self.deeper(|this| this.force(Value::Lazy(inner))).unwrap_or(Value::Nothing),
            plain => plain,
        }
    }

    fn perform(&mut self, work: Work<'a>) -> Value<'a> {
        let result = match work {
            Work::Expr(expr, frame) => self.shallow(expr, frame),
            Work::Member(owner, key, site) => self.member(owner, key, site),
            Work::Rest(owner, named) => self.rest(owner, named),
            Work::Default(given, default) => match self.force(given) {
                Value::Nothing => default,
                Value::Unknown(symbol) if self.choices.holds(mix((symbol.id, "default"))) => default,
                given => given,
            },
            Work::Typed(value, shape) => self.typed(value, shape),
            Work::Call(callee, arguments, site) => {
                let arguments = self.lists[arguments].items.clone();
                self.apply(callee, &arguments, site)
            }
            Work::Done(value) => value,
        };
        self.peek(result)
    }

    fn rest(&mut self, owner: Value<'a>, named: &[(SmolStr, Pattern)]) -> Value<'a> {
        let Value::Object(object) = self.force(owner) else { return unknown((self.identity(owner), "rest")) };
        let rest = self.without(object, |key| named.iter().any(|(name, _)| name == key));
        let is_open = self.objects[rest].rest.is_some_and(|symbol| symbol.role == Role::Props);
        if is_open && named.iter().any(|(name, _)| name == "children") {
            self.set(rest, "children", Value::Nothing);
        }
        Value::Object(rest)
    }

    pub(super) fn typed(&mut self, value: Value<'a>, shape: Shape<'a>) -> Value<'a> {
        match self.peek(value) {
            // Vue's `String as PropType<T>`.
            Value::Package(package)
                if self.packages[package].specifier.is_empty() && self.packages[package].path == "String" =>
            {
                Value::Unknown(Symbol { shape: Some(shape), ..Symbol::new("String") })
            }
            Value::Unknown(symbol) => Value::Unknown(Symbol { shape: symbol.shape.or(Some(shape)), ..symbol }),
            Value::Object(object) if self.objects[object].shape.is_none() => {
                self.objects[object].shape = Some(shape);
                Value::Object(object)
            }
            other => other,
        }
    }

    pub(super) fn bind(&mut self, pattern: &'a Pattern, value: Value<'a>, site: Site) {
        match pattern {
            Pattern::Name(name) => self.define(site.frame, name, value),
            Pattern::Fields(fields, rest) => {
                for (key, inner) in fields {
                    let part = self.later(Work::Member(value, key, site));
                    self.bind(inner, part, site);
                }
                if let Some(rest) = rest {
                    let others = self.later(Work::Rest(value, fields));
                    self.bind(rest, others, site);
                }
            }
            Pattern::Default(inner, default) => {
                let default = self.lazy(default, site.frame);
                let either = self.later(Work::Default(value, default));
                self.bind(inner, either, site);
            }
            Pattern::Typed(inner, shape) => {
                let typed = self.later(Work::Typed(value, (shape, site.spot.file)));
                self.bind(inner, typed, site);
            }
        }
    }
}
