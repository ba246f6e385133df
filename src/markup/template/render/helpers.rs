//! The operators, filters and functions whose results matter to colors.

use super::Renderer;
use super::value::{Content, Item, Part, Value, key_of_items, named};
use crate::markup::template::dialect::{Dialect, is_among};
use crate::markup::template::tree::{CONTENT, key_of};

const UNCHANGED: &str = "e escape h htmlspecialchars htmlentities esc_attr esc_html esc_url trim strip squish to_s \
    string safeCSS safeURL safeHTMLAttr html_attr indent spaceless compact presence tobool bool";
const UNESCAPED: &str = "safe raw html_safe safeHTML markdownify markdown sanitize simple_format linebreaks crispy \
    Markup wp_kses_post";
/// What gives the address of a file from its path.
const ADDRESSES: &str = "static sass_src asset secure_asset mix url pathto relURL absURL relative_url absolute_url \
    asset_url asset_path stylesheet_path stylesheet_url static_url base_url get_theme_file_uri htmlBaseUrl theme \
    resources.Get resources.GetMatch";
/// Hugo's steps from a source to a stylesheet. The file is their last argument.
const PIPES: &str = "toCSS css.Sass resources.ToCSS postCSS css.PostCSS resources.PostCSS minify resources.Minify \
    fingerprint resources.Fingerprint resources.ExecuteAsTemplate resources.PostProcess css.TailwindCSS";
const LINKS: &str = "stylesheet_link_tag stylesheet_pack_tag vite_stylesheet_tag stylesheet_tag css_tag vite \
    encore_entry_link_tags";
/// Functions that print, where PHP calls them as statements.
const PRINT_TEXT: &str = "_e _ex esc_html_e esc_attr_e bloginfo the_title the_author the_date the_time the_permalink \
    the_ID body_class post_class printf";
const PRINT_MARKUP: &str = "the_content the_excerpt wp_nav_menu dynamic_sidebar get_search_form comments_template \
    csrf_field form_row form_widget form_label form_errors button_to mail_to Render";
/// Of a component's attributes, those that styles commonly depend on.
const STYLED_ATTRIBUTES: &str = "id type role href disabled hidden";

fn is_stylesheet(name: &str) -> bool {
    name.rsplit_once('.').is_some_and(|(_, extension)| is_among(extension, "css scss sass less pcss"))
}

impl Renderer<'_> {
    /// `None` if nothing is known of the result.
    pub(super) fn helper(&mut self, name: &str, items: &[Item]) -> Option<Value> {
        let values: Vec<&Value> = items.iter().map(|item| &item.value).collect();
        if let Some(holds) = self.predicate(name, &values) {
            return Some(Value::Bool(holds));
        }
        if let Some(value) = self.text_helper(name, &values).or_else(|| self.link_helper(name, items)) {
            return Some(value);
        }
        let dialect = self.template.dialect;
        Some(match (name, values.as_slice()) {
            ("super" | "parent", []) => self.inherited_block(),
            ("#parent", _) => Value::text(vec![self.here(Content::Parent)]),
            ("#markup", _) => self.markup(),
            ("#prop", [name, default]) => self.variables.get(name.literal()?.as_str()).unwrap_or(*default).clone(),
            ("caller" | "yield", []) => self.variables.get(CONTENT).cloned().unwrap_or_else(|| self.markup()),
            ("yield" | "content_for", [name, default @ ..]) => {
                self.section(name).or_else(|| default.first().map(|&value| value.clone())).unwrap_or(Value::Null)
            }
            ("block", [name]) => self.block(&name.literal()?, 0)?,
            ("[]" | "get", [subject, key]) => self.field(subject, &key.literal()?),
            ("cycle", [_, ..]) => {
                let is_method = matches!(values[0], Value::Unknown(_)) && values.len() > 2;
                let options = if matches!(values[0], Value::List(_)) {
                    values[0].spread()
                } else {
                    values.iter().skip(usize::from(is_method)).map(|&value| value.clone()).collect()
                };
                options.get(self.turns.last().copied().unwrap_or(0).checked_rem(options.len())?)?.clone()
            }
            ("merge" | "class", [attributes, added]) if dialect == Dialect::Blade => {
                let entry = |value: Value| Item { name: Some("class".into()), value };
                let listed = |value: &Value| {
                    if let Value::List(list) = value { list.items.clone() } else { vec![entry(value.clone())] }
                };
                let mut all = listed(attributes);
                all.extend(if name == "class" { vec![entry(self.class_names(&[*added]))] } else { listed(added) });
                Value::list(all)
            }
            ("link_to", [text, rest @ ..]) => {
                let href = rest.first().map_or(Value::Unknown(0), |&value| value.clone());
                let mut attributes = vec![Item { name: Some("href".into()), value: href }];
                attributes.extend_from_slice(items);
                self.element("a", &attributes, text)
            }
            ("content_tag", [tag, text, ..]) if items[1].name.is_none() => self.element(&tag.literal()?, items, text),
            (_, [value, ..]) if is_among(name, UNCHANGED) => (*value).clone(),
            (_, [Value::Unknown(_), ..]) if is_among(name, UNESCAPED) => self.markup(),
            (_, [value, ..]) if is_among(name, UNESCAPED) => (*value).clone(),
            _ if is_among(name, PRINT_TEXT) => {
                Value::text(vec![self.here(Content::Hole(key_of((name, key_of_items(items)))))])
            }
            _ if is_among(name, PRINT_MARKUP) => self.markup(),
            _ if dialect == Dialect::Erb && is_form_helper(name) => self.markup(),
            _ => return None,
        })
    }

    fn section(&self, name: &Value) -> Option<Value> {
        let name = name.literal()?;
        self.sections.iter().find(|(other, _)| other.as_str() == name).map(|(_, content)| content.clone())
    }

    fn predicate(&mut self, name: &str, values: &[&Value]) -> Option<bool> {
        Some(match (name, values) {
            ("not" | "empty" | "is_null" | "blank?" | "empty?" | "nil?" | "isEmpty", [value]) => !self.truth(value),
            ("present?" | "any?" | "isNotEmpty" | "filled", [value]) => self.truth(value),
            ("defined" | "isset" | "defined?", [value @ Value::Unknown(key)]) => {
                self.truth(value) || self.truth(&Value::Unknown(key_of(("defined", key))))
            }
            ("defined" | "isset", [value]) if self.template.dialect != Dialect::Php || name == "isset" => {
                !matches!(value, Value::Null)
            }
            ("==", [left, right]) => self.equal(left, right),
            ("in" | "in_array", [value, Value::List(list), ..])
                if list.items.iter().all(|item| item.name.is_none()) =>
            {
                list.items.iter().any(|item| self.equal(value, &item.value))
            }
            ("content_for?", [name]) => self.section(name).is_some(),
            _ => return None,
        })
    }

    fn joined(&mut self, values: &[&Value], separator: &[Part]) -> Value {
        let mut parts = Vec::new();
        for (number, value) in values.iter().enumerate() {
            if number > 0 && self.spend(separator.len()) {
                parts.extend_from_slice(separator);
            }
            parts.extend(self.parts(value));
        }
        Value::text(parts)
    }

    fn text_helper(&mut self, name: &str, values: &[&Value]) -> Option<Value> {
        let is_words = |value: &&Value| {
            matches!(value, Value::Text(_)) && value.literal().is_none_or(|text| text.parse::<f64>().is_err())
        };
        Some(match (name, values) {
            ("~", _) => self.joined(values, &[]),
            ("+" | "add" | "append", [_, _]) if values.iter().any(is_words) => self.joined(values, &[]),
            ("prepend", [text, before]) => self.joined(&[*before, *text], &[]),
            ("join" | "delimit", [list @ Value::List(_), separator])
            | ("implode", [separator, list @ Value::List(_)]) => {
                let (entries, separator) = (list.spread(), self.parts(separator));
                self.joined(&entries.iter().collect::<Vec<_>>(), &separator)
            }
            ("class_names" | "token_list" | "classNames" | "html_classes", _) => self.class_names(values),
            ("ternary", [condition, yes, no]) => (if self.truth(condition) { *yes } else { *no }).clone(),
            ("yesno", [condition, words]) => {
                let (words, taken) = (words.literal()?, usize::from(!self.truth(condition)));
                Value::text(vec![self.written(words.split(',').nth(taken)?)])
            }
            ("printf" | "sprintf" | "format", [format, rest @ ..]) => {
                let format = format.literal().filter(|format| format.contains('%'))?;
                let mut pieces = format.split('%');
                let mut parts = vec![self.written(pieces.next()?)];
                for (number, piece) in pieces.enumerate() {
                    let after = piece.strip_prefix(['s', 'v', 'd'])?;
                    parts.extend(self.parts(rest.get(number)?));
                    parts.push(self.written(after));
                }
                Value::text(parts)
            }
            _ => return None,
        })
    }

    /// Classes from strings, and from the keys of maps whose values are true.
    fn class_names(&mut self, values: &[&Value]) -> Value {
        let mut parts = Vec::new();
        for &value in values {
            let items = if let Value::List(list) = value {
                list.items.clone()
            } else {
                vec![Item { name: None, value: value.clone() }]
            };
            for Item { name, value } in items {
                match name {
                    Some(name) if self.truth(&value) => parts.push(self.written(&name)),
                    Some(_) => {}
                    None => parts.extend(self.parts(&value)),
                }
                parts.push(self.written(" "));
            }
        }
        Value::text(parts)
    }

    /// Named values as the attributes of a start tag.
    pub(super) fn attributes(&mut self, items: &[Item]) -> Vec<Part> {
        let mut parts = Vec::new();
        for (name, separator) in [("class", " "), ("style", ";")] {
            let values: Vec<_> =
                items.iter().filter(|item| item.name.as_deref() == Some(name)).map(|item| &item.value).collect();
            if !values.is_empty() {
                let separator = [self.written(separator)];
                let value = if name == "class" { self.class_names(&values) } else { self.joined(&values, &separator) };
                parts.extend(self.attribute(name, &value));
            }
        }
        for Item { name, value } in items {
            let Some(name) = name.as_deref() else { continue };
            let is_styled = is_among(name, STYLED_ATTRIBUTES) || name.starts_with("data-") || name.starts_with("aria-");
            if is_styled && (!is_among(name, "disabled hidden") || self.truth(value)) {
                parts.extend(self.attribute(name, value));
            }
        }
        parts
    }

    fn attribute(&mut self, name: &str, value: &Value) -> Vec<Part> {
        let mut parts = vec![self.written(&format!(" {name}=\""))];
        parts.extend(self.parts(value));
        parts.push(self.written("\""));
        parts
    }

    fn element(&mut self, tag: &str, attributes: &[Item], content: &Value) -> Value {
        let mut parts = vec![self.written(&format!("<{tag}"))];
        parts.extend(self.attributes(attributes));
        parts.push(self.written(">"));
        parts.extend(self.parts(content));
        parts.push(self.written(&format!("</{tag}>")));
        Value::text(parts)
    }

    /// An unknown folder, and then the path.
    fn address(&mut self, path: &Value) -> Vec<Part> {
        let is_remote = path.literal().is_some_and(|path| path.starts_with("//") || path.contains("://"));
        let mut parts =
            if is_remote { Vec::new() } else { vec![self.here(Content::Hole(key_of("#root"))), self.written("/")] };
        parts.extend(self.parts(path));
        parts
    }

    fn link_helper(&mut self, name: &str, items: &[Item]) -> Option<Value> {
        let first = items.first().map(|item| &item.value);
        let path = match name {
            "url_for" | "get_url" => named(items, "filename").or_else(|| named(items, "path"))?.clone(),
            "get_stylesheet_uri" => Value::text(vec![self.written("style.css")]),
            "bloginfo" if first?.literal()? == "stylesheet_url" => Value::text(vec![self.written("style.css")]),
            _ if is_among(name, ADDRESSES) => first.filter(|path| matches!(path, Value::Text(_)))?.clone(),
            _ if is_among(name, PIPES) => return Some(items.last()?.value.clone()),
            _ if is_among(name, LINKS) => return Some(self.links(name, items)),
            _ => return None,
        };
        Some(Value::text(self.address(&path)))
    }

    fn links(&mut self, helper: &str, items: &[Item]) -> Value {
        let mut parts = Vec::new();
        for path in items.iter().filter(|item| item.name.is_none()).flat_map(|item| item.value.spread()) {
            let lacks_extension = path.literal().is_some_and(|name| !is_stylesheet(&name) && !name.contains("//"));
            // Vite's entries are scripts too.
            if lacks_extension && helper == "vite" {
                continue;
            }
            parts.push(self.written("<link rel=\"stylesheet\" href=\""));
            parts.extend(self.address(&path));
            parts.push(self.written(if lacks_extension { ".css\"" } else { "\"" }));
            if let Some(media) = named(items, "media") {
                parts.extend(self.attribute("media", media));
            }
            parts.push(self.written(">"));
        }
        Value::text(parts)
    }
}

/// Whether a Rails helper makes elements, to judge by its name.
fn is_form_helper(name: &str) -> bool {
    is_among(name, "label submit button select check_box checkbox radio_button text_area textarea input paginate")
        || ["_tag", "_tags", "_field", "_select"].iter().any(|end| name.ends_with(end))
}
