//! Finds, for a call with variables, the value that it has under each rule that sets one of them.

use std::rc::Rc;
use std::slice;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::expression::{Known, key_of, variables_in, with_known, with_scheme_as_variable};
use super::rules::{Case, Generated, Outcome};
use crate::build::colors::constant::{Printed, Printer};
use crate::load::{Assignment, COLOR_SCHEME, Constants, RuleHead, Setter, Setters, Untraceable};
use crate::source::{Fingerprint, Limit, Source};
use crate::syntax::{Name, Token, walk};
use crate::value::{Fault, Shortfall};

/// Why a call cannot be computed for each theme.
pub(in crate::build::colors) enum Obstacle {
    Variable(Name, Untraceable),
    /// Its variables are defined by each other.
    Cycle,
    /// In some theme, the call gives no color.
    Fault(Fault),
    Over(Limit),
    /// The settings say that any variable may change at run time.
    NotFolded,
}

impl Obstacle {
    /// A clause for a message.
    pub(in crate::build::colors) fn describe(&self) -> String {
        match self {
            Self::Variable(name, Untraceable::Undefined) => format!("`{name}` is not defined in this project"),
            Self::Variable(name, Untraceable::SetByCode) => format!("a script or markup may set `{name}` to anything"),
            Self::Variable(name, Untraceable::UnusualRule) => {
                format!("`{name}` is set in an animation, in `@scope`, in another file's local styles, or to `inherit`")
            }
            Self::Variable(name, Untraceable::UnknownOrder) => {
                format!("stylesheets that this one does not import set `{name}`, and their order is not known")
            }
            Self::Variable(name, Untraceable::MayNotLoad) => {
                format!("`{name}` has a fallback, and is set only in a stylesheet that this one does not import")
            }
            Self::Cycle => "its variables are defined by each other".to_owned(),
            Self::Fault(fault) => fault.message.clone(),
            Self::Over(limit) => format!("it is {limit}"),
            Self::NotFolded => "variables are not folded, as `fold-variables` is off".to_owned(),
        }
    }
}

/// The declaration that a call stands in.
pub(in crate::build::colors) struct UseSite<'s> {
    pub source: &'s Source,
    pub heads: Arc<[RuleHead]>,
    pub property: &'s str,
    pub is_important: bool,
}

/// The values of one variable, by the ids of their setters.
struct Variable {
    setters: Vec<Rc<Setter>>,
    values: FxHashMap<Fingerprint, Option<Vec<Token>>>,
}

/// What has been worked out for one stylesheet.
#[derive(Default)]
pub(in crate::build::colors) struct Solver {
    setters: Option<Setters>,
    /// By the name, and by whether `light-dark()` in the values reads a variable.
    variables: FxHashMap<(Name, bool), Rc<Variable>>,
    /// By the key of the call and of its printer. `None` while it is being worked out.
    outcomes: FxHashMap<Fingerprint, Option<Outcome>>,
    pub generated: Generated,
}

/// The work on one call.
struct Search<'s, 'a> {
    solver: &'s mut Solver,
    constants: &'s mut Constants<'a>,
    printer: &'s Printer,
    /// How many partial calls have been met.
    steps: usize,
    shortfall: Option<Shortfall>,
}

impl Solver {
    /// The CSS that stands for a call: a constant, or a `var()` of a property in [`Self::generated`].
    pub(in crate::build::colors) fn solve(
        &mut self,
        call: &Token,
        site: Option<&UseSite<'_>>,
        constants: &mut Constants<'_>,
        printer: &Printer,
    ) -> Result<Printed, Obstacle> {
        let mut search = Search { solver: self, constants, printer, steps: 0, shortfall: None };
        search.refuse_doubtful_fallback(call)?;
        let mut tokens = Some(vec![call.clone()]);
        if let Some(site) = site {
            tokens = search.at_site(slice::from_ref(call), site)?;
        }
        let outcome = search.outcome_of(tokens, 0)?;
        let shortfall = search.shortfall;
        self.generated.require(&outcome);
        match outcome {
            Outcome::Unset => {
                Err(Obstacle::Variable(variables_in(slice::from_ref(call)).remove(0), Untraceable::Undefined))
            }
            outcome => Ok(Printed { css: outcome.css(), shortfall }),
        }
    }
}

impl Search<'_, '_> {
    fn refuse_doubtful_fallback(&mut self, call: &Token) -> Result<(), Obstacle> {
        for name in variables_in(slice::from_ref(call)) {
            self.variable(&name)?;
        }
        match self.constants.fallback_that_may_apply(slice::from_ref(call)) {
            Some(name) => Err(Obstacle::Variable(name, Untraceable::MayNotLoad)),
            None => Ok(()),
        }
    }

    fn variable(&mut self, name: &Name) -> Result<Rc<Variable>, Obstacle> {
        let key = (name.clone(), self.printer.resolves_schemes);
        if let Some(known) = self.solver.variables.get(&key) {
            return Ok(known.clone());
        }
        let constants = &mut *self.constants;
        let constant = if name.as_str() == COLOR_SCHEME { None } else { constants.value_of(name) };
        let assignments = match constant {
            Some(value) => Ok(vec![Assignment { setter: Setter::initial(), value: Some(value) }]),
            None => self
                .solver
                .setters
                .get_or_insert_with(|| constants.setters())
                .assignments(name, &constants.definitions(name)),
        };
        let mut variable = Variable { setters: Vec::new(), values: FxHashMap::default() };
        for Assignment { setter, mut value } in assignments.map_err(|cause| Obstacle::Variable(name.clone(), cause))? {
            if self.printer.resolves_schemes {
                value = value.map(|tokens| tokens.iter().map(with_scheme_as_variable).collect());
            }
            if variable.values.insert(setter.id, value).is_none() {
                variable.setters.push(Rc::new(setter));
            }
        }
        Ok(self.solver.variables.entry(key).or_insert(Rc::new(variable)).clone())
    }

    /// The setters of the variables in some tokens, from the weakest to the strongest, without those that never win.
    fn setters_for(&mut self, tokens: &[Token]) -> Result<Vec<Rc<Setter>>, Obstacle> {
        let mut all = Vec::new();
        for name in variables_in(tokens) {
            all.extend_from_slice(&self.variable(&name)?.setters);
        }
        all.sort_by(|a, b| a.priority.cmp(&b.priority));
        all.dedup_by_key(|setter| setter.id);
        let is_hidden = |at: usize| all[at + 1..].iter().any(|stronger| stronger.covers(&all[at]));
        Ok((0..all.len()).filter(|&at| !is_hidden(at)).map(|at| all[at].clone()).collect())
    }

    /// The tokens with the values that one setter gives. `None` if they are then invalid.
    fn under(&mut self, setter: &Setter, tokens: &[Token]) -> Result<Option<Vec<Token>>, Obstacle> {
        let mut variables = Vec::new();
        for name in variables_in(tokens) {
            variables.push((self.variable(&name)?, name));
        }
        let result = with_known(tokens, &|name| {
            let variable = variables.iter().find(|(_, own)| own == name);
            match variable.and_then(|(variable, _)| variable.values.get(&setter.id)) {
                Some(Some(value)) => Known::Value(value),
                Some(None) => Known::Unset,
                None => Known::Nothing,
            }
        });
        let mut size = 0;
        walk(result.as_deref().unwrap_or_default(), &mut |_| size += 1);
        Limit::VariableExpansion.check(size).map_err(Obstacle::Over)?;
        Ok(result)
    }

    /// Fills in all that is certain on an element where `setter` matches, and no stronger one of the `rivals` does.
    fn fill_in(
        &mut self,
        setter: &Setter,
        rivals: &[Rc<Setter>],
        mut tokens: Vec<Token>,
    ) -> Result<Option<Vec<Token>>, Obstacle> {
        let is_ruled_out =
            |other: &Setter| other.priority > setter.priority && rivals.iter().any(|rival| rival.id == other.id);
        for _ in 0..Limit::FunctionNesting.max() {
            let mut candidates = self.setters_for(&tokens)?;
            candidates.retain(|other| !is_ruled_out(other));
            let Some(certain) = candidates.pop().filter(|strongest| strongest.covers(setter)) else {
                return Ok(Some(tokens));
            };
            let Some(further) = self.under(&certain, &tokens)? else { return Ok(None) };
            tokens = further;
        }
        Err(Obstacle::Cycle)
    }

    /// Fills in what the call's own rule sets. A stronger rule that sets the same property replaces the whole call.
    fn at_site(&mut self, tokens: &[Token], site: &UseSite<'_>) -> Result<Option<Vec<Token>>, Obstacle> {
        let constants = &*self.constants;
        let setters = self.solver.setters.get_or_insert_with(|| constants.setters());
        let own = setters.of_rule(site.source, &site.heads, site.is_important).unwrap_or_default();
        let mut rivals = Vec::new();
        if site.property.starts_with("--") {
            let name = site.property.into();
            let assignments = setters.assignments(&name, &constants.definitions(&name)).unwrap_or_default();
            rivals.extend(assignments.into_iter().map(|assignment| Rc::new(assignment.setter)));
        }
        let mut results = Vec::new();
        for setter in &own {
            results.push(self.fill_in(setter, &rivals, tokens.to_vec())?);
        }
        results.dedup_by_key(|result| result.as_deref().map(key_of));
        Ok(if results.len() == 1 { results.remove(0) } else { Some(tokens.to_vec()) })
    }

    fn outcome_of(&mut self, tokens: Option<Vec<Token>>, depth: usize) -> Result<Outcome, Obstacle> {
        let Some(tokens) = tokens else { return Ok(Outcome::Unset) };
        let key = Fingerprint::of(&(key_of(&tokens), self.printer.key()));
        match self.solver.outcomes.get(&key) {
            Some(Some(outcome)) => return Ok(outcome.clone()),
            Some(None) => return Err(Obstacle::Cycle),
            None => {}
        }
        if Limit::FunctionNesting.check(depth).is_err() {
            return Err(Obstacle::Cycle);
        }
        self.steps += 1;
        Limit::ThemeCombinations.check(self.steps).map_err(Obstacle::Over)?;

        self.solver.outcomes.insert(key, None);
        let outcome = match tokens.as_slice() {
            [color] if !color.has_variable() => self.constant(color),
            _ => self.by_theme(&tokens, depth),
        };
        match &outcome {
            Ok(outcome) => self.solver.outcomes.insert(key, Some(outcome.clone())),
            Err(_) => self.solver.outcomes.remove(&key),
        };
        outcome
    }

    fn constant(&mut self, color: &Token) -> Result<Outcome, Obstacle> {
        let printed = self.printer.print(color).map_err(Obstacle::Fault)?;
        self.shortfall = self.shortfall.or(printed.shortfall);
        Ok(Outcome::Constant(printed.css.into()))
    }

    fn by_theme(&mut self, tokens: &[Token], depth: usize) -> Result<Outcome, Obstacle> {
        let setters = self.setters_for(tokens)?;
        if setters.is_empty() {
            return Err(Obstacle::Fault(Fault::invalid(
                tokens.first().map(|token| token.span).unwrap_or_default(),
                "expected one color",
            )));
        }
        let initial = Rc::new(Setter::initial());
        let mut cases: Vec<Case> = Vec::new();
        let mut is_set_everywhere = setters.iter().any(|setter| setter.covers(&initial));
        if !is_set_everywhere && let Some(fallbacks) = with_known(tokens, &|_| Known::Unset) {
            cases.push(Case { outcome: self.outcome_of(Some(fallbacks), depth + 1)?, setter: initial });
            is_set_everywhere = true;
        }
        for setter in &setters {
            let rest = match self.under(setter, tokens)? {
                Some(rest) => self.fill_in(setter, &setters, rest)?,
                None => None,
            };
            let outcome = self.outcome_of(rest, depth + 1)?;
            let adds_nothing = cases.last().is_some_and(|last| last.outcome == outcome && last.setter.covers(setter));
            if !adds_nothing {
                cases.push(Case { setter: setter.clone(), outcome });
            }
        }
        let first = &cases[0].outcome;
        if is_set_everywhere && matches!(first, Outcome::Constant(_)) && cases.iter().all(|case| case.outcome == *first)
        {
            return Ok(first.clone());
        }
        Ok(Outcome::property(tokens, cases))
    }
}
