//! What can be switched on an element without editing the page: a state, a class or an attribute.

use selectors::attr::{AttrSelectorOperator, ParsedAttrSelectorOperation};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::element::ElementId;
use super::selector::Component;
use super::states::{States, is_aria_state};
use super::theme_names::{is_theme_attribute, is_theme_class, scheme_named};
use crate::syntax::Name;
use crate::value::Scheme;

/// A change that a user or a script can make to an element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch {
    State(States),
    /// A class, and whether it is present.
    Class(Name, bool),
    /// An attribute, and its value if it is present.
    Attribute(Name, Option<SmolStr>),
}

/// A [`Switch`] on one element.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Toggle {
    pub element: ElementId,
    pub switch: Switch,
}

/// Toggles that are on together.
pub(crate) type Toggles = SmallVec<[Toggle; 2]>;

impl Switch {
    /// Whether it is a pseudo-class such as `:hover`.
    pub(crate) fn is_state(&self) -> bool {
        matches!(self, Self::State(_))
    }

    /// Whether it is an attribute such as `aria-expanded`.
    pub(crate) fn is_aria_state(&self) -> bool {
        matches!(self, Self::Attribute(name, _) if is_aria_state(name))
    }

    /// Whether it is a class or an attribute that is named like a theme.
    pub(crate) fn is_theme(&self) -> bool {
        match self {
            Self::State(_) => false,
            Self::Class(name, _) => is_theme_class(name),
            Self::Attribute(name, value) => is_theme_attribute(name, value.as_deref().unwrap_or_default()),
        }
    }

    /// The scheme that this switch turns on.
    pub(crate) fn scheme(&self) -> Option<Scheme> {
        match self {
            Self::Class(name, true) => scheme_named(name),
            Self::Attribute(name, Some(value)) if value != "false" => {
                scheme_named(value).or_else(|| scheme_named(name))
            }
            _ => None,
        }
    }

    /// As a selector, for messages.
    pub(crate) fn describe(&self) -> String {
        match self {
            Self::State(states) => states.names().flat_map(|name| [":", name]).collect(),
            Self::Class(name, true) => format!(".{name}"),
            Self::Class(name, false) => format!(":not(.{name})"),
            Self::Attribute(name, Some(value)) if value.is_empty() => format!("[{name}]"),
            Self::Attribute(name, Some(value)) => format!("[{name}={value}]"),
            Self::Attribute(name, None) => format!(":not([{name}])"),
        }
    }
}

/// The class or attribute that satisfies a simple selector.
pub(crate) fn switch_for(component: &Component) -> Option<Switch> {
    let (name, test) = match component {
        Component::Class(name) => return Some(Switch::Class(name.clone(), true)),
        Component::AttributeInNoNamespaceExists { local_name_lower, .. } => (local_name_lower, None),
        Component::AttributeInNoNamespace { local_name, operator, value, .. } => (local_name, Some((*operator, value))),
        Component::AttributeOther(other) => match &other.operation {
            ParsedAttrSelectorOperation::Exists => (&other.local_name_lower, None),
            ParsedAttrSelectorOperation::WithValue { operator, value, .. } => {
                (&other.local_name_lower, Some((*operator, value)))
            }
        },
        _ => return None,
    };
    let value = match test {
        // `[class^="icon-"]` is meant for names that go on.
        Some((AttrSelectorOperator::Prefix | AttrSelectorOperator::Substring, part))
            if part.0.ends_with(['-', ' ']) =>
        {
            format!("{}x", part.0).into()
        }
        Some((_, value)) => value.0.clone(),
        None if name.starts_with("aria-") => "true".into(),
        None => SmolStr::default(),
    };
    Some(Switch::Attribute(name.clone(), Some(value)))
}
