//! Puts rendered elements into a page: it completes `html` and `body`, and finds the place where the app is mounted.

use std::sync::Arc;

use crate::markup::component::app::is_root_tag;
use crate::markup::component::ir::OUTLET;
use crate::markup::fragment::{Element, Fragment, Item, Rows, Shown, StartTag, Tags, Way};

/// An `html` element with a `body` for each way in which some content has either of them. A missing one is implied.
pub(super) fn as_documents(content: &Fragment, tags: &mut Tags) -> Vec<Element> {
    let has_document = |fragment: &Fragment| fragment.has_document;
    let mut documents = Vec::new();
    let mut rows = Rows::new(&[]);
    while rows.next_row() {
        let mut shown = rows.flatten_where(content, Way::default(), has_document);
        let mut html = implied("html", tags);
        if let Some((written, way)) = take_element(&mut shown, "html") {
            html = Element::clone(written);
            shown.splice(0..0, rows.flatten_where(&written.content, way, has_document));
        }
        let body =
            take_element(&mut shown, "body").map_or_else(|| implied("body", tags), |(body, _)| Element::clone(body));
        // Browsers move whatever else there is into the body.
        let mut items = body.content.items().to_vec();
        for Shown { item, is_guessed, .. } in shown {
            items.push(if is_guessed { Item::Guessed(Fragment::new(vec![item.clone()])) } else { item.clone() });
        }
        documents.push(with_body(&html, with_content(&body, items)));
    }
    documents
}

fn implied(name: &str, tags: &mut Tags) -> Element {
    Element::empty(tags.share(StartTag { name: name.into(), ..StartTag::default() }))
}

fn take_element<'t>(shown: &mut Vec<Shown<'t>>, name: &str) -> Option<(&'t Arc<Element>, Way)> {
    let index = shown.iter().position(|one| one.element().is_some_and(|element| element.is(name)))?;
    let taken = shown.remove(index);
    Some((taken.element()?, taken.way))
}

fn with_content(element: &Element, items: Vec<Item>) -> Element {
    element.with_content(Fragment::new(items))
}

fn with_body(html: &Element, body: Element) -> Element {
    with_content(html, vec![Item::Element(Arc::new(body))])
}

/// What becomes of the shell's elements that are not around the mount point.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum ShellContent {
    Keep,
    Drop,
}

/// How to find the place for an app in its shell.
pub(super) struct MountPoint<'m> {
    /// The app becomes the content of the first element with one of these ids.
    pub ids: Vec<&'m str>,
    pub shell_content: ShellContent,
}

impl MountPoint<'_> {
    /// A document from [`as_documents`] with an app at the mount point, or at the end of the body if there is none.
    pub(super) fn mount(&self, html: &Element, app: &[Item]) -> Element {
        let [Item::Element(body)] = html.content.items() else { return html.clone() };
        let mounted = self.mount_inside(body, app).unwrap_or_else(|| match self.shell_content {
            ShellContent::Keep => with_content(body, [body.content.items(), app].concat()),
            ShellContent::Drop => Element { texts: Default::default(), ..with_content(body, app.to_vec()) },
        });
        with_body(html, mounted)
    }

    /// `None` if the mount point is not among the descendants of `parent`.
    fn mount_inside(&self, parent: &Element, app: &[Item]) -> Option<Element> {
        let items = parent.content.items();
        let (index, mounted) =
            items.iter().enumerate().find_map(|(index, item)| Some((index, self.mount_at(item, app)?)))?;
        Some(match self.shell_content {
            ShellContent::Keep => with_content(parent, [&items[..index], &mounted, &items[index + 1..]].concat()),
            ShellContent::Drop => with_content(parent, mounted),
        })
    }

    /// What takes the place of an item, if that is the mount point or holds it.
    fn mount_at(&self, item: &Item, app: &[Item]) -> Option<Vec<Item>> {
        let Item::Element(element) = item else { return None };
        let tag = &element.tag.written;
        let mounted = if tag.attributes.iter().any(|(name, id)| name == "id" && self.ids.contains(&id.as_str())) {
            Element { texts: Default::default(), ..with_content(element, app.to_vec()) }
        } else if is_placeholder(tag) {
            return Some(app.to_vec());
        } else {
            self.mount_inside(element, app)?
        };
        Some(vec![Item::Element(Arc::new(mounted))])
    }
}

/// Whether the app takes the place of an element, as with SvelteKit's outlet and Angular's `<app-root>`.
fn is_placeholder(tag: &StartTag) -> bool {
    tag.name == OUTLET || (tag.is_opaque && is_root_tag(&tag.name))
}
