//! What can be switched on an element without editing the page: states, and the hooks of themes.

use selectors::attr::{AttrSelectorOperator, ParsedAttrSelectorOperation};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::{Component, Document, ElementId, ROOT, Selector, compounds};
use crate::syntax::Name;
use crate::value::Scheme;

bitflags::bitflags! {
    /// The pseudo-classes that the user brings about.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
    pub(crate) struct States: u16 {
        const HOVER = 1;
        const ACTIVE = 1 << 1;
        const FOCUS = 1 << 2;
        const FOCUS_VISIBLE = 1 << 3;
        const FOCUS_WITHIN = 1 << 4;
        const VISITED = 1 << 5;
        const TARGET = 1 << 6;
        const CHECKED = 1 << 7;
        const INDETERMINATE = 1 << 8;
        const VALID = 1 << 9;
        const INVALID = 1 << 10;
        const USER_VALID = 1 << 11;
        const USER_INVALID = 1 << 12;
    }
}

const STATE_NAMES: [&str; 13] = [
    "hover",
    "active",
    "focus",
    "focus-visible",
    "focus-within",
    "visited",
    "target",
    "checked",
    "indeterminate",
    "valid",
    "invalid",
    "user-valid",
    "user-invalid",
];

impl States {
    pub(super) fn named(name: &str) -> Option<Self> {
        STATE_NAMES
            .iter()
            .position(|known| name.eq_ignore_ascii_case(known))
            .map(|bit| Self::from_bits_retain(1 << bit))
    }

    pub(crate) fn names(self) -> impl Iterator<Item = &'static str> {
        STATE_NAMES.into_iter().enumerate().filter(move |(bit, _)| self.bits() >> bit & 1 == 1).map(|(_, name)| name)
    }

    /// With the states that come along: who presses with a pointer also hovers.
    pub(crate) fn with_implied(mut self) -> Self {
        for (state, implied) in [
            (Self::ACTIVE, Self::HOVER),
            (Self::FOCUS_VISIBLE, Self::FOCUS),
            (Self::FOCUS, Self::FOCUS_WITHIN),
            (Self::USER_VALID, Self::VALID),
            (Self::USER_INVALID, Self::INVALID),
        ] {
            self.set(implied, self.intersects(state | implied));
        }
        self
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Switch {
    State(States),
    /// A class, and whether it is present.
    Class(Name, bool),
    /// An attribute, and its value if it is present.
    Attribute(Name, Option<SmolStr>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Toggle {
    pub element: ElementId,
    pub switch: Switch,
}

pub(crate) type Toggles = SmallVec<[Toggle; 2]>;

impl Document {
    /// The states of an element, with those that it has from a descendant.
    pub(crate) fn states(&self, id: ElementId, toggles: &[Toggle]) -> States {
        let of_toggle = |toggle: &Toggle| match toggle.switch {
            Switch::State(states) if toggle.element == id => states.with_implied(),
            Switch::State(states) if self.contains(id, toggle.element) => {
                states.with_implied() & (States::HOVER | States::ACTIVE | States::FOCUS_WITHIN)
            }
            _ => States::empty(),
        };
        toggles.iter().fold(States::empty(), |all, toggle| all | of_toggle(toggle))
    }
}

/// Whether a word of a camelCase name starts at an offset.
pub(crate) fn starts_hump(name: &str, at: usize) -> bool {
    matches!(name.as_bytes().get(at.wrapping_sub(1)..=at), Some([b'a'..=b'z' | b'0'..=b'9', b'A'..=b'Z']))
}

/// The words of a name: `btn-primary__closeIcon` has four.
pub(crate) fn words(name: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    Words(name)
}

#[derive(Clone)]
struct Words<'n>(&'n str);

/// Whether a byte parts the words of a name.
pub(crate) fn is_joint(byte: u8) -> bool {
    byte == b'-' || byte == b'_'
}

impl<'n> Iterator for Words<'n> {
    type Item = &'n str;

    fn next(&mut self) -> Option<&'n str> {
        let (name, bytes) = (self.0, self.0.as_bytes());
        let start = bytes.iter().position(|&byte| !is_joint(byte))?;
        let ends = |&at: &usize| is_joint(bytes[at]) || bytes[at].is_ascii_uppercase() && starts_hump(name, at);
        let end = (start + 1..bytes.len()).find(ends).unwrap_or(bytes.len());
        self.0 = &name[end..];
        Some(&name[start..end])
    }
}

impl DoubleEndedIterator for Words<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let (name, bytes) = (self.0, self.0.as_bytes());
        let end = bytes.iter().rposition(|&byte| !is_joint(byte))? + 1;
        let start = (1..end).rfind(|&at| is_joint(bytes[at - 1]) || starts_hump(name, at)).unwrap_or(0);
        self.0 = &name[..start];
        Some(&name[start..end])
    }
}

/// The color scheme that a name speaks of.
pub(crate) fn scheme_named(name: &str) -> Option<Scheme> {
    words(name).find_map(|word| {
        cssparser::match_ignore_ascii_case! { word,
            "dark" | "night" | "darkmode" | "darktheme" => Some(Scheme::Dark),
            "light" | "day" | "lightmode" | "lighttheme" => Some(Scheme::Light),
            _ => None,
        }
    })
}

/// `.dark-mode` and `.theme-ocean` are themes; `.btn-dark` is not.
pub(crate) fn is_theme_class(name: &str) -> bool {
    // Nearly all classes end here.
    let is_telling = |part: &[u8; 3]| match part[1] {
        b'e' | b'r' | b'g' | b'a' | b't' => matches!(part, b"hem" | b"ark" | b"igh" | b"day" | b"Day" | b"ntr"),
        middle => middle.is_ascii_uppercase() && part[2].is_ascii_uppercase(),
    };
    if !name.as_bytes().array_windows().any(is_telling) {
        return false;
    }
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        return is_theme_class(&words(name).collect::<Vec<_>>().join("-").to_ascii_lowercase());
    }
    let is_filler = |word: &str| matches!(word, "mode" | "scheme" | "color" | "high" | "more" | "app" | "is" | "ui");
    let is_key = |word: &str| word == "contrast" || scheme_named(word).is_some();
    let mut significant = words(name).filter(|word| !is_filler(word));
    if name.contains("theme") && words(name).any(|word| word == "theme") {
        let is_widget = |word: &str| {
            ["toggle", "switch", "picker", "select", "button", "btn", "controller", "icon", "menu"]
                .iter()
                .any(|part| word.starts_with(part))
        };
        let is_utility = matches!(words(name).next(), Some("text" | "bg" | "border"));
        return significant.clone().count() > 1 && !significant.any(is_widget) && !is_utility;
    }
    significant.next().is_some_and(is_key) && significant.all(is_key) && name != "contrast"
}

fn is_theme_attribute(name: &str, value: &str) -> bool {
    let names_theme =
        words(name).any(|word| matches!(word, "theme" | "scheme" | "contrast" | "appearance" | "palette" | "skin"));
    name != "class"
        && (names_theme || scheme_named(name).is_some() || name.contains("mode") && scheme_named(value).is_some())
}

pub(crate) fn is_aria_state(name: &str) -> bool {
    matches!(
        name.strip_prefix("aria-"),
        Some("expanded" | "pressed" | "selected" | "checked" | "current" | "invalid" | "busy")
    )
}

impl Switch {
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
            Self::Attribute(name, Some(value)) => {
                scheme_named(value).or_else(|| scheme_named(name).filter(|_| value != "false"))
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

/// `Some` if a compound names the root or the body, and then whether it is the body.
pub(crate) fn is_page_compound(compound: &[Component]) -> Option<bool> {
    compound.iter().find_map(|component| match component {
        Component::Root | Component::Host(_) => Some(false),
        Component::LocalName(tag) if matches!(tag.lower_name.as_str(), "html" | "body") => {
            Some(tag.lower_name.as_str() == "body")
        }
        Component::Is(list) | Component::Where(list) => is_page_compound(compounds(list.slice().first()?).next()?),
        _ => None,
    })
}

/// The theme that a selector asks for, as toggles on the root (element 0) and the body (element 1).
/// With `any_page_hook`, whatever it asks of those two counts as a theme.
pub(crate) fn theme_toggles(selector: &Selector, any_page_hook: bool) -> Toggles {
    let mut toggles = Toggles::new();
    collect_hooks(selector, any_page_hook, true, &mut toggles);
    toggles
}

fn collect_hooks(selector: &Selector, any_page_hook: bool, subject_may_be_page: bool, toggles: &mut Toggles) {
    let last = compounds(selector).count() - 1;
    for (at, compound) in compounds(selector).enumerate() {
        let page = is_page_compound(compound);
        let is_alone = || {
            compound.iter().all(|part| match part {
                Component::Negation(_) | Component::Is(_) | Component::Where(_) | Component::ExplicitUniversalType => {
                    true
                }
                _ => switch_for(part).is_some_and(|switch| switch.is_theme()),
            })
        };
        let is_hook =
            page.is_some() || at == last && (at > 0 || subject_may_be_page) && (is_alone() || any_page_hook && at > 0);
        for component in compound {
            if let Component::Is(list) | Component::Where(list) = component {
                // Of `:where(.dark, .dark *)`, one alternative is enough.
                let before = toggles.len();
                for inner in list.slice() {
                    if toggles.len() == before {
                        collect_hooks(inner, any_page_hook, is_hook, toggles);
                    }
                }
            } else if is_hook
                && let Some(switch) = switch_for(component).filter(|switch| switch.is_theme() || any_page_hook)
            {
                toggles.push(Toggle { element: if page == Some(true) { ROOT + 1 } else { ROOT }, switch });
            }
        }
    }
}
