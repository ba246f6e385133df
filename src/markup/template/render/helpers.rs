//! Computes the operators, filters and functions whose results matter to colors.

use super::renderer::{Renderer, STEP_COST};
use super::value::{Item, Part, PartKind, TemplateValue, find_named, key_with_items};
use crate::markup::known::helpers::{Helper, wordpress};
use crate::markup::template::expression::CONTENT;
use crate::markup::template::key::ValueKey;

impl Renderer<'_> {
    /// `None` if nothing is known of the result, as when the arguments are not those that the helper takes. `name` is
    /// only used to tell unknown results apart.
    pub(super) fn apply_helper(&mut self, helper: Helper, name: &str, items: &[Item]) -> Option<TemplateValue> {
        let values: Vec<&TemplateValue> = items.iter().map(|item| &item.value).collect();
        Some(match (helper, values.as_slice()) {
            (Helper::Not, [value]) => TemplateValue::Bool(!self.is_true(value)),
            (Helper::IsTruthy, [value]) => TemplateValue::Bool(self.is_true(value)),
            (Helper::IsSet | Helper::IsDeclared, [TemplateValue::Unknown(key)]) => {
                TemplateValue::Bool(self.is_set(*key))
            }
            (Helper::IsSet, [value]) => TemplateValue::Bool(!matches!(value, TemplateValue::Null)),
            (Helper::Equal, [left, right]) => TemplateValue::Bool(self.are_equal(left, right)),
            (Helper::Greater, [left, right]) => TemplateValue::Bool(self.is_greater(left, right)),
            (Helper::In, [value, TemplateValue::List(list), ..]) => {
                TemplateValue::Bool(self.is_in(value, &list.items)?)
            }
            (Helper::HasSection, [section]) => TemplateValue::Bool(self.section(section).is_some()),

            (Helper::Concat, all) => self.join(all, &[]),
            (Helper::Add, [left, right]) if is_string(left) || is_string(right) => self.join(&values, &[]),
            (Helper::Prepend, [text, before]) => self.join(&[before, text], &[]),
            (Helper::Join, [TemplateValue::List(list), separator])
            | (Helper::Implode, [separator, TemplateValue::List(list)]) => {
                let entries: Vec<_> = list.items.iter().map(|item| &item.value).collect();
                let separator = self.parts_of(separator);
                self.join(&entries, &separator)
            }
            (Helper::ClassNames, _) => {
                // Ruby's keyword arguments are a map without its braces.
                let (named, others): (Vec<_>, Vec<_>) = items.iter().cloned().partition(|item| item.name.is_some());
                let map = TemplateValue::list(named);
                self.class_names(&others.iter().map(|item| &item.value).chain([&map]).collect::<Vec<_>>())
            }
            (Helper::Ternary, [condition, yes, no]) => {
                let taken = if self.is_true(condition) { *yes } else { *no };
                taken.clone()
            }
            (Helper::YesNo, [condition, words]) => self.yes_or_no(condition, &words.literal()?)?,
            (Helper::Format, all) => self.format(all).or_else(|| self.format_braces(items))?,
            (Helper::Printf, all) => self.format(all).unwrap_or_else(|| self.unknown_text(name, items)),
            (Helper::Index, [subject, key]) => self.field_of(subject, &key.literal()?),
            (Helper::Append, [entries @ .., TemplateValue::List(list)]) => {
                let added = entries.iter().flat_map(|entry| entry.entries()).map(Item::positional);
                let all: Vec<_> = list.items.iter().cloned().chain(added).collect();
                self.spend(all.len() * STEP_COST);
                TemplateValue::list(all)
            }
            (Helper::Presence, [value]) => {
                if self.is_true(value) {
                    (*value).clone()
                } else {
                    TemplateValue::Null
                }
            }
            (Helper::Cycle, all) => self.cycle(all)?,

            (Helper::Unescaped, [TemplateValue::Unknown(_), ..]) | (Helper::UnknownMarkup, _) => self.unknown_markup(),
            (Helper::Unchanged | Helper::Unescaped | Helper::Spread, [value, ..]) => (*value).clone(),
            (Helper::UnknownText, _) => self.unknown_text(name, items),

            (Helper::Address, [path @ TemplateValue::Text(_), ..]) => self.address(path),
            (Helper::AddressOfNamedFile, _) => {
                self.address(find_named(items, "filename").or_else(|| find_named(items, "path"))?)
            }
            (Helper::ThemeStylesheet, _) => self.theme_stylesheet(),
            (Helper::BlogInfo, [what, ..]) if what.literal().as_deref() == Some(wordpress::STYLESHEET_INFO) => {
                self.theme_stylesheet()
            }
            (Helper::BlogInfo, _) => self.unknown_text(name, items),
            (Helper::AssetPipe, [.., file]) => (*file).clone(),
            (Helper::MatchingAssets, [pattern]) => TemplateValue::list(vec![Item::positional(self.address(pattern))]),
            (Helper::AssetFromText, [_, text]) if text.literal()?.trim().is_empty() => TemplateValue::list(Vec::new()),
            (Helper::JoinedAssets, [_, TemplateValue::List(files)]) => self.joined_addresses(&files.items),
            (Helper::StylesheetLinks | Helper::ViteLinks, _) => self.stylesheet_links(helper, items),

            (Helper::LinkTo | Helper::ButtonTo | Helper::ContentTag | Helper::Element(_) | Helper::Input(_), _) => {
                self.element_of(helper, items, None).unwrap_or_else(|| self.unknown_markup())
            }
            (Helper::MergeAttributes, [attributes, further]) => merge_attributes(attributes, further),
            (Helper::AddClasses, [attributes, classes]) => merge_attributes(attributes, &self.class_names(&[classes])),

            (Helper::Block, [block]) => self.block(&block.literal()?, 0)?,
            (Helper::InheritedBlock, []) => self.inherited_block(),
            (Helper::InheritedSection, _) => TemplateValue::one_part(self.part(PartKind::InheritedSection)),
            (Helper::Caller | Helper::Yield, []) => {
                self.variables.get(CONTENT).cloned().unwrap_or_else(|| self.unknown_markup())
            }
            (Helper::Yield | Helper::Section, [section, fallback @ ..]) => {
                self.section(section).or(fallback.first().copied()).cloned().unwrap_or(TemplateValue::Null)
            }
            (Helper::Prop | Helper::InheritedProp, [variable, default @ ..]) => {
                self.prop(helper, &variable.literal()?, default.first().copied())
            }
            (Helper::PlacedTemplates, [tag]) => {
                self.include_placed(&tag.literal()?).unwrap_or_else(|| self.unknown_markup())
            }
            _ => return None,
        })
    }

    /// An unknown value that is true is set. One that is false may be either.
    fn is_set(&mut self, value: ValueKey) -> bool {
        self.is_true(&TemplateValue::Unknown(value))
            || self.is_true(&TemplateValue::Unknown(ValueKey::of(("defined", value))))
    }

    /// `None` for a map, in which some languages search the keys and others the values.
    fn is_in(&mut self, value: &TemplateValue, list: &[Item]) -> Option<bool> {
        if list.iter().any(|item| item.name.is_some()) {
            return None;
        }
        Some(list.iter().any(|item| self.are_equal(value, &item.value)))
    }

    pub(super) fn join(&mut self, values: &[&TemplateValue], separator: &[Part]) -> TemplateValue {
        let mut parts = Vec::new();
        for (index, value) in values.iter().enumerate() {
            if index > 0 && self.spend(separator.len()) {
                parts.extend_from_slice(separator);
            }
            parts.extend(self.parts_of(value));
        }
        TemplateValue::text(parts)
    }

    /// `words` has commas between the word for true and that for false.
    fn yes_or_no(&mut self, condition: &TemplateValue, words: &str) -> Option<TemplateValue> {
        let index = if self.is_true(condition) { 0 } else { 1 };
        Some(TemplateValue::one_part(self.written(words.split(',').nth(index)?)))
    }

    /// Understands a format that is written out and has only `%s`, `%v` and `%d`.
    fn format(&mut self, format_and_values: &[&TemplateValue]) -> Option<TemplateValue> {
        let (format, values) = format_and_values.split_first()?;
        let format = format.literal()?;
        let (start, placeholders) = format.split_once('%')?;
        let mut parts = vec![self.written(start)];
        for (index, placeholder) in placeholders.split('%').enumerate() {
            let text_after = placeholder.strip_prefix(['s', 'v', 'd'])?;
            parts.extend(self.parts_of(values.get(index)?));
            parts.push(self.written(text_after));
        }
        Some(TemplateValue::text(parts))
    }

    /// Python's `"{}/{name}".format(…)`.
    fn format_braces(&mut self, items: &[Item]) -> Option<TemplateValue> {
        let (format, values) = items.split_first()?;
        let format = format.value.literal()?;
        let (start, placeholders) = format.split_once('{')?;
        let mut parts = vec![self.written(start)];
        for (index, placeholder) in placeholders.split('{').enumerate() {
            let (name, text_after) = placeholder.split_once('}')?;
            let position = if name.is_empty() { Some(index) } else { name.parse().ok() };
            let value = match position {
                Some(position) => &values.get(position)?.value,
                None => find_named(values, name)?,
            };
            parts.extend(self.parts_of(value));
            parts.push(self.written(text_after));
        }
        Some(TemplateValue::text(parts))
    }

    fn cycle(&self, values: &[&TemplateValue]) -> Option<TemplateValue> {
        let options: Vec<&TemplateValue> = match values {
            // Twig's `cycle(["a", "b"], index)`.
            [TemplateValue::List(list), ..] => list.items.iter().map(|item| &item.value).collect(),
            // Jinja's `loop.cycle("a", "b")`, whose first argument is the loop.
            [TemplateValue::Unknown(_), rest @ ..] if rest.len() > 1 => rest.to_vec(),
            _ => values.to_vec(),
        };
        let turn = self.loop_turns.last().copied().unwrap_or(0);
        Some(options[turn.checked_rem(options.len())?].clone())
    }

    fn unknown_text(&self, name: &str, items: &[Item]) -> TemplateValue {
        TemplateValue::one_part(self.part(PartKind::Hole(key_with_items(ValueKey::of(("#text", name)), items))))
    }

    fn theme_stylesheet(&mut self) -> TemplateValue {
        let path = TemplateValue::one_part(self.written(wordpress::THEME_STYLESHEET));
        self.address(&path)
    }
}

/// Whether a value is text and no number, so that `+` joins it to another.
fn is_string(value: &TemplateValue) -> bool {
    matches!(value, TemplateValue::Text(_)) && value.literal().is_none_or(|text| text.parse::<f64>().is_err())
}

/// The attributes of both values. One that is no map stands for classes.
fn merge_attributes(first: &TemplateValue, second: &TemplateValue) -> TemplateValue {
    let mut attributes = Vec::new();
    for value in [first, second] {
        match value {
            TemplateValue::List(map) => attributes.extend_from_slice(&map.items),
            classes => attributes.push(Item::named("class", classes.clone())),
        }
    }
    // The caller's declarations come last, so that they win over the defaults.
    let (styles, mut merged): (Vec<_>, Vec<_>) =
        attributes.into_iter().partition(|item| item.name.as_deref() == Some("style"));
    merged.extend(styles.into_iter().rev());
    TemplateValue::list(merged)
}
