//! The spellings of one name in templates, scripts and CSS.

use smol_str::SmolStr;

/// `is-open` becomes `isOpen`.
pub(crate) fn camel_case(name: &str) -> String {
    let mut words = name.split('-');
    let mut spelled = words.next().unwrap_or_default().to_owned();
    spelled.extend(words.map(capitalized));
    spelled
}

/// `base-button` becomes `BaseButton`.
pub(crate) fn pascal_case(name: &str) -> String {
    name.split('-').map(capitalized).collect()
}

/// `backgroundColor` becomes `background-color`.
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
    let mut spelled = word.to_owned();
    if let Some(first) = spelled.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    spelled
}

pub(crate) fn is_capitalized(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

/// The `c` of `a.b.c`.
pub(crate) fn last_part(path: &str) -> &str {
    path.rsplit('.').next().unwrap_or(path)
}

/// The prop that holds a slot's content: `children` for the default slot, and `#footer` for the slot `footer`.
pub(crate) fn slot_key(name: &str) -> SmolStr {
    if name.is_empty() || name == "default" { "children".into() } else { named_slot_key(name) }
}

/// The prop for a slot other than the default one.
pub(crate) fn named_slot_key(name: &str) -> SmolStr {
    format!("#{name}").into()
}

/// Whether a prop holds the content of a slot other than the default one.
pub(crate) fn is_named_slot_key(key: &str) -> bool {
    key.starts_with('#')
}

/// Whether a prop holds the content of any slot.
pub(crate) fn is_slot_key(key: &str) -> bool {
    key == "children" || is_named_slot_key(key)
}
