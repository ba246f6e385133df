//! The filter functions that map each color on its own. Source: Filter Effects 1, "Shorthands". They work in sRGB.

use super::rgb::Matrix;
use super::{Color, Space, dot};

const IDENTITY: Matrix = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
const GREY: Matrix = [[0.213, 0.715, 0.072]; 3];
const SEPIA: Matrix = [[0.393, 0.769, 0.189], [0.349, 0.686, 0.168], [0.272, 0.534, 0.131]];
/// The part of `hue-rotate` that is weighted by the sine of the angle.
const QUARTER_TURN: Matrix = [[-0.213, -0.715, 0.928], [0.143, 0.140, -0.283], [-0.787, 0.715, 0.072]];

/// One filter function, as a linear map of the channels and a factor for the alpha.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Filter {
    matrix: Matrix,
    /// Added to each channel after the matrix.
    offset: f64,
    opacity: f64,
}

/// Adds up matrices, each with its weight.
fn sum(terms: &[(f64, Matrix)]) -> Matrix {
    [0, 1, 2].map(|row| [0, 1, 2].map(|column| terms.iter().map(|(weight, one)| weight * one[row][column]).sum()))
}

impl Filter {
    /// Changes no color.
    pub(crate) const NONE: Self = Self { matrix: IDENTITY, offset: 0.0, opacity: 1.0 };

    /// `None` for a function that does not map each color on its own. `amount` is a fraction, or for `hue-rotate` in
    /// degrees.
    pub(crate) fn named(function: &str, amount: f64) -> Option<Self> {
        let share = amount.clamp(0.0, 1.0);
        let linear = |slope: f64, offset: f64| Self { matrix: sum(&[(slope, IDENTITY)]), offset, opacity: 1.0 };
        let toward =
            |goal: Matrix, share: f64| Self { matrix: sum(&[(share, goal), (1.0 - share, IDENTITY)]), ..Self::NONE };
        Some(match function {
            "brightness" => linear(amount, 0.0),
            "contrast" => linear(amount, (1.0 - amount) / 2.0),
            "invert" => linear(1.0 - 2.0 * share, share),
            "opacity" => Self { opacity: share, ..Self::NONE },
            "grayscale" => toward(GREY, share),
            "sepia" => toward(SEPIA, share),
            "saturate" => toward(GREY, 1.0 - amount),
            "hue-rotate" => {
                let (sine, cosine) = amount.to_radians().sin_cos();
                Self { matrix: sum(&[(1.0 - cosine, GREY), (cosine, IDENTITY), (sine, QUARTER_TURN)]), ..Self::NONE }
            }
            _ => return None,
        })
    }

    /// Whether it lowers the opacity.
    pub(crate) fn fades(&self) -> bool {
        self.opacity < 1.0
    }

    pub(crate) fn apply(&self, color: Color) -> Color {
        let given = color.to_srgb().map(|channel| channel.clamp(0.0, 1.0));
        let mapped = self.matrix.map(|row| (dot(row, given) + self.offset).clamp(0.0, 1.0));
        Color::new(Space::Srgb, mapped, color.alpha() * self.opacity)
    }
}
