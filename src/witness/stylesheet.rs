//! What a cascade says about the markup that it is meant for.

use super::claims::{Claim, claims};
use super::contents::Contents;
use super::naming::Naming;
use super::nested_themes::NestedThemes;
use super::restatements::Restatements;
use super::revealers::Revealers;
use super::surfaces::Surfaces;
use crate::cascade::{Cascade, Styler};
use crate::color::Color;

/// All that is learnt from a cascade before its witnesses are built. The searches of all threads share it.
pub(crate) struct Stylesheet<'a> {
    /// The selectors that are worth a witness, in the order of the cascade.
    pub claims: Vec<Claim<'a>>,
    pub(super) naming: Naming<'a>,
    pub(super) contents: Contents,
    pub(super) revealers: Revealers<'a>,
    pub(super) restatements: Restatements<'a>,
    pub(super) nested_themes: NestedThemes<'a>,
    pub(super) surfaces: Surfaces<'a>,
}

impl<'a> Stylesheet<'a> {
    /// It knows no surfaces until [`Self::find_surfaces`] is called.
    pub(crate) fn new(cascade: &'a Cascade) -> Self {
        let naming = Naming::new(cascade);
        let claims = claims(cascade, &naming);
        let revealers = Revealers::new(cascade, &naming);
        let restatements = Restatements::new(&claims);
        let nested_themes = NestedThemes::new(&claims);
        Self {
            claims,
            naming,
            contents: Contents::new(cascade),
            revealers,
            restatements,
            nested_themes,
            surfaces: Surfaces::default(),
        }
    }

    /// Finds the site's common surfaces, which takes computed styles. `canvas` replaces the browser's page color.
    pub(crate) fn find_surfaces(&mut self, styler: &mut Styler<'_>, canvas: Option<Color>) {
        self.surfaces = Surfaces::new(styler, &self.claims, canvas);
    }
}
