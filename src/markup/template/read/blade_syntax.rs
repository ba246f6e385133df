//! What Blade's directives and its component tags have in common.

use smol_str::SmolStr;

use super::code::Code;
use super::tokens::string_length;

/// The offset of the `)` that closes the `(` at `start`.
pub(super) fn closing_bracket(code: Code<'_>, start: usize) -> Option<usize> {
    let mut at = start;
    let mut depth = 0;
    loop {
        at += code.text[at..].find(['(', ')', '"', '\''])?;
        match code.text.as_bytes()[at] {
            b'(' => depth += 1,
            b')' if depth == 1 => return Some(at),
            b')' => depth -= 1,
            _ => at += string_length(&code.text[at..], code.dialect)? - 1,
        }
        at += 1;
    }
}

/// The variable for an attribute or a slot: `$iconName` for `icon-name`.
pub(super) fn variable_for(name: &str) -> SmolStr {
    let mut variable = String::from("$");
    let mut follows_hyphen = false;
    for letter in name.chars() {
        if letter != '-' {
            variable.push(if follows_hyphen { letter.to_ascii_uppercase() } else { letter });
        }
        follows_hyphen = letter == '-';
    }
    variable.into()
}
