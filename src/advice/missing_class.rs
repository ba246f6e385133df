//! Color classes that a script puts together, as in `bg-${tone}-700`. Tailwind generates only the classes that it
//! finds written whole, so such a class paints nothing until some other use generates it.

use crate::judge::Judgment;
use crate::load::Loaded;
use crate::source::Utilities;

fn is_color_utility(class: &str, utilities: &Utilities) -> bool {
    let utility = class.rsplit(':').next().unwrap_or(class).trim_matches('!');
    let Some((property, color)) = utility.split('/').next().and_then(|named| named.split_once('-')) else {
        return false;
    };
    ["bg", "from", "text", "to", "via"].contains(&property) && utilities.palette.iter().any(|(name, _)| name == color)
}

/// The class that was meant to color a failing text or its background, and that Tailwind did not generate. A color
/// that suits the text as it is now may be unreadable once the class exists, so such a failure gets no fix.
pub(crate) fn missing_class<'j>(judgment: &Judgment<'j>, loaded: &Loaded) -> Option<&'j str> {
    judgment.verdict.failure()?;
    let utilities = loaded.own.iter().find_map(|file| file.source.utilities())?;
    let document = judgment.document;
    let surface_depth = judgment.stack.surface.map_or(0, |surface| usize::from(surface.depth));
    let inside_surface = document.lineage(judgment.element).count().saturating_sub(surface_depth);
    let elements = document.lineage(judgment.element).take(inside_surface);
    elements.flat_map(|id| &document[id].classes).map(|class| class.as_str()).find(|&class| {
        (judgment.class_place)(class).is_some_and(|place| place.text() != class)
            && is_color_utility(class, utilities)
            && !loaded.cascade.all_rules().any(|rule| rule.utility() == Some(class))
    })
}
