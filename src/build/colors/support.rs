//! The color syntaxes that older browsers lack. Source: MDN's browser-compat-data 8.1.9.

use lightningcss::targets::Browsers;

use crate::syntax::{Call, Token, split_commas, walk};
use crate::value::{is_gradient, is_legacy_function, profile_name};

/// A way to write a color that came after `rgb(0, 0, 0)`. Tests for several are printed in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum ColorSyntax {
    /// `rgb()` and `hsl()` without commas.
    SpaceSeparated,
    Hwb,
    /// `lab()` and `lch()`
    Lab,
    /// `oklab()` and `oklch()`
    Oklab,
    ColorFunction,
    ColorMix,
    /// `color-mix()` of more or fewer colors than two, or without a space.
    ColorMixOfAny,
    Relative,
    Alpha,
    LightDark,
    ContrastColor,
    /// `in oklab` and its like, in a gradient.
    Interpolation,
}

/// The first version of each browser that has a syntax.
struct Support {
    chrome: u8,
    firefox: u8,
    safari: [u8; 2],
    opera: u8,
    samsung: u8,
}

const NEVER: u8 = u8::MAX;

impl ColorSyntax {
    /// `None` for an older color, and for what is no color.
    fn of(token: &Token) -> Option<Self> {
        let call = token.call()?;
        let is_relative = call.arguments.first().is_some_and(|first| first.is("from"));
        Some(match call.name.as_str() {
            "alpha" if is_relative => Self::Alpha,
            // No browser has these, and they are reported or kept on purpose.
            "color" if profile_name(call).is_some() || is_legacy_function(token) => return None,
            "rgb" | "rgba" | "hsl" | "hsla" | "hwb" | "lab" | "lch" | "oklab" | "oklch" | "color" if is_relative => {
                Self::Relative
            }
            "rgb" | "rgba" | "hsl" | "hsla"
                if call.arguments.len() > 2 && !call.arguments.iter().any(Token::is_comma) =>
            {
                Self::SpaceSeparated
            }
            "hwb" => Self::Hwb,
            "lab" | "lch" => Self::Lab,
            "oklab" | "oklch" => Self::Oklab,
            "color" => Self::ColorFunction,
            "color-mix" if mixes_two_in_a_space(call) => Self::ColorMix,
            "color-mix" => Self::ColorMixOfAny,
            "light-dark" => Self::LightDark,
            "contrast-color" => Self::ContrastColor,
            name if is_gradient(name) && call.arguments.iter().any(|word| word.is("in")) => Self::Interpolation,
            _ => return None,
        })
    }

    fn support(self) -> Support {
        let since = |chrome, firefox, safari, opera, samsung| Support { chrome, firefox, safari, opera, samsung };
        match self {
            Self::SpaceSeparated => since(65, 52, [12, 1], 52, 9),
            Self::Hwb => since(101, 96, [15, 0], 87, 19),
            Self::Lab | Self::ColorFunction => since(111, 113, [15, 0], 97, 22),
            Self::Oklab => since(111, 113, [15, 4], 97, 22),
            Self::ColorMix => since(111, 113, [16, 2], 97, 22),
            Self::ColorMixOfAny => since(NEVER, 150, [27, 0], NEVER, NEVER),
            Self::Relative => since(125, 128, [18, 0], 111, 27),
            Self::Alpha => since(152, 155, [27, 0], 136, NEVER),
            Self::LightDark => since(123, 120, [17, 5], 109, 27),
            Self::ContrastColor => since(147, 146, [26, 0], 131, NEVER),
            Self::Interpolation => since(111, 127, [16, 2], 97, 22),
        }
    }

    /// An `@supports` test that holds only in browsers with this syntax.
    pub(super) fn test(self) -> &'static str {
        match self {
            Self::SpaceSeparated => "(color:rgb(0 0 0/0))",
            Self::Hwb => "(color:hwb(0 0% 0%))",
            Self::Lab => "(color:lab(0% 0 0))",
            Self::Oklab => "(color:oklab(0 0 0))",
            Self::ColorFunction => "(color:color(xyz 0 0 0))",
            Self::ColorMix => "(color:color-mix(in srgb,red,red))",
            Self::ColorMixOfAny => "(color:color-mix(red,red,red))",
            // The first browsers with relative colors took the channels of `hsl()` for percentages.
            Self::Relative => "(color:hsl(from red h s calc(l + 1)))",
            Self::Alpha => "(color:alpha(from red/1))",
            Self::LightDark => "(color:light-dark(red,red))",
            Self::ContrastColor => "(color:contrast-color(red))",
            Self::Interpolation => "(background:linear-gradient(in lab,red,red))",
        }
    }

    /// Whether some target lacks this syntax.
    pub(super) fn is_lacking(self, targets: &Browsers) -> bool {
        // Edge had an engine of its own, with none of these, before this version.
        const FIRST_CHROMIUM_EDGE: u8 = 79;
        let Support { chrome, firefox, safari, opera, samsung } = self.support();
        let oldest_and_needed = [
            (targets.chrome, [chrome, 0]),
            (targets.android, [chrome, 0]),
            (targets.edge, [chrome.max(FIRST_CHROMIUM_EDGE), 0]),
            (targets.firefox, [firefox, 0]),
            (targets.safari, safari),
            (targets.ios_saf, safari),
            (targets.opera, [opera, 0]),
            (targets.samsung, [samsung, 0]),
            (targets.ie, [NEVER, 0]),
        ];
        let is_too_old = |(oldest, [major, minor]): (Option<u32>, [u8; 2])| {
            oldest.is_some_and(|oldest| oldest < u32::from_be_bytes([0, major, minor, 0]))
        };
        oldest_and_needed.into_iter().any(is_too_old)
    }

    /// The syntaxes that some tokens have at any depth, sorted, and each once.
    pub(super) fn all_in(tokens: &[Token]) -> Vec<Self> {
        let mut found = Vec::new();
        walk(tokens, &mut |token| found.extend(Self::of(token)));
        found.sort_unstable();
        found.dedup();
        found
    }
}

fn mixes_two_in_a_space(call: &Call) -> bool {
    call.arguments.first().is_some_and(|first| first.is("in")) && split_commas(&call.arguments).count() == 3
}
