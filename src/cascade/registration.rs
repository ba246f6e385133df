//! `@property`. Source: CSS Properties and Values API 1.

use std::sync::Arc;

use super::{Declared, Properties, StyleRule};
use crate::source::Source;
use crate::syntax::{Declaration, Kind, Name, Rule, Token};
use crate::value::{Lengths, is_valid_color, length, looks_like_color};

#[derive(Debug)]
pub(crate) struct Registration {
    pub name: Name,
    pub inherits: bool,
    syntax: Box<str>,
    /// Holds the initial value, if there is one, as its only variable.
    pub initial: StyleRule,
}

impl Registration {
    /// `None` if browsers ignore the rule.
    pub(super) fn new(rule: &Rule, source: &Arc<Source>) -> Option<Self> {
        let descriptor =
            |name: &str| rule.declarations().filter(|found| source.slice(found.name).eq_ignore_ascii_case(name)).last();
        let initial = descriptor("initial-value").and_then(|found| {
            Declared::new(Declaration { name: rule.prelude, ..*found }, source.text(), Properties::OfText)
        });
        let registration = Self {
            name: source.slice(rule.prelude).into(),
            inherits: source.slice(descriptor("inherits")?.value).eq_ignore_ascii_case("true"),
            syntax: source.slice(descriptor("syntax")?.value).trim_matches(['"', '\'', ' ']).into(),
            initial: StyleRule::new(source, rule.prelude, initial.into_iter().collect()),
        };
        let has_initial = || {
            registration
                .initial
                .variables
                .first()
                .is_some_and(|initial| registration.accepts(&initial.parsed(source).tokens))
        };
        (!registration.is_typed() || has_initial()).then_some(registration)
    }

    pub(super) fn is_typed(&self) -> bool {
        &*self.syntax != "*"
    }

    pub(super) fn takes_colors(&self) -> bool {
        self.syntax.contains("<color>")
    }

    /// Types that no color is made of take anything.
    pub(super) fn accepts(&self, tokens: &[Token]) -> bool {
        let lengths = Lengths { em: 1.0, rem: 1.0, viewport: [1.0; 2], whole: 1.0 };
        let fits = |kind: &str, token: &Token| match (kind, &token.kind) {
            ("<color>", _) => is_valid_color(token),
            (_, Kind::Call(_)) => !looks_like_color(token) && kind.starts_with('<'),
            ("<number>" | "<integer>", own) => matches!(own, Kind::Number(_)),
            ("<percentage>", own) => matches!(own, Kind::Percentage(_)),
            ("<angle>", own) => {
                matches!(own, Kind::Dimension(_, unit) if ["deg", "grad", "rad", "turn"].contains(&unit.as_str()))
            }
            ("<length>", Kind::Percentage(_)) => false,
            ("<length>" | "<length-percentage>", own) => {
                matches!(own, Kind::Dimension(..)) || length(token, lengths).is_some()
            }
            _ => kind.starts_with('<') || token.ident() == Some(kind),
        };
        let is_open = |kind: &str| kind.ends_with(['*', '+', '#']) || kind == "<transform-list>";
        self.syntax.split('|').map(str::trim).any(|kind| is_open(kind) || matches!(tokens, [only] if fits(kind, only)))
    }
}
