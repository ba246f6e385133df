//! CIELAB, Oklab and their polar forms. Source: CSS Color 4, "Device-independent Colors".

use super::Channels;
use super::rgb::Basis;

/// Below this share of white, CIELAB's cube root gives way to a straight line.
const EPSILON: f64 = 216.0 / 24389.0;
/// The slope of that line, in lightness.
const KAPPA: f64 = 24389.0 / 27.0;

const XYZ_TO_CONES: Basis = Basis::new([
    [0.819_022_437_996_703, 0.361_906_260_052_890_4, -0.128_873_781_520_987_9],
    [0.032_983_653_932_388_5, 0.929_286_861_586_343_4, 0.036_144_666_350_642_4],
    [0.048_177_189_359_624_2, 0.264_239_531_752_730_8, 0.633_547_828_469_430_9],
]);
const CONES_TO_OKLAB: Basis = Basis::new([
    [0.210_454_268_309_314, 0.793_617_774_702_305_4, -0.004_072_043_011_619_3],
    [1.977_998_532_431_168_4, -2.428_592_242_048_58, 0.450_593_709_617_411],
    [0.025_904_042_465_547_8, 0.782_771_712_457_529_6, -0.808_675_754_923_077_4],
]);

pub(super) fn lab_from_xyz(xyz: Channels, white: Channels) -> Channels {
    let [x, y, z] = [0, 1, 2].map(|at| {
        let relative = xyz[at] / white[at];
        if relative > EPSILON { relative.cbrt() } else { (KAPPA * relative + 16.0) / 116.0 }
    });
    [116.0 * y - 16.0, 500.0 * (x - y), 200.0 * (y - z)]
}

pub(super) fn lab_to_xyz([lightness, a, b]: Channels, white: Channels) -> Channels {
    let y = (lightness + 16.0) / 116.0;
    let roots = [y + a / 500.0, y, y - b / 200.0];
    [0, 1, 2].map(|at| {
        let cube = roots[at].powi(3);
        white[at] * if cube > EPSILON { cube } else { (116.0 * roots[at] - 16.0) / KAPPA }
    })
}

pub(super) fn oklab_from_xyz(xyz: Channels) -> Channels {
    CONES_TO_OKLAB.apply(XYZ_TO_CONES.apply(xyz).map(f64::cbrt))
}

pub(super) fn oklab_to_xyz(oklab: Channels) -> Channels {
    XYZ_TO_CONES.undo(CONES_TO_OKLAB.undo(oklab).map(|root| root.powi(3)))
}

/// At a chroma up to `grey` the hue is powerless, and so missing.
pub(super) fn to_polar([lightness, a, b]: Channels, grey: f64) -> Channels {
    let chroma = a.hypot(b);
    [lightness, chroma, if chroma <= grey { f64::NAN } else { b.atan2(a).to_degrees().rem_euclid(360.0) }]
}

pub(super) fn from_polar([lightness, chroma, hue]: Channels) -> Channels {
    let (sine, cosine) = hue.to_radians().sin_cos();
    [lightness, chroma * cosine, chroma * sine]
}
