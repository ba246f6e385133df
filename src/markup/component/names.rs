//! The spellings of one name.

pub(crate) fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    let first = words.next().unwrap_or_default().to_owned();
    words.fold(first, |joined, word| joined + capitalized(word).as_str())
}

pub(crate) fn pascal_case(name: &str) -> String {
    name.split('-').map(capitalized).collect()
}

pub(crate) fn kebab_case(name: &str) -> String {
    let mut spelled = String::new();
    for letter in name.chars() {
        if letter.is_ascii_uppercase() {
            spelled.push('-');
        }
        spelled.push(letter.to_ascii_lowercase());
    }
    spelled
}

fn capitalized(word: &str) -> String {
    let mut letters = word.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

pub(crate) fn is_capitalized(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

/// What follows the last dot of `a.b.c`.
pub(crate) fn last_part(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// Whether a name is in a list of names with spaces between them.
pub(crate) fn is_among(name: &str, names: &str) -> bool {
    names.split(' ').any(|other| other == name)
}

/// The prop that holds a slot's content.
pub(crate) fn slot_key(name: &str) -> smol_str::SmolStr {
    if name.is_empty() || name == "default" { "children".into() } else { format!("#{name}").into() }
}
