//! What an application's scripts tell about the themes that it switches on.

use std::path::Path;

use super::linked::App;
use crate::markup::component::names::camel_case;
use crate::tree::Switch;

/// How the statements start that give the body a class.
const BODY_CLASS_SETTERS: [&str; 4] =
    ["body.classList.add(", "body.classList.replace(", "body.classList.toggle(", "body.className"];

/// Parts of the names by which next-themes, VueUse, Nuxt's color mode and mode-watcher are used.
const THEME_SWITCHERS: [&str; 6] = ["ColorMode", "ModeWatcher", "ThemeProvider", "color-mode", "useDark", "useTheme"];

impl App<'_> {
    /// Whether the scripts name a theme's class, or its attribute and value. `dataset.bsTheme` names `data-bs-theme`.
    pub(crate) fn names_theme(&self, theme: &Switch) -> bool {
        match theme {
            Switch::State(_) => false,
            Switch::Class(name, _) => self.mentions(name),
            Switch::Attribute(name, value) => {
                let in_dataset = name.strip_prefix("data-").map(|key| format!("dataset.{}", camel_case(key)));
                (self.mentions(name) || in_dataset.is_some_and(|member| self.mentions(&member)))
                    && value.as_ref().is_none_or(|value| self.mentions(value))
            }
        }
    }

    /// Whether a script in a folder has a theme's name as a string, or uses a library that switches themes.
    pub(crate) fn may_switch_theme_in(&self, folder: &Path, theme: &Switch) -> bool {
        let name = match theme {
            Switch::Class(name, _) => name.as_str(),
            Switch::Attribute(_, Some(value)) => value.as_str(),
            Switch::Attribute(_, None) | Switch::State(_) => return true,
        };
        let in_quotes = ['"', '\'', '`'].map(|quote| format!("{quote}{name}{quote}"));
        let mut files = self.files.listed().map(|id| &self.files[id]).filter(|file| file.path.starts_with(folder));
        files.any(|file| {
            in_quotes.iter().map(String::as_str).chain(THEME_SWITCHERS).any(|sign| file.text().contains(sign))
        })
    }

    /// Tailwind's configuration does not count: it lists the themes to build, which may be more than are offered.
    fn mentions(&self, word: &str) -> bool {
        let mut files = self.files.listed().map(|id| &self.files[id]);
        files.any(|file| {
            file.text().contains(word) && file.path.file_stem().is_none_or(|stem| stem != "tailwind.config")
        })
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
