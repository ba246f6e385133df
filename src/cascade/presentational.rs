//! The styles that an element's attributes give it. Source: HTML, "Rendering" and "Legacy colors".

use std::sync::Arc;

use super::property::Property;
use super::rule::Declared;
use super::{Block, Longhand, Origin, Properties, StyleRule, font, sheet};
use crate::color::Color;
use crate::source::{Source, Span};
use crate::syntax::{Kind, Level, Token, Tree, parse, tag_attributes, tokenize};
use crate::tree::{Document, Element, ElementId, ROOT};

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
    pub span: Span,
    pub tree: Tree,
}

/// In document order.
pub(crate) fn style_attributes(source: &Source, document: &Document) -> Vec<StyleAttribute> {
    let parsed = |(id, element): (ElementId, &Element)| {
        let span = attribute_span(source, element, "style")?;
        Some(StyleAttribute { element: id, span, tree: parse(source.text(), span, Level::Block) })
    };
    document.elements.iter().enumerate().filter_map(parsed).collect()
}

/// The blocks for `style` attributes and presentational hints, in document order.
pub(crate) fn element_rules(
    source: &Arc<Source>,
    document: &Document,
    styles: &[StyleAttribute],
    kept: Properties,
) -> Vec<(ElementId, Block)> {
    let (mut blocks, mut styles) = (Vec::new(), styles.iter().peekable());
    let shows_drawings = kept == Properties::WithEdges
        || document.elements.iter().any(|element| element.is("text") || element.is("foreignObject"));
    for (id, element) in document.elements.iter().enumerate() {
        let style =
            styles.next_if(|style| style.element == id).map(|style| sheet::declared(&style.tree.nodes, source, kept));
        let hints = if !element.is_foreign {
            hints(source, document, id)
        } else if shows_drawings {
            drawing_hints(source, element)
        } else {
            Vec::new()
        };
        for (declarations, origin) in [(hints, Origin::Hint), (style.unwrap_or_default(), Origin::Inline)] {
            if !declarations.is_empty() {
                let rule = StyleRule::new(source, element.start_tag.unwrap_or_default(), declarations);
                blocks.push((id, Block::unlayered(Arc::new(rule), origin)));
            }
        }
    }
    blocks
}

/// Source: SVG 2, "Presentation attributes".
fn drawing_hints(source: &Source, element: &Element) -> Vec<Declared> {
    let hint = |name: &str| {
        let (property, span) = (Property::named(name)?, attribute_span(source, element, name)?);
        let mut tokens = tokenize(source.text(), span);
        if let ("font-size", [Token { kind, .. }]) = (name, &mut tokens[..])
            && let Kind::Number(size) = *kind
        {
            *kind = Kind::Dimension(size, "px".into());
        }
        (tokens.iter().any(Token::has_variable) || property.accepts(&tokens))
            .then(|| Declared::implied(property, tokens, span))
    };
    "color display fill fill-opacity font-size font-weight opacity stroke visibility"
        .split(' ')
        .filter_map(hint)
        .collect()
}

fn hints(source: &Source, document: &Document, id: ElementId) -> Vec<Declared> {
    let element = &document[id];
    let mut hints = Vec::new();
    let mut hint = |holder: &Element, attribute: &str, longhand: Longhand, read: &dyn Fn(&str) -> Option<Kind>| {
        if let Some((kind, span)) =
            holder.attribute(attribute).and_then(read).zip(attribute_span(source, holder, attribute))
        {
            hints.push(Declared::implied(Property::One(longhand), vec![Token { kind, span }], span));
        }
    };
    match element.name.as_str() {
        "font" => {
            hint(element, "color", Longhand::Color, &legacy_color);
            hint(element, "size", Longhand::FontSize, &legacy_size);
        }
        "body" | "table" | "thead" | "tbody" | "tfoot" | "tr" | "td" | "th" | "marquee" => {
            hint(element, "bgcolor", Longhand::BackgroundColor, &legacy_color);
            hint(element, "background", Longhand::BackgroundImage, &|url| {
                (!url.is_empty()).then(|| Kind::Url(url.into()))
            });
            if element.is("body") {
                hint(element, "text", Longhand::Color, &legacy_color);
            }
        }
        "a" if element.is_link() => {
            document.body.into_iter().for_each(|body| hint(&document[body], "link", Longhand::Color, &legacy_color))
        }
        _ => {}
    }
    if id == ROOT {
        let is_scheme = |meta: &&Element| {
            meta.is("meta") && meta.attribute("name").is_some_and(|name| name.eq_ignore_ascii_case("color-scheme"))
        };
        let span = document.elements.iter().find(is_scheme).and_then(|meta| attribute_span(source, meta, "content"));
        hints.extend(
            span.map(|span| {
                Declared::implied(Property::One(Longhand::ColorScheme), tokenize(source.text(), span), span)
            }),
        );
    }
    hints
}

fn legacy_size(text: &str) -> Option<Kind> {
    let text = text.trim();
    let size = text.parse::<i32>().ok()?.saturating_add(if text.starts_with(['+', '-']) { 3 } else { 0 });
    Some(Kind::Ident(font::size_keyword(size.clamp(1, 7) as usize).into()))
}

/// Browsers read any text at all as a color here.
fn legacy_color(text: &str) -> Option<Kind> {
    let text = text.trim();
    if text.is_empty() || text.eq_ignore_ascii_case("transparent") || crate::syntax::has_template_syntax(text) {
        return None;
    }
    if Color::from_name(text).is_some() {
        return Some(Kind::Ident(text.into()));
    }
    let bare = text.strip_prefix('#').unwrap_or(text);
    let mut digits: String =
        bare.chars().take(128).map(|digit| if digit.is_ascii_hexdigit() { digit } else { '0' }).collect();
    if text.len() == 4 && digits == text[text.len() - bare.len()..] && bare.len() == 3 {
        return Some(Kind::Hash(digits.into()));
    }
    while digits.is_empty() || !digits.len().is_multiple_of(3) {
        digits.push('0');
    }
    let width = digits.len() / 3;
    let mut channels = [0, 1, 2].map(|at| &digits[at * width..][width.saturating_sub(8)..width]);
    while channels[0].len() > 2 && channels.iter().all(|channel| channel.starts_with('0')) {
        channels = channels.map(|channel| &channel[1..]);
    }
    Some(Kind::Hash(channels.map(|channel| format!("{:0>2}", &channel[..channel.len().min(2)])).concat().into()))
}
