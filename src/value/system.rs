//! System colors, as desktop Chromium resolves them.

use crate::color::Color;

/// A color scheme, as `color-scheme` and `prefers-color-scheme` name it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Scheme {
    #[default]
    Light,
    Dark,
}

/// The color of a keyword such as `CanvasText`. `None` if it is no system color.
pub(crate) fn system_color(name: &str, scheme: Scheme) -> Option<Color> {
    let (light, dark): (u32, u32) = cssparser::match_ignore_ascii_case! { name,
        "canvas" | "window" | "menu" | "activecaption" | "appworkspace" | "background" | "inactivecaption"
        | "infobackground" | "scrollbar" => (0xffffff, 0x121212),
        "canvastext" | "buttontext" | "fieldtext" | "buttonborder" | "windowtext" | "menutext" | "captiontext"
        | "infotext" | "activeborder" | "inactiveborder" | "threeddarkshadow" | "threedhighlight"
        | "threedlightshadow" | "threedshadow" | "windowframe" => (0x000000, 0xffffff),
        "linktext" | "-webkit-link" => (0x0000ee, 0x9e9eff),
        "visitedtext" => (0x551a8b, 0xd0adf0),
        "activetext" => (0xff0000, 0xff0000),
        "buttonface" | "buttonhighlight" | "buttonshadow" | "threedface" => (0xefefef, 0x6b6b6b),
        "field" => (0xffffff, 0x3b3b3b),
        "highlight" => return Some(Color::from_rgb8([0, 65, 198]).with_alpha(0.8)),
        "highlighttext" | "accentcolortext" => (0xffffff, 0xffffff),
        "selecteditem" => (0x1967d2, 0x99c8ff),
        "selecteditemtext" => (0xffffff, 0x3b3b3b),
        "mark" => (0xffff00, 0xffff00),
        "marktext" => (0x000000, 0x000000),
        "graytext" | "inactivecaptiontext" => (0x808080, 0x808080),
        "accentcolor" => (0x0075ff, 0x0075ff),
        _ => return None,
    };
    let [_, rgb @ ..] = if scheme == Scheme::Dark { dark } else { light }.to_be_bytes();
    Some(Color::from_rgb8(rgb))
}
