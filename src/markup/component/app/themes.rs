//! What an application's scripts tell about the themes that it switches on.

use super::linked::App;
use crate::markup::component::names::camel_case;
use crate::tree::Switch;

/// How the statements start that give the body a class.
const BODY_CLASS_SETTERS: [&str; 4] =
    ["body.classList.add(", "body.classList.replace(", "body.classList.toggle(", "body.className"];

impl App<'_> {
    /// Whether any file names the class or the attribute of a theme. `dataset.bsTheme` names `data-bs-theme`.
    pub(crate) fn names_theme(&self, theme: &Switch) -> bool {
        let (Switch::Class(name, _) | Switch::Attribute(name, _)) = theme else { return false };
        let in_dataset = name.strip_prefix("data-").map(|key| format!("dataset.{}", camel_case(key)));
        self.files
            .listed()
            .map(|file| self.files[file].text())
            .any(|text| text.contains(name.as_str()) || in_dataset.as_ref().is_some_and(|member| text.contains(member)))
    }

    /// Whether some statement gives the body this class, or one that only a run could tell.
    pub(crate) fn may_put_on_body(&self, class: &str) -> bool {
        let texts = self.files.listed().map(|file| self.files[file].text());
        let mut statements = texts.flat_map(|text| text.match_indices("body.class").map(|(at, _)| &text[at..]));
        statements.any(|statement| {
            let Some(rest) = BODY_CLASS_SETTERS.iter().find_map(|setter| statement.strip_prefix(setter)) else {
                return false;
            };
            let value = rest.split([';', '\n']).next().unwrap_or_default();
            value.contains(class) || !value.contains(['"', '\''])
        })
    }
}
