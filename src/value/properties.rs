//! Where CSS holds colors, and where a word that looks like one is something else.

use crate::color::{Color, DEVICE_CMYK};
use crate::syntax::{Call, Kind, NameSet, Token, Tree, tokenize, walk};

pub(super) const COLOR_FUNCTIONS: [&str; 26] = [
    "rgb",
    "rgba",
    "hsl",
    "hsla",
    "hwb",
    "lab",
    "lch",
    "oklab",
    "oklch",
    "color",
    "color-mix",
    "contrast-color",
    "light-dark",
    "device-cmyk",
    "alpha",
    "mix",
    "blend",
    "readable",
    "ensure-contrast",
    "hsv",
    "hsva",
    "hsb",
    "hsba",
    "cmyk",
    "xyz",
    "lab-d65",
];

pub(crate) fn is_color_function(name: &str) -> bool {
    COLOR_FUNCTIONS.contains(&name)
}

/// Whether the call itself, whatever its arguments hold, is something that browsers cannot read.
pub(crate) fn is_own_syntax(call: &Call) -> bool {
    match call.name.as_str() {
        "hwb" | "lab" => call.arguments.iter().any(Token::is_comma),
        "color-mix" => call.arguments.get(1).is_some_and(|space| space.is_any(&["hsv", "pigment", "sass", "lab-d65"])),
        "mix" | "blend" | "readable" | "ensure-contrast" | "hsv" | "hsva" | "hsb" | "hsba" | "cmyk" | "device-cmyk"
        | "xyz" | "lab-d65" => true,
        _ => false,
    }
}

/// The name of the `@color-profile` that the call would take its color from.
pub(crate) fn profile_name(call: &Call) -> Option<&str> {
    let space = match (call.name.as_str(), call.arguments.as_slice()) {
        ("cmyk" | "device-cmyk", _) => return Some(DEVICE_CMYK),
        ("color", [from, _, space, ..]) if from.is("from") => space,
        ("color", [space, ..]) => space,
        _ => return None,
    };
    space.ident().filter(|name| name.starts_with("--"))
}

/// Whether a token is meant as a color, valid or not, in a place where one may stand.
pub(crate) fn looks_like_color(token: &Token) -> bool {
    match &token.kind {
        Kind::Hash(_) => true,
        Kind::Ident(word) => {
            Color::from_name(word).is_some()
                || token.is("currentcolor")
                || super::system_color(word, Default::default()).is_some()
        }
        // `alpha(opacity=50)` is an old filter.
        Kind::Call(call) if call.name == "alpha" => call.arguments.first().is_some_and(|first| first.is("from")),
        Kind::Call(call) => is_color_function(&call.name),
        _ => false,
    }
}

/// What a property's value can hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Holds {
    /// Exactly one color, or a keyword.
    Color,
    /// Colors among other things.
    Colors,
    /// Anything: a custom property.
    Anything,
    /// Colors only inside gradients, filters and color functions.
    Other,
}

impl Holds {
    pub(crate) fn of(property: &str) -> Self {
        if property.starts_with("--") || property.eq_ignore_ascii_case("initial-value") {
            return Self::Anything;
        }
        let lower = smol_str::StrExt::to_ascii_lowercase_smolstr(property);
        let name =
            lower.strip_prefix('-').and_then(|rest| rest.split_once('-')).map_or(lower.as_str(), |(_, name)| name);
        match name {
            "color"
            | "background-color"
            | "text-fill-color"
            | "text-decoration-color"
            | "text-emphasis-color"
            | "text-stroke-color"
            | "stop-color"
            | "flood-color"
            | "lighting-color"
            | "border-top-color"
            | "border-right-color"
            | "border-bottom-color"
            | "border-left-color" => Self::Color,
            "background" | "outline" | "box-shadow" | "text-shadow" | "text-decoration" | "text-emphasis"
            | "text-stroke" | "column-rule" | "row-rule" | "rule" | "fill" | "stroke" | "caret" | "override-colors" => {
                Self::Colors
            }
            _ if name.ends_with("-color") => Self::Colors,
            _ if name.starts_with("border")
                && !["radius", "width", "style", "image", "spacing", "collapse"]
                    .iter()
                    .any(|part| name.contains(part)) =>
            {
                Self::Colors
            }
            _ => Self::Other,
        }
    }
}

/// Picks the colors out of the values of one stylesheet.
#[derive(Default)]
pub(crate) struct ColorFinder {
    /// Custom properties that end up where a word is a name: `animation: var(--x)`.
    hold_names: NameSet,
}

const NAMING: [&str; 11] = [
    "font",
    "family",
    "animation",
    "grid",
    "area",
    "counter",
    "container",
    "transition",
    "name",
    "list-style",
    "keyframes",
];

fn holds_names(property: &str) -> bool {
    let lower = property.to_ascii_lowercase();
    NAMING.iter().any(|word| lower.contains(word))
        && !["color", "bg", "background", "border", "fill"].iter().any(|word| lower.contains(word))
}

impl ColorFinder {
    pub(crate) fn new(text: &str, tree: &Tree) -> Self {
        let mut finder = Self::default();
        tree.each_declaration(&mut |declaration, _| {
            if declaration.has_variable && holds_names(&text[declaration.name.range()]) {
                walk(&tokenize(text, declaration.value), &mut |token| {
                    if let Kind::Variable(reference) = &token.kind {
                        finder.hold_names.insert(reference.name.clone());
                    }
                });
            }
        });
        finder
    }

    /// The outermost colors in a value, and each `var()` that stands where a color could.
    pub(crate) fn find<'a>(&self, property: &str, tokens: &'a [Token]) -> Vec<&'a Token> {
        let holds = Holds::of(property);
        let words_are_colors = match holds {
            Holds::Color | Holds::Colors => true,
            Holds::Other => false,
            Holds::Anything => {
                // `Navy, serif` and `tomato 1s` give themselves away by their other words.
                let fits = |token: &Token| match &token.kind {
                    Kind::Ident(_) => {
                        looks_like_color(token)
                            || token.is_any(&["solid", "dashed", "dotted", "double", "inset", "none"])
                    }
                    Kind::Dimension(_, unit) => unit != "s" && unit != "ms" && unit != "fr",
                    Kind::String(_) => false,
                    _ => true,
                };
                tokens.iter().all(fits) && !holds_names(property) && !self.hold_names.contains(&property.into())
            }
        };
        let mut found = Vec::new();
        collect(tokens, words_are_colors, holds != Holds::Other, &mut found);
        found
    }
}

fn collect<'a>(tokens: &'a [Token], words: bool, hashes: bool, found: &mut Vec<&'a Token>) {
    // The arguments of `progid:...Gradient(startColorstr=#80000000)` are no CSS.
    let is_css = !tokens.iter().any(|token| token.is_delim(':') || token.is_delim('='));
    let (words, hashes) = (words && is_css, hashes && is_css);
    for token in tokens {
        match &token.kind {
            Kind::Hash(_) if hashes => found.push(token),
            Kind::Ident(_) if words && looks_like_color(token) => found.push(token),
            Kind::Variable(_) => {
                found.extend(hashes.then_some(token));
                collect(token.children(), words, hashes, found);
            }
            Kind::Call(_) if looks_like_color(token) => found.push(token),
            Kind::Call(call) => {
                let name = call.name.as_str();
                let paints = super::is_gradient(name)
                    || matches!(name, "drop-shadow" | "cross-fade" | "image" | "color-stop" | "from" | "to");
                if !matches!(name, "element" | "-moz-element" | "expression" | "[") {
                    collect(&call.arguments, paints, paints, found);
                }
            }
            _ => {}
        }
    }
}
