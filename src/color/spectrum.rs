//! Reflectance spectra from 380 to 730 nm, and their colors under D65 for the CIE 1931 2° observer.
//!
//! Data: CIE 15:2004. Spectra from colors: S. A. Burns, "Numerical methods for smoothest
//! reflectance reconstruction" (2020), the hyperbolic tangent method.

use std::array::from_fn;
use std::sync::LazyLock;

use super::{Channels, rgb, smallest};

pub(super) const BANDS: usize = 36;
/// How much of the light is reflected in each band of 10 nm, from 0 to 1.
pub(super) type Spectrum = [f64; BANDS];

/// The observer's x̄, ȳ and z̄, and the power of D65, every 10 nm.
#[rustfmt::skip]
const CIE: [[f64; 4]; BANDS] = [
    [0.001368, 0.000039, 0.006450, 49.9755], [0.004243, 0.000120, 0.020050, 54.6482],
    [0.014310, 0.000396, 0.067850, 82.7549], [0.043510, 0.001210, 0.207400, 91.4860],
    [0.134380, 0.004000, 0.645600, 93.4318], [0.283900, 0.011600, 1.385600, 86.6823],
    [0.348280, 0.023000, 1.747060, 104.865], [0.336200, 0.038000, 1.772110, 117.008],
    [0.290800, 0.060000, 1.669200, 117.812], [0.195360, 0.090980, 1.287640, 114.861],
    [0.095640, 0.139020, 0.812950, 115.923], [0.032010, 0.208020, 0.465180, 108.811],
    [0.004900, 0.323000, 0.272000, 109.354], [0.009300, 0.503000, 0.158200, 107.802],
    [0.063270, 0.710000, 0.078250, 104.790], [0.165500, 0.862000, 0.042160, 107.689],
    [0.290400, 0.954000, 0.020300, 104.405], [0.433450, 0.994950, 0.008750, 104.046],
    [0.594500, 0.995000, 0.003900, 100.000], [0.762100, 0.952000, 0.002100, 96.3342],
    [0.916300, 0.870000, 0.001650, 95.7880], [1.026300, 0.757000, 0.001100, 88.6856],
    [1.062200, 0.631000, 0.000800, 90.0062], [1.002600, 0.503000, 0.000340, 89.5991],
    [0.854450, 0.381000, 0.000190, 87.6987], [0.642400, 0.265000, 0.000050, 83.2886],
    [0.447900, 0.175000, 0.000020, 83.6992], [0.283500, 0.107000, 0.000000, 80.0268],
    [0.164900, 0.061000, 0.000000, 80.2146], [0.087400, 0.032000, 0.000000, 82.2778],
    [0.046770, 0.017000, 0.000000, 78.2842], [0.022700, 0.008210, 0.000000, 69.7213],
    [0.011359, 0.004102, 0.000000, 71.6091], [0.005790, 0.002091, 0.000000, 74.3490],
    [0.002899, 0.001047, 0.000000, 61.6040], [0.001440, 0.000520, 0.000000, 69.8856],
];

fn sampled_white() -> Channels {
    from_fn(|axis| CIE.iter().map(|band| band[axis] * band[3]).sum())
}

/// What each band adds to linear sRGB, scaled so that a perfect reflector is exactly white.
static WEIGHTS: LazyLock<[Channels; BANDS]> = LazyLock::new(|| {
    let white = sampled_white();
    CIE.map(|band| rgb::SRGB.undo(from_fn(|axis| band[axis] * band[3] * rgb::D65[axis] / white[axis])))
});

/// The spectra of red, green and blue.
static PRIMARIES: LazyLock<[Spectrum; 3]> =
    LazyLock::new(|| [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(smoothest));
/// The spectra of cyan, magenta and yellow, each of which lacks the primary with the same index.
static SECONDARIES: LazyLock<[Spectrum; 3]> =
    LazyLock::new(|| [[0.0, 1.0, 1.0], [1.0, 0.0, 1.0], [1.0, 1.0, 0.0]].map(smoothest));

pub(super) fn to_linear_srgb(spectrum: &Spectrum) -> Channels {
    from_fn(|channel| spectrum.iter().zip(&*WEIGHTS).map(|(reflected, weight)| reflected * weight[channel]).sum())
}

/// Any sRGB color is a sum of white, one secondary and one primary; so is its spectrum.
pub(super) fn from_linear_srgb(linear: Channels) -> Spectrum {
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| linear[a].total_cmp(&linear[b]));
    let [low, middle, high] = order;
    let primary = &PRIMARIES[high];
    let secondary = &SECONDARIES[low];
    from_fn(|band| {
        smallest(linear)
            + (linear[middle] - linear[low]) * secondary[band]
            + (linear[high] - linear[middle]) * primary[band]
    })
}

/// The spectrum within 0..1 with this color and the least slope, by Newton's method on the Lagrangian.
fn smoothest(target: Channels) -> Spectrum {
    // One for each band, which `tanh` maps to a reflectance, and a Lagrange multiplier for each channel.
    const UNKNOWNS: usize = BANDS + 3;
    let reflectance = |unknowns: &[f64; UNKNOWNS]| from_fn(|band| (unknowns[band].tanh() + 1.0) / 2.0);
    let mut unknowns = [0.0_f64; UNKNOWNS];
    for _ in 0..100 {
        // Each row holds the Jacobian's row, and last the negated residual.
        let mut system = [[0.0; UNKNOWNS + 1]; UNKNOWNS];
        let reached = to_linear_srgb(&reflectance(&unknowns));
        for band in 0..BANDS {
            let tanh = unknowns[band].tanh();
            let slope = (1.0 - tanh * tanh) / 2.0;
            let pull = super::dot(WEIGHTS[band], from_fn(|channel| unknowns[BANDS + channel]));
            system[band][band] = -2.0 * slope * tanh * pull;
            system[band][UNKNOWNS] = -slope * pull;
            for neighbour in [band.wrapping_sub(1), band + 1].into_iter().filter(|&other| other < BANDS) {
                system[band][band] += 2.0;
                system[band][neighbour] = -2.0;
                system[band][UNKNOWNS] -= 2.0 * (unknowns[band] - unknowns[neighbour]);
            }
            for channel in 0..3 {
                system[band][BANDS + channel] = slope * WEIGHTS[band][channel];
                system[BANDS + channel][band] = slope * WEIGHTS[band][channel];
                system[BANDS + channel][UNKNOWNS] = target[channel] - reached[channel];
            }
        }
        if system.iter().all(|row| row[UNKNOWNS].abs() < 1e-9) {
            break;
        }
        eliminate(&mut system);
        for (at, (unknown, row)) in unknowns.iter_mut().zip(&system).enumerate() {
            *unknown += row[UNKNOWNS] / row[at];
        }
    }
    reflectance(&unknowns)
}

/// Gauss-Jordan elimination with partial pivoting, which leaves a diagonal system.
fn eliminate<const WIDTH: usize>(rows: &mut [[f64; WIDTH]]) {
    for column in 0..rows.len() {
        let largest = (column..rows.len()).max_by(|&a, &b| rows[a][column].abs().total_cmp(&rows[b][column].abs()));
        rows.swap(column, largest.unwrap_or(column));
        let pivot = rows[column];
        for (_, row) in rows.iter_mut().enumerate().filter(|(at, _)| *at != column) {
            let factor = row[column] / pivot[column];
            for (cell, of_pivot) in row.iter_mut().zip(pivot) {
                *cell -= factor * of_pivot;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_tables_give_the_white_point_of_d65() {
        let [x, y, z] = sampled_white();
        assert!((x / (x + y + z) - 0.3127).abs() < 2e-4);
        assert!((y / (x + y + z) - 0.3290).abs() < 2e-4);
    }

    #[test]
    fn spectra_are_physical_and_have_their_color() {
        for color in
            [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0], [1.0, 1.0, 0.0], [0.0, 1.0, 1.0], [0.9, 0.2, 0.5]]
        {
            let spectrum = from_linear_srgb(color);
            assert!(spectrum.iter().all(|band| (0.0..=1.0).contains(band)));
            let back = to_linear_srgb(&spectrum);
            assert!((0..3).all(|at| (back[at] - color[at]).abs() < 1e-6), "{color:?} gave {back:?}");
        }
    }
}
