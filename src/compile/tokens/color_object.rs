//! A color as the Design Tokens format writes it: `{ "colorSpace": "srgb", "components": [1, 0, 0], "alpha": 0.5 }`.

use jsonc_parser::common::Ranged;
use jsonc_parser::{CollectOptions, ParseOptions, parse_to_ast};

use crate::color::{Color, Space, number};

/// The spaces that have a CSS function of their own name.
const FUNCTIONS: [&str; 6] = ["hsl", "hwb", "lab", "lch", "oklab", "oklch"];
/// The spaces of `color()`.
const PREDEFINED: [&str; 8] =
    ["a98-rgb", "display-p3", "prophoto-rgb", "rec2020", "srgb", "srgb-linear", "xyz-d50", "xyz-d65"];
/// Enough to keep an 8-bit channel in any space.
const DIGITS: i32 = 4;

/// The color in CSS. A component of `None` is `none`.
pub(super) fn color_function(space: &str, components: &[Option<f64>], alpha: Option<f64>) -> Result<String, String> {
    let start = if FUNCTIONS.contains(&space) {
        format!("{space}(")
    } else if PREDEFINED.contains(&space) {
        format!("color({space} ")
    } else {
        return Err(format!("`{space}` is not a color space of the Design Tokens format"));
    };
    if components.len() != 3 {
        return Err(format!("a color takes three components, found {}", components.len()));
    }
    let channels: Vec<_> =
        components.iter().map(|one| one.map_or("none".to_owned(), |value| value.to_string())).collect();
    let alpha = alpha.map(|alpha| format!(" / {alpha}")).unwrap_or_default();
    Ok(format!("{start}{}{alpha})", channels.join(" ")))
}

/// The text of a color object with another color in it, in the same space and layout. `None` if some of it is a
/// reference, or if it has no place for the alpha.
pub(crate) fn rewrite_color_object(written: &str, color: Color) -> Option<String> {
    let parsed = parse_to_ast(written, &CollectOptions::default(), &ParseOptions::default()).ok()?.value?;
    let object = parsed.as_object()?;
    let space = Space::from_keyword(&object.get_string("colorSpace")?.value)?;
    let alpha = object.get_number("alpha");
    if written.contains("$ref") || (alpha.is_none() && color.alpha() < 1.0) {
        return None;
    }
    let mut edits = Vec::new();
    for (component, value) in object.get_array("components")?.elements.iter().zip(color.to_space(space).channels()) {
        edits.push((component.range(), if value.is_nan() { "\"none\"".to_owned() } else { number(value, DIGITS) }));
    }
    edits.extend(alpha.map(|alpha| (alpha.range, number(color.alpha(), DIGITS))));
    edits.extend(object.get_string("hex").map(|hex| (hex.range, format!("\"{}\"", color.with_alpha(1.0).to_hex()))));
    edits.sort_by_key(|(range, _)| range.start);

    let mut text = written.to_owned();
    for (range, new) in edits.iter().rev() {
        text.replace_range(range.start..range.end, new);
    }
    Some(text)
}
