//! What a rule could do to an element, told from its text. Each test errs on the side of yes.

use crate::cascade::Declared;
use crate::cascade::properties::{Longhand as L, Longhands};
use crate::cascade::sheet::StyleRule;

/// The values, as they are written, of a rule's declarations for some longhands.
fn values_of(rule: &StyleRule, longhands: Longhands) -> impl Iterator<Item = &str> {
    let declarations = if rule.sets.meets(longhands) { &rule.declarations[..] } else { &[] };
    let setting = declarations.iter().filter(move |declared| declared.sets().meets(longhands));
    setting.map(|declared| rule.source.slice(declared.written.value))
}

fn has_word(value: &str, words: &[&str]) -> bool {
    let mut own = value.split(|character: char| !character.is_ascii_alphabetic());
    own.any(|word| words.iter().any(|wanted| word.eq_ignore_ascii_case(wanted)))
}

fn has_negative_number(value: &str) -> bool {
    let is_sign = |at: usize| !value[..at].ends_with(|before: char| before.is_alphanumeric() || before == '-');
    let starts_number = |at: usize| value[at + 1..].starts_with(|next: char| next.is_ascii_digit() || next == '.');
    value.match_indices('-').any(|(at, _)| is_sign(at) && starts_number(at))
}

/// Whether its declarations, leaving custom properties aside, can change any verdict on a page.
pub(super) fn bears_on_verdicts(rule: &StyleRule, with_edges: bool) -> bool {
    let mut sets = rule.sets.without(Longhands::MARGINS | Longhands::of(&[L::TextLayout]));
    if !with_edges {
        sets = sets.without(Longhands::EDGES.without(Longhands::of(&[L::BoxShadow])));
    }
    !sets.is_empty() || values_of(rule, Longhands::MARGINS).any(has_negative_number)
}

/// Whether it can change a color, the size of text, or whether that is shown. Most others only place a box.
pub(super) fn may_decide_verdict(rule: &StyleRule, with_edges: bool) -> bool {
    let edges = if with_edges { Longhands::EDGES } else { Longhands::NONE };
    rule.sets.meets(Longhands::PAINT | Longhands::RARE_PAINT | Longhands::SIZE | edges)
        || !rule.variables.is_empty()
        || may_hide(rule)
        || may_generate_text(rule)
}

/// Whether it can put a box over or behind a sibling.
pub(super) fn may_displace(rule: &StyleRule) -> bool {
    // Tailwind moves a box with a negative variable. Those of the root are design tokens, such as letter spacings.
    let is_negative = |declared: &Declared| has_negative_number(rule.source.slice(declared.written.value));
    rule.sets.meets(Longhands::of(&[L::GridArea, L::GridRow]))
        || values_of(rule, Longhands::of(&[L::Position])).any(|value| has_word(value, &["absolute", "fixed", "var"]))
        || values_of(rule, Longhands::of(&[L::MarginTop, L::Transform])).any(has_negative_number)
        || (rule.variables.iter().any(is_negative) && !rule.is_for_page())
}

/// Whether it can take a box out of sight.
pub(crate) fn may_hide(rule: &StyleRule) -> bool {
    const ALWAYS: Longhands =
        Longhands::of(&[L::Visibility, L::Clip, L::ClipPath, L::ContentVisibility, L::TextIndent]);
    const OFFSETS: Longhands = Longhands::of(&[L::Top, L::Right, L::Bottom, L::Left, L::MarginLeft]);
    const SIZES: Longhands = Longhands::of(&[L::Width, L::Height, L::MaxWidth, L::MaxHeight, L::GridTemplateRows]);
    rule.sets.meets(ALWAYS | Longhands::of(&[L::Transform, L::Translate, L::Scale]))
        || values_of(rule, Longhands::of(&[L::Display])).any(|value| has_word(value, &["none", "var"]))
        || values_of(rule, OFFSETS).any(has_negative_number)
        || values_of(rule, SIZES).any(|value| value.starts_with('0') || value.ends_with("* 0)"))
}

/// Whether it can give a `::before` or an `::after` anything to read.
pub(super) fn may_generate_text(rule: &StyleRule) -> bool {
    let is_blank = |value: &str| matches!(value.trim_matches(['"', '\'', ' ']), "" | "none" | "normal");
    !values_of(rule, Longhands::of(&[L::Content])).all(is_blank)
}
