//! Looks up custom properties, and substitutes them into declarations.

use std::borrow::Cow;
use std::cell::Cell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::misreading::Misreading;
use super::scope::{Definition, Environment, ScopeId, VariableScopes};
use super::shipping;
use super::value::{CachedColor, Value, ValueId};
use crate::cascade::name_filter::NameFilter;
use crate::cascade::options::StyleOptions;
use crate::cascade::order::{Block, Cascade, Origin};
use crate::cascade::properties::{Longhands, WideKeyword};
use crate::cascade::sheet::{Declared, Registration, StyleRule};
use crate::color::Color;
use crate::source::{Limit, Span};
use crate::syntax::{Kind, Name, Token, has_template_syntax};
use crate::value::{ColorOptions, Context, Scheme, Unresolved, substitute};

/// All the values that one styler has computed, indexed by [`ValueId`].
pub(crate) struct Values<'a> {
    pub cascade: &'a Cascade,
    /// The values that browsers drop because a variable is used in the wrong form, each with its place.
    pub misread: Vec<(Span, Misreading)>,
    options: StyleOptions,
    /// For the colors that are the same on every element.
    context: Context,
    values: Vec<Value<'a>>,
    /// By the address of a declaration and by what its variables came to.
    interned: FxHashMap<(*const Declared, Lookups), ValueId>,
    scopes: VariableScopes<'a>,
    /// Each variable's value in the scope that defines it.
    resolved: FxHashMap<ScopedName<'a>, Lookup>,
    /// The variables that are being resolved, the outermost first.
    pending: Vec<Pending<'a>>,
}

/// What looking up a variable gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Lookup {
    Found(ValueId),
    /// No rule in the cascade sets it for this element.
    Undefined,
    /// It has the guaranteed-invalid value: it is `initial`, or lies on a cycle.
    Invalid,
    /// The chain of variables that leads to it is over the limit.
    TooDeep,
}

/// One for each `var()` that substitution comes to, in order.
type Lookups = SmallVec<[Lookup; 4]>;

/// What the variables in some tokens come to.
#[derive(Default)]
struct Inputs {
    lookups: Lookups,
    /// Every name that was looked up, at any depth.
    names: NameFilter,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ScopedName<'a> {
    scope: ScopeId,
    name: &'a Name,
}

struct Pending<'a> {
    variable: ScopedName<'a>,
    is_on_cycle: bool,
}

impl<'a> std::ops::Index<ValueId> for Values<'a> {
    type Output = Value<'a>;

    fn index(&self, id: ValueId) -> &Value<'a> {
        &self.values[id.0 as usize]
    }
}

impl<'a> Values<'a> {
    pub(in crate::cascade) fn new(cascade: &'a Cascade, options: StyleOptions) -> Self {
        let colors = ColorOptions { profiles: cascade.profiles.clone(), ..options.colors };
        Self {
            cascade,
            misread: Vec::new(),
            options,
            context: Context { as_chromium: true, ..Context::new(colors) },
            values: Vec::new(),
            interned: FxHashMap::default(),
            scopes: VariableScopes::new(cascade.registers_colors),
            resolved: FxHashMap::default(),
            pending: Vec::new(),
        }
    }

    /// What a color is evaluated with on an element.
    pub(in crate::cascade) fn context(&self, scheme: Scheme, current_color: Option<Color>) -> Context {
        Context { current_color, scheme: Some(scheme), ..self.context.clone() }
    }

    /// The environment of an element that matches `blocks`, the weakest first.
    pub(in crate::cascade) fn enter(&mut self, parent: Environment, blocks: &[&'a Block]) -> Environment {
        self.scopes.enter(parent, blocks)
    }

    /// Notes the scheme in which an element's registered colors are computed.
    pub(in crate::cascade) fn set_scheme(&mut self, environment: Environment, scheme: Scheme) {
        self.scopes.set_scheme(environment, scheme);
    }

    /// The value of a custom property, if it has one.
    pub(in crate::cascade) fn variable(&mut self, environment: Environment, name: &'a Name) -> Option<ValueId> {
        self.look_up(environment, name).value()
    }

    /// The value of a declaration of `rule` on an element.
    pub(in crate::cascade) fn of(
        &mut self,
        rule: &'a StyleRule,
        declared: &'a Declared,
        origin: Origin,
        environment: Environment,
    ) -> ValueId {
        let mut inputs = Inputs::default();
        if declared.written.has_variable {
            self.gather(&declared.parsed(&rule.source).tokens, environment, &mut inputs);
        }
        let key = (std::ptr::from_ref(declared), inputs.lookups);
        if let Some(&id) = self.interned.get(&key) {
            return id;
        }
        let lookups = &key.1;
        let mut value = self.new_value(rule, declared, origin, lookups, inputs.names);
        if !lookups.is_empty() {
            self.validate(&mut value, lookups);
        }
        let id = self.add(value);
        self.interned.insert(key, id);
        id
    }

    /// Substitutes the variables in tokens that need not be a declaration's whole value.
    pub(in crate::cascade) fn substitute_in(
        &mut self,
        tokens: &'a [Token],
        environment: Environment,
    ) -> Result<Vec<Token>, Unresolved> {
        let mut inputs = Inputs::default();
        self.gather(tokens, environment, &mut inputs);
        self.substitute(tokens, &inputs.lookups).map(|(tokens, _)| tokens)
    }

    fn add(&mut self, value: Value<'a>) -> ValueId {
        self.values.push(value);
        ValueId(self.values.len() as u32 - 1)
    }

    /// Walks up the scopes to the nearest that gives a variable a value.
    fn look_up(&mut self, environment: Environment, name: &'a Name) -> Lookup {
        let registration = self.cascade.registrations.get(name).map(|registration| &**registration);
        let inherits = registration.is_none_or(|registration| registration.inherits);
        let mut next = if inherits || environment.is_own { environment.scope } else { None };
        while let Some(id) = next {
            let scope = &self.scopes[id];
            next = if inherits { scope.parent } else { None };
            if !scope.names.may_contain(name) {
                continue;
            }
            let variable = ScopedName { scope: id, name };
            if registration.is_none()
                && let Some(&known) = self.resolved.get(&variable)
            {
                return known;
            }
            let Some(definition) = scope.winner(name) else { continue };
            match definition.keyword() {
                Some(WideKeyword::Initial) => return self.initial_value(registration),
                Some(WideKeyword::Inherit) => next = scope.parent,
                Some(WideKeyword::Unset | WideKeyword::Revert | WideKeyword::RevertLayer) => {}
                None => {
                    let found = self.resolve(variable, &definition);
                    let Some(typed) = registration.filter(|registration| registration.is_typed()) else { return found };
                    // A value of the wrong type acts as `unset`.
                    if !self.is_mistyped(found, typed) {
                        return self.settle_light_dark(found, variable);
                    }
                }
            }
        }
        if registration.is_some() { self.initial_value(registration) } else { Lookup::Undefined }
    }

    fn initial_value(&mut self, registration: Option<&'a Registration>) -> Lookup {
        if let Some(Registration { initial, .. }) = registration
            && let Some(declared) = initial.variables.first()
        {
            return Lookup::Found(self.of(initial, declared, Origin::Author, Environment::default()));
        }
        Lookup::Invalid
    }

    /// Substitutes a variable's own declaration in the scope where it stands, and watches out for cycles.
    fn resolve(&mut self, variable: ScopedName<'a>, definition: &Definition<'a>) -> Lookup {
        if let Some(&known) = self.resolved.get(&variable) {
            return known;
        }
        if let Some(start) = self.pending.iter().position(|pending| pending.variable == variable) {
            for pending in &mut self.pending[start..] {
                pending.is_on_cycle = true;
            }
            return Lookup::Invalid;
        }
        if Limit::VariableDepth.check(self.pending.len()).is_err() {
            return Lookup::TooDeep;
        }
        self.pending.push(Pending { variable, is_on_cycle: false });
        let Definition { block, declared } = *definition;
        let value = self.of(&block.rule, declared, block.origin, Environment::own(variable.scope));
        let is_on_cycle = self.pending.pop().is_some_and(|pending| pending.is_on_cycle);
        let found = if is_on_cycle { Lookup::Invalid } else { Lookup::Found(value) };
        self.resolved.insert(variable, found);
        found
    }

    fn is_mistyped(&self, found: Lookup, registration: &Registration) -> bool {
        let Lookup::Found(id) = found else { return found == Lookup::Invalid };
        match &self[id].tokens {
            Ok(tokens) => !registration.accepts(tokens),
            Err(Unresolved::Undefined(_)) => self.options.sees_everything,
            Err(Unresolved::Invalid) => true,
            Err(Unresolved::Unknowable | Unresolved::Over(_)) => false,
        }
    }

    /// A registered color inherits as computed, so its `light-dark()` is settled where it is declared.
    fn settle_light_dark(&mut self, found: Lookup, variable: ScopedName<'a>) -> Lookup {
        let Lookup::Found(id) = found else { return found };
        let Some([only]) = self[id].known_tokens() else { return found };
        let Some(call) = only.call().filter(|call| call.name == "light-dark") else { return found };
        let [light, _comma, dark] = &call.arguments[..] else { return found };
        let chosen = match self.scopes[variable.scope].scheme {
            Scheme::Light => light,
            Scheme::Dark => dark,
        };
        let value = Value {
            tokens: Ok(Cow::Owned(vec![chosen.clone()])),
            inputs: self[id].inputs.clone(),
            latest_color: Cell::default(),
            ..self[id]
        };
        let settled = Lookup::Found(self.add(value));
        self.resolved.insert(variable, settled);
        settled
    }

    /// Looks up what substitution will ask for, in the same order. So the result is known, or found to be known
    /// already, before any token is copied.
    fn gather(&mut self, tokens: &'a [Token], environment: Environment, inputs: &mut Inputs) {
        for token in tokens.iter().filter(|token| token.has_variable()) {
            if let Kind::Variable(reference) = &token.kind {
                let found = self.look_up(environment, &reference.name);
                inputs.lookups.push(found);
                inputs.names |= NameFilter::of(&reference.name);
                if let Lookup::Found(id) = found {
                    inputs.names |= self[id].reads;
                    let needs_fallback = matches!(self[id].tokens, Err(Unresolved::Undefined(_) | Unresolved::Invalid));
                    if !needs_fallback {
                        continue;
                    }
                }
            }
            self.gather(token.children(), environment, inputs);
        }
    }

    /// The tokens with each `var()` replaced by the next of `lookups`, and their count at all depths.
    fn substitute(&self, tokens: &[Token], lookups: &[Lookup]) -> Result<(Vec<Token>, usize), Unresolved> {
        let mut lookups = lookups.iter();
        let shipping = |call: &Token| shipping::with_variable(call, &self.cascade.folded_mixes);
        substitute(tokens, &shipping, &mut |name, into| match lookups.next() {
            Some(&Lookup::Found(id)) => {
                into.extend_from_slice(self[id].tokens.as_ref().map_err(Clone::clone)?);
                Ok(self[id].size)
            }
            Some(Lookup::Undefined) => Err(Unresolved::Undefined(name.clone())),
            Some(Lookup::TooDeep) => Err(Unresolved::Over(Limit::VariableDepth)),
            Some(Lookup::Invalid) | None => Err(Unresolved::Invalid),
        })
    }

    fn new_value(
        &self,
        rule: &'a StyleRule,
        declared: &'a Declared,
        origin: Origin,
        lookups: &[Lookup],
        names: NameFilter,
    ) -> Value<'a> {
        let parsed = declared.parsed(&rule.source);
        let shipped = if self.options.builds_to_srgb && shipping::is_built(rule, origin) {
            Cow::Owned(shipping::in_srgb(&parsed.tokens))
        } else {
            Cow::Borrowed(parsed.tokens.as_slice())
        };
        let (tokens, size) = if parsed.is_templated && !is_left_by_sass(rule, declared) {
            (Err(Unresolved::Unknowable), 0)
        } else if lookups.is_empty() {
            (Ok(shipped), parsed.tokens.len())
        } else {
            match self.substitute(&shipped, lookups) {
                Ok((tokens, size)) => (Ok(Cow::Owned(tokens)), size),
                Err(cause) => (Err(cause), 0),
            }
        };
        let mut inputs = SmallVec::new();
        for id in lookups.iter().filter_map(|lookup| lookup.value()) {
            inputs.push(id);
        }
        Value { rule, declared, origin, tokens, inputs, reads: names, size, latest_color: Cell::default() }
    }

    /// Makes a value "invalid at computed-value time" if its property does not take what substitution gave.
    fn validate(&mut self, value: &mut Value<'a>, lookups: &[Lookup]) {
        let Some(tokens) = value.known_tokens() else { return };
        let Value { rule, declared, .. } = *value;
        // A color that can be evaluated is valid, and is about to be needed.
        if declared.property.takes_one_color()
            && let [only] = tokens
            && only.call().is_some()
            && let Some(color) = self.context.constant_color(only)
        {
            value.latest_color.set(Some(CachedColor { token: only, scheme: None, color }));
            return;
        }
        if declared.property.accepts(tokens) {
            return;
        }
        // A variable that another class sets may never meet this rule, so that is not reported as a mistake.
        let surely_meets_rule = |lookup: &Lookup| {
            lookup.value().is_some_and(|id| self[id].rule.is_for_page() || std::ptr::eq(self[id].rule, rule))
        };
        if declared.sets().meets(Longhands::PAINT)
            && lookups.iter().all(surely_meets_rule)
            && let Some(misreading) = Misreading::of(tokens)
        {
            self.misread.push((declared.written.value, misreading));
        }
        value.tokens = Err(Unresolved::Invalid);
    }
}

/// Whether a custom property holds a `$name` that Sass has left as it is written. No later tool fills that in.
fn is_left_by_sass(rule: &StyleRule, declared: &Declared) -> bool {
    let source = &rule.source;
    let text = source.slice(declared.written.value);
    // Tailwind's output may still go through PostCSS's plugins for variables.
    let is_preprocessed = source.is_compiled() && source.utilities().is_none();
    declared.name.is_some() && is_preprocessed && text.contains('$') && !has_template_syntax(text)
}

impl Lookup {
    fn value(self) -> Option<ValueId> {
        if let Self::Found(id) = self { Some(id) } else { None }
    }
}
