//! The selectors that are worth a witness, and the surroundings that names suggest for them.

use super::naming::{Naming, Relation};
use crate::cascade::{Block, Cascade, Longhands, Origin, RuleSelector};
use crate::page::{Pseudo, Sketch};
use crate::syntax::Name;

/// A family is rarely deeper than `.card .card-header .card-header-title`.
const MOST_GUESSES: usize = 3;

#[derive(Clone, Copy)]
pub(super) struct Seed<'a> {
    pub block: &'a Block,
    pub selector: &'a RuleSelector,
    /// Whether the rule has a part in colors; if not, it sets only the font's size or weight.
    pub paints: bool,
}

pub(super) fn seeds<'a>(cascade: &'a Cascade, naming: &Naming<'_>) -> Vec<Seed<'a>> {
    let mut seeds = Vec::new();
    for block in cascade.blocks.iter().filter(|block| block.origin == Origin::Author) {
        let paints = block.rule.sets.meets(Longhands::PAINT) || naming.sets_colored_variable(&block.rule);
        // A size matters only to text that other rules color, which takes more than one simple selector.
        let is_worth_it =
            |selector: &&RuleSelector| paints || block.rule.sets.meets(Longhands::SIZE) && selector.selector.len() > 1;
        let selectors = block
            .rule
            .selectors
            .iter()
            .filter(|selector| selector.pseudo != Some(Pseudo::Textless))
            .filter(is_worth_it);
        seeds.extend(selectors.map(|selector| Seed { block, selector, paints }));
    }
    seeds
}

/// A sketch with guesses in it, and those guesses in words.
#[derive(Clone)]
pub(super) struct Guessed {
    pub sketch: Sketch,
    pub guesses: Vec<String>,
    /// Whether the text lies in a guessed child, which the rule knows nothing of.
    pub has_child: bool,
}

fn selector_of(classes: &[Name]) -> String {
    classes.iter().map(|class| format!(".{class}")).collect()
}

impl Guessed {
    pub(super) fn plain(sketch: Sketch) -> Self {
        Self { sketch, guesses: Vec::new(), has_child: false }
    }

    /// Adds the classes that the outermost element's names imply.
    pub(super) fn add_family(&mut self, naming: &Naming<'_>) {
        for _ in 0..MOST_GUESSES {
            let unmet = |class: &Name| {
                naming
                    .base_of(class)
                    .filter(|(base, _)| !self.sketch.has_class(base))
                    .map(|found| (class.clone(), found))
            };
            let Some((class, (base, relation))) = self.sketch.outer_classes().iter().find_map(unmet) else { return };
            match relation {
                Relation::Modifier => self.add_beside(&class, &base),
                Relation::Part => self.wrap(&[base]),
            }
        }
    }

    pub(super) fn add_beside(&mut self, known: &Name, class: &Name) {
        self.guesses.push(format!("`.{known}` is used with `.{class}`"));
        self.sketch.add_class_beside(known, class);
    }

    pub(super) fn wrap(&mut self, classes: &[Name]) {
        self.guesses.push(format!("it lies in `{}`", selector_of(classes)));
        self.sketch.wrap(classes);
    }

    pub(super) fn with_child(&self, tag: &str) -> Self {
        let mut guessed = Self { has_child: true, ..self.clone() };
        guessed.guesses.push(format!("`<{tag}>` is used on this surface"));
        guessed.sketch.add_child(tag);
        guessed
    }
}
