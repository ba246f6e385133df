//! Color classes that a script puts together, as in `bg-${tone}-700`. Tailwind generates only the classes that it
//! finds written whole, so such a class paints nothing until some other use generates it.

use crate::judge::Judgment;
use crate::load::Loaded;
use crate::source::Utilities;

/// The first words of Tailwind's utilities that color text, or a background or its gradient. Matched exactly.
const COLOR_UTILITIES: [&str; 5] = ["bg", "from", "text", "to", "via"];

/// Whether a class such as `hover:bg-red-700/50` names a color of the project's palette.
fn is_color_utility(class: &str, utilities: &Utilities) -> bool {
    let without_variants = class.rsplit(':').next().unwrap_or(class).trim_matches('!');
    let without_opacity = without_variants.split('/').next().unwrap_or(without_variants);
    let Some((utility, color)) = without_opacity.split_once('-') else { return false };
    COLOR_UTILITIES.contains(&utility) && utilities.palette.iter().any(|(name, _)| name == color)
}

/// The class that was meant to color a failing text or its background, and that Tailwind did not generate. A color
/// that suits the text as it is now may be unreadable once the class exists, so such a failure gets no fix.
pub(crate) fn missing_class<'j>(judgment: &Judgment<'j>, loaded: &Loaded) -> Option<&'j str> {
    judgment.verdict.failure()?;
    let utilities = loaded.own.iter().find_map(|file| file.source.utilities())?;
    let is_put_together = |class: &str| (judgment.class_place)(class).is_some_and(|place| place.text() != class);
    let is_generated = |class: &str| loaded.cascade.all_rules().any(|rule| rule.utility() == Some(class));

    // Only the elements from the text's own to the one with its surface can change the pair.
    let document = judgment.document;
    let surface_depth = judgment.stack.surface.map_or(0, |surface| usize::from(surface.depth));
    let count = document.lineage(judgment.element).count().saturating_sub(surface_depth);
    let elements = document.lineage(judgment.element).take(count);
    let mut classes = elements.flat_map(|id| &document[id].classes).map(|class| class.as_str());
    classes.find(|&class| is_put_together(class) && is_color_utility(class, utilities) && !is_generated(class))
}
