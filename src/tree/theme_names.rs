//! Guesses from the name of a class or an attribute whether it switches a theme.

use super::words::words;
use crate::value::Scheme;

/// The starts of words that name a control for choosing themes, as in `.theme-toggle`.
const CONTROL_WORDS: [&str; 9] =
    ["toggle", "switch", "picker", "select", "button", "btn", "controller", "icon", "menu"];

/// Words that make a "theme" one of a single box, such as an alert, as in `.theme-warning`.
const BOX_WORDS: [&str; 7] = ["danger", "error", "info", "inverse", "offline", "success", "warning"];

/// The color scheme that a name speaks of.
pub(super) fn scheme_named(name: &str) -> Option<Scheme> {
    // Splitting is slow, and an application with many themes asks this for every two of them.
    let may_name_scheme =
        |letters: &[u8]| [b"dar", b"day", b"igh"].iter().any(|part| letters.eq_ignore_ascii_case(*part));
    if !name.as_bytes().windows(3).any(may_name_scheme) {
        return None;
    }
    words(name).find_map(|word| {
        cssparser::match_ignore_ascii_case! { word,
            "dark" | "night" | "darkmode" | "darktheme" => Some(Scheme::Dark),
            "light" | "day" | "lightmode" | "lighttheme" => Some(Scheme::Light),
            _ => None,
        }
    })
}

/// Whether a class is named like a theme. `.dark-mode` and `.theme-ocean` are; `.btn-dark` is not.
pub(crate) fn is_theme_class(name: &str) -> bool {
    if !may_hold_theme_word(name) {
        return false;
    }
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) {
        let in_kebab_case = words(name).collect::<Vec<_>>().join("-").to_ascii_lowercase();
        return is_theme_class(&in_kebab_case);
    }
    let is_filler = |word: &str| matches!(word, "mode" | "scheme" | "color" | "high" | "more" | "app" | "is" | "ui");
    let mut significant = words(name).filter(|word| !is_filler(word));

    if name.contains("theme") && words(name).any(|word| word == "theme") {
        let says_which_theme = significant.clone().count() > 1;
        let is_control = significant.any(|word| CONTROL_WORDS.iter().any(|start| word.starts_with(start)));
        let is_utility = matches!(words(name).next(), Some("text" | "bg" | "border"));
        let is_for_box = words(name).any(|word| BOX_WORDS.contains(&word));
        return says_which_theme && !is_control && !is_utility && !is_for_box;
    }
    let is_theme_word = |word: &str| word == "contrast" || scheme_named(word).is_some();
    significant.next().is_some_and(is_theme_word) && significant.all(is_theme_word) && name != "contrast"
}

/// A quick test that nearly all classes fail. It looks for three letters of "theme", "dark", "light", "night", "day"
/// or "contrast", and lets all names through that have two capitals in a row.
fn may_hold_theme_word(name: &str) -> bool {
    name.as_bytes().array_windows().any(|letters: &[u8; 3]| match letters[1] {
        b'e' | b'r' | b'g' | b'a' | b't' => matches!(letters, b"hem" | b"ark" | b"igh" | b"day" | b"Day" | b"ntr"),
        middle => middle.is_ascii_uppercase() && letters[2].is_ascii_uppercase(),
    })
}

/// Whether an attribute is named like a theme, as `data-theme`, `data-dark` and `data-mode="dark"` are.
pub(super) fn is_theme_attribute(name: &str, value: &str) -> bool {
    if name == "class" {
        return false;
    }
    words(name).any(|word| matches!(word, "theme" | "scheme" | "contrast" | "appearance" | "palette" | "skin"))
        || scheme_named(name).is_some()
        || (name.contains("mode") && scheme_named(value).is_some())
}
