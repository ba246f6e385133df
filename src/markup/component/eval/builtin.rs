//! The methods of arrays and strings, and the functions of packages, as far as they decide markup.

use super::Evaluator;
use super::package::is_font;
use super::scope::Work;
use super::value::{Piece, Site, Symbol, Value, mix};
use crate::markup::component::names::{is_among, last_part};

const CLASS_JOINERS: &str = "clsx classnames classNames cx twJoin classcat normalizeClass";
const REORDERINGS: &str = "slice sort toSorted reverse toReversed filter flat";

impl<'a> Evaluator<'a> {
    /// The result of a built-in method, if it is one.
    pub(super) fn method(
        &mut self,
        owner: Value<'a>,
        name: &str,
        arguments: &[Value<'a>],
        site: Site,
    ) -> Option<Value<'a>> {
        let first = arguments.first().copied().unwrap_or(Value::Nothing);
        match (owner, name) {
            (Value::List(_) | Value::Unknown(_), "map" | "flatMap") => Some(self.map(owner, first, site)),
            (Value::List(_) | Value::Unknown(_), "forEach") => {
                for round in self.rounds(owner).0 {
                    self.apply(first, &round, site);
                }
                Some(Value::Nothing)
            }
            (Value::List(list), _) => self.list_method(list, name, arguments, site),
            (Value::Text(text), _) => self.text_method(text, name, arguments, site),
            (Value::Unknown(symbol), _) if is_among(name, REORDERINGS) => {
                Some(Value::Unknown(Symbol { id: mix((symbol.id, site.spot)), ..symbol }))
            }
            (Value::Namespace(_), "then") => Some(self.apply(first, &[owner], site)),
            (Value::Slots(_), "has" | "render") => {
                let slot = self.force(first);
                let slot = self.key_of(slot)?;
                Some(self.member(owner, &slot, site))
            }
            (Value::Styled(styled), "attrs") => {
                let mut extended = self.styled[styled].clone();
                extended.attributes.push(first);
                Some(self.add_styled(extended))
            }
            (Value::Styled(_), "withConfig") => Some(owner),
            _ => None,
        }
    }

    fn list_method(&mut self, list: usize, name: &str, arguments: &[Value<'a>], site: Site) -> Option<Value<'a>> {
        let first = arguments.first().copied().unwrap_or(Value::Nothing);
        let (mut items, is_open) = self.items(Value::List(list));
        self.spend(items.len());
        match name {
            "push" | "unshift" => {
                // The values may change before the list is read.
                let added: Vec<Value<'a>> = arguments.iter().map(|&argument| self.peek(argument)).collect();
                let at = if name == "push" { self.lists[list].items.len() } else { 0 };
                self.lists[list].items.splice(at..at, added);
                return Some(Value::Nothing);
            }
            "join" => {
                let mut pieces = Vec::new();
                for (index, item) in items.into_iter().enumerate() {
                    if index > 0 {
                        self.pieces(first, site, &mut pieces);
                    }
                    self.pieces(item, site, &mut pieces);
                }
                return Some(self.text(pieces));
            }
            "includes" if !is_open && !items.is_empty() => {
                return Some(Value::Bool(items.into_iter().any(|item| self.are_equal(first, item))));
            }
            "find" if !is_open => return items.into_iter().find(|&item| self.passes(first, item, site)),
            "filter" => items.retain(|&item| self.passes(first, item, site)),
            "concat" => {
                for &argument in arguments {
                    let more = self.force(argument);
                    items.extend(if matches!(more, Value::List(_)) { self.items(more).0 } else { vec![more] });
                }
            }
            _ if is_among(name, REORDERINGS) => {}
            _ => return None,
        }
        let result = self.new_list(items, site.spot);
        self.lists[result].is_open = is_open || name == "slice";
        Some(Value::List(result))
    }

    fn passes(&mut self, test: Value<'a>, item: Value<'a>, site: Site) -> bool {
        let index = self.state(site);
        let verdict = self.apply(test, &[item, index], site);
        self.is_truthy(verdict)
    }

    fn text_method(&mut self, text: usize, name: &str, arguments: &[Value<'a>], site: Site) -> Option<Value<'a>> {
        let owner = Value::Text(text);
        let given: Vec<Value<'a>> = arguments.iter().map(|&argument| self.force(argument)).collect();
        let argument = |index: usize| given.get(index).and_then(|&value| self.key_of(value));
        let (whole, first, second) = (self.key_of(owner), argument(0), argument(1));
        let mut pieces = self.texts[text].clone();
        let change = |pieces: &mut [Piece<'a>], change: fn(&str) -> String| {
            pieces.iter_mut().for_each(|piece| piece.text = change(&piece.text).into());
        };
        match name {
            "trim" | "trimStart" | "trimEnd" | "toString" => return Some(owner),
            // This is how white space in a long list of classes is tidied.
            "replace" | "replaceAll" if first.is_none() && second.as_deref() == Some(" ") => return Some(owner),
            "split" if first.as_deref() == Some(" ") => {
                let list = self.new_list(vec![owner], site.spot);
                self.lists[list].is_open = true;
                return Some(Value::List(list));
            }
            "includes" => return Some(Value::Bool(whole?.contains(first?.as_str()))),
            "startsWith" => return Some(Value::Bool(whole?.starts_with(first?.as_str()))),
            "endsWith" => return Some(Value::Bool(whole?.ends_with(first?.as_str()))),
            "toLowerCase" => change(&mut pieces, str::to_lowercase),
            "toUpperCase" => change(&mut pieces, str::to_uppercase),
            "concat" => given.iter().for_each(|&more| self.pieces(more, site, &mut pieces)),
            _ => return None,
        }
        Some(self.text(pieces))
    }

    pub(super) fn call_package(&mut self, package: usize, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        let (specifier, path) = (self.packages[package].specifier, self.packages[package].path.clone());
        let argument = |index: usize| arguments.get(index).copied().unwrap_or(Value::Nothing);
        let name = last_part(&path);
        match name {
            _ if is_among(name, CLASS_JOINERS) || is_among(specifier, "clsx clsx/lite classnames classcat") => {
                self.join_classes(arguments, false, site)
            }
            _ if is_font(specifier) => Value::Nothing,
            "twMerge" | "cn" => self.join_classes(arguments, true, site),
            "extendTailwindMerge" | "createTailwindMerge" => self.package(specifier, "twMerge"),
            "cva" | "tv" => self.recipe(name == "tv", arguments, site),
            "createTV" => self.package(specifier, "tv"),
            "css" => Value::Css(self.new_list(arguments.to_vec(), site.spot)),
            "styled" => self.start_styled(argument(0)),
            "createGlobalStyle" => self.global_styled(arguments, site),
            "useTheme" if self.progress.theme.is_some() => self.progress.theme.unwrap_or(Value::Nothing),
            "useCssModule" => {
                let app = self.app;
                Value::Sheet(&app.files[site.spot.file].path)
            }
            "createContext" => self.package("", &format!("{}.Provider", mix(site.spot))),
            "Boolean" => Value::Bool(self.is_truthy(argument(0))),
            "String" | "toArray" | "only" | "resolveDynamicComponent" => argument(0),
            "isValidElement" if matches!(self.force(argument(0)), Value::List(_) | Value::Node(_)) => Value::Bool(true),
            "createElement" | "h" => self.create_element(arguments, site),
            "cloneElement" => match (self.only_node(argument(0)), self.force(argument(1))) {
                (Some(node), Value::Object(props)) => self.with_props(node, props, &[], false),
                _ => argument(0),
            },
            "map" if path.contains("Children") => self.map(argument(0), argument(1), site),
            "map" | "repeat" | "from" if arguments.len() > 1 => {
                self.map(argument(0), argument(arguments.len() - 1), site)
            }
            "when" if specifier.starts_with("lit") => {
                let taken = if self.is_truthy(argument(0)) { argument(1) } else { argument(2) };
                self.apply(taken, &[], site)
            }
            _ if path.starts_with("Object.") => self.object_function(name, arguments, site),
            _ => self.result_of((specifier, name), arguments),
        }
    }

    fn object_function(&mut self, name: &str, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        let subject = self.force(arguments.first().copied().unwrap_or(Value::Nothing));
        if name == "assign" {
            if let Some(object) = self.holder(subject) {
                arguments.iter().skip(1).for_each(|&more| self.spread(object, more, false));
            }
            return subject;
        }
        let mut items = Vec::new();
        for field in self.fields(subject) {
            let key = self.key_text(&field);
            match name {
                "keys" => items.push(key),
                "values" => items.push(field.value),
                "entries" => items.push(self.list(vec![key, field.value], site.spot)),
                _ => break,
            }
        }
        if items.is_empty() { self.result_of(name, arguments) } else { self.list(items, site.spot) }
    }

    fn create_element(&mut self, arguments: &[Value<'a>], site: Site) -> Value<'a> {
        let [kind, rest @ ..] = arguments else { return Value::Nothing };
        let props = self.new_object(site.spot);
        let given = rest.first().map(|&given| self.force(given));
        let has_props = !matches!(given, Some(Value::List(_) | Value::Text(_) | Value::Function(..)));
        if let Some(given) = given.filter(|_| has_props) {
            self.spread(props, given, false);
        }
        let children: Vec<Value<'a>> = rest.iter().skip(usize::from(has_props)).copied().collect();
        if !children.is_empty() {
            let children = self.list(children, site.spot);
            self.set(props, "children", children);
        }
        self.node(*kind, props, site)
    }

    pub(super) fn call_later(&mut self, function: Value<'a>, arguments: Vec<Value<'a>>, site: Site) -> Value<'a> {
        let arguments = self.new_list(arguments, site.spot);
        self.later(Work::Call(function, arguments, site))
    }
}
