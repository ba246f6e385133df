//! What sets a piece of a line apart from the text around it, other than color.

use super::winners::{CascadedValues, Winner};
use crate::cascade::properties::Longhand as L;
use crate::cascade::variables::ValueId;
use crate::syntax::{Kind, Name, Token};

const DECORATION_LINES: [&str; 3] = ["underline", "overline", "line-through"];
const DECORATION_STYLES: [&str; 4] = ["double", "dotted", "dashed", "wavy"];

/// How a box stands in a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flow {
    Inline,
    /// `inline-block` and its like.
    Atomic,
    Block,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Decoration {
    /// One bit for each of [`DECORATION_LINES`].
    lines: u8,
    /// `None` for `solid`.
    style: Option<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct InlineLook {
    /// `None` if the element's tag decides.
    pub flow: Option<Flow>,
    pub decoration: Decoration,
    pub decoration_value: Option<ValueId>,
    pub is_slanted: bool,
    /// The first font family, in lower case. Empty for the browser's.
    pub family: Name,
}

impl InlineLook {
    pub(super) fn read(cascaded: CascadedValues<'_, '_>, parent: Option<&Self>) -> Self {
        let inherited = parent.cloned().unwrap_or_default();
        let mut decoration = Decoration::default();
        for (bit, line) in DECORATION_LINES.iter().enumerate() {
            decoration.lines |= u8::from(cascaded.has_keyword(L::TextDecorationLine, line)) << bit;
        }
        decoration.style =
            DECORATION_STYLES.into_iter().find(|style| cascaded.has_keyword(L::TextDecorationStyle, style));
        if cascaded.winner(L::TextDecorationLine) == Winner::Inherit {
            decoration = inherited.decoration;
        }
        let is_slanted = |style: &[Token]| style.iter().any(|token| token.is_any(&["italic", "oblique"]));
        Self {
            flow: flow_of(cascaded),
            decoration,
            decoration_value: cascaded.value_id(L::TextDecorationLine),
            is_slanted: cascaded.tokens(L::FontStyle).map_or(inherited.is_slanted, is_slanted),
            family: cascaded.tokens(L::FontFamily).map_or(inherited.family, first_family),
        }
    }
}

fn flow_of(cascaded: CascadedValues<'_, '_>) -> Option<Flow> {
    if cascaded.first_token(L::Float).is_some_and(|side| !side.is("none")) {
        return Some(Flow::Block);
    }
    Some(match cascaded.tokens(L::Display)? {
        [] => Flow::Inline,
        [only] if only.is_any(&["inline", "contents", "ruby"]) => Flow::Inline,
        [first, ..] if first.ident().is_some_and(|word| word.starts_with("inline")) => Flow::Atomic,
        _ => Flow::Block,
    })
}

fn first_family(families: &[Token]) -> Name {
    let words = families.iter().map_while(|token| match &token.kind {
        Kind::Ident(word) | Kind::String(word) => Some(word.as_str()),
        _ => None,
    });
    words.collect::<Vec<_>>().join(" ").to_lowercase().as_str().into()
}
