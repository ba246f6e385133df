//! Arithmetic on the channels of a color, whatever their space.

/// The three channels of a color, in the order of its space.
pub(super) type Channels = [f64; 3];

/// A component, with 0 for a missing one.
pub(super) fn present(component: f64) -> f64 {
    if component.is_nan() { 0.0 } else { component }
}

pub(super) fn largest([a, b, c]: Channels) -> f64 {
    a.max(b).max(c)
}

pub(super) fn smallest([a, b, c]: Channels) -> f64 {
    a.min(b).min(c)
}

pub(super) fn dot(a: Channels, b: Channels) -> f64 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}
