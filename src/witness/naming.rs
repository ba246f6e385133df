//! What class names and variables say about how a stylesheet's classes go together.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;
use smol_str::SmolStr;

use super::vocabulary::{
    is_numbered_step, is_part_word, is_surface_utility, names_a_button, names_a_field, names_a_link, names_a_reset,
};
use crate::cascade::{Block, Cascade, Longhand, Longhands, Origin, StyleRule};
use crate::syntax::{Name, NameMap, NameSet};
use crate::tree::{Component, Selector, compounds, is_joint, starts_hump, words};

/// With more numbered color classes than this, a stylesheet offers a palette, not colors for this page.
const LEAST_PALETTE_STEPS: usize = 64;
/// The same for classes that start with one word and set only a text color. Bootstrap has fewer.
const LEAST_TEXT_UTILITIES: usize = 40;
/// The elements that stand in running text, and that often have a color of their own.
const INLINE_TAGS: [&str; 2] = ["a", "code"];

/// The classes of one element.
pub(super) type ClassList = SmallVec<[Name; 2]>;

/// How a class stands to the one that its name starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    /// `.btn-primary` goes with `.btn` on one element.
    Modifier,
    /// `.card-title` lies in `.card`.
    Part,
}

/// The class that another one's name starts with.
pub(super) struct Base {
    pub class: Name,
    pub relation: Relation,
}

/// A class that goes with another on one element, and sets variables that colors are made from.
pub(super) struct Modifier<'a> {
    pub class: Name,
    pub rule: &'a StyleRule,
}

/// A selector such as `.footer a:hover`, which looks for a tag inside a class.
#[derive(PartialEq, Eq, Hash)]
struct TagInClass<'a> {
    class: &'a str,
    tag: &'a str,
}

/// A rule for a selector of nothing but classes, which sets variables that colors are made from.
struct VariableSetter<'a> {
    classes: ClassList,
    rule: &'a StyleRule,
}

/// How the classes of one cascade go together, as far as their names and variables tell.
#[derive(Default)]
pub(super) struct Naming<'a> {
    /// The rules of each class that stands alone in a selector and has a part in colors. Only these can be bases.
    class_rules: NameMap<SmallVec<[&'a StyleRule; 2]>>,
    /// The modifiers of each base.
    modifiers: NameMap<Vec<Modifier<'a>>>,
    /// For each variable, the classes of the first selector that sets it.
    variable_owners: FxHashMap<&'a Name, ClassList>,
    /// The classes that change their colors with a state, as controls do.
    interactive: NameSet,
    tags_in_classes: FxHashSet<TagInClass<'a>>,
    /// How many classes are like `.text-gray-300`.
    numbered_steps: usize,
    /// The classes that set nothing but a text color, by their first words.
    text_utilities: FxHashMap<SmolStr, NameSet>,
    /// The variables that colors are made from.
    color_variables: FxHashSet<&'a str>,
    /// Those of [`INLINE_TAGS`] to which the author gives a color everywhere.
    pub colored_tags: Vec<&'static str>,
    /// Whether a class such as `.btn` gives buttons a background.
    pub has_button_class: bool,
    /// The same for form fields, and a class such as `.form-control`.
    pub has_field_class: bool,
    /// Whether a class such as `.kit-reset` has `all: unset`.
    pub has_reset_class: bool,
}

/// Learning from a cascade.
impl<'a> Naming<'a> {
    pub(super) fn new(cascade: &'a Cascade) -> Self {
        let mut naming = Self { color_variables: color_variables(cascade), ..Self::default() };
        let mut setters = Vec::new();
        for block in cascade.blocks.iter().filter(|block| block.origin == Origin::Author) {
            let rule = &*block.rule;
            let sets_variables = naming.sets_color_variable(rule);
            let has_part_in_colors = sets_variables || rule.sets.meets(Longhands::PAINT);
            for selector in rule.selectors().iter().filter(|selector| selector.pseudo.is_none()) {
                naming.learn_from_subject(&selector.selector, rule);
                if !has_part_in_colors {
                    continue;
                }
                let Some(classes) = only_classes(&selector.selector) else { continue };
                if let [class] = classes.as_slice() {
                    naming.add_lone_class(class, block);
                }
                if sets_variables {
                    setters.push(VariableSetter { classes, rule });
                }
            }
        }
        naming.colored_tags.sort_unstable();
        naming.colored_tags.dedup();
        // Telling a modifier takes all the bases, so the setters come last.
        for setter in setters {
            naming.add_setter(setter);
        }
        naming
    }

    fn learn_from_subject(&mut self, selector: &'a Selector, rule: &StyleRule) {
        let mut from_right = compounds(selector);
        match from_right.next().unwrap_or_default() {
            [Component::Class(class), ..] if rule.sets == Longhands::ALL => {
                self.has_reset_class |= names_a_reset(class)
            }
            // `.btn:hover`
            [Component::Class(class), Component::NonTSPseudoClass(_)] if rule.sets.meets(Longhands::PAINT) => {
                self.interactive.insert(class.clone());
            }
            // `a`
            [Component::LocalName(tag)] if selector.len() == 1 => {
                let inline = INLINE_TAGS.into_iter().find(|inline| *inline == tag.lower_name.as_str());
                if let Some(inline) = inline
                    && rule.sets.meets(Longhands::TEXT_COLOR)
                {
                    self.colored_tags.push(inline);
                }
            }
            // `.footer a:hover`
            [Component::LocalName(tag), ..] => {
                if let Some([Component::Class(class)]) = from_right.next()
                    && from_right.next().is_none()
                {
                    self.tags_in_classes.insert(TagInClass { class, tag: &tag.lower_name });
                }
            }
            _ => {}
        }
    }

    fn add_lone_class(&mut self, class: &Name, block: &'a Block) {
        // A rule under a condition only adjusts a class, unless that is one such as `md:card`, which exists only there.
        if block.condition.is_some() && !class.contains(':') {
            return;
        }
        if is_numbered_step(class) {
            self.numbered_steps += 1;
        }
        if block.rule.sets == Longhands::of(&[Longhand::Color])
            && let Some(word) =
                words(class).next().filter(|word| matches!(*word, "text" | "color" | "fg" | "has" | "u"))
        {
            self.text_utilities.entry(word.into()).or_default().insert(class.clone());
        }
        if block.rule.sets.meets(Longhands::SURFACE) {
            self.has_button_class |= names_a_button(class);
            self.has_field_class |= names_a_field(class);
        }
        // A utility is combined with anything, and is no family's base.
        let is_utility = block.rule.has_important || is_surface_utility(class);
        if !is_utility {
            self.class_rules.entry(class.clone()).or_default().push(&block.rule);
        }
    }

    fn add_setter(&mut self, VariableSetter { classes, rule }: VariableSetter<'a>) {
        let base = match classes.as_slice() {
            [class] => self.modified_by(class),
            [base, _] => Some(base.clone()),
            _ => None,
        };
        if let (Some(base), Some(class)) = (base, classes.last()) {
            self.modifiers.entry(base).or_default().push(Modifier { class: class.clone(), rule });
        }
        for name in rule.variables.iter().filter_map(|declared| declared.name.as_ref()) {
            self.variable_owners.entry(name).or_insert_with(|| classes.clone());
        }
    }
}

/// What has been learnt.
impl<'a> Naming<'a> {
    /// Whether a rule sets a variable that some color is made from.
    pub(super) fn sets_color_variable(&self, rule: &StyleRule) -> bool {
        let mut names = rule.variables.iter().filter_map(|declared| declared.name.as_deref());
        names.any(|name| self.color_variables.contains(name))
    }

    /// The longest class that `class` starts with, up to a hyphen, an underscore or a capital, and belongs to.
    pub(super) fn base_of(&self, class: &Name) -> Option<Base> {
        for end in (1..class.len()).rev().filter(|&at| ends_word(class, at)) {
            let base = Name::from(&class[..end]);
            if self.class_rules.contains_key(&base)
                && let Some(relation) = self.relation(class, &base)
            {
                return Some(Base { class: base, relation });
            }
        }
        None
    }

    /// `None` if `class` does not belong to `base`, though its name starts with it.
    fn relation(&self, class: &Name, base: &Name) -> Option<Relation> {
        let rest = &class[base.len()..];
        // BEM says which it is.
        if rest.contains("__") {
            return Some(Relation::Part);
        }
        if rest.starts_with("--") {
            return Some(Relation::Modifier);
        }
        if !words(rest).next().is_some_and(is_part_word) || self.restyles(class, base) {
            return Some(Relation::Modifier);
        }
        // A control has no parts: `.menu-item-text` stands beside `.menu-item`, not in it.
        if self.interactive.contains(base) { None } else { Some(Relation::Part) }
    }

    /// Whether `class` resets what only `base` on the same element would have set, as Bootstrap's `.btn-link` does.
    fn restyles(&self, class: &Name, base: &Name) -> bool {
        let looks_like_link = |rule: &StyleRule| clears_background(rule) && names_a_link(class);
        self.rules_of(class).any(|rule| self.sets_variable_read_by(rule, base) || looks_like_link(rule))
    }

    fn rules_of(&self, class: &Name) -> impl Iterator<Item = &'a StyleRule> {
        self.class_rules.get(class).into_iter().flatten().copied()
    }

    fn sets_variable_read_by(&self, rule: &StyleRule, class: &Name) -> bool {
        if rule.writes.is_empty() {
            return false;
        }
        self.rules_of(class).any(|reader| {
            let mut read = reader.declarations.iter().flat_map(|declared| declared.references(&reader.source));
            read.any(|name| rule.variable(&name.into()).is_some())
        })
    }

    /// The class that `class` goes with on one element, as `.btn-primary` does with `.btn`.
    pub(super) fn modified_by(&self, class: &Name) -> Option<Name> {
        let base = self.base_of(class)?;
        match base.relation {
            Relation::Modifier => Some(base.class),
            Relation::Part => None,
        }
    }

    /// Whether a class is like `.avatar--navy`, and the stylesheet has its base.
    pub(super) fn is_bem_modifier(&self, class: &Name) -> bool {
        self.modified_by(class).is_some_and(|base| class[base.len()..].starts_with("--"))
    }

    /// Whether one of `classes` is a step of a large scale of colors, or one of many color utilities. A page uses only
    /// some of those.
    pub(super) fn is_palette_step(&self, classes: &[Name]) -> bool {
        let is_utility = |class: &Name| {
            let count = words(class).next().and_then(|word| self.text_utilities.get(word));
            count.is_some_and(|classes| classes.len() > LEAST_TEXT_UTILITIES && classes.contains(class))
        };
        classes
            .iter()
            .any(|class| (self.numbered_steps > LEAST_PALETTE_STEPS && is_numbered_step(class)) || is_utility(class))
    }

    pub(super) fn modifiers_of(&self, base: &Name) -> &[Modifier<'a>] {
        self.modifiers.get(base).map_or(&[], Vec::as_slice)
    }

    /// Whether some selector looks for a tag inside a class.
    pub(super) fn holds_tag(&self, class: &str, tag: &str) -> bool {
        self.tags_in_classes.contains(&TagInClass { class, tag })
    }

    /// Whether any class sets a variable that colors are made from.
    pub(super) fn has_variable_owners(&self) -> bool {
        !self.variable_owners.is_empty()
    }

    /// The classes of the first selector that sets a variable.
    pub(super) fn owner_of(&self, variable: &Name) -> Option<&ClassList> {
        self.variable_owners.get(variable)
    }
}

/// Whether a word of a name ends just before an offset.
fn ends_word(name: &str, at: usize) -> bool {
    let bytes = name.as_bytes();
    if bytes[at].is_ascii_uppercase() { starts_hump(name, at) } else { is_joint(bytes[at]) && !is_joint(bytes[at - 1]) }
}

/// The classes of a selector that consists of nothing else.
fn only_classes(selector: &Selector) -> Option<ClassList> {
    let mut classes = ClassList::new();
    for component in selector.iter_raw_match_order() {
        let Component::Class(name) = component else { return None };
        classes.push(name.clone());
    }
    Some(classes)
}

fn clears_background(rule: &StyleRule) -> bool {
    let mut backgrounds = rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::SURFACE));
    backgrounds.any(|declared| rule.source.slice(declared.written.value) == "transparent")
}

/// The variables that some color reads, directly or through other variables.
fn color_variables(cascade: &Cascade) -> FxHashSet<&str> {
    let mut pending = Vec::new();
    // For each variable, its declarations that read others, each with its rule.
    let mut derived = FxHashMap::<&str, SmallVec<[_; 2]>>::default();
    for rule in cascade.blocks.iter().map(|block| &*block.rule) {
        for declared in rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::PAINT)) {
            pending.extend(declared.references(&rule.source));
        }
        for declared in rule.variables.iter().filter(|declared| declared.written.has_variable) {
            derived.entry(declared.name.as_deref().unwrap_or_default()).or_default().push((rule, declared));
        }
    }
    let mut found = FxHashSet::default();
    while let Some(name) = pending.pop() {
        if !found.insert(name) {
            continue;
        }
        for (rule, declared) in derived.get(name).into_iter().flatten() {
            pending.extend(declared.references(&rule.source));
        }
    }
    found
}
