//! The nearest passing color of the same hue, written as the author writes colors.

use std::borrow::Cow;
use std::sync::Mutex;

use rustc_hash::FxHashMap;

use crate::build::spaced;
use crate::cascade::{Ink, Origin, Values};
use crate::color::{Color, Space, nearest_of_hue};
use crate::diagnostic::{Diagnostic, Fix, Pair, wording};
use crate::judge::Judgment;
use crate::load::Loaded;
use crate::paint::{Definition, Form, Stack, written};
use crate::project::{Project, lock};
use crate::source::{Place, is_in_node_modules};

/// In Oklab: a quarter of the way from black to white.
const MODEST_DISTANCE: f64 = 0.25;

struct Suggestion {
    pub changes_text: bool,
    pub color: Color,
    pub pair: Pair,
    /// `None` where no one edit sets the color.
    pub fix: Option<Fix>,
    distance: f64,
}

/// One of the two colors of a failing pair.
pub(crate) struct Side {
    pub ink: Ink,
    pub definition: Option<Definition>,
}

/// The colors from the lowest layer up to the text, and the one to start from; which of them is to change, and in
/// what way; and the ratio.
type Problem = (Vec<(Space, [u64; 4])>, usize, Way, u64);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Way {
    Lightness,
    LightnessFirst,
    Hue,
}

/// The nearest passing colors that a run has found. Many findings have the same colors.
#[derive(Default)]
pub(crate) struct Searches(Mutex<FxHashMap<Problem, Option<Color>>>);

impl Searches {
    fn once(&self, problem: Option<Problem>, search: impl FnOnce() -> Option<Color>) -> Option<Color> {
        let Some(problem) = problem else { return search() };
        let found = lock(&self.0).get(&problem).copied();
        found.unwrap_or_else(|| {
            let color = search();
            lock(&self.0).insert(problem, color);
            color
        })
    }
}

/// The ways to reach `required`, the best first: an edit before mere advice, then the smaller change.
fn suggestions(
    values: &Values<'_>,
    stack: &Stack,
    text: &Side,
    surface: Option<&Side>,
    (required, searches): (f64, &Searches),
) -> Vec<Suggestion> {
    let Some(text_color) =
        text.ink.color.filter(|_| stack.unknown.is_none() && !(text.ink.is_clear() && stack.fills_glyphs()))
    else {
        return Vec::new();
    };
    let task = Task { values, stack, text_color, required, searches };
    let mut found: Vec<_> = surface.and_then(|surface| task.suggest(surface, false)).into_iter().collect();
    if found.is_empty() || !text_color.is_white_or_black() {
        found.splice(0..0, task.suggest(text, true));
    }
    // A second choice that turns the design inside out is none.
    let nearest = found.iter().map(|one| one.distance).fold(f64::MAX, f64::min);
    found.retain(|other| other.distance <= nearest.max(MODEST_DISTANCE));
    found.sort_by(|a, b| a.fix.is_none().cmp(&b.fix.is_none()).then(a.distance.total_cmp(&b.distance)));
    found
}

/// A failing pair to find a color for.
#[derive(Clone, Copy)]
struct Task<'t, 'a> {
    values: &'t Values<'a>,
    stack: &'t Stack,
    text_color: Color,
    required: f64,
    searches: &'t Searches,
}

impl Task<'_, '_> {
    /// `None` unless all that is painted is plain colors.
    fn problem(&self, old: Color, changes_text: bool, way: Way) -> Option<Problem> {
        let (layers, surface) = self.stack.plain_layers()?;
        let changed = if changes_text { layers.len() } else { surface? };
        let colors = layers.into_iter().chain([self.text_color, old]);
        Some((
            colors.map(|color| (color.space(), color.components().map(f64::to_bits))).collect(),
            changed,
            way,
            self.required.to_bits(),
        ))
    }

    fn suggest(&self, side: &Side, changes_text: bool) -> Option<Suggestion> {
        let (Self { values, stack, text_color, required, searches }, old) = (*self, side.ink.color?);
        let changed = |color: Color| match changes_text {
            true => (Cow::Borrowed(stack), color),
            false => (Cow::Owned(stack.with_surface(color)), text_color),
        };
        let passes = |color: Color| {
            let (stack, text) = changed(color);
            stack.always_reaches(text, required)
        };
        let editable = side.definition.filter(|definition| values[definition.holder].origin != Origin::Browser);
        let way = match editable.map(|definition| definition.form) {
            Some(Form::Lightness) => Way::Lightness,
            Some(form) if form.is_hsl() => Way::LightnessFirst,
            _ => Way::Hue,
        };
        let color = searches.once(self.problem(old, changes_text, way), || match way {
            Way::Lightness => nearest_in_lightness(old, &passes),
            Way::LightnessFirst => nearest_in_lightness(old, &passes).or_else(|| nearest_of_hue(old, &passes)),
            Way::Hue => nearest_of_hue(old, &passes),
        })?;
        let keeps_alpha = (color.alpha() - old.alpha()).abs() < 1e-6;
        let fix = editable.filter(|definition| keeps_alpha || definition.form.holds_alpha()).and_then(|definition| {
            let own = if definition.form.holds_alpha() { old } else { old.with_alpha(1.0) };
            let (place, form) = written(&values[definition.holder].rule.source, definition.span, definition.form, own)?;
            let place = place.is_written().then_some(place)?;
            let text = form.write(
                if definition.form.holds_alpha() { color } else { color.with_alpha(1.0) },
                place.text(),
                &|reached| passes(reached.with_alpha(color.alpha())),
            )?;
            Some(Fix { text: spaced(place.source.text(), place.span, text), place })
        });
        let distance = color.distance(old) + (color.alpha() - old.alpha()).abs();
        let (stack, text) = changed(color);
        Some(Suggestion { changes_text, color, pair: stack.extremes(text).worst, fix, distance })
    }
}

fn nearest_in_lightness(color: Color, passes: &dyn Fn(Color) -> bool) -> Option<Color> {
    let [hue, saturation, lightness] = color.to_space(Space::Hsl).channels();
    let steps = (0..=100).flat_map(|step| [lightness.floor() - f64::from(step), lightness.ceil() + f64::from(step)]);
    let shades = steps.filter(|lightness| (0.0..=100.0).contains(lightness));
    shades
        .map(|lightness| Color::new(Space::Hsl, [hue, saturation, lightness], color.alpha()))
        .find(|&shade| passes(shade))
}

/// What advice needs to know of the cascade that a failure was found in.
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
        surface: Option<Side>,
    ) {
        let Self { loaded, project, searches } = self;
        let [may_change_text, may_change_surface] = judgment.subject.may_change;
        text.definition = text.definition.filter(|_| may_change_text);
        let found = suggestions(
            values,
            judgment.stack,
            &text,
            surface.as_ref().filter(|_| may_change_surface),
            (judgment.required, searches),
        );
        let Some(best) = found.first() else {
            let remedy = if judgment.stack.is_faded() {
                "raise the opacity"
            } else {
                "change the background and the text together"
            };
            diagnostic.help = Some(format!("no shade of one color alone is enough: {remedy}"));
            return;
        };
        let what = if best.changes_text {
            format!("{} color", wording::name(judgment.aspect))
        } else {
            "background".to_owned()
        };
        let new = best.fix.as_ref().map_or_else(|| best.color.to_css(), |fix| fix.text.trim().to_owned());
        let ratio = best.pair.shown_ratio();
        let change = |fix: &Fix, at: &str| {
            format!("change the {what} from `{}` to `{new}`{at}, for {ratio:.2}", fix.place.text())
        };
        let mut help = match &best.fix {
            Some(fix) => change(fix, &format!(" at {}", fix.place)),
            None => format!("the {what} {new} would give {ratio:.2}"),
        };
        diagnostic.details.placeless_help = best.fix.as_ref().map(|fix| change(fix, ""));
        let original = |place: &Place| {
            loaded.files.get(&place.span.file)?.input_map(project)?.original(
                &place.source,
                place.span.start as usize,
                &*project.system,
            )
        };
        if let Some(original) = best.fix.as_ref().and_then(|fix| original(&fix.place)) {
            let remedy =
                if is_in_node_modules(&original.path) { "override the variable that feeds" } else { "do it near" };
            help = format!(
                "change the {what} to `{}`, for {ratio:.2}; this CSS is generated, so {remedy} {original}",
                best.color.to_hex()
            );
            diagnostic.details.placeless_help = None;
        }
        diagnostic.help = Some(help);
        diagnostic.details.suggestion = Some(best.pair);
        let mut fixes = found.into_iter().map(|suggestion| suggestion.fix);
        diagnostic.fix = fixes.next().flatten();
        diagnostic.details.other_fix = fixes.next().flatten();
    }
}
