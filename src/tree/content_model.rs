//! What the HTML parser lets stand inside what. A witness must come out of it as it went in.

/// Whether an element has no content and no end tag.
pub(crate) fn is_void(tag: &str) -> bool {
    matches!(
        tag,
        "area"
            | "base"
            | "br"
            | "col"
            | "embed"
            | "hr"
            | "img"
            | "input"
            | "link"
            | "meta"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Whether an element's text is painted with CSS colors.
pub(crate) fn shows_text(tag: &str) -> bool {
    let is_replaced_or_unseen = matches!(
        tag,
        "audio"
            | "canvas"
            | "colgroup"
            | "datalist"
            | "head"
            | "iframe"
            | "meter"
            | "noembed"
            | "noframes"
            | "object"
            | "picture"
            | "progress"
            | "script"
            | "style"
            | "template"
            | "title"
            | "video"
            | "frame"
            | "frameset"
    );
    !is_replaced_or_unseen && !is_svg(tag) && (tag == "input" || !is_void(tag))
}

/// Whether a tag is inline unless a rule says otherwise.
pub(crate) fn is_phrasing(tag: &str) -> bool {
    "a abbr b bdi cite code del dfn em font i ins kbd label mark q s samp small span strong sub sup time u var"
        .split(' ')
        .any(|known| known == tag)
}

/// Whether a tag is one of the basic shapes of SVG, or a path.
pub(crate) fn is_shape(tag: &str) -> bool {
    matches!(tag, "path" | "circle" | "rect" | "line" | "polygon" | "polyline" | "ellipse")
}

/// Whether an element with this tag shows a picture, or anything else that styles do not tell.
pub(crate) fn is_picture(tag: &str) -> bool {
    matches!(tag, "img" | "picture" | "video" | "canvas" | "svg" | "iframe" | "object" | "embed")
}

/// Whether a tag is one of the common ones of SVG, or the root of MathML.
pub(crate) fn is_svg(tag: &str) -> bool {
    matches!(
        tag,
        "svg"
            | "path"
            | "g"
            | "circle"
            | "rect"
            | "line"
            | "polygon"
            | "polyline"
            | "ellipse"
            | "use"
            | "text"
            | "tspan"
            | "math"
    )
}

/// The parent that a tag cannot do without.
pub(crate) fn required_parent(tag: &str) -> Option<&'static str> {
    match tag {
        "td" | "th" => Some("tr"),
        "tr" => Some("tbody"),
        "tbody" | "thead" | "tfoot" | "caption" | "colgroup" => Some("table"),
        "col" => Some("colgroup"),
        "option" | "optgroup" => Some("select"),
        "summary" => Some("details"),
        _ => None,
    }
}

/// The child that a tag needs between itself and any text.
pub(crate) fn required_child(tag: &str) -> Option<&'static str> {
    match tag {
        "table" => Some("tbody"),
        "tbody" | "thead" | "tfoot" => Some("tr"),
        "tr" => Some("td"),
        _ => None,
    }
}

/// Whether the parser leaves `child` directly in `parent`, as far as tables, selects and void elements go.
pub(crate) fn may_be_child(parent: &str, child: &str) -> bool {
    let parent = if matches!(parent, "thead" | "tfoot") { "tbody" } else { parent };
    match required_parent(child) {
        Some(required) => required == parent || (parent, child) == ("optgroup", "option"),
        None => {
            required_child(parent).is_none()
                && !matches!(parent, "select" | "optgroup" | "option" | "textarea")
                && !is_void(parent)
        }
    }
}

/// Whether the start tag `inner` would close the open element `outer`, whose child it is if `directly`.
pub(crate) fn closes(outer: &str, inner: &str, directly: bool) -> bool {
    let is_heading = |tag: &str| matches!(tag.as_bytes(), [b'h', b'1'..=b'6']);
    match outer {
        "p" => {
            is_heading(inner)
                || matches!(
                    inner,
                    "address"
                        | "article"
                        | "aside"
                        | "blockquote"
                        | "center"
                        | "dd"
                        | "details"
                        | "dialog"
                        | "div"
                        | "dl"
                        | "dt"
                        | "fieldset"
                        | "figcaption"
                        | "figure"
                        | "footer"
                        | "form"
                        | "header"
                        | "hgroup"
                        | "hr"
                        | "li"
                        | "main"
                        | "menu"
                        | "nav"
                        | "ol"
                        | "p"
                        | "pre"
                        | "search"
                        | "section"
                        | "summary"
                        | "table"
                        | "ul"
                )
        }
        "a" | "button" | "form" | "nobr" => inner == outer,
        "li" => directly && inner == "li",
        "dd" | "dt" => directly && matches!(inner, "dd" | "dt"),
        _ => directly && is_heading(outer) && is_heading(inner),
    }
}
