//! The views that the classes of Blade's components render.

use super::search::{in_small_letters, strings_after};
use crate::source::Source;

/// A class in `View/Components`.
pub(in crate::markup::template) struct ComponentClass {
    /// The view that its tag would mean without the class, such as `components.app-layout`.
    pub name: String,
    pub view: String,
}

/// `None` for any other file, and for a class that does not name exactly one view.
pub(in crate::markup::template) fn component_class(source: &Source) -> Option<ComponentClass> {
    let path = source.path.to_string_lossy().replace('\\', "/");
    let class = path.rsplit_once("/View/Components/")?.1.strip_suffix(".php")?;
    let views: Vec<_> = strings_after(source.text(), "view(").collect();
    let [view] = views.as_slice() else { return None };
    let name = in_small_letters(class, '-').replace('/', ".");
    Some(ComponentClass { name: format!("components.{name}"), view: (*view).to_owned() })
}
