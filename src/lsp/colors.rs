//! `textDocument/documentColor` and `textDocument/colorPresentation`: the swatches, and the color picker.

use gen_lsp_types::{ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams};
use serde_json::{Value, json};

use super::session::Session;
use crate::build::spaced;
use crate::color::{Color, Gamut, Notation, Space};
use crate::report::swatches::Swatch;
use crate::source::Source;
use crate::value::restyled;

pub(super) fn document_colors(session: &mut Session, params: DocumentColorParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let swatches = session.swatches(uri)?;
    let source = &session.document(uri)?.file.source;
    let information = |swatch: &Swatch| ColorInformation {
        range: session.positions.range(source, swatch.token.span),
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

    // Under a profile, the inks of the plain formula would give another color, so that notation is not kept.
    let is_profiled = swatches.iter().any(|swatch| swatch.token.span == span && is_profiled_cmyk(swatch, source));
    let model = if is_profiled { "" } else { source.slice(span) };
    let mut labels = vec![restyled(color, model)];
    for label in Notation::FOR_BROWSERS.map(|notation| color.format(notation)) {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    let presentation = |label: String| {
        let edit = session.positions.edit(source, span, spaced(source.text(), span, label.clone()));
        ColorPresentation { label, text_edit: Some(edit), additional_text_edits: None }
    };
    Some(json!(labels.into_iter().map(presentation).collect::<Vec<_>>()))
}

/// Whether a swatch is in CMYK, and has another color than its text gives without a profile.
fn is_profiled_cmyk(swatch: &Swatch, source: &Source) -> bool {
    if !matches!(swatch.notation, Some(Notation::Cmyk | Notation::DeviceCmyk)) {
        return false;
    }
    // Text with a variable has no color of its own to compare.
    let Ok(plain) = source.slice(swatch.token.span).parse::<Color>() else { return false };
    plain.to_rgb8() != swatch.color.to_rgb8()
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
