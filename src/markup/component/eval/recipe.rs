//! Recipes: the functions that `cva` and `tv` return, which pick classes by variants.
//! Sources: cva.style and tailwind-variants.org.
//!
//! ```js
//! const button = cva("btn", { variants: { tone: { loud: "red", quiet: "gray" } } });
//! button({ tone })  // "btn red" in one rendering, and "btn gray" in another
//! ```
//!
//! A recipe is the object of its settings. One of `tv`'s may have `slots`. Calling it then gives an object with a
//! recipe for each slot. Without slots, all classes belong to the slot `base`.

use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::condition::Options;
use super::evaluator::Evaluator;
use super::value::{CodeSite, Field, ObjectId, Piece, Symbol, Value, argument};
use crate::markup::component::ir::OnRepeat;

// Fields that are added to a recipe's settings, under keys that no script uses.
/// Whether its classes go through `twMerge`.
const MERGES: &str = "#merges";
/// In the recipe for one slot, the name of that slot.
const SLOT: &str = "#slot";
/// In the recipe for one slot, the props that the whole recipe was called with.
const OUTER_PROPS: &str = "#props";

/// In the result of `classNames.bind`, its CSS module.
const BOUND_MODULE: &str = "#module";

const BASE: &str = "base";
const CLASS_KEYS: [&str; 2] = ["class", "className"];
/// How many recipes of a line of `extend`s are followed.
const LONGEST_LINEAGE: usize = 8;

/// What a recipe does with the classes that it has picked.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum RecipeKind {
    /// As `cva` does.
    Joining,
    /// As `tv` does.
    Merging,
}

/// One call of a recipe.
struct RecipeCall {
    /// The settings of the recipes that it extends, and last its own.
    lineage: Vec<ObjectId>,
    /// The variants that the caller asks for.
    props: ObjectId,
    site: CodeSite,
}

impl<'a> Evaluator<'a> {
    /// `cva(base, settings)`, `cva(settings)` or `tv(settings)`.
    pub(super) fn new_recipe(&mut self, kind: RecipeKind, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let settings = self.new_object(site.location);
        if let [first, others @ ..] = arguments {
            match self.force(*first) {
                object @ Value::Object(_) => self.spread(settings, object, OnRepeat::Replace),
                base => {
                    self.set(settings, BASE, base);
                    for &other in others {
                        self.spread(settings, other, OnRepeat::Replace);
                    }
                }
            }
        }
        // `tv` takes its configuration as a second argument.
        let merge_option = self.member(argument(arguments, 1), "twMerge", site);
        let merges = kind == RecipeKind::Merging && !matches!(self.force(merge_option), Value::Bool(false));
        self.set(settings, MERGES, Value::Bool(merges));
        Value::Recipe(settings)
    }

    /// `classNames.bind(styles)`: a recipe that joins its arguments, and looks each class up in a CSS module.
    pub(super) fn new_class_binder(&mut self, module: Value<'a>, site: CodeSite) -> Value<'a> {
        let settings = self.new_object(site.location);
        self.set(settings, BOUND_MODULE, module);
        Value::Recipe(settings)
    }

    /// A class that the module lacks stays as it is, so each gets both names.
    fn bound_classes(&mut self, module: &'a Arc<Path>, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        let mut pieces = self.class_pieces(arguments, site);
        let local: Vec<_> = pieces.iter().map(|piece| Piece { css_module: Some(module), ..piece.clone() }).collect();
        pieces.extend(local);
        self.text(pieces)
    }

    pub(super) fn call_recipe(&mut self, recipe: ObjectId, arguments: &[Value<'a>], site: CodeSite) -> Value<'a> {
        if let Value::Stylesheet(module) = self.force_field(recipe, BOUND_MODULE) {
            return self.bound_classes(module, arguments, site);
        }
        let props = self.new_object(site.location);
        let outer_props = self.force_field(recipe, OUTER_PROPS);
        self.spread(props, outer_props, OnRepeat::Replace);
        if let Some(&given) = arguments.first() {
            self.spread(props, given, OnRepeat::Replace);
        }
        let call = RecipeCall { lineage: self.lineage(recipe), props, site };

        let slot = self.force_field(recipe, SLOT);
        let slot = match self.known_string(slot) {
            Some(slot) => slot,
            None if self.slot_names(&call).is_empty() => BASE.into(),
            None => return self.recipes_for_slots(recipe, &call),
        };
        let classes = self.classes_for_slot(&call, &slot);
        match self.force_field(recipe, MERGES) {
            Value::Bool(true) => self.merge_classes(&classes, site),
            _ => self.join_classes(&classes, site),
        }
    }

    fn lineage(&mut self, recipe: ObjectId) -> Vec<ObjectId> {
        let mut lineage = vec![recipe];
        while let Value::Recipe(parent) = self.force_field(lineage[0], "extend")
            && lineage.len() < LONGEST_LINEAGE
        {
            lineage.insert(0, parent);
        }
        lineage
    }

    fn slot_names(&mut self, call: &RecipeCall) -> Vec<SmolStr> {
        let mut names = Vec::new();
        for &settings in &call.lineage {
            let slots = self.force_field(settings, "slots");
            names.extend(self.fields(slots).into_iter().map(|slot| slot.key));
        }
        names
    }

    /// An object with a recipe for each slot.
    fn recipes_for_slots(&mut self, recipe: ObjectId, call: &RecipeCall) -> Value<'a> {
        let recipes = self.new_object(call.site.location);
        for name in self.slot_names(call).into_iter().chain([BASE.into()]) {
            let copy = self.copy_object(recipe);
            let slot = self.literal(&name, call.site.location);
            self.set(copy, SLOT, slot);
            self.set(copy, OUTER_PROPS, Value::Object(call.props));
            self.set(recipes, &name, Value::Recipe(copy));
        }
        Value::Object(recipes)
    }

    /// The classes of one slot: its fixed ones, then those of the variants, and last the caller's.
    fn classes_for_slot(&mut self, call: &RecipeCall, slot: &str) -> Vec<Value<'a>> {
        let mut classes = Vec::new();
        for &settings in &call.lineage {
            let base = self.force_field(settings, BASE);
            let slots = self.force_field(settings, "slots");
            if slot == BASE {
                classes.push(base);
            }
            classes.push(self.member(slots, slot, call.site));
        }

        // Each of these is the classes for `base`, or an object with the classes for each slot.
        let mut picked = self.picked_by_variants(call);
        for &settings in &call.lineage {
            picked.extend(self.picked_by_compounds(call, settings, "compoundVariants", slot));
            classes.extend(self.picked_by_compounds(call, settings, "compoundSlots", slot));
        }
        for option in picked {
            match self.force(option) {
                Value::Object(by_slot) => classes.push(self.force_field(by_slot, slot)),
                plain if slot == BASE => classes.push(plain),
                _ => {}
            }
        }

        classes.extend(CLASS_KEYS.map(|key| self.force_field(call.props, key)));
        classes
    }

    fn picked_by_variants(&mut self, call: &RecipeCall) -> Vec<Value<'a>> {
        let mut picked = Vec::new();
        for &settings in &call.lineage {
            let variants = self.force_field(settings, "variants");
            for variant in self.fields(variants) {
                if let Some(option) = self.option_of_variant(call, &variant.key) {
                    picked.push(self.member(variant.value, &option, call.site));
                }
            }
        }
        picked
    }

    /// The classes of the entries in a list of compounds whose conditions all hold.
    fn picked_by_compounds(&mut self, call: &RecipeCall, settings: ObjectId, list: &str, slot: &str) -> Vec<Value<'a>> {
        let mut picked = Vec::new();
        let compounds = self.force_field(settings, list);
        for compound in self.items(compounds).values {
            let fields = self.fields(compound);
            let mut conditions = fields.iter().filter(|field| !CLASS_KEYS.contains(&field.key.as_str()));
            if conditions.all(|condition| self.meets_condition(call, condition, slot)) {
                picked.extend(CLASS_KEYS.map(|key| self.member(compound, key, call.site)));
            }
        }
        picked
    }

    /// A condition names a variant or `slots`, and has one accepted value or a list of them.
    fn meets_condition(&mut self, call: &RecipeCall, condition: &Field<'a>, slot: &str) -> bool {
        let actual =
            if condition.key == "slots" { Some(slot.into()) } else { self.option_of_variant(call, &condition.key) };
        let accepted = match self.force(condition.value) {
            Value::List(list) => self.lists[list].items.clone(),
            only => vec![only],
        };
        accepted.into_iter().any(|value| {
            let value = self.force(value);
            self.known_string(value) == actual
        })
    }

    /// The option that a variant takes in this call. An unknown one takes each option in turn.
    fn option_of_variant(&mut self, call: &RecipeCall, name: &str) -> Option<SmolStr> {
        let mut options = Vec::new();
        let mut default = Value::Nothing;
        for &settings in &call.lineage {
            let variants = self.force_field(settings, "variants");
            let defaults = self.force_field(settings, "defaultVariants");
            let own_options = self.member(variants, name, call.site);
            let own_default = self.member(defaults, name, call.site);
            options.extend(self.fields(own_options));
            if !matches!(own_default, Value::Nothing) {
                default = own_default;
            }
        }
        let is_flag = options.iter().all(|option| option.key == "true" || option.key == "false");
        let given = self.object_member(call.props, name);
        let value = match self.narrow(given) {
            flag @ Value::Unknown(_) if is_flag => Value::Bool(self.is_truthy(flag)),
            Value::Unknown(symbol) => {
                let keys: Vec<Value<'a>> = options.iter().map(|option| self.key_as_text(option)).collect();
                // The trail gets the variant's name below, and not the symbol's.
                let chosen = self.choose(Symbol { name: "", ..symbol }, &keys, Options::Exhaustive);
                chosen.map_or(default, |index| keys[index])
            }
            Value::Nothing if self.is_null(given) => return None,
            Value::Nothing if is_flag && matches!(default, Value::Nothing) => Value::Bool(false),
            Value::Nothing => default,
            known => known,
        };
        let value = self.force(value);
        let option = self.known_string(value)?;
        if !is_flag && !matches!(given, Value::Nothing) {
            self.note_literal(name, &option);
        }
        Some(option)
    }
}
