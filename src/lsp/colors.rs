//! `textDocument/documentColor` and `textDocument/colorPresentation`: the swatches, and the color picker.

use gen_lsp_types::{ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams};
use serde_json::{Value, json};

use super::session::Session;
use crate::build::spaced;
use crate::color::{Color, Gamut, Notation, Space};
use crate::compile::tokens::rewrite_color_object;
use crate::report::swatches::Swatch;
use crate::value::{notation_of, restyled};

pub(super) fn document_colors(session: &mut Session, params: DocumentColorParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let swatches = session.swatches(uri)?;
    let source = &session.document(uri)?.file.source;
    let information = |swatch: &Swatch| ColorInformation {
        range: session.positions.range(source, swatch.span),
        color: to_protocol(swatch.color),
    };
    Some(json!(swatches.iter().map(information).collect::<Vec<_>>()))
}

/// The ways to write a picked color. The first keeps the notation of the color that it replaces.
pub(super) fn presentations(session: &mut Session, params: ColorPresentationParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let swatches = session.swatches(uri)?;
    let source = &session.document(uri)?.file.source;
    let span = session.positions.span(source, params.range);
    let color = from_protocol(params.color);
    let written = source.slice(span);

    let presentation = |label: String, text: String| {
        let edit = session.positions.edit(source, span, text);
        ColorPresentation { label, text_edit: Some(edit), additional_text_edits: None }
    };
    let swatch = swatches.iter().find(|swatch| swatch.span == span);
    if swatch.is_some_and(|swatch| swatch.color.in_srgb())
        && let Some(text) = rewrite_color_object(written, color)
    {
        return Some(json!([presentation(color.to_hex(), text)]));
    }
    if swatch.is_some_and(|swatch| !can_be_picked(swatch, written)) {
        return Some(json!([presentation(written.to_owned(), written.to_owned())]));
    }
    let mut labels = vec![restyled(color, written)];
    for label in Notation::FOR_BROWSERS.map(|notation| color.format(notation)) {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    let with_space = |label: String| presentation(label.clone(), spaced(source.text(), span, label));
    Some(json!(labels.into_iter().map(with_space).collect::<Vec<_>>()))
}

/// A picker has one sRGB color, so it would lose a variable, a function, a wide-gamut color or a choice of inks.
fn can_be_picked(swatch: &Swatch, written: &str) -> bool {
    let is_plain = !swatch.is_relative && written.parse::<Color>().is_ok();
    let has_srgb_notation =
        notation_of(written).is_some_and(|notation| !matches!(notation, Notation::Cmyk | Notation::DeviceCmyk));
    is_plain && has_srgb_notation && swatch.color.in_srgb()
}

fn to_protocol(color: Color) -> gen_lsp_types::Color {
    let [red, green, blue] = color.to_gamut(Gamut::Clip).channels().map(|channel| channel as f32);
    gen_lsp_types::Color { red, green, blue, alpha: color.alpha() as f32 }
}

/// Rounds to 8-bit channels and three decimals of alpha, as a picker gives more digits than anyone wants to read.
fn from_protocol(picked: gen_lsp_types::Color) -> Color {
    let alpha = (f64::from(picked.alpha) * 1000.0).round() / 1000.0;
    Color::new(Space::Srgb, [picked.red, picked.green, picked.blue].map(f64::from), alpha).quantized()
}
