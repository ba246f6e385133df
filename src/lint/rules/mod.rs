//! One module for each rule.

pub(super) mod contrast;
pub(super) mod invalid_color;
pub(super) mod style_attributes;
pub(super) mod syntax;
pub(super) mod token_contrast;
