//! The common ways to use a variable in the wrong form, so that browsers drop the declaration.

use crate::syntax::{Token, split_commas};
use crate::value::{bare_channels, looks_like_color};

/// How a variable is used in the wrong form, so that browsers drop the declaration.
#[derive(Clone, Copy)]
pub(crate) enum Misreading {
    /// `rgba(var(--hex), 0.5)`
    ColorAsChannels,
    /// `color: var(--channels)`
    ChannelsAsColor,
    /// `rgb(var(--with-commas) / 0.5)`, or `rgba(var(--with-spaces), 0.5)`
    MixedSeparators,
}

impl Misreading {
    /// Looks at a value that is invalid after substitution. `None` if it has some other mistake.
    pub(super) fn of(dropped: &[Token]) -> Option<Self> {
        let mut calls = dropped.iter().filter_map(Token::call);
        let Some(call) = calls.find(|call| matches!(call.name.as_str(), "rgb" | "rgba" | "hsl" | "hsla")) else {
            return bare_channels(dropped).map(|_| Self::ChannelsAsColor);
        };
        let arguments = &call.arguments[..];
        let mixes_separators =
            arguments.iter().any(Token::is_comma) && split_commas(arguments).any(|part| part.len() > 1);
        if arguments.first().is_some_and(looks_like_color) {
            Some(Self::ColorAsChannels)
        } else if mixes_separators {
            Some(Self::MixedSeparators)
        } else {
            None
        }
    }
}
