//! Spells selectors as a baseline stores them: in a way that formatting, minifying and scoping do not change.
//!
//! Stored baselines hold these spellings, so a change here makes their findings new again.

use crate::syntax::is_in_name;

/// The selectors of a list, without comments, quotes and generated names, and with spaces around combinators.
pub(super) fn selectors_in(list: &str) -> Vec<String> {
    let mut selectors = Vec::new();
    let mut current = String::new();
    let mut bracket_depth = 0_usize;
    let mut rest = list;
    while let Some(character) = rest.chars().next() {
        if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
            continue;
        }
        let escaped_length = if character == '\\' { rest[1..].chars().next().map_or(0, char::len_utf8) } else { 0 };
        let (piece, after_piece) = rest.split_at(character.len_utf8() + escaped_length);
        rest = after_piece;
        match character {
            ',' if bracket_depth == 0 => {
                selectors.push(finish_selector(&current));
                current.clear();
            }
            '>' | '+' | '~' if bracket_depth == 0 => current.extend([' ', character, ' ']),
            '"' | '\'' => {}
            '(' | '[' => {
                bracket_depth += 1;
                current.push(character);
            }
            ')' | ']' => {
                bracket_depth = bracket_depth.saturating_sub(1);
                current.push(character);
            }
            _ => current.push_str(piece),
        }
    }
    selectors.push(finish_selector(&current));
    selectors
}

fn finish_selector(selector: &str) -> String {
    let plain = without_generated_names(selector.trim());
    // The rule of a styled component has no selector of its own.
    if plain.is_empty() { "&".to_owned() } else { plain }
}

/// Removes what compilers put into built CSS to scope it. Those names are hashes, which change with the source.
fn without_generated_names(selector: &str) -> String {
    // Angular's two, Astro's and Vue's.
    const SCOPE_ATTRIBUTES: [&str; 4] = ["[_ngcontent-", "[_nghost-", "[data-astro-cid-", "[data-v-"];
    let mut result = String::new();
    let mut rest = selector;
    while let Some(character) = rest.chars().next() {
        if SCOPE_ATTRIBUTES.iter().any(|start| rest.starts_with(start)) {
            rest = rest.split_once(']').map_or("", |(_, after)| after);
        } else if character == '.' {
            let length = rest.bytes().skip(1).take_while(|&byte| is_in_name(byte)).count();
            let (class, after_class) = rest[1..].split_at(length);
            if let Some(stable) = stable_part(class) {
                result.push('.');
                result.push_str(stable);
            }
            rest = after_class;
        } else {
            result.push(character);
            rest = &rest[character.len_utf8()..];
        }
    }
    result.replace(":where()", "")
}

/// The part of a class name that its author wrote, or `None` if a tool made all of it.
fn stable_part(class: &str) -> Option<&str> {
    let is_hash = |text: &str| {
        (5..=12).contains(&text.len())
            && text.bytes().all(|byte| byte.is_ascii_alphanumeric())
            && text.bytes().any(|byte| byte.is_ascii_digit() || byte.is_ascii_uppercase())
    };
    // Astro, Emotion, styled-jsx and styled-components. Svelte's hashes may have only letters.
    let after_prefix = ["astro-", "css-", "jsx-", "sc-"].iter().find_map(|prefix| class.strip_prefix(prefix));
    if after_prefix.is_some_and(is_hash) || class.starts_with("svelte-") {
        return None;
    }
    // A CSS module's class, as Vite writes it: `_note_1x2y3_7`.
    if let [line, hash, name] = class.rsplitn(3, '_').collect::<Vec<_>>()[..]
        && hash.len() == 5
        && is_line_number(line)
        && let Some(name) = name.strip_prefix('_')
    {
        return Some(name);
    }
    // And as Next.js does: `Card_note__a1B2c`.
    match class.rsplit_once("__") {
        Some((name, hash)) if name.contains('_') && hash.len() == 5 && is_hash(hash) => Some(name),
        _ => Some(class),
    }
}

fn is_line_number(text: &str) -> bool {
    text.parse::<u32>().is_ok()
}

#[cfg(test)]
mod tests {
    use super::selectors_in;

    #[test]
    fn a_subject_has_no_generated_names() {
        for (written, expected) in [
            (".a>.b, /* x, y */ :is(.c,.d)", &[".a  > .b", ":is(.c,.d)"][..]),
            (".note[data-v-7ba5bd90] a", &[".note a"]),
            ("nav.svelte-1o1yzdt a:where(.svelte-1o1yzdt)", &["nav a"]),
            ("._note_1x2y3_7, .Card_note__a1B2c, .card__title", &[".note", ".Card_note", ".card__title"]),
            (".css-1q2w3e:hover, .css-editor", &[":hover", ".css-editor"]),
        ] {
            let words = |text: &str| text.split_whitespace().map(str::to_owned).collect::<Vec<_>>();
            let found: Vec<_> = selectors_in(written).iter().map(|selector| words(selector)).collect();
            assert_eq!(found, expected.iter().map(|selector| words(selector)).collect::<Vec<_>>());
        }
    }
}
