//! The methods of arrays and strings, and of a few objects that frameworks make, as far as they decide markup.

use super::condition::MOST_ALTERNATIVES;
use super::evaluator::Evaluator;
use super::identity::Identity;
use super::iteration::Items;
use super::value::{CodeSite, ListId, Piece, Symbol, TextId, Value, argument};
use crate::markup::known::functions::{FrameworkMethod, framework_method};

/// Whether a method of arrays gives some or all of the same items. Their order does not matter for contrast.
fn keeps_items(method: &str) -> bool {
    matches!(method, "filter" | "flat" | "reverse" | "slice" | "sort" | "toReversed" | "toSorted")
}

impl<'a> Evaluator<'a> {
    /// The result of `owner.name(...arguments)`. `None` if that is no method which is followed.
    pub(super) fn built_in_method(
        &mut self,
        owner: Value<'a>,
        name: &str,
        arguments: &[Value<'a>],
        site: CodeSite,
    ) -> Option<Value<'a>> {
        let first = argument(arguments, 0);
        match (owner, name) {
            (Value::List(_) | Value::Unknown(_), "map" | "flatMap") => Some(self.map(owner, first, site)),
            (Value::List(_) | Value::Unknown(_), "forEach") => {
                for iteration in self.iterations(owner).values {
                    self.apply(first, &[iteration.item, iteration.key], site);
                }
                Some(Value::Nothing)
            }
            (Value::List(list), _) => self.list_method(list, name, arguments, site),
            (Value::Text(text), _) => self.text_method(text, name, arguments, site),
            // It is another list, with items of the same type.
            (Value::Unknown(symbol), _) if keeps_items(name) => {
                Some(Value::Unknown(Symbol { id: Identity::of((symbol.id, site.location)), ..symbol }))
            }
            // `import("./Page").then(…)`.
            (Value::Namespace(_), "then") => Some(self.apply(first, &[owner], site)),
            // How TanStack Router nests its routes.
            (Value::Object(route), "addChildren") => {
                let parent = self.copy_object(route);
                self.set(parent, "children", first);
                Some(Value::Object(parent))
            }
            (Value::Slots(_) | Value::Styled(_), _) => self.framework_method(owner, name, first, site),
            _ => None,
        }
    }

    fn framework_method(
        &mut self,
        owner: Value<'a>,
        name: &str,
        argument: Value<'a>,
        site: CodeSite,
    ) -> Option<Value<'a>> {
        match (owner, framework_method(name)?) {
            (Value::Slots(_), FrameworkMethod::ReadSlot) => {
                let slot = self.force(argument);
                let slot = self.known_string(slot)?;
                Some(self.member(owner, &slot, site))
            }
            (Value::Styled(styled), FrameworkMethod::AddAttributes) => Some(self.with_attributes(styled, argument)),
            (Value::Styled(_), FrameworkMethod::ConfigureStyled) => Some(owner),
            _ => None,
        }
    }

    fn list_method(&mut self, list: ListId, name: &str, arguments: &[Value<'a>], site: CodeSite) -> Option<Value<'a>> {
        let first = argument(arguments, 0);
        let Items { values: mut items, is_open } = self.items(Value::List(list));
        self.spend(items.len());
        match name {
            "push" | "unshift" => {
                // They are evaluated now, as the variables in them may change before the list is read.
                let added: Vec<Value<'a>> = arguments.iter().map(|&added| self.force_keeping_ref(added)).collect();
                let index = if name == "push" { self.lists[list].items.len() } else { 0 };
                self.garbage.note_changed_list(list);
                self.lists[list].items.splice(index..index, added);
                return Some(Value::Nothing);
            }
            "join" => return Some(self.join(&items, first, site)),
            "includes" if !is_open && !items.is_empty() => {
                return Some(Value::Bool(items.into_iter().any(|item| self.are_equal(first, item))));
            }
            "find" if !is_open && items.len() <= MOST_ALTERNATIVES => {
                return items.into_iter().find(|&item| self.satisfies(item, first, site));
            }
            // The rest make a new list of `items`.
            "filter" => items.retain(|&item| self.satisfies(item, first, site)),
            "concat" => {
                for &more in arguments {
                    match self.force(more) {
                        Value::List(more) => items.extend_from_slice(&self.lists[more].items),
                        item => items.push(item),
                    }
                }
            }
            _ if keeps_items(name) => {}
            _ => return None,
        }
        let result = self.new_list(items, site.location);
        self.lists[result].is_open = is_open || name == "slice";
        Some(Value::List(result))
    }

    fn join(&mut self, items: &[Value<'a>], separator: Value<'a>, site: CodeSite) -> Value<'a> {
        let mut pieces = Vec::new();
        for (index, &item) in items.iter().enumerate() {
            if index > 0 {
                self.append_as_string(separator, site, &mut pieces);
            }
            self.append_as_string(item, site, &mut pieces);
        }
        self.text(pieces)
    }

    /// Whether the callback of `find` or `filter` accepts an item.
    fn satisfies(&mut self, item: Value<'a>, predicate: Value<'a>, site: CodeSite) -> bool {
        let index = self.unknown_at(site);
        let verdict = self.apply(predicate, &[item, index], site);
        self.is_truthy(verdict)
    }

    fn text_method(&mut self, text: TextId, name: &str, arguments: &[Value<'a>], site: CodeSite) -> Option<Value<'a>> {
        let owner = Value::Text(text);
        let arguments: Vec<Value<'a>> = arguments.iter().map(|&argument| self.force(argument)).collect();
        let whole = self.known_string(owner);
        let first = self.known_string(argument(&arguments, 0));
        let second = self.known_string(argument(&arguments, 1));
        match name {
            "trim" | "trimStart" | "trimEnd" | "toString" => Some(owner),
            // `.replace(/\s+/g, " ")` tidies the white space in a long list of classes.
            "replace" | "replaceAll" if first.is_none() && second.as_deref() == Some(" ") => Some(owner),
            // The whole string stands for its words, so that joining them again gives the same classes.
            "split" if first.as_deref() == Some(" ") => {
                let list = self.new_list(vec![owner], site.location);
                self.lists[list].is_open = true;
                Some(Value::List(list))
            }
            "includes" => Some(Value::Bool(whole?.contains(first?.as_str()))),
            "startsWith" => Some(Value::Bool(whole?.starts_with(first?.as_str()))),
            "endsWith" => Some(Value::Bool(whole?.ends_with(first?.as_str()))),
            "toLowerCase" => Some(self.convert_text(text, str::to_lowercase)),
            "toUpperCase" => Some(self.convert_text(text, str::to_uppercase)),
            "concat" => {
                let mut pieces = self.texts[text].clone();
                for more in arguments {
                    self.append_as_string(more, site, &mut pieces);
                }
                Some(self.text(pieces))
            }
            _ => None,
        }
    }

    fn convert_text(&mut self, text: TextId, convert: fn(&str) -> String) -> Value<'a> {
        let pieces = self.texts[text].iter().map(|piece| Piece { text: convert(&piece.text).into(), ..*piece });
        self.text(pieces.collect())
    }
}
