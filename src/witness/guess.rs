//! The surroundings that are guessed for a selector.

use std::hash::BuildHasher;
use std::sync::LazyLock;

use rustc_hash::FxBuildHasher;

use super::naming::{Naming, Relation};
use super::sketch::Sketch;
use super::vocabulary::names_highlighted_code;
use crate::syntax::Name;
use crate::tree::{Pseudo, Selector, SelectorList, parse_selectors};

/// A family is rarely deeper than `.card .card-header .card-header-title`.
const MOST_FAMILY_CLASSES: usize = 3;

/// How far a witness goes beyond what its selector says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Selector,
    /// It has the classes that its names and variables call for.
    Family,
    /// The text lies in a link or in code, of which the rule knows nothing.
    Child,
    /// It lies on one of the site's common surfaces.
    Surface,
}

/// A sketch with guesses in it.
#[derive(Clone)]
pub(super) struct Guess {
    pub sketch: Sketch,
    pub reach: Reach,
    pub count: usize,
    /// Tells these guesses from others for the same claim.
    pub id: u64,
}

impl Guess {
    pub(super) fn plain(sketch: Sketch, variant: usize) -> Self {
        Self { sketch, reach: Reach::Selector, count: 0, id: variant as u64 }
    }

    fn note(&mut self, reach: Reach, guess: impl std::hash::Hash) {
        (self.reach, self.count, self.id) = (reach, self.count + 1, FxBuildHasher.hash_one((self.id, guess)));
    }

    /// With the classes that the names of the outermost element and of the subject imply; `None` if they imply none.
    pub(super) fn with_family(&self, naming: &Naming<'_>) -> Option<Self> {
        let mut family: Option<Self> = None;
        for _ in 0..MOST_FAMILY_CLASSES {
            let sketch = &family.as_ref().unwrap_or(self).sketch;
            let unmet = |class: &Name| {
                naming.base_of(class).filter(|(base, _)| !sketch.has_class(base)).map(|found| (class.clone(), found))
            };
            let of_subject =
                || sketch.classes().iter().filter_map(unmet).find(|(_, (_, relation))| *relation == Relation::Modifier);
            let Some((class, (base, relation))) = sketch.outer_classes().iter().find_map(unmet).or_else(of_subject)
            else {
                break;
            };
            let grown = family.get_or_insert_with(|| self.clone());
            match relation {
                Relation::Modifier => grown.add_beside(&class, &base),
                Relation::Part => grown.wrap(&[base]),
            }
        }
        family.or_else(|| self.in_code())
    }

    /// The classes of a syntax highlighter lie in a block of code.
    fn in_code(&self) -> Option<Self> {
        static CODE_BLOCK: LazyLock<Option<SelectorList>> = LazyLock::new(|| parse_selectors("pre > code", None));
        let classes = self.sketch.classes();
        let is_token =
            classes == self.sketch.outer_classes() && classes.iter().any(|class| names_highlighted_code(class));
        let block = is_token.then(|| CODE_BLOCK.as_ref()?.slice().first()).flatten()?;
        let mut guessed = self.clone();
        guessed.note(Reach::Family, "pre");
        guessed.sketch.put_inside(block);
        Some(guessed)
    }

    pub(super) fn add_beside(&mut self, known: &Name, class: &Name) {
        self.note(Reach::Family, class);
        self.sketch.add_class_beside(known, class);
    }

    pub(super) fn wrap(&mut self, classes: &[Name]) {
        self.note(Reach::Family, classes);
        self.sketch.wrap(classes);
    }

    /// No guess, if the stylesheet itself says that this is how the element comes to be seen.
    pub(super) fn revealed_by(&self, class: &Name, revealer: &Selector) -> Self {
        let mut revealed = self.clone();
        let is_lone_modifier = revealer.len() == 1;
        revealed.note(if is_lone_modifier { Reach::Family } else { self.reach }, crate::tree::selector_text(revealer));
        revealed.sketch.require_of(class, revealer);
        revealed
    }

    pub(super) fn with_placeholder(&self) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Family, Pseudo::Placeholder);
        guessed.sketch.add_placeholder();
        guessed
    }

    pub(super) fn with_child(&self, tag: &str) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Child, tag);
        guessed.sketch.add_child(tag);
        guessed
    }

    pub(super) fn on_surface(&self, surface: &Selector) -> Self {
        let mut guessed = self.clone();
        guessed.note(Reach::Surface, crate::tree::selector_text(surface));
        guessed.sketch.put_inside(surface);
        guessed
    }
}
