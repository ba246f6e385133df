//! Paint mixing by single-constant Kubelka-Munk theory (Kubelka and Munk, 1931; Duncan, 1940).

use std::array::from_fn;

use super::spectrum::BANDS;
use super::{Color, Gamut, Space, spectrum};

/// No real paint reflects nothing; at zero, absorption would be infinite and a trace of black would win.
const DARKEST: f64 = 1e-4;

/// Mixes colors as paints, by their relative weights.
pub(super) fn mix(parts: &[(Color, f64)]) -> Color {
    let total: f64 = parts.iter().map(|(_, weight)| weight).sum();
    // For each band, the paints' ratios of absorption to scattering (K/S), weighted by their concentrations.
    let mut absorption = [0.0; BANDS];
    let mut concentrations = 0.0;
    let mut remainder = [0.0; 3];
    let mut alpha = 0.0;
    for &(color, weight) in parts {
        let share = if total > 0.0 { weight / total } else { 1.0 / parts.len() as f64 };
        let amount = color.alpha() * share;
        let paint = color.to_gamut(Gamut::Clip);
        let reflectance = spectrum::from_linear_srgb(paint.to_space(Space::SrgbLinear).channels());
        let reflectance = reflectance.map(|band| band.clamp(DARKEST, 1.0));
        // With one constant, dark paints would swamp light ones; this evens out the ramp between them.
        let concentration = amount * amount * paint.luminance().max(DARKEST);
        for (sum, band) in absorption.iter_mut().zip(reflectance) {
            *sum += concentration * (1.0 - band).powi(2) / (2.0 * band);
        }
        // What the spectrum cannot hold is mixed as light, so that a pure color comes back exactly.
        let wanted = color.to_space(Space::SrgbLinear).channels();
        let held = spectrum::to_linear_srgb(&reflectance);
        remainder = from_fn(|at| remainder[at] + amount * (wanted[at] - held[at]));
        concentrations += concentration;
        alpha += amount;
    }
    if concentrations == 0.0 {
        return Color::TRANSPARENT;
    }
    // From K/S back to reflectance.
    let mixed = spectrum::to_linear_srgb(&absorption.map(|sum| {
        let ratio = sum / concentrations;
        1.0 + ratio - (ratio * ratio + 2.0 * ratio).sqrt()
    }));
    Color::new(Space::SrgbLinear, from_fn(|at| mixed[at] + remainder[at] / alpha), alpha).to_space(Space::Srgb)
}
