//! The styles that an element's attributes give it. Source: HTML, "Rendering" and "Legacy colors".

use std::sync::Arc;

use super::block::{Block, Origin};
use crate::cascade::properties::font::SIZE_KEYWORDS;
use crate::cascade::properties::{Longhand, Properties, Property};
use crate::cascade::sheet::{Declared, StyleRule};
use crate::color::Color;
use crate::source::{Source, Span};
use crate::syntax::{Kind, Level, Token, Tree, has_template_syntax, parse, tag_attributes, tokenize};
use crate::tree::{Document, Element, ElementId, ROOT};

/// The attributes of SVG that set the property of the same name. Source: SVG 2, "Presentation attributes".
const SVG_ATTRIBUTES: [&str; 9] =
    ["color", "display", "fill", "fill-opacity", "font-size", "font-weight", "opacity", "stroke", "visibility"];

/// The place of an attribute's value.
pub(crate) fn attribute_span(source: &Source, element: &Element, name: &str) -> Option<Span> {
    element.attribute(name)?;
    let (places, _) = tag_attributes(source.text(), element.start_tag?.start as usize);
    let (_, value) = places.into_iter().find(|(own, _)| source.text()[own.clone()].eq_ignore_ascii_case(name))?;
    Some(source.span(value))
}

/// An element's `style` attribute.
pub(crate) struct StyleAttribute {
    pub element: ElementId,
    /// Where its value is written.
    pub span: Span,
    /// Its declarations.
    pub tree: Tree,
}

/// Parses all the `style` attributes of a document, in document order.
pub(crate) fn style_attributes(source: &Source, document: &Document) -> Vec<StyleAttribute> {
    let parsed = |(id, element): (ElementId, &Element)| {
        let span = attribute_span(source, element, "style")?;
        Some(StyleAttribute { element: id, span, tree: parse(source.text(), span, Level::Block) })
    };
    document.elements.iter().enumerate().filter_map(parsed).collect()
}

/// The blocks for `style` attributes and presentational hints, each with its element, in document order.
pub(crate) fn element_rules(
    source: &Arc<Source>,
    document: &Document,
    styles: &[StyleAttribute],
    kept: Properties,
) -> Vec<(ElementId, Block)> {
    // Drawings have many attributes, which matter only for icons and for text in them.
    let drawings_matter = kept == Properties::WithEdges
        || document.elements.iter().any(|element| element.is("text") || element.is("foreignObject"));
    let mut blocks = Vec::new();
    let mut styles = styles.iter().peekable();
    for (id, element) in document.elements.iter().enumerate() {
        let mut add = |declarations: Vec<Declared>, origin: Origin| {
            if !declarations.is_empty() {
                let rule = StyleRule::new(source, element.start_tag.unwrap_or_default(), declarations);
                blocks.push((id, Block::unlayered(Arc::new(rule), origin)));
            }
        };
        if !element.is_foreign {
            add(html_hints(source, document, id), Origin::Hint);
        } else if drawings_matter {
            add(SVG_ATTRIBUTES.iter().filter_map(|name| svg_hint(source, element, name)).collect(), Origin::Hint);
        }
        if let Some(style) = styles.next_if(|style| style.element == id) {
            add(Declared::all(&style.tree.nodes, source, kept), Origin::Inline);
        }
    }
    blocks
}

fn svg_hint(source: &Source, element: &Element, attribute: &str) -> Option<Declared> {
    let span = attribute_span(source, element, attribute)?;
    let property = Property::named(attribute)?;
    let mut tokens = tokenize(source.text(), span);
    // In an attribute, a length needs no unit.
    if attribute == "font-size"
        && let [only] = &mut tokens[..]
        && let Kind::Number(size) = only.kind
    {
        only.kind = Kind::Dimension(size, "px".into());
    }
    if !tokens.iter().any(Token::has_variable) && !property.accepts(&tokens) {
        return None;
    }
    Some(Declared::implied(property, tokens, span))
}

fn html_hints(source: &Source, document: &Document, id: ElementId) -> Vec<Declared> {
    let element = &document[id];
    let mut hints = Vec::new();
    let mut add = |holder: &Element, attribute: &str, longhand: Longhand, read: fn(&str) -> Option<Kind>| {
        if let Some(kind) = holder.attribute(attribute).and_then(read)
            && let Some(span) = attribute_span(source, holder, attribute)
        {
            hints.push(Declared::implied(Property::One(longhand), vec![Token { kind, span }], span));
        }
    };
    match element.name.as_str() {
        "font" => {
            add(element, "color", Longhand::Color, legacy_color);
            add(element, "size", Longhand::FontSize, legacy_size);
        }
        "body" | "table" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" | "marquee" => {
            add(element, "bgcolor", Longhand::BackgroundColor, legacy_color);
            add(element, "background", Longhand::BackgroundImage, legacy_image);
            if element.is("body") {
                add(element, "text", Longhand::Color, legacy_color);
            }
        }
        "a" if element.is_link() => {
            if let Some(body) = document.body {
                add(&document[body], "link", Longhand::Color, legacy_color);
            }
        }
        _ => {}
    }
    if id == ROOT {
        hints.extend(color_scheme_hint(source, document));
    }
    hints
}

/// `<meta name="color-scheme">`, as a declaration for the root.
fn color_scheme_hint(source: &Source, document: &Document) -> Option<Declared> {
    let meta = document.elements.iter().find(|element| {
        element.is("meta") && element.attribute("name").is_some_and(|name| name.eq_ignore_ascii_case("color-scheme"))
    })?;
    let span = attribute_span(source, meta, "content")?;
    Some(Declared::implied(Property::One(Longhand::ColorScheme), tokenize(source.text(), span), span))
}

fn legacy_image(url: &str) -> Option<Kind> {
    if url.is_empty() { None } else { Some(Kind::Url(url.into())) }
}

/// The `size` of `<font>`: a number from 1 to 7, or with a sign a step from 3. Browsers ignore any other text.
fn legacy_size(text: &str) -> Option<Kind> {
    let text = text.trim();
    let base = if text.starts_with(['+', '-']) { 3 } else { 0 };
    let size = text.parse::<i32>().ok()?.saturating_add(base);
    Some(Kind::Ident(SIZE_KEYWORDS[size.clamp(1, 7) as usize].name.into()))
}

/// Browsers read nearly any text as a color here. Source: HTML, "rules for parsing a legacy color value".
fn legacy_color(text: &str) -> Option<Kind> {
    let text = text.trim();
    if text.is_empty() || text.eq_ignore_ascii_case("transparent") || has_template_syntax(text) {
        return None;
    }
    if Color::from_name(text).is_some() {
        return Some(Kind::Ident(text.into()));
    }
    if let Some(short) = text.strip_prefix('#')
        && short.len() == 3
        && short.bytes().all(|digit| digit.is_ascii_hexdigit())
    {
        return Some(Kind::Hash(short.into()));
    }
    // Any other character counts as 0, and the digits are split evenly among the three channels.
    let characters = text.strip_prefix('#').unwrap_or(text).chars().take(128);
    let mut digits: String = characters.map(|digit| if digit.is_ascii_hexdigit() { digit } else { '0' }).collect();
    while digits.is_empty() || !digits.len().is_multiple_of(3) {
        digits.push('0');
    }
    let width = digits.len() / 3;
    // Of each channel, the last 8 digits count. Zeros that lead all three are dropped, and then the first two stay.
    let mut channels = [0, 1, 2].map(|at| &digits[at * width..][width.saturating_sub(8)..width]);
    while channels[0].len() > 2 && channels.iter().all(|channel| channel.starts_with('0')) {
        channels = channels.map(|channel| &channel[1..]);
    }
    Some(Kind::Hash(channels.map(|channel| format!("{:0>2}", &channel[..channel.len().min(2)])).concat().into()))
}
