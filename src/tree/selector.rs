//! Selector parsing. It accepts what Chromium accepts, since one unknown part drops a whole rule.

use std::fmt;

use cssparser::{CowRcStr, ParseError, Parser, ParserInput, SourceLocation, ToCss, match_ignore_ascii_case};
use selectors::parser::{ParseRelative, SelectorParseErrorKind};
use smol_str::{SmolStr, StrExt};

use super::States;
use crate::syntax::Name;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Html;

pub(crate) type Selector = selectors::parser::Selector<Html>;
pub(crate) type SelectorList = selectors::SelectorList<Html>;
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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum PseudoClass {
    /// One that the user brings about.
    State(States),
    Link,
    /// One that follows from the markup, or never holds.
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
    /// Any other: scrollbars, backdrops, the parts of sliders.
    Textless,
}

impl Pseudo {
    pub(crate) fn of(selector: &Selector) -> Option<Self> {
        selector.pseudo_element().map(|element| element.kind)
    }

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

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct PseudoElement {
    pub kind: Pseudo,
    name: SmolStr,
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

struct Grammar;

type Failure<'i> = ParseError<'i, SelectorParseErrorKind<'i>>;

fn unknown<'i>(location: SourceLocation, name: CowRcStr<'i>) -> Failure<'i> {
    location.new_custom_error(SelectorParseErrorKind::UnsupportedPseudoClassOrElement(name))
}

fn rest<'i>(parser: &mut Parser<'i, '_>) -> &'i str {
    let start = parser.position();
    while parser.next().is_ok() {}
    parser.slice_from(start).trim()
}

impl<'i> selectors::Parser<'i> for Grammar {
    type Impl = Html;
    type Error = SelectorParseErrorKind<'i>;

    fn parse_slotted(&self) -> bool {
        true
    }

    fn parse_part(&self) -> bool {
        true
    }

    fn parse_nth_child_of(&self) -> bool {
        true
    }

    fn parse_is_and_where(&self) -> bool {
        true
    }

    fn parse_has(&self) -> bool {
        true
    }

    fn parse_parent_selector(&self) -> bool {
        true
    }

    fn parse_host(&self) -> bool {
        true
    }

    /// `:global()`, `:local()` and `:slotted()` come from component compilers, which unwrap them.
    fn is_is_alias(&self, name: &str) -> bool {
        ["-webkit-any", "global", "local", "slotted"].iter().any(|alias| name.eq_ignore_ascii_case(alias))
    }

    fn parse_non_ts_pseudo_class(
        &self,
        location: SourceLocation,
        name: CowRcStr<'i>,
    ) -> Result<PseudoClass, Failure<'i>> {
        if let Some(state) = States::named(&name) {
            return Ok(PseudoClass::State(state));
        }
        match_ignore_ascii_case! { &name,
            "link" => Ok(PseudoClass::Link),
            "any-link" | "-webkit-any-link" | "disabled" | "enabled" | "required" | "optional" | "read-only"
            | "read-write" | "placeholder-shown" | "default" | "defined" | "open" | "modal" | "popover-open"
            | "fullscreen" | "-webkit-full-screen" | "picture-in-picture" | "in-range" | "out-of-range" | "autofill"
            | "-webkit-autofill" | "-webkit-drag" | "active-view-transition" | "target-current" | "past" | "future"
            | "current" | "window-inactive" | "horizontal" | "vertical" | "decrement" | "increment" | "start" | "end"
            | "single-button" | "double-button" | "no-button" | "corner-present" | "has-slotted" | "xr-overlay"
            | "interest-source" | "interest-target" => Ok(PseudoClass::Static(name.to_ascii_lowercase_smolstr())),
            _ => Err(unknown(location, name.clone())),
        }
    }

    fn parse_non_ts_functional_pseudo_class<'t>(
        &self,
        name: CowRcStr<'i>,
        parser: &mut Parser<'i, 't>,
        _after_part: bool,
    ) -> Result<PseudoClass, Failure<'i>> {
        match_ignore_ascii_case! { &name,
            "lang" => Ok(PseudoClass::Lang(rest(parser).to_ascii_lowercase_smolstr())),
            "dir" => Ok(PseudoClass::Dir(rest(parser).to_ascii_lowercase_smolstr())),
            "state" | "host-context" | "active-view-transition-type" => {
                Ok(PseudoClass::Static(format!("{name}({})", rest(parser)).into()))
            },
            _ => Err(unknown(parser.current_source_location(), name.clone())),
        }
    }

    fn parse_pseudo_element(&self, location: SourceLocation, name: CowRcStr<'i>) -> Result<PseudoElement, Failure<'i>> {
        let lower = name.to_ascii_lowercase_smolstr();
        let kind = match lower.as_str() {
            "before" => Pseudo::Before,
            "after" => Pseudo::After,
            "placeholder" | "-webkit-input-placeholder" => Pseudo::Placeholder,
            "selection" => Pseudo::Selection,
            "first-line" => Pseudo::FirstLine,
            "first-letter" => Pseudo::FirstLetter,
            "file-selector-button" | "-webkit-file-upload-button" => Pseudo::FileButton,
            "marker" => Pseudo::Marker,
            "backdrop"
            | "cue"
            | "target-text"
            | "search-text"
            | "spelling-error"
            | "grammar-error"
            | "details-content"
            | "picker-icon"
            | "checkmark"
            | "column"
            | "scroll-marker"
            | "scroll-marker-group"
            | "view-transition" => Pseudo::Textless,
            other if other.starts_with("-webkit-") => Pseudo::Textless,
            _ => return Err(unknown(location, name)),
        };
        Ok(PseudoElement { kind, name: lower })
    }

    fn parse_functional_pseudo_element<'t>(
        &self,
        name: CowRcStr<'i>,
        parser: &mut Parser<'i, 't>,
    ) -> Result<PseudoElement, Failure<'i>> {
        let lower = name.to_ascii_lowercase();
        if ["highlight", "cue", "picker", "scroll-button"].contains(&lower.as_str())
            || lower.starts_with("view-transition-")
        {
            return Ok(PseudoElement { kind: Pseudo::Textless, name: format!("{lower}({})", rest(parser)).into() });
        }
        Err(unknown(parser.current_source_location(), name))
    }
}

/// Parses a selector list, as nested in `parent` if there is one.
pub(crate) fn parse_selectors(text: &str, parent: Option<&SelectorList>) -> Option<SelectorList> {
    let relative = if parent.is_some() { ParseRelative::ForNesting } else { ParseRelative::No };
    let mut input = ParserInput::new(text);
    let list = Parser::new(&mut input).parse_entirely(|parser| SelectorList::parse(&Grammar, parser, relative)).ok()?;
    Some(match parent {
        Some(parent) => list.replace_parent_selector(parent),
        None => list,
    })
}

/// Matches everything, with the specificity of a pseudo-class.
pub(crate) const ANY_ELEMENT: &str = ":nth-child(n)";

/// The compounds of a selector, from the subject leftwards.
pub(crate) fn compounds(selector: &Selector) -> impl DoubleEndedIterator<Item = &[Component]> {
    selector.iter_raw_match_order().as_slice().split(Component::is_combinator)
}

/// Visits the components at every depth, saying of each whether it is negated.
pub(crate) fn visit_components(selector: &Selector, negated: bool, visit: &mut impl FnMut(&Component, bool)) {
    for component in selector.iter_raw_match_order() {
        visit(component, negated);
        match component {
            Component::Is(list) | Component::Where(list) => {
                list.slice().iter().for_each(|inner| visit_components(inner, negated, visit))
            }
            Component::Negation(list) => list.slice().iter().for_each(|inner| visit_components(inner, !negated, visit)),
            Component::NthOf(nth) => nth.selectors().iter().for_each(|inner| visit_components(inner, negated, visit)),
            Component::Has(list) => list.iter().for_each(|inner| visit_components(&inner.selector, negated, visit)),
            _ => {}
        }
    }
}
