//! What a cascade says about the markup that it is meant for.

use super::claims::{Claim, claims};
use super::naming::Naming;
use super::restatements::Restatements;
use super::revealers::Revealers;
use super::surfaces::Surfaces;
use crate::cascade::{Cascade, Styler};
use crate::color::Color;

pub(crate) struct Stylesheet<'a> {
    pub claims: Vec<Claim<'a>>,
    pub(super) naming: Naming<'a>,
    pub(super) revealers: Revealers<'a>,
    pub(super) restatements: Restatements<'a>,
    pub(super) surfaces: Surfaces<'a>,
}

impl<'a> Stylesheet<'a> {
    pub(crate) fn new(cascade: &'a Cascade) -> Self {
        let naming = Naming::new(cascade);
        let (claims, revealers) = (claims(cascade, &naming), Revealers::new(cascade, &naming));
        Self { restatements: Restatements::new(&claims), surfaces: Surfaces::default(), claims, naming, revealers }
    }

    pub(crate) fn find_surfaces(&mut self, styler: &mut Styler<'_>, canvas: Option<Color>) {
        self.surfaces = Surfaces::new(styler, &self.claims, canvas);
    }
}
