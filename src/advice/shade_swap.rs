//! The fix for one of Tailwind's utilities: the nearest shade of the project's own palette that passes.

use super::Side;
use crate::cascade::Values;
use crate::color::{Color, nearest_of_hue};
use crate::diagnostic::{Diagnostic, Fix, Pair};
use crate::judge::Judgment;
use crate::source::{Place, is_in_node_modules};

pub(crate) struct Swap {
    help: String,
    pair: Pair,
    /// The class, then the variants that keep their step from it. Empty if the class is not written whole.
    pub edits: Vec<Fix>,
}

impl Swap {
    /// `sides` are the text and the surface. White and black text stay so.
    pub(crate) fn find(
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        [text, surface]: [Option<&Side>; 2],
    ) -> Option<Self> {
        let (stack, text_color) = (judgment.stack, text?.ink.color?);
        if stack.unknown.is_some() || text_color.alpha() <= 0.0 {
            return None;
        }
        let of_text = Self::of_side(values, judgment, text?, &|color| stack.extremes(color).worst);
        let surface = surface.filter(|_| judgment.subject.may_change[1]);
        of_text.or_else(|| {
            Self::of_side(values, judgment, surface?, &|color| stack.with_surface(color).extremes(text_color).worst)
        })
    }

    fn of_side(
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        side: &Side,
        painted: &dyn Fn(Color) -> Pair,
    ) -> Option<Self> {
        let (rule, old) = (values[side.ink.value?].rule, side.ink.color?);
        let (class, utilities) = (rule.utility()?, rule.source.utilities()?);
        if let Some(swap) = Self::of_arbitrary_value(judgment, class, old, painted) {
            return Some(swap);
        }
        let named = class.trim_end_matches('!').split('/').next()?;
        let is_named = |name: &&str| named.strip_suffix(*name).is_some_and(|start| start.ends_with('-'));
        let shade =
            utilities.palette.iter().map(|(name, _)| name.as_str()).filter(is_named).max_by_key(|name| name.len())?;
        let (family, step) = shade.rsplit_once('-').filter(|(_, step)| step.parse::<u16>().is_ok())?;
        let is_kin = |name: &str| name != shade && step_in(name, family).is_some();
        let kin = utilities
            .palette
            .iter()
            .filter(|(name, _)| is_kin(name))
            .map(|(name, color)| (name, color.with_alpha(old.alpha())));
        let passing = kin.filter(|(_, color)| painted(*color).ratio >= judgment.required);
        let (name, color) = passing.min_by(|a, b| a.1.distance(old).total_cmp(&b.1.distance(old)))?;
        let new = format!("{}{name}{}", &named[..named.len() - shade.len()], &class[named.len()..]);

        // Themes are tried from the default on, so a failure in the dark one is that theme's own.
        let is_dark = judgment.situation.theme(judgment.document).is_some_and(|theme| theme.contains("dark"));
        let needs_partner = is_dark && utilities.has_dark_variant && !class.contains("dark:");
        let (pair, text) = (painted(color), if needs_partner { format!("{class} dark:{new}") } else { new.clone() });
        let change = if needs_partner { format!("add `dark:{new}`") } else { format!("change `{class}` to `{new}`") };
        let fix = editable_place(judgment, class).map(|place| Fix { place, text });
        let mut shades: Vec<u16> = utilities.palette.iter().filter_map(|(name, _)| step_in(name, family)).collect();
        shades.sort_unstable();
        shades.dedup();
        let moved = [step.parse().ok()?, step_in(name, family)?];
        let stem = &named[..named.len() - step.len() - 1];
        let states =
            fix.iter().filter(|_| !needs_partner).flat_map(|fix| states_in_step(&fix.place, stem, &shades, moved));
        let edits = fix.iter().cloned().chain(states).collect();
        Some(Self { help: format!("{change}, for {:.2}", pair.shown_ratio()), pair, edits })
    }

    /// For a class such as `text-[#999999]`, which has its color in its name.
    fn of_arbitrary_value(
        judgment: &Judgment<'_>,
        class: &str,
        old: Color,
        painted: &dyn Fn(Color) -> Pair,
    ) -> Option<Self> {
        let (start, rest) = class.split_once("-[#")?;
        let (digits, end) = rest.split_once(']')?;
        if !matches!(digits.len(), 3 | 6) || old.is_white_or_black() {
            return None;
        }
        let passes = |color: Color| painted(color.with_alpha(old.alpha())).ratio >= judgment.required;
        let color = nearest_of_hue(old.with_alpha(1.0), &passes)?;
        let new = format!("{start}-[{}]{end}", color.to_hex());
        let pair = painted(color.with_alpha(old.alpha()));
        let help = format!("change `{class}` to `{new}`, for {:.2}", pair.shown_ratio());
        let edits = editable_place(judgment, class).map(|place| Fix { place, text: new }).into_iter().collect();
        Some(Self { help, pair, edits })
    }

    pub(crate) fn advise(self, diagnostic: &mut Diagnostic) {
        (diagnostic.help, diagnostic.fix, diagnostic.details.suggestion) =
            (Some(self.help), self.edits.into_iter().next(), Some(self.pair));
    }
}

/// Where the user has written a class, if it stands there whole.
fn editable_place(judgment: &Judgment<'_>, class: &str) -> Option<Place> {
    (judgment.class_place)(class)
        .filter(|place| place.text() == class && !is_in_node_modules(place.path()) && is_in_list(place))
}

/// 500 for `blue-500` in the family `blue`.
fn step_in(name: &str, family: &str) -> Option<u16> {
    name.strip_prefix(family)?.strip_prefix('-')?.parse().ok()
}

/// If `bg-blue-500` moves onto or past the `hover:bg-blue-600` beside it, that moves as far. `stem` is `bg-blue`.
fn states_in_step(class: &Place, stem: &str, shades: &[u16], [from, to]: [u16; 2]) -> Vec<Fix> {
    let (text, quotes) = (class.source.text(), ['"', '\'', '`']);
    let start = text[..class.span.start as usize].rfind(quotes).map_or(0, |quote| quote + 1);
    let list = text[start..].split(quotes).next().unwrap_or_default();
    let (variants, utility) = stem.rsplit_once(':').unwrap_or(("", stem));
    let rung = |shade: u16| shades.binary_search(&shade).ok();
    let state = |word: &str| {
        let (own, name) = word.rsplit_once(':')?;
        let has_same_theme = own.contains("dark") == variants.contains("dark");
        let is_state =
            ["hover", "focus", "active"].iter().any(|state| own.contains(state) && !variants.contains(state));
        let shade =
            step_in(name, utility).filter(|shade| has_same_theme && is_state && shade.cmp(&from) == to.cmp(&from))?;
        let new = shades.get((rung(shade)? + rung(to)?).checked_sub(rung(from)?)?)?;
        let at = word.as_ptr().addr() - text.as_ptr().addr();
        Some(Fix {
            place: Place::new(&class.source, class.source.span(at..at + word.len())),
            text: format!("{own}:{utility}-{new}"),
        })
    };
    list.split_ascii_whitespace().filter_map(state).collect()
}

/// Whether a class stands in a string, unlike the one in `class:name`.
fn is_in_list(place: &Place) -> bool {
    place.source.text()[..place.span.start as usize]
        .ends_with(|before: char| before.is_whitespace() || "\"'`".contains(before))
}
