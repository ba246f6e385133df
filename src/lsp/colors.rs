//! `textDocument/documentColor` and `textDocument/colorPresentation`.

use gen_lsp_types::{ColorInformation, ColorPresentation, ColorPresentationParams, DocumentColorParams};
use serde_json::{Value, json};

use super::session::Session;
use super::swatches::Swatch;
use crate::build::spaced;
use crate::color::{Color, Gamut, Notation, Space};
use crate::value::restyled;

pub(super) fn swatches(session: &mut Session, params: DocumentColorParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let (swatches, source) = (session.swatches(uri)?, &session.document(uri)?.file.source);
    let information = |swatch: &Swatch| {
        let [red, green, blue] = swatch.color.to_gamut(Gamut::Clip).channels().map(|channel| channel as f32);
        let color = gen_lsp_types::Color { red, green, blue, alpha: swatch.color.alpha() as f32 };
        ColorInformation { range: session.positions.range(source, swatch.token.span), color }
    };
    Some(json!(swatches.iter().map(information).collect::<Vec<_>>()))
}

pub(super) fn presentations(session: &mut Session, params: ColorPresentationParams) -> Option<Value> {
    let uri = &params.text_document.uri.0;
    let (swatches, source) = (session.swatches(uri).unwrap_or_default(), &session.document(uri)?.file.source);
    let (span, picked) = (session.positions.span(source, params.range), params.color);
    let alpha = (f64::from(picked.alpha) * 1000.0).round() / 1000.0;
    let color = Color::new(Space::Srgb, [picked.red, picked.green, picked.blue].map(f64::from), alpha).quantized();
    // Under a profile, the inks of the plain formula would give another color.
    let is_profiled = |swatch: &Swatch| {
        let differs = |plain: Color| plain.to_rgb8() != swatch.color.to_rgb8();
        swatch.token.span == span
            && matches!(swatch.notation, Some(Notation::Cmyk | Notation::DeviceCmyk))
            && source.slice(span).parse::<Color>().is_ok_and(differs)
    };
    let written = if swatches.iter().any(is_profiled) { "" } else { source.slice(span) };
    let mut labels = vec![restyled(color, written)];
    for label in Notation::FOR_BROWSERS.map(|notation| color.format(notation)) {
        if !labels.contains(&label) {
            labels.push(label);
        }
    }
    let presentation = |label: String| {
        let text_edit = Some(session.positions.edit(source, span, spaced(source.text(), span, label.clone())));
        ColorPresentation { label, text_edit, additional_text_edits: None }
    };
    Some(json!(labels.into_iter().map(presentation).collect::<Vec<_>>()))
}
