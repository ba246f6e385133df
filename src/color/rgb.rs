//! The RGB spaces. Source: CSS Color 4, "Predefined Color Spaces".

use std::sync::LazyLock;

use super::{Channels, dot};

/// Row by row.
pub(super) type Matrix = [Channels; 3];

/// The white of daylight at 6500 K, in XYZ.
pub(super) const D65: Channels = from_chromaticity([0.3127, 0.3290]);
/// The white of daylight at 5000 K, in XYZ.
pub(super) const D50: Channels = from_chromaticity([0.3457, 0.3585]);

/// A linear map and its inverse.
pub(super) struct Basis {
    forward: Matrix,
    backward: Matrix,
}

impl Basis {
    pub(super) const fn new(forward: Matrix) -> Self {
        Self { forward, backward: invert(forward) }
    }

    /// From linear RGB with these primaries to XYZ.
    const fn of_primaries([red, green, blue]: [[f64; 2]; 3], white: Channels) -> Self {
        let [r, g, b] = [from_chromaticity(red), from_chromaticity(green), from_chromaticity(blue)];
        let unscaled = [[r[0], g[0], b[0]], [r[1], g[1], b[1]], [r[2], g[2], b[2]]];
        Self::new(product(unscaled, diagonal(times(invert(unscaled), white))))
    }

    pub(super) fn apply(&self, channels: Channels) -> Channels {
        self.forward.map(|row| dot(row, channels))
    }

    pub(super) fn undo(&self, channels: Channels) -> Channels {
        self.backward.map(|row| dot(row, channels))
    }
}

pub(super) const SRGB: Basis = Basis::of_primaries([[0.64, 0.33], [0.30, 0.60], [0.15, 0.06]], D65);
pub(super) const DISPLAY_P3: Basis = Basis::of_primaries([[0.68, 0.32], [0.265, 0.69], [0.15, 0.06]], D65);
pub(super) const A98: Basis = Basis::of_primaries([[0.64, 0.33], [0.21, 0.71], [0.15, 0.06]], D65);
pub(super) const REC2020: Basis = Basis::of_primaries([[0.708, 0.292], [0.17, 0.797], [0.131, 0.046]], D65);
pub(super) const PROPHOTO: Basis =
    Basis::of_primaries([[0.734699, 0.265301], [0.159597, 0.840403], [0.036598, 0.000105]], D50);

/// Bradford adaptation.
pub(super) const D50_TO_D65: Basis = {
    let cones = [[0.8951, 0.2664, -0.1614], [-0.7502, 1.7135, 0.0367], [0.0389, -0.0685, 1.0296]];
    let from = times(cones, D50);
    let to = times(cones, D65);
    let gains = diagonal([to[0] / from[0], to[1] / from[1], to[2] / from[2]]);
    Basis::new(product(invert(cones), product(gains, cones)))
};

pub(super) const A98_GAMMA: f64 = 563.0 / 256.0;
pub(super) const REC2020_GAMMA: f64 = 2.4;

/// A power of the magnitude, with the sign kept, which extends a transfer curve below zero.
pub(super) fn signed_power(value: f64, exponent: f64) -> f64 {
    value.abs().powf(exponent).copysign(value)
}

/// Most colors are written in 8 bits, and a table spares them the power function.
pub(super) static LINEAR_BYTES: LazyLock<[f64; 256]> =
    LazyLock::new(|| std::array::from_fn(|byte| srgb_curve(byte as f64 / 255.0)));

/// From a gamma-encoded channel to linear light.
pub(super) fn srgb_decode(value: f64) -> f64 {
    let byte = (value * 255.0 + 0.5) as u8;
    if f64::from(byte) / 255.0 == value { LINEAR_BYTES[usize::from(byte)] } else { srgb_curve(value) }
}

fn srgb_curve(value: f64) -> f64 {
    if value.abs() <= 0.04045 { value / 12.92 } else { ((value.abs() + 0.055) / 1.055).powf(2.4).copysign(value) }
}

/// From linear light to a gamma-encoded channel.
pub(super) fn srgb_encode(value: f64) -> f64 {
    if value.abs() <= 0.0031308 { value * 12.92 } else { (1.055 * value.abs().powf(1.0 / 2.4) - 0.055).copysign(value) }
}

pub(super) fn prophoto_decode(value: f64) -> f64 {
    if value.abs() <= 16.0 / 512.0 { value / 16.0 } else { signed_power(value, 1.8) }
}

pub(super) fn prophoto_encode(value: f64) -> f64 {
    if value.abs() < 1.0 / 512.0 { value * 16.0 } else { signed_power(value, 1.0 / 1.8) }
}

/// Re-encodes a channel from BT.2020's camera curve, which Chromium uses, to the gamma of CSS.
pub(crate) fn rec2020_from_camera_curve(value: f64) -> f64 {
    const ALPHA: f64 = 1.099_296_826_809_44;
    const BETA: f64 = 0.018_053_968_510_807;
    let size = value.abs();
    let linear = if size < BETA * 4.5 { size / 4.5 } else { ((size + ALPHA - 1.0) / ALPHA).powf(1.0 / 0.45) };
    linear.powf(1.0 / REC2020_GAMMA).copysign(value)
}

/// The XYZ color with this chromaticity and a luminance of 1.
const fn from_chromaticity([x, y]: [f64; 2]) -> Channels {
    [x / y, 1.0, (1.0 - x - y) / y]
}

const fn diagonal([a, b, c]: Channels) -> Matrix {
    [[a, 0.0, 0.0], [0.0, b, 0.0], [0.0, 0.0, c]]
}

const fn times([a, b, c]: Matrix, [x, y, z]: Channels) -> Channels {
    [a[0] * x + a[1] * y + a[2] * z, b[0] * x + b[1] * y + b[2] * z, c[0] * x + c[1] * y + c[2] * z]
}

const fn product(left: Matrix, [a, b, c]: Matrix) -> Matrix {
    let columns = [[a[0], b[0], c[0]], [a[1], b[1], c[1]], [a[2], b[2], c[2]]];
    [times(columns, left[0]), times(columns, left[1]), times(columns, left[2])]
}

const fn invert([[a, b, c], [d, e, f], [g, h, i]]: Matrix) -> Matrix {
    let adjugate = [
        [e * i - f * h, c * h - b * i, b * f - c * e],
        [f * g - d * i, a * i - c * g, c * d - a * f],
        [d * h - e * g, b * g - a * h, a * e - b * d],
    ];
    let determinant = a * adjugate[0][0] + b * adjugate[1][0] + c * adjugate[2][0];
    product(adjugate, diagonal([1.0 / determinant; 3]))
}
