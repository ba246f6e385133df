//! The fix for one of Tailwind's utilities: the nearest shade of the project's own palette that passes.
//!
//! In the class `hover:bg-blue-500/80`, `hover` is a *variant*, `blue` is the *family* and `500` is the *shade*.

use super::scale_step::{OtherStep, other_step};
use super::search::{Changed, OpenPair};
use super::suggestion::Side;
use crate::cascade::Values;
use crate::color::{Color, nearest_of_hue};
use crate::diagnostic::{Diagnostic, Fix, Pair};
use crate::judge::Judgment;
use crate::settings::Settings;
use crate::source::{Place, Utilities, is_in_node_modules};

/// What ends a list of classes, in an attribute or in a script.
const QUOTES: [char; 3] = ['"', '\'', '`'];
/// Tailwind's variants for the states of a control. They are looked for anywhere in a class's variants, so that
/// `group-hover` and `focus-visible` count too.
const STATE_VARIANTS: [&str; 3] = ["active", "focus", "hover"];

/// Another class, or another step of a scale, in place of one that makes a pair fail.
pub(crate) struct Swap {
    help: String,
    /// The token whose value the edit changes.
    token: Option<String>,
    /// The pair with the new class.
    pair: Pair,
    /// The class, then the variants that keep their step from it. Empty if the class is not written whole.
    pub edits: Vec<Fix>,
}

impl Swap {
    /// A swap for the text's class, or else for the surface's. White and black text stay so.
    pub(crate) fn find(
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        [text, surface]: [Option<&Side>; 2],
        settings: &Settings,
    ) -> Option<Self> {
        let text = text?;
        let text_color = text.ink.color?;
        if judgment.stack.unknown.is_some() || text_color.alpha() <= 0.0 {
            return None;
        }
        let open = |changed| OpenPair { stack: judgment.stack, text: text_color, changed, required: judgment.required };
        let for_side = |side: &Side, changed: Changed| {
            let pair = open(changed);
            Self::for_utility(values, judgment, side, &pair).or_else(|| {
                let OtherStep { help, token, pair, edit } = other_step(values, judgment, side, &pair, settings)?;
                Some(Self { help, token, pair, edits: vec![edit] })
            })
        };
        if let Some(swap) = for_side(text, Changed::Text) {
            return Some(swap);
        }
        if !judgment.subject.may_change.background {
            return None;
        }
        for_side(surface?, Changed::Surface)
    }

    /// Gives a failure this swap as its help and its fix.
    pub(crate) fn advise(self, diagnostic: &mut Diagnostic) {
        diagnostic.details.remedy = Some(self.help.clone());
        diagnostic.details.fix_token = self.token;
        diagnostic.help = Some(self.help);
        diagnostic.fix = self.edits.into_iter().next();
        diagnostic.details.suggestion = Some(self.pair);
    }

    /// `None` unless a utility sets the color of `side`, which is the open side of `pair`.
    fn for_utility(values: &Values<'_>, judgment: &Judgment<'_>, side: &Side, pair: &OpenPair<'_>) -> Option<Self> {
        let rule = values[side.ink.value?].rule;
        let old = side.ink.color?;
        let class = rule.utility()?;
        let utilities = rule.source.utilities()?;
        Self::for_arbitrary_value(judgment, class, old, pair)
            .or_else(|| Self::for_shade(judgment, &ShadeClass::parse(class, utilities)?, utilities, old, pair))
    }

    /// For a class such as `text-[#999999]`, which has its color in its name.
    fn for_arbitrary_value(judgment: &Judgment<'_>, class: &str, old: Color, pair: &OpenPair<'_>) -> Option<Self> {
        let (before, rest) = class.split_once("-[#")?;
        let (digits, after) = rest.split_once(']')?;
        if !matches!(digits.len(), 3 | 6) || old.is_white_or_black() {
            return None;
        }
        let painted = |color: Color| pair.painted(color.with_alpha(old.alpha()));
        let color = nearest_of_hue(old.with_alpha(1.0), &|color| painted(color).ratio >= pair.required)?;
        let new_class = format!("{before}-[{}]{after}", color.to_hex());
        let new_pair = painted(color);
        let help = format!("change `{class}` to `{new_class}` (new contrast {:.2})", new_pair.shown_ratio());
        let edits = match editable_place(judgment, class) {
            Some(place) => vec![Fix { place, text: new_class }],
            None => Vec::new(),
        };
        Some(Self { help, token: None, pair: new_pair, edits })
    }

    fn for_shade(
        judgment: &Judgment<'_>,
        class: &ShadeClass<'_>,
        utilities: &Utilities,
        old: Color,
        pair: &OpenPair<'_>,
    ) -> Option<Self> {
        let new = nearest_passing_shade(class, utilities, old, pair)?;
        let old_class = class.whole;
        let new_class = format!("{}{}{}", class.before_color, new.name, class.after_color);
        let new_pair = pair.painted(new.color);
        let ratio = new_pair.shown_ratio();
        let place = editable_place(judgment, old_class);
        let mut edits = Vec::new();

        // Themes are tried from the default on, so a failure in the dark one is that theme's own.
        let is_dark = judgment.situation.theme(judgment.document).is_some_and(|theme| theme.contains("dark"));
        if is_dark && utilities.has_dark_variant && !old_class.contains("dark:") {
            if let Some(place) = place {
                edits.push(Fix { place, text: format!("{old_class} dark:{new_class}") });
            }
            return Some(Self {
                help: format!("add `dark:{new_class}` (new contrast {ratio:.2})"),
                token: None,
                pair: new_pair,
                edits,
            });
        }

        let help = format!("change `{old_class}` to `{new_class}` (new contrast {ratio:.2})");
        if let Some(place) = place {
            let states = edits_for_states(&place, class, new.shade, utilities);
            edits.push(Fix { place, text: new_class });
            edits.extend(states);
        }
        Some(Self { help, token: None, pair: new_pair, edits })
    }
}

/// The parts of a class that names a shade of the palette. The examples are for `hover:bg-blue-500/80`.
struct ShadeClass<'c> {
    whole: &'c str,
    /// `hover:bg-`
    before_color: &'c str,
    /// `blue-500`
    color: &'c str,
    /// `/80`
    after_color: &'c str,
    /// `blue`
    family: &'c str,
    /// 500
    shade: u16,
}

impl<'c> ShadeClass<'c> {
    /// `None` if the class names no color of the palette, or one without a number, such as `white`.
    fn parse(class: &'c str, utilities: &'c Utilities) -> Option<Self> {
        let up_to_color = class.trim_end_matches('!').split('/').next()?;
        let ends_class = |name: &&str| up_to_color.strip_suffix(*name).is_some_and(|before| before.ends_with('-'));
        let names = utilities.palette.iter().map(|(name, _)| name.as_str());
        // `light-blue-500` wins over `blue-500`.
        let color = names.filter(ends_class).max_by_key(|name| name.len())?;
        let (family, _) = color.rsplit_once('-')?;
        Some(Self {
            whole: class,
            before_color: &up_to_color[..up_to_color.len() - color.len()],
            color,
            after_color: &class[up_to_color.len()..],
            family,
            shade: shade_in(color, family)?,
        })
    }

    /// `hover:bg-blue`
    fn up_to_family(&self) -> &'c str {
        &self.whole[..self.before_color.len() + self.family.len()]
    }
}

/// 500 for `blue-500` in the family `blue`; `None` for a name that is no numbered shade of that family.
fn shade_in(name: &str, family: &str) -> Option<u16> {
    name.strip_prefix(family)?.strip_prefix('-')?.parse().ok()
}

/// A numbered color of the palette.
struct PaletteShade<'p> {
    name: &'p str,
    shade: u16,
    /// With the alpha of the color that it replaces.
    color: Color,
}

fn nearest_passing_shade<'p>(
    class: &ShadeClass<'_>,
    utilities: &'p Utilities,
    old: Color,
    pair: &OpenPair<'_>,
) -> Option<PaletteShade<'p>> {
    let family = utilities.palette.iter().filter_map(|(name, color)| {
        let shade = shade_in(name, class.family)?;
        Some(PaletteShade { name, shade, color: color.with_alpha(old.alpha()) })
    });
    family
        .filter(|other| other.name != class.color && pair.painted(other.color).ratio >= pair.required)
        .min_by(|a, b| a.color.distance(old).total_cmp(&b.color.distance(old)))
}

/// If `bg-blue-500` moves towards the `hover:bg-blue-600` in its list of classes, that moves by as many shades.
fn edits_for_states(place: &Place, class: &ShadeClass<'_>, new_shade: u16, utilities: &Utilities) -> Vec<Fix> {
    let mut shades: Vec<u16> = utilities.palette.iter().filter_map(|(name, _)| shade_in(name, class.family)).collect();
    shades.sort_unstable();
    shades.dedup();
    let index_of = |shade: u16| shades.iter().position(|&known| known == shade);
    let moved = |shade: u16| {
        let index = (index_of(shade)? + index_of(new_shade)?).checked_sub(index_of(class.shade)?)?;
        shades.get(index)
    };

    let (variants, utility) = class.up_to_family().rsplit_once(':').unwrap_or(("", class.up_to_family()));
    let text = place.source.text();
    let list_start = text[..place.span.start as usize].rfind(QUOTES).map_or(0, |quote| quote + 1);
    let list = text[list_start..].split(QUOTES).next().unwrap_or_default();

    let mut edits = Vec::new();
    let mut next_start = list_start;
    // Each separator is one byte, and splitting at every one keeps the offsets in step.
    for other in list.split(|character: char| character.is_ascii_whitespace()) {
        let range = next_start..next_start + other.len();
        next_start = range.end + 1;
        let Some((other_variants, other_utility)) = other.rsplit_once(':') else { continue };
        let Some(shade) = shade_in(other_utility, utility) else { continue };
        let has_same_theme = other_variants.contains("dark") == variants.contains("dark");
        let adds_state = STATE_VARIANTS.iter().any(|state| other_variants.contains(state) && !variants.contains(state));
        let is_in_the_way = shade.cmp(&class.shade) == new_shade.cmp(&class.shade);
        if has_same_theme
            && adds_state
            && is_in_the_way
            && let Some(new) = moved(shade)
        {
            let place = Place::new(&place.source, place.source.span(range));
            edits.push(Fix { place, text: format!("{other_variants}:{utility}-{new}") });
        }
    }
    edits
}

/// Where the user has written a class, if it stands there whole.
fn editable_place(judgment: &Judgment<'_>, class: &str) -> Option<Place> {
    let place = (judgment.class_place)(class)?;
    if place.text() != class || is_in_node_modules(place.path()) || !is_in_string(&place) {
        return None;
    }
    Some(place)
}

/// Whether a class stands in a string, unlike the one in Svelte's `class:name`.
fn is_in_string(place: &Place) -> bool {
    let before = &place.source.text()[..place.span.start as usize];
    before.ends_with(|last: char| last.is_whitespace() || QUOTES.contains(&last))
}
