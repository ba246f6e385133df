//! Lists of classes: how they are joined, how `cva` and `tv` pick them, and how they split into names.

use smol_str::SmolStr;

use super::Evaluator;
use super::value::{Piece, Site, Spot, Symbol, Value};
use crate::markup::component::ir::At;
use crate::markup::rendering::Class;

/// Fields that are added to a recipe's settings: that it is `tv`'s, and for one of its slots, the slot and the props.
const MERGES: &str = "#merges";
const SLOT: &str = "#slot";
const CHOSEN: &str = "#chosen";

impl<'a> Evaluator<'a> {
    /// Appends the classes in a string, a list or a table of conditions, as `clsx` does.
    pub(super) fn class_pieces(&mut self, value: Value<'a>, site: Site, out: &mut Vec<Piece<'a>>) {
        let value = self.narrow(value);
        self.deeper(|this| match value {
            Value::Nothing | Value::Bool(_) | Value::Number(_) => {}
            Value::Unknown(symbol) if this.is_taken_as_false(symbol) => {}
            Value::List(list) => {
                for item in this.lists[list].items.clone() {
                    this.class_pieces(item, site, out);
                }
            }
            Value::Object(object) => {
                for field in this.fields(value) {
                    if this.is_truthy(field.value) {
                        let name = this.key_text(&field);
                        this.class_pieces(name, site, out);
                    }
                }
                if let Some(rest) = this.objects[object].rest {
                    this.class_pieces(Value::Unknown(rest), site, out);
                }
            }
            Value::Function(..) => {
                let state = this.state(site);
                let classes = this.apply(value, &[state], site);
                this.class_pieces(classes, site, out);
            }
            Value::Css(_) => {
                let name = this.generated_class(&[value], Value::Nothing, site);
                this.class_pieces(name, site, out);
            }
            _ => {
                out.push(Piece::new(" ", site.spot));
                this.pieces(value, site, out);
                out.push(Piece::new(" ", site.spot));
            }
        });
    }

    pub(super) fn join_classes(&mut self, values: &[Value<'a>], merges: bool, site: Site) -> Value<'a> {
        let mut pieces = Vec::new();
        for &value in values {
            self.class_pieces(value, site, &mut pieces);
        }
        pieces.iter_mut().for_each(|piece| piece.is_merged |= merges);
        self.text(pieces)
    }

    pub(super) fn split_classes(&self, pieces: &[Piece<'a>]) -> Vec<Class> {
        let mut classes: Vec<Class> = Vec::new();
        let mut goes_on = false;
        for piece in pieces.iter().filter(|piece| !piece.text.is_empty()) {
            let is_verbatim = piece.spot.at.of(self.source(piece.spot.file).text()) == piece.text.as_str();
            for word in piece.text.split_ascii_whitespace() {
                let inside = At::within(&piece.text, word);
                let start = piece.spot.at.start;
                let at = if is_verbatim {
                    At { start: start + inside.start, end: start + inside.end }
                } else {
                    piece.spot.at
                };
                let place = self.place(Spot { at, ..piece.spot });
                match classes.last_mut().filter(|_| goes_on && inside.start == 0) {
                    Some(class) => {
                        class.name = format!("{}{word}", class.name).into();
                        // Parts from far apart would span all that lies between them.
                        if place.span.start <= class.place.span.end + 8 {
                            class.place.span = class.place.span.to(place.span);
                        }
                    }
                    None => {
                        let module = piece.module.cloned();
                        classes.push(Class { name: word.into(), place, module, is_merged: piece.is_merged });
                    }
                }
            }
            goes_on = !piece.text.ends_with(|letter: char| letter.is_ascii_whitespace());
        }
        classes
    }

    /// `cva(base, settings)`, `cva(settings)` or `tv(settings)`.
    pub(super) fn recipe(&mut self, merges: bool, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        let settings = self.new_object(site.spot);
        match arguments.split_first().map(|(&first, others)| (self.force(first), others)) {
            Some((first @ Value::Object(_), _)) => self.spread(settings, first, false),
            Some((base, others)) => {
                self.set(settings, "base", base);
                others.iter().for_each(|&other| self.spread(settings, other, false));
            }
            None => {}
        }
        self.set(settings, MERGES, Value::Bool(merges));
        Value::Recipe(settings)
    }

    /// A recipe's settings, after those of the recipes that it extends.
    fn lineage(&mut self, recipe: usize) -> Vec<usize> {
        const LONGEST: usize = 8;
        let mut lineage = vec![recipe];
        while let Value::Recipe(parent) = self.own(lineage[0], "extend")
            && lineage.len() < LONGEST
        {
            lineage.insert(0, parent);
        }
        lineage
    }

    pub(super) fn follow_recipe(&mut self, recipe: usize, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        let (chosen, earlier) = (self.new_object(site.spot), self.own(recipe, CHOSEN));
        self.spread(chosen, earlier, false);
        arguments.iter().take(1).for_each(|&given| self.spread(chosen, given, false));
        let (lineage, slot) = (self.lineage(recipe), self.own(recipe, SLOT));
        let Some(slot) = self.key_of(slot).or_else(|| self.slots_of(&lineage).is_empty().then(|| "base".into())) else {
            return self.slot_recipes(recipe, &lineage, chosen, site);
        };
        let mut classes = Vec::new();
        for &settings in &lineage {
            let (base, slots) = (self.own(settings, "base"), self.own(settings, "slots"));
            classes.extend((slot == "base").then_some(base));
            classes.push(self.member(slots, &slot, site));
        }
        let mut picked = Vec::new();
        for &settings in &lineage {
            let variants = self.own(settings, "variants");
            for variant in self.fields(variants) {
                if let Some(option) = self.variant(&lineage, chosen, &variant.key, site) {
                    picked.push(self.member(variant.value, &option, site));
                }
            }
        }
        for &settings in &lineage {
            for list in ["compoundVariants", "compoundSlots"] {
                let compounds = self.own(settings, list);
                for compound in self.items(compounds).0 {
                    let applies = self.compound_applies(compound, &lineage, chosen, &slot, site);
                    for key in ["class", "className"].into_iter().filter(|_| applies) {
                        let added = self.member(compound, key, site);
                        if list == "compoundSlots" { classes.push(added) } else { picked.push(added) }
                    }
                }
            }
        }
        for option in picked {
            match self.force(option) {
                Value::Object(by_slot) => classes.push(self.own(by_slot, &slot)),
                plain => classes.extend((slot == "base").then_some(plain)),
            }
        }
        classes.extend([self.own(chosen, "class"), self.own(chosen, "className")]);
        let merges = matches!(self.own(recipe, MERGES), Value::Bool(true));
        self.join_classes(&classes, merges, site)
    }

    fn slots_of(&mut self, lineage: &[usize]) -> Vec<SmolStr> {
        let mut names = Vec::new();
        for &settings in lineage {
            let slots = self.own(settings, "slots");
            names.extend(self.fields(slots).into_iter().map(|slot| slot.key));
        }
        names
    }

    /// An object with a recipe for each slot.
    fn slot_recipes(&mut self, recipe: usize, lineage: &[usize], chosen: usize, site: Site) -> Value<'a> {
        let slots = self.new_object(site.spot);
        for name in self.slots_of(lineage).into_iter().chain(["base".into()]) {
            let (copy, slot) = (self.without(recipe, |_| false), self.literal(&name, site.spot));
            self.set(copy, SLOT, slot);
            self.set(copy, CHOSEN, Value::Object(chosen));
            self.set(slots, &name, Value::Recipe(copy));
        }
        Value::Object(slots)
    }

    /// The option that a variant takes.
    fn variant(&mut self, lineage: &[usize], chosen: usize, name: &str, site: Site) -> Option<SmolStr> {
        let (mut options, mut default) = (Vec::new(), Value::Nothing);
        for &settings in lineage {
            let (variants, defaults) = (self.own(settings, "variants"), self.own(settings, "defaultVariants"));
            let (table, own_default) = (self.member(variants, name, site), self.member(defaults, name, site));
            options.extend(self.fields(table));
            if !matches!(own_default, Value::Nothing) {
                default = own_default;
            }
        }
        let is_flag = options.iter().all(|option| option.key == "true" || option.key == "false");
        let given = self.object_member(chosen, name);
        let value = match self.narrow(given) {
            flag @ Value::Unknown(_) if is_flag => Value::Bool(self.is_truthy(flag)),
            Value::Unknown(symbol) => {
                let keys: Vec<Value<'a>> = options.iter().map(|option| self.key_text(option)).collect();
                let index = self.choose(Symbol { name: "", ..symbol }, &keys, false);
                index.map_or(default, |index| keys[index])
            }
            Value::Nothing if is_flag && matches!(default, Value::Nothing) => Value::Bool(false),
            Value::Nothing => default,
            given => given,
        };
        let value = self.force(value);
        let option = self.key_of(value)?;
        if !is_flag && !matches!(given, Value::Nothing) {
            self.note_literal(name, &option);
        }
        Some(option)
    }

    fn compound_applies(
        &mut self,
        compound: Value<'a>,
        lineage: &[usize],
        chosen: usize,
        slot: &str,
        site: Site,
    ) -> bool {
        self.fields(compound).into_iter().filter(|field| field.key != "class" && field.key != "className").all(
            |field| {
                let actual = if field.key == "slots" {
                    Some(slot.into())
                } else {
                    self.variant(lineage, chosen, &field.key, site)
                };
                let wanted = self.force(field.value);
                let accepted = if matches!(wanted, Value::List(_)) { self.items(wanted).0 } else { vec![wanted] };
                accepted.into_iter().any(|one| {
                    let one = self.force(one);
                    self.key_of(one) == actual
                })
            },
        )
    }
}
