//! Finds strings in the source of any language.

/// The content of the string that `code` starts with, after any white space.
pub(super) fn leading_string(code: &str) -> Option<&str> {
    let code = code.trim_start();
    let quote = code.chars().next().filter(|letter| matches!(letter, '"' | '\''))?;
    Some(code[1..].split_once(quote)?.0)
}

/// The strings that directly follow each `marker`.
pub(super) fn strings_after<'a>(code: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    code.split(marker).skip(1).filter_map(leading_string)
}

/// `app-layout` for `AppLayout`, with `-` as the separator.
pub(super) fn in_small_letters(name: &str, separator: char) -> String {
    let mut converted = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() && converted.ends_with(|before: char| before.is_ascii_alphanumeric()) {
            converted.push(separator);
        }
        converted.push(letter.to_ascii_lowercase());
    }
    converted
}
