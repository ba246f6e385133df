//! The surroundings that are guessed for a selector.

use smallvec::SmallVec;

use super::naming::{Base, Naming, Relation};
use super::sketch::Sketch;
use super::vocabulary::names_highlighted_code;
use crate::source::Fingerprint;
use crate::syntax::Name;
use crate::tree::{Selector, selector_text};

/// A family is rarely deeper than `.card .card-header .card-header-title`.
const MOST_FAMILY_CLASSES: usize = 3;

/// How far a witness goes beyond what its selector says.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum GuessKind {
    /// Not at all.
    SelectorOnly,
    /// It has the classes that its names and variables call for, as `.btn-primary` calls for `.btn`.
    Family,
    /// The text lies in a link or in code, of which the rule knows nothing.
    Child,
    /// It lies on one of the site's common surfaces.
    Surface,
    /// It lies in a section that has another theme than the page.
    NestedTheme,
}

/// A sketch, with a record of what was guessed in it.
#[derive(Clone)]
pub(super) struct Guess {
    pub sketch: Sketch,
    /// That of the latest addition.
    pub kind: GuessKind,
    /// How many additions were made.
    pub count: usize,
    /// Which alternative of the selector's `:is()` lists the sketch started from.
    pub alternative: usize,
    /// Tells the additions from any others to the same sketch.
    pub additions: Fingerprint,
    /// Whether the subject was put into a block of code, as its class is a syntax highlighter's.
    pub is_in_code_block: bool,
}

/// One addition to a sketch. Names are held as text, as a `Name` feeds only 32 bits to a hasher.
#[derive(Hash)]
enum Addition<'a> {
    Class(&'a str),
    /// With its classes.
    Wrapper(&'a [&'a str]),
    CodeBlock,
    /// With its selector.
    Revealer(&'a str),
    Placeholder,
    /// With its tag.
    Child(&'a str),
    /// With its selector.
    Surface(&'a str),
}

/// An addition, and all that came before it.
#[derive(Hash)]
struct Additions<'a> {
    earlier: Fingerprint,
    latest: Addition<'a>,
}

/// A class of a sketch whose name calls for another that the sketch lacks.
struct MissingBase {
    class: Name,
    base: Base,
}

impl Guess {
    /// A sketch with nothing guessed yet.
    pub(super) fn plain(sketch: Sketch, alternative: usize) -> Self {
        Self {
            sketch,
            kind: GuessKind::SelectorOnly,
            count: 0,
            alternative,
            additions: Fingerprint::default(),
            is_in_code_block: false,
        }
    }

    /// Whether the sketch has anything that the stylesheet does not ask for.
    pub(super) fn goes_beyond_selector(&self) -> bool {
        self.kind != GuessKind::SelectorOnly
    }

    /// Whether the sketch goes beyond what the selector and its names say.
    pub(super) fn is_speculative(&self) -> bool {
        matches!(self.kind, GuessKind::Child | GuessKind::Surface | GuessKind::NestedTheme)
    }

    fn record(&mut self, kind: GuessKind, latest: Addition<'_>) {
        self.kind = kind;
        self.count += 1;
        self.additions = Fingerprint::of(&Additions { earlier: self.additions, latest });
    }

    /// With the classes that the names of the outermost element and of the subject imply; `None` if they imply none.
    pub(super) fn with_family(&self, naming: &Naming<'_>) -> Option<Self> {
        let mut family: Option<Self> = None;
        for _ in 0..MOST_FAMILY_CLASSES {
            let Some(MissingBase { class, base }) = family.as_ref().unwrap_or(self).missing_base(naming) else { break };
            let grown = family.get_or_insert_with(|| self.clone());
            match base.relation {
                Relation::Modifier => grown.add_beside(&class, &base.class),
                Relation::Part => grown.wrap(&[base.class]),
            }
        }
        self.in_code_block().or(family)
    }

    /// Only the outermost element can get a wrapper, but the subject too can get a class that it modifies.
    fn missing_base(&self, naming: &Naming<'_>) -> Option<MissingBase> {
        let missing = |class: &Name| {
            let base = naming.base_of(class).filter(|base| !self.sketch.has_class(&base.class))?;
            Some(MissingBase { class: class.clone(), base })
        };
        self.sketch.outer_classes().iter().find_map(missing).or_else(|| {
            let mut of_subject = self.sketch.classes().iter().filter_map(missing);
            of_subject.find(|missing| missing.base.relation == Relation::Modifier)
        })
    }

    /// The classes of a syntax highlighter lie in a block of code.
    fn in_code_block(&self) -> Option<Self> {
        let classes = self.sketch.classes();
        let is_prisms = classes.len() > 1 && classes.iter().any(|class| class.as_str() == "token");
        let block_class = if is_prisms {
            Some("language-css")
        } else if classes.iter().any(|class| class.starts_with("hljs-")) {
            Some("hljs")
        } else if classes.iter().any(|class| names_highlighted_code(class)) {
            None
        } else {
            return None;
        };
        let mut guess = self.clone();
        guess.record(GuessKind::Family, Addition::CodeBlock);
        guess.is_in_code_block = true;
        guess.sketch.put_in_code_block(block_class)?;
        Some(guess)
    }

    /// Guesses that the outermost element with the class `known` also has `class`.
    pub(super) fn add_beside(&mut self, known: &Name, class: &Name) {
        self.record(GuessKind::Family, Addition::Class(class));
        self.sketch.add_class_beside(known, class);
    }

    /// Guesses that it all lies in an element with these classes.
    pub(super) fn wrap(&mut self, classes: &[Name]) {
        let names: SmallVec<[&str; 4]> = classes.iter().map(Name::as_str).collect();
        self.record(GuessKind::Family, Addition::Wrapper(&names));
        self.sketch.wrap(classes);
    }

    /// With the element that has `class` brought into view by the rule of `revealer`.
    pub(super) fn revealed_by(&self, class: &Name, revealer: &Selector) -> Self {
        // With `.toast.show` the stylesheet itself says how a toast comes to be seen. `.toast--visible` is a guess.
        let is_lone_modifier = revealer.len() == 1;
        let kind = if is_lone_modifier { GuessKind::Family } else { self.kind };
        let mut revealed = self.clone();
        revealed.record(kind, Addition::Revealer(&selector_text(revealer)));
        revealed.sketch.require_of(class, revealer);
        revealed
    }

    /// With a placeholder in the subject, which is a field.
    pub(super) fn with_placeholder(&self) -> Self {
        let mut guess = self.clone();
        guess.record(GuessKind::Family, Addition::Placeholder);
        guess.sketch.add_placeholder();
        guess
    }

    /// With the text in a child of the subject.
    pub(super) fn with_child(&self, tag: &str) -> Self {
        let mut guess = self.clone();
        guess.record(GuessKind::Child, Addition::Child(tag));
        guess.sketch.add_child(tag);
        guess
    }

    /// With all of it inside what `theme` matches. `None` if the selector says what lies around it up to the page.
    pub(super) fn in_nested_theme(&self, theme: &Selector) -> Option<Self> {
        if self.sketch.reaches_page() {
            return None;
        }
        let mut guess = self.clone();
        guess.record(GuessKind::NestedTheme, Addition::Surface(&selector_text(theme)));
        guess.sketch.put_inside(theme);
        Some(guess)
    }

    /// With the subject inside what `surface` matches.
    pub(super) fn on_surface(&self, surface: &Selector) -> Self {
        let mut guess = self.clone();
        guess.record(GuessKind::Surface, Addition::Surface(&selector_text(surface)));
        guess.sketch.put_inside(surface);
        guess
    }
}
