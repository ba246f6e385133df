//! Where a failing color is written, in terms that do not depend on how the failure was found.
//!
//! A stylesheet alone, one page and a thousand pages all give the same site for `.note { color: #999 }`. That is what
//! makes an entry the same in a whole run and in a hook.

use std::path::{Path, PathBuf};

use smallvec::SmallVec;

use super::Key;
use crate::cascade::{Longhand, Origin, ValueId, Values};
use crate::diagnostic::{Diagnostic, Rule};
use crate::judge::Judgment;
use crate::source::{Place, Span};
use crate::syntax::is_in_name;

const LONGEST_SUBJECT: usize = 300;

/// One selector of a rule that sets a failing color, one use of a utility class, or one mistake.
#[derive(Clone)]
pub(crate) struct Site {
    pub(super) key: Key,
    /// Tells it from the other sites with its key.
    pub(crate) offset: u32,
}

/// Identifies the sites of one declaration within a run, without spelling them out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct SiteId {
    value: Span,
    selectors: Span,
}

/// The declarations that make a pair fail: the color that is set nearest to the text, and any that fade or filter it.
pub(crate) fn responsible_values(values: &Values<'_>, judgment: &Judgment<'_>) -> SmallVec<[ValueId; 2]> {
    let is_authored = |id: &ValueId| values[*id].origin > Origin::Project;
    let inks = judgment.stack.surface.into_iter().chain([judgment.text]);
    // Of two at one depth the last is taken, which is the text's.
    let nearest = inks.filter(|ink| ink.value.as_ref().is_some_and(is_authored)).max_by_key(|ink| ink.depth);
    let mut responsible: SmallVec<_> = nearest.and_then(|ink| ink.value).into_iter().collect();
    for id in judgment.stack.values.iter().copied().filter(is_authored) {
        let sets = values[id].declared.sets();
        if sets.has(Longhand::Opacity) || sets.has(Longhand::Filter) {
            responsible.push(id);
        }
    }
    if responsible.is_empty() {
        responsible.extend(judgment.trail.iter().copied().find(is_authored));
    }
    responsible
}

impl SiteId {
    pub(crate) fn of(values: &Values<'_>, judgment: &Judgment<'_>, id: ValueId) -> Self {
        let rule = values[id].rule;
        Self { value: judgment.place_of(values, id).span, selectors: rule.source.underlying(rule.prelude) }
    }
}

impl Site {
    /// One for each selector of the rule that a value stands in.
    pub(crate) fn all_of(values: &Values<'_>, judgment: &Judgment<'_>, id: ValueId, rule: Rule) -> Vec<Self> {
        let value = &values[id];
        let place = judgment.place_of(values, id);
        let subjects = if rule == Rule::TokenContrast {
            vec![(judgment.details)().tokens.join(" on ")]
        } else if let Some(class) = value.rule.utility() {
            let mut selector = ".".to_owned();
            // Writing to a string cannot fail.
            let _ = cssparser::serialize_identifier(class, &mut selector);
            vec![selector]
        } else if matches!(value.origin, Origin::Inline | Origin::Hint) {
            vec!["[style]".to_owned()]
        } else {
            selectors_in(value.rule.source.underlying_text(value.rule.prelude))
        };
        let colors = judgment.verdict.pair().map(|pair| pair.hex().join(" on ")).unwrap_or_default();
        subjects.iter().map(|subject| Self::new(&place, rule, subject, colors.clone())).collect()
    }

    /// For a finding that is no pair. One that is said once for a whole project belongs to `folder`, and no file.
    pub(crate) fn of_diagnostic(found: &Diagnostic, folder: &Path) -> Self {
        let site = Self::new(&found.place, found.rule, found.place.text(), String::new());
        if found.is_said_once { Self { key: Key { file: folder.to_owned(), ..site.key }, offset: 0 } } else { site }
    }

    fn new(place: &Place, rule: Rule, subject: &str, colors: String) -> Self {
        let collapsed = subject.split_whitespace().collect::<Vec<_>>().join(" ");
        let subject = collapsed.chars().take(LONGEST_SUBJECT).collect();
        let key = Key { file: without_store(place.path()), rule: rule.keyword().to_owned(), subject, colors };
        // Text that a tool made up has other offsets in each run.
        Self { key, offset: if place.is_written() { place.span.start } else { 0 } }
    }
}

/// A package's file without pnpm's store, whose folders have the version in their names.
fn without_store(path: &Path) -> PathBuf {
    let parts: Vec<_> = path.iter().collect();
    let first = parts.iter().position(|part| *part == "node_modules");
    let last = parts.iter().rposition(|part| *part == "node_modules");
    match first.zip(last) {
        Some((first, last)) => parts[..first].iter().chain(&parts[last..]).collect(),
        None => path.to_owned(),
    }
}

/// The selectors of a list, each in a spelling that formatting and minifying do not change.
fn selectors_in(list: &str) -> Vec<String> {
    let mut selectors = vec![String::new()];
    let mut depth = 0_usize;
    let mut rest = list;
    while let Some(character) = rest.chars().next() {
        if let Some(comment) = rest.strip_prefix("/*") {
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
            continue;
        }
        let escaped_length = if character == '\\' { rest[1..].chars().next().map_or(0, char::len_utf8) } else { 0 };
        let piece;
        (piece, rest) = rest.split_at(character.len_utf8() + escaped_length);
        let current = selectors.len() - 1;
        match character {
            ',' if depth == 0 => selectors.push(String::new()),
            '>' | '+' | '~' if depth == 0 => selectors[current].extend([' ', character, ' ']),
            '"' | '\'' => {}
            _ => selectors[current].push_str(piece),
        }
        depth = (depth + usize::from("([".contains(character))).saturating_sub(usize::from(")]".contains(character)));
    }
    let spelled = |selector: &String| {
        let plain = without_generated_names(selector.trim());
        // The rule of a styled component has no selector of its own.
        if plain.is_empty() { "&".to_owned() } else { plain }
    };
    selectors.iter().map(spelled).collect()
}

/// Removes what compilers put into built CSS to scope it. Those names are hashes, which change with the source.
fn without_generated_names(selector: &str) -> String {
    const SCOPE_ATTRIBUTES: [&str; 4] = ["[_ngcontent-", "[_nghost-", "[data-astro-cid-", "[data-v-"];
    let mut result = String::new();
    let mut rest = selector;
    while let Some(character) = rest.chars().next() {
        if SCOPE_ATTRIBUTES.iter().any(|start| rest.starts_with(start)) {
            rest = rest.split_once(']').map_or("", |(_, after)| after);
        } else if character == '.' {
            let length = rest.bytes().skip(1).take_while(|&byte| is_in_name(byte)).count();
            if let Some(stable) = stable_part(&rest[1..=length]) {
                result = result + "." + stable;
            }
            rest = &rest[1 + length..];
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
        && line.parse::<u32>().is_ok()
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
