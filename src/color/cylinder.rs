//! HSL, HSV and HWB: views of gamma-encoded sRGB. Source: CSS Color 4, "HSL Colors" and "HWB Colors".

use super::{Channels, largest, smallest};

/// Channels that differ by no more than this make a grey.
const GREY: f64 = 1e-5;

/// In degrees; NaN for a grey.
fn hue_of(rgb @ [red, green, blue]: Channels) -> f64 {
    let top = largest(rgb);
    let range = top - smallest(rgb);
    let sector = if range <= GREY {
        f64::NAN
    } else if top == red {
        (green - blue) / range
    } else if top == green {
        (blue - red) / range + 2.0
    } else {
        (red - green) / range + 4.0
    };
    (sector * 60.0).rem_euclid(360.0)
}

/// The color of this hue whose channels run from `low` to `high`.
fn between(hue: f64, low: f64, high: f64) -> Channels {
    [5.0, 3.0, 1.0].map(|offset| {
        // A remainder is slow, and seldom needed.
        let sector = match offset + hue / 60.0 {
            sector @ 0.0..6.0 => sector,
            sector @ 6.0..12.0 => sector - 6.0,
            sector => sector.rem_euclid(6.0),
        };
        high - (high - low) * sector.min(4.0 - sector).clamp(0.0, 1.0)
    })
}

pub(super) fn hsl_from_srgb(rgb: Channels) -> Channels {
    let hue = hue_of(rgb);
    let lightness = (largest(rgb) + smallest(rgb)) / 2.0;
    let room = lightness.min(1.0 - lightness);
    let saturation = if hue.is_nan() || room == 0.0 { 0.0 } else { (largest(rgb) - lightness) / room };
    // Far outside the gamut the saturation turns negative, which is the opposite hue.
    let hue = if saturation < 0.0 { (hue + 180.0) % 360.0 } else { hue };
    [hue, saturation.abs() * 100.0, lightness * 100.0]
}

pub(super) fn hsl_to_srgb([hue, saturation, lightness]: Channels) -> Channels {
    let lightness = lightness / 100.0;
    let reach = saturation / 100.0 * lightness.min(1.0 - lightness);
    between(hue, lightness - reach, lightness + reach)
}

pub(super) fn hsv_from_srgb(rgb: Channels) -> Channels {
    let value = largest(rgb);
    let saturation = if value == 0.0 { 0.0 } else { 1.0 - smallest(rgb) / value };
    [hue_of(rgb), saturation * 100.0, value * 100.0]
}

pub(super) fn hsv_to_srgb([hue, saturation, value]: Channels) -> Channels {
    between(hue, value / 100.0 * (1.0 - saturation / 100.0), value / 100.0)
}

pub(super) fn hwb_from_srgb(rgb: Channels) -> Channels {
    [hue_of(rgb), smallest(rgb) * 100.0, (1.0 - largest(rgb)) * 100.0]
}

pub(super) fn hwb_to_srgb([hue, whiteness, blackness]: Channels) -> Channels {
    if whiteness + blackness >= 100.0 {
        return [whiteness / (whiteness + blackness); 3];
    }
    between(hue, whiteness / 100.0, 1.0 - blackness / 100.0)
}
