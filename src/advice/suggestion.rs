//! Gives a failure its help and its fix: the nearest passing color, written as the author writes colors.

use super::search::{Changed, OpenPair, Searches, Strategy};
use crate::build::spaced;
use crate::cascade::{Ink, Origin, Values};
use crate::color::Color;
use crate::diagnostic::{Diagnostic, Fix, Pair, wording};
use crate::judge::Judgment;
use crate::load::Loaded;
use crate::paint::{Definition, EditSite};
use crate::project::Project;
use crate::source::is_in_node_modules;

/// A second suggestion that moves a color further than this, and further than the first, turns the design inside out.
/// In Oklab it is a quarter of the way from black to white.
const MODEST_DISTANCE: f64 = 0.25;
/// Alphas that differ by less than this are the same.
const ALPHA_TOLERANCE: f64 = 1e-6;

/// One of the two colors of a pair: the text, or its surface.
pub(crate) struct Side {
    pub ink: Ink,
    /// `None` for the browser's own colors.
    pub definition: Option<Definition>,
}

/// One way to make a pair pass.
struct Suggestion {
    changed: Changed,
    color: Color,
    /// The pair with the new color.
    pair: Pair,
    /// `None` where no one edit sets the color.
    fix: Option<Fix>,
    /// Whether the color is written for some theme or device only.
    is_themed: bool,
    /// The token that the color is written in.
    token: Option<String>,
    /// How far the new color is from the old one.
    distance: f64,
}

/// Finds the help and the fixes for the failures in one cascade.
#[derive(Clone, Copy)]
pub(crate) struct Adviser<'a> {
    pub loaded: &'a Loaded,
    pub project: &'a Project,
    pub searches: &'a Searches,
}

impl Adviser<'_> {
    /// Gives a failure its help and its fixes.
    pub(crate) fn advise(
        self,
        diagnostic: &mut Diagnostic,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        mut text: Side,
        mut surface: Option<Side>,
    ) {
        let may_change = judgment.subject.may_change;
        if !may_change.text {
            // The help may still name a text color, but there is no edit for it.
            text.definition = None;
        }
        if !may_change.background {
            surface = None;
        }
        let mut suggestions = self.suggestions(values, judgment, &text, surface.as_ref()).into_iter();
        let Some(best) = suggestions.next() else {
            let is_faded = judgment.stack.is_faded();
            let remedy = if is_faded { "raise the opacity" } else { "change the background and the text together" };
            diagnostic.help = Some(format!("no change to a single color gives enough contrast: {remedy}"));
            return;
        };
        self.write_help(diagnostic, values, judgment, &best);
        diagnostic.details.suggestion = Some(best.pair);
        diagnostic.fix = best.fix;
        diagnostic.details.fix_token = best.token;
        diagnostic.details.other_fix = suggestions.next().and_then(|second| second.fix);
    }

    /// The ways to make a pair pass, the best first: an edit before mere advice, then the smaller change.
    fn suggestions(
        self,
        values: &Values<'_>,
        judgment: &Judgment<'_>,
        text: &Side,
        surface: Option<&Side>,
    ) -> Vec<Suggestion> {
        let Judgment { stack, required, .. } = *judgment;
        let mut found = Vec::new();
        let Some(text_color) = text.ink.color else { return found };
        let is_painted_by_background = text.ink.is_clear() && stack.fills_glyphs();
        if stack.unknown.is_some() || is_painted_by_background {
            return found;
        }
        let open = |changed| OpenPair { stack, text: text_color, changed, required };
        let for_surface = surface.and_then(|surface| self.suggest(values, surface, &open(Changed::Surface)));
        // White or black text stays so, if its surface can change.
        if for_surface.is_none() || !text_color.is_white_or_black() {
            found.extend(self.suggest(values, text, &open(Changed::Text)));
        }
        found.extend(for_surface);

        let nearest = found.iter().map(|suggestion| suggestion.distance).fold(f64::MAX, f64::min);
        found.retain(|suggestion| suggestion.distance <= nearest.max(MODEST_DISTANCE));
        found.sort_by(|a, b| a.fix.is_none().cmp(&b.fix.is_none()).then(a.distance.total_cmp(&b.distance)));
        found
    }

    /// The nearest passing color for `side`, which is the open side of `pair`.
    fn suggest(self, values: &Values<'_>, side: &Side, pair: &OpenPair<'_>) -> Option<Suggestion> {
        let old = side.ink.color?;
        let authored = side.definition.filter(|definition| values[definition.holder].origin != Origin::Browser);
        let holder = authored.map(|definition| &values[definition.holder]);
        let names = holder.map(|holder| holder.declared.token_names(&holder.rule.source)).unwrap_or_default();
        if self.project.settings.locks(Some(old), &names) {
            return None;
        }
        let strategy = authored.map_or(Strategy::SameHue, |definition| Strategy::for_form(definition.form));
        let color = self.searches.nearest_passing(pair, old, strategy)?;
        Some(Suggestion {
            changed: pair.changed,
            color,
            pair: pair.painted(color),
            fix: authored.and_then(|definition| edit(values, definition, old, color, pair)),
            is_themed: holder.is_some_and(|holder| {
                holder.rule.condition.is_some()
                    || holder.rule.selectors().iter().any(|selector| !selector.theme().is_empty())
            }),
            token: holder.and_then(|holder| holder.declared.token_label(&holder.rule.source)).map(str::to_owned),
            distance: color.distance(old) + (color.alpha() - old.alpha()).abs(),
        })
    }

    fn write_help(self, diagnostic: &mut Diagnostic, values: &Values<'_>, judgment: &Judgment<'_>, best: &Suggestion) {
        let what = match (&best.token, best.changed) {
            (Some(token), _) if best.fix.is_some() => format!("`{token}`"),
            (_, Changed::Text) => format!("the {} color", wording::name(judgment.aspect)),
            (_, Changed::Surface) => "the background".to_owned(),
        };
        let result = format!("(new contrast {:.2})", best.pair.shown_ratio());
        let remedy = format!("change {what} to `{}` {result}", best.color.to_hex());
        diagnostic.details.remedy = Some(remedy.clone());
        let Some(Fix { place, text }) = &best.fix else {
            diagnostic.help = Some(if is_default(values, judgment, best.changed) {
                format!("{what} is the browser's default; {remedy}")
            } else {
                remedy
            });
            return;
        };

        // An edit to CSS that comes with a source map would be lost at the next build.
        let input_map = self.loaded.files.get(&place.span.file).and_then(|file| file.input_map(self.project));
        let original =
            input_map.and_then(|map| map.original(&place.source, place.span.start as usize, &*self.project.system));
        if let Some(original) = original {
            let is_in_package = is_in_node_modules(&original.path);
            let advice = if is_in_package { "override the variable that feeds" } else { "make the change near" };
            diagnostic.help = Some(format!("{remedy}; this CSS is generated, so {advice} {original}"));
            return;
        }
        let change = if place.text().starts_with('{') {
            format!("change {what} to `{}`", best.color.to_hex())
        } else if place.text().starts_with("--") {
            format!("point {what} at `{}` instead of `{}`", text.trim(), place.text())
        } else {
            format!("change {what} from `{}` to `{}`", place.text(), text.trim())
        };
        // The edit would reach the default theme too, for which the color was chosen.
        let is_shared = !best.is_themed && diagnostic.details.theme.is_some();
        let caution = if is_shared { "; other themes use it too, so consider overriding it in this one" } else { "" };
        diagnostic.help = Some(format!("{change} at {place} {result}{caution}"));
        diagnostic.details.placeless_help = Some(format!("{change} {result}"));
    }
}

fn is_default(values: &Values<'_>, judgment: &Judgment<'_>, changed: Changed) -> bool {
    let ink = if changed == Changed::Text { Some(judgment.text) } else { judgment.stack.surface };
    ink.and_then(|ink| ink.value).is_none_or(|id| values[id].origin == Origin::Browser)
}

/// The edit that turns the color at a definition from `old` into `new`; `None` if no one edit does.
fn edit(values: &Values<'_>, definition: Definition, old: Color, new: Color, pair: &OpenPair<'_>) -> Option<Fix> {
    let keeps_alpha = (new.alpha() - old.alpha()).abs() < ALPHA_TOLERANCE;
    if !keeps_alpha && !definition.form.holds_alpha() {
        return None;
    }
    let source = &values[definition.holder].rule.source;
    let EditSite { place, form } =
        EditSite::find(source, definition.span, definition.form, definition.form.written_part(old))?;
    if !place.is_written() {
        return None;
    }
    let still_passes = |rounded: Color| pair.passes(rounded.with_alpha(new.alpha()));
    let text = form.write(definition.form.written_part(new), place.text(), &still_passes)?;
    Some(Fix { text: spaced(place.source.text(), place.span, text), place })
}
