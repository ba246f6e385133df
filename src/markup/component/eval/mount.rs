//! Puts rendered elements into a page: it completes `html` and `body`, and finds the place where the app is mounted.

use std::mem::take;

use crate::markup::component::app::is_root_tag;
use crate::markup::component::ir::OUTLET;
use crate::markup::rendering::Element;

/// An `html` element with a `body`, from elements that may be or hold either.
pub(super) fn as_document(mut elements: Vec<Element>) -> Element {
    let mut html = take_or_imply(&mut elements, "html");
    elements.splice(0..0, take(&mut html.children));
    let mut body = take_or_imply(&mut elements, "body");
    body.is_placed_by_guess = false;
    body.children.append(&mut elements);
    html.children.push(body);
    html
}

fn take_or_imply(elements: &mut Vec<Element>, tag: &str) -> Element {
    match elements.iter().position(|element| element.tag == tag) {
        Some(index) => elements.remove(index),
        None => Element { tag: tag.into(), ..Element::default() },
    }
}

pub(super) fn body_of(html: &mut Element) -> Option<&mut Element> {
    html.children.iter_mut().find(|element| element.tag == "body")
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
    /// Puts an app's elements at the mount point, or at the end of the body if there is none.
    pub(super) fn mount(&self, html: &mut Element, mut app: Vec<Element>) {
        let Some(body) = body_of(html) else { return };
        if self.mount_inside(body, &mut app) {
            return;
        }
        if self.shell_content == ShellContent::Drop {
            body.children.clear();
        }
        body.children.append(&mut app);
    }

    /// Returns whether the mount point is among the descendants of `parent`. If so, `app` has been moved there.
    fn mount_inside(&self, parent: &mut Element, app: &mut Vec<Element>) -> bool {
        let Some(index) = parent.children.iter_mut().position(|child| self.mount_at(child, app)) else { return false };
        let is_replaced = is_placeholder(&parent.children[index]);
        match (self.shell_content, is_replaced) {
            (ShellContent::Keep, true) => {
                parent.children.splice(index..=index, take(app));
            }
            (ShellContent::Keep, false) => {}
            (ShellContent::Drop, true) => parent.children = take(app),
            (ShellContent::Drop, false) => parent.children = vec![parent.children.swap_remove(index)],
        }
        true
    }

    /// Returns whether an element is the mount point or holds it. A placeholder is left for its parent to replace.
    fn mount_at(&self, element: &mut Element, app: &mut Vec<Element>) -> bool {
        if element.attributes.iter().any(|(name, id)| name == "id" && self.ids.contains(&id.as_str())) {
            element.children = take(app);
            element.text = None;
            return true;
        }
        is_placeholder(element) || self.mount_inside(element, app)
    }
}

/// Whether the app takes the place of an element, as with SvelteKit's outlet and Angular's `<app-root>`.
fn is_placeholder(element: &Element) -> bool {
    element.tag == OUTLET || (element.is_opaque && is_root_tag(&element.tag))
}
