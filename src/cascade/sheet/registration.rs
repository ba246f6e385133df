//! `@property`. Source: CSS Properties and Values API 1.

use std::sync::Arc;

use super::declared::Declared;
use super::rule::StyleRule;
use crate::cascade::properties::Properties;
use crate::source::Source;
use crate::syntax::{Declaration, Kind, Name, Rule, Token};
use crate::value::{Lengths, is_valid_color, length, looks_like_color};

/// A custom property that an `@property` rule gives a type, an initial value and a way to inherit.
#[derive(Debug)]
pub(crate) struct Registration {
    pub name: Name,
    pub inherits: bool,
    /// Without its quotes, such as `<color> | none`.
    syntax: Box<str>,
    /// Holds the initial value, if there is one, as its only variable.
    pub initial: StyleRule,
}

impl Registration {
    /// `None` if browsers ignore the rule.
    pub(super) fn new(rule: &Rule, source: &Arc<Source>) -> Option<Self> {
        let descriptor =
            |name: &str| rule.declarations().filter(|found| source.slice(found.name).eq_ignore_ascii_case(name)).last();
        // The initial value is read as a declaration of the property itself.
        let initial = descriptor("initial-value").and_then(|found| {
            Declared::new(Declaration { name: rule.prelude, ..*found }, source.text(), Properties::OfText)
        });
        let registration = Self {
            name: source.slice(rule.prelude).into(),
            inherits: source.slice(descriptor("inherits")?.value).eq_ignore_ascii_case("true"),
            syntax: source.slice(descriptor("syntax")?.value).trim_matches(['"', '\'', ' ']).into(),
            initial: StyleRule::new(source, rule.prelude, initial.into_iter().collect()),
        };
        if registration.is_typed() {
            let initial = registration.initial.variables.first()?;
            if !registration.accepts(&initial.parsed(source).tokens) {
                return None;
            }
        }
        Some(registration)
    }

    /// Whether its syntax is narrower than `*`, which accepts every value.
    pub(crate) fn is_typed(&self) -> bool {
        &*self.syntax != "*"
    }

    pub(crate) fn takes_colors(&self) -> bool {
        self.syntax.contains("<color>")
    }

    /// Whether a value fits the syntax. A syntax that allows a list, such as `<length>+`, accepts every value.
    pub(crate) fn accepts(&self, tokens: &[Token]) -> bool {
        self.syntax.split('|').map(str::trim).any(|component| {
            let takes_several = component.ends_with(['*', '+', '#']) || component == "<transform-list>";
            takes_several || matches!(tokens, [only] if fits(component, only))
        })
    }
}

/// Whether a token fits one alternative of a syntax, such as `<color>` or `none`. Only colors and numeric types are
/// checked. Any other type, such as `<image>`, has no part in a color, and accepts all but a color function.
fn fits(component: &str, token: &Token) -> bool {
    let is_type = component.starts_with('<');
    match (component, &token.kind) {
        ("<color>", _) => is_valid_color(token),
        (_, Kind::Call(_)) => is_type && !looks_like_color(token),
        ("<number>" | "<integer>", kind) => matches!(kind, Kind::Number(_)),
        ("<percentage>", kind) => matches!(kind, Kind::Percentage(_)),
        ("<angle>", kind) => {
            matches!(kind, Kind::Dimension(_, unit) if ["deg", "grad", "rad", "turn"].contains(&unit.as_str()))
        }
        ("<length>", Kind::Percentage(_)) => false,
        ("<length>" | "<length-percentage>", kind) => {
            matches!(kind, Kind::Dimension(..)) || length(token, Lengths::ONE_PIXEL).is_some()
        }
        _ => is_type || token.ident() == Some(component),
    }
}
