//! Color classes for which Tailwind makes no CSS. Such a class paints nothing, so the failure is fixed by making it
//! work, and not by changing another color.

use crate::judge::Judgment;
use crate::load::Loaded;
use crate::source::Utilities;

/// The first words of Tailwind's utilities that color text, or a background or its gradient. Matched exactly.
const COLOR_UTILITIES: [&str; 5] = ["bg", "from", "text", "to", "via"];

/// A class that was meant to color a failing text or its background, and that Tailwind did not generate.
#[derive(Clone, Copy)]
pub(crate) struct MissingClass<'j> {
    name: &'j str,
    cause: Cause,
}

/// Why a class has no CSS.
#[derive(Clone, Copy)]
enum Cause {
    /// As in `bg-${tone}-700`. Tailwind generates only the classes that it finds written whole.
    PutTogether,
    /// No file that Tailwind scans has it.
    NotScanned,
    /// As `text-primary-foreground` in a theme without that color.
    NotInTheme,
    /// `bg-opacity-10`, which Tailwind 4 does not have.
    OpacityUtility,
    /// The class is a size such as `text-label`, for which `twMerge` has dropped the color.
    TakenForColor,
}

impl MissingClass<'_> {
    pub(crate) fn help(self) -> String {
        let rest = match self.cause {
            Cause::PutTogether => " because code builds its name; write the class whole",
            Cause::NotScanned => "; make sure that `content` or `@source` covers the file that has it",
            Cause::NotInTheme => " because the theme has no such color; add the color, or use another class",
            Cause::OpacityUtility => "; put the opacity after the color, as in `bg-black/10`",
            Cause::TakenForColor => {
                return format!(
                    "tailwind-merge takes `{}` for a color, and drops the text color before it; declare the size with `extendTailwindMerge`",
                    self.name
                );
            }
        };
        format!("Tailwind does not generate `{}`{rest}", self.name)
    }
}

/// The `red-700` of a class such as `hover:bg-red-700/50`, whether or not that is a color.
fn color_name(class: &str) -> Option<&str> {
    let without_variants = class.rsplit(':').next().unwrap_or(class).trim_matches('!');
    let without_opacity = without_variants.split('/').next().unwrap_or(without_variants);
    let (utility, color) = without_opacity.split_once('-')?;
    if COLOR_UTILITIES.contains(&utility) { Some(color) } else { None }
}

/// Whether a name is surely meant as a color, as `brand-500` is, and `body-small` is not.
fn is_named_like_color(name: &str) -> bool {
    let last_word = name.rsplit('-').next().unwrap_or(name);
    let is_shade = name.contains('-') && (last_word == "50" || (last_word.len() == 3 && last_word.ends_with("00")));
    is_shade || last_word == "foreground"
}

fn why_missing(class: &str, judgment: &Judgment<'_>, loaded: &Loaded, utilities: &Utilities) -> Option<Cause> {
    let color = color_name(class)?;
    let is_in_palette = || utilities.palette.iter().any(|(name, _)| name == color);
    let place = (judgment.class_place)(class);
    if place.as_ref().is_some_and(|place| loaded.taken_for_colors.contains(&place.span)) {
        return Some(Cause::TakenForColor);
    }
    if place.is_some_and(|place| place.text() != class) {
        let is_missing = is_in_palette() && !loaded.cascade.all_rules().any(|rule| rule.utility() == Some(class));
        return if is_missing { Some(Cause::PutTogether) } else { None };
    }
    // A class with a variant need not bear on this failure, and a stylesheet that was not loaded may have any class.
    if class.contains([':', '!']) || loaded.lacks_styles || loaded.names_class(class) {
        return None;
    }
    if color.starts_with("opacity-") {
        return Some(Cause::OpacityUtility);
    }
    if is_in_palette() {
        return Some(Cause::NotScanned);
    }
    if is_named_like_color(color) { Some(Cause::NotInTheme) } else { None }
}

/// A color that suits the text as it is now may be unreadable once the class exists, so such a failure gets no fix.
pub(crate) fn missing_class<'j>(judgment: &Judgment<'j>, loaded: &Loaded) -> Option<MissingClass<'j>> {
    judgment.verdict.failure()?;
    let utilities = loaded.own.iter().find_map(|file| file.source.utilities())?;
    // UnoCSS gives no palette.
    if utilities.palette.is_empty() {
        return None;
    }

    // Only the elements from the text's own to the one with its surface can change the pair.
    let document = judgment.document;
    let surface_depth = judgment.stack.surface.map_or(0, |surface| usize::from(surface.depth));
    let count = document.lineage(judgment.element).count().saturating_sub(surface_depth);
    let elements = document.lineage(judgment.element).take(count);
    let mut classes = elements.flat_map(|id| &document[id].classes).map(|class| class.as_str());
    classes.find_map(|name| Some(MissingClass { name, cause: why_missing(name, judgment, loaded, utilities)? }))
}
