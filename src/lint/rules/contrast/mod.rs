//! `contrast`: text that has too little contrast with what lies behind it.

mod assumptions;
mod exempt;
mod fuller;
mod layout;
mod naming;
mod pages;
mod revealers;
mod seeds;
mod sheets;
mod surfaces;
mod trial;
mod vocabulary;

use std::rc::Rc;

pub(crate) use pages::check as check_page;
pub(crate) use sheets::check as check_sheets;
pub(crate) use vocabulary::names_no_text;

use crate::Settings;
use crate::cascade::{Longhand, Longhands, StyleOptions, Styler};
use crate::lint::explore::Next;
use crate::lint::recorder::Recorder;
use crate::lint::verdict::{Judge, Judged, Verdict};
use crate::page::{Document, ElementId, Pseudo, Switch, Toggle};
use crate::source::Span;

pub(crate) fn style_options(settings: &Settings) -> StyleOptions {
    let medium_size = settings.root_font_size.unwrap_or(16.0);
    StyleOptions { colors: settings.colors, medium_size, sees_everything: false, skips_repeated_themes: false }
}

/// What could change a pair: only showing it if it is hidden, and its size only if it leans on that.
fn next(styler: &Styler<'_>, judged: &Judged, is_hidden: bool) -> Next {
    let style = &styler[judged.style];
    let (sets, reads) = match () {
        () if matches!(judged.verdict, Verdict::Unseen) => (Longhands::PAINT | Longhands::PRESENCE, style.paint_reads),
        () if is_hidden => (Longhands::PRESENCE | Longhands::of(&[Longhand::Opacity]), 0),
        () if judged.leans_on_size => (Longhands::PAINT | Longhands::SIZE, style.paint_reads | style.font_reads),
        () => (Longhands::PAINT, style.paint_reads),
    };
    Next { identity: judged.identity, sets, reads }
}

/// The pair on the backdrop that a comment declares at one of `spans`, if there is one.
fn on_declared_backdrop(
    recorder: &Recorder<'_>,
    judge: &Judge<'_>,
    styler: &Styler<'_>,
    judged: &Judged,
    depth: u16,
    mut spans: impl Iterator<Item = Span>,
) -> Option<Rc<Judged>> {
    let backdrop = spans.find_map(|span| recorder.file(span)?.directives().backdrop(span))?;
    Some(judge.on_backdrop(styler, judged, depth, backdrop))
}

/// What keeps any failure from being an error, wherever the pair was found.
fn own_doubt(verdict: &Verdict) -> Option<&'static str> {
    match verdict {
        Verdict::Fail { in_part: true, .. } => Some("this part of the gradient lies under the text"),
        Verdict::Fail { pair, .. } if pair.foreground == pair.background => Some("the text is not hidden on purpose"),
        _ => None,
    }
}

/// A compound selector for one element, with the states that are switched on.
fn compound(document: &Document, id: ElementId, toggles: &[Toggle]) -> String {
    let element = &document[id];
    let escaped = cssparser::ToCss::to_css_string;
    let is_anonymous = element.classes.is_empty() && element.id.is_none();
    let tag = (is_anonymous || !element.is("div") && !element.is("span")).then(|| escaped(&element.name));
    let names = element
        .id
        .iter()
        .map(|id| format!("#{}", escaped(id)))
        .chain(element.classes.iter().map(|class| format!(".{}", escaped(class))));
    let states = toggles
        .iter()
        .filter(|toggle| toggle.element == id && matches!(toggle.switch, Switch::State(_)))
        .map(|toggle| toggle.switch.describe());
    tag.into_iter().chain(names).chain(states).collect()
}

fn pseudo_name(pseudo: Option<Pseudo>) -> &'static str {
    pseudo.map_or("", Pseudo::name)
}
