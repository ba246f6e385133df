//! The types that make the `selectors` crate ours, and ways to walk a parsed selector.

use std::fmt;

use cssparser::ToCss;
use smol_str::SmolStr;

use super::states::States;
use crate::syntax::Name;

/// Tells the `selectors` crate which types we use for names, pseudo-classes and pseudo-elements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Html;

/// One complex selector, such as `nav > a:hover`.
pub(crate) type Selector = selectors::parser::Selector<Html>;
/// Selectors that are separated by commas.
pub(crate) type SelectorList = selectors::SelectorList<Html>;
/// A simple selector, such as `.card` or `:not(a)`, or a combinator.
pub(crate) type Component = selectors::parser::Component<Html>;

impl selectors::SelectorImpl for Html {
    type ExtraMatchingData<'a> = ();
    type AttrValue = AttributeValue;
    type Identifier = Name;
    type LocalName = Name;
    type NamespaceUrl = Name;
    type NamespacePrefix = Name;
    type BorrowedNamespaceUrl = Name;
    type BorrowedLocalName = Name;
    type NonTSPseudoClass = PseudoClass;
    type PseudoElement = PseudoElement;
}

impl ToCss for Name {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_identifier(self, out)
    }
}

impl precomputed_hash::PrecomputedHash for Name {
    fn precomputed_hash(&self) -> u32 {
        self.hash_code()
    }
}

/// The value in an attribute selector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct AttributeValue(pub SmolStr);

impl From<&str> for AttributeValue {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl AsRef<str> for AttributeValue {
    fn as_ref(&self) -> &str {
        &self.0
    }
}

impl ToCss for AttributeValue {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        cssparser::serialize_string(&self.0, out)
    }
}

/// A pseudo-class that the `selectors` crate leaves to us, as it does not follow from the shape of the tree.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PseudoClass {
    /// A state that the user brings about, such as `:hover`.
    State(States),
    /// `:link`, which holds until a link is visited.
    Link,
    /// A pseudo-class that follows from the markup, or never holds, by its name.
    Static(SmolStr),
    Lang(SmolStr),
    Dir(SmolStr),
}

impl selectors::parser::NonTSPseudoClass for PseudoClass {
    type Impl = Html;

    fn is_active_or_hover(&self) -> bool {
        matches!(self, Self::State(state) if state.intersects(States::HOVER | States::ACTIVE))
    }

    fn is_user_action_state(&self) -> bool {
        matches!(self, Self::State(_))
    }
}

impl ToCss for PseudoClass {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        match self {
            Self::State(state) => state.names().try_for_each(|name| write!(out, ":{name}")),
            Self::Link => out.write_str(":link"),
            Self::Static(name) => write!(out, ":{name}"),
            Self::Lang(tag) => write!(out, ":lang({tag})"),
            Self::Dir(direction) => write!(out, ":dir({direction})"),
        }
    }
}

/// The pseudo-elements that can show text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Pseudo {
    Before,
    After,
    Placeholder,
    Selection,
    FirstLine,
    FirstLetter,
    FileButton,
    Marker,
    /// A pseudo-element without text: a scrollbar, a backdrop, a part of a slider.
    Textless,
}

impl Pseudo {
    /// The pseudo-element that a selector is for.
    pub(crate) fn of(selector: &Selector) -> Option<Self> {
        selector.pseudo_element().map(|element| element.kind)
    }

    /// As it is written in a selector, with the colons.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Before => "::before",
            Self::After => "::after",
            Self::Placeholder => "::placeholder",
            Self::Selection => "::selection",
            Self::FirstLine => "::first-line",
            Self::FirstLetter => "::first-letter",
            Self::FileButton => "::file-selector-button",
            Self::Marker => "::marker",
            Self::Textless => "",
        }
    }
}

/// A pseudo-element as it stands in a selector.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PseudoElement {
    pub kind: Pseudo,
    /// In lower case, without the colons.
    pub(super) name: SmolStr,
}

impl selectors::parser::PseudoElement for PseudoElement {
    type Impl = Html;

    fn accepts_state_pseudo_classes(&self) -> bool {
        matches!(self.kind, Pseudo::Textless | Pseudo::FileButton)
    }

    fn parses_as_element_backed(&self) -> bool {
        self.kind == Pseudo::Textless
    }

    fn valid_after_slotted(&self) -> bool {
        true
    }
}

impl ToCss for PseudoElement {
    fn to_css<W: fmt::Write>(&self, out: &mut W) -> fmt::Result {
        write!(out, "::{}", self.name)
    }
}

/// A simple selector that matches everything, with the specificity of a pseudo-class.
pub(crate) const ANY_ELEMENT: &str = ":nth-child(n)";

/// The compounds of a selector, from the subject leftwards.
pub(crate) fn compounds(selector: &Selector) -> impl DoubleEndedIterator<Item = &[Component]> {
    selector.iter_raw_match_order().as_slice().split(Component::is_combinator)
}

/// Visits the components at every depth, saying of each whether it is negated. `negated` is what holds for the
/// selector as a whole.
pub(crate) fn visit_components(selector: &Selector, negated: bool, visit: &mut impl FnMut(&Component, bool)) {
    for component in selector.iter_raw_match_order() {
        visit(component, negated);
        match component {
            Component::Is(list) | Component::Where(list) => visit_each(list.slice(), negated, visit),
            Component::Negation(list) => visit_each(list.slice(), !negated, visit),
            Component::NthOf(nth) => visit_each(nth.selectors(), negated, visit),
            Component::Has(list) => {
                for relative in list {
                    visit_components(&relative.selector, negated, visit);
                }
            }
            _ => {}
        }
    }
}

fn visit_each(selectors: &[Selector], negated: bool, visit: &mut impl FnMut(&Component, bool)) {
    for selector in selectors {
        visit_components(selector, negated, visit);
    }
}
