//! The `[[themes]]` of the settings: which themes a site ships, and the level of each.

use serde::Deserialize;
use toml::Spanned;

use super::choice::Choice;
use super::level::Level;
use super::mistake::Mistake;
use crate::cascade::{Media, Query, Situation};
use crate::source::{FileId, Span};
use crate::syntax::tokenize;
use crate::tree::{FoundThemes, ThemeHooks, Toggles, compounds, parse_selectors, theme_toggles};

/// One `[[themes]]` table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenTheme {
    selector: Option<Spanned<String>>,
    media: Option<Spanned<String>>,
    level: Option<Spanned<String>>,
    #[serde(default)]
    ignore: bool,
}

/// A theme that the settings list.
#[derive(Clone, Debug)]
pub(crate) struct ListedTheme {
    /// What is switched on the root and the body. Empty if only the user's preference picks the theme.
    pub toggles: Toggles,
    pub media: Option<Query>,
    pub level: Option<Level>,
    /// Whether the site does not ship it, so that its pairs are not reported.
    pub is_ignored: bool,
}

impl ListedTheme {
    pub(super) fn new(table: &Spanned<WrittenTheme>) -> Result<Self, Mistake> {
        let written = table.get_ref();
        if written.selector.is_none() && written.media.is_none() {
            return Err(Mistake::at(table, "a theme needs a `selector`, such as \".dark\", or a `media` query"));
        }
        let level = |word: &Spanned<String>| Level::choose(word.get_ref()).map_err(|why| Mistake::at(word, why));
        Ok(Self {
            toggles: written.selector.as_ref().map(toggles_of).transpose()?.unwrap_or_default(),
            media: written.media.as_ref().map(query_of).transpose()?,
            level: written.level.as_ref().map(level).transpose()?,
            is_ignored: written.ignore,
        })
    }

    pub(crate) fn is_on_in(&self, situation: &Situation) -> bool {
        let is_switched_on = |own| situation.toggles.iter().any(|toggle| toggle.switch == own);
        self.toggles.iter().all(|own| is_switched_on(own.switch.clone()))
            && self.media.as_ref().is_none_or(|query| query.holds(situation.media))
    }
}

fn toggles_of(selector: &Spanned<String>) -> Result<Toggles, Mistake> {
    let text = selector.get_ref();
    let on_page = if text.starts_with(['.', '[']) { format!(":root{text}") } else { text.clone() };
    if let Some(list) = parse_selectors(&on_page, None)
        && let [only] = list.slice()
        && compounds(only).count() == 1
    {
        let toggles = theme_toggles(only, ThemeHooks::AnyOnPage, FoundThemes::NONE);
        if !toggles.is_empty() {
            return Ok(toggles);
        }
    }
    Err(Mistake::at(selector, "expected a class or an attribute, such as `.dark` or `body[data-theme=dark]`"))
}

fn query_of(media: &Spanned<String>) -> Result<Query, Mistake> {
    let text = media.get_ref();
    let query = Query::media(&tokenize(text, Span::new(FileId::default(), 0..text.len())));
    if query.satisfy(Media::default()).is_none() {
        return Err(Mistake::at(media, "expected a media query, such as `(prefers-contrast: more)`"));
    }
    Ok(query)
}
