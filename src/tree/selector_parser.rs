//! Selector parsing. It accepts what Chromium accepts, since one unknown part drops a whole rule.

use cssparser::{CowRcStr, ParseError, Parser, ParserInput, SourceLocation, match_ignore_ascii_case};
use selectors::parser::{ParseRelative, SelectorParseErrorKind};
use smol_str::StrExt;

use super::selector::{Html, Pseudo, PseudoClass, PseudoElement, SelectorList};
use super::states::States;

/// Parses a selector list, as nested in `parent` if there is one. `None` if browsers would drop the rule.
pub(crate) fn parse_selectors(text: &str, parent: Option<&SelectorList>) -> Option<SelectorList> {
    let relative = if parent.is_some() { ParseRelative::ForNesting } else { ParseRelative::No };
    let mut input = ParserInput::new(text);
    let list = Parser::new(&mut input).parse_entirely(|parser| SelectorList::parse(&Grammar, parser, relative)).ok()?;
    Some(match parent {
        Some(parent) => list.replace_parent_selector(parent),
        None => list,
    })
}

/// Tells the `selectors` crate which syntax, pseudo-classes and pseudo-elements there are.
struct Grammar;

type Failure<'i> = ParseError<'i, SelectorParseErrorKind<'i>>;

fn unknown<'i>(location: SourceLocation, name: CowRcStr<'i>) -> Failure<'i> {
    location.new_custom_error(SelectorParseErrorKind::UnsupportedPseudoClassOrElement(name))
}

/// Consumes the arguments of a function, and gives their text.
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
