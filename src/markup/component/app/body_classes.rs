//! Tells whether an application's scripts give `<body>` a class, as they do to switch some themes.

use super::linked::App;

const WAYS_TO_SET: [&str; 4] =
    ["body.classList.add(", "body.classList.replace(", "body.classList.toggle(", "body.className"];

impl App<'_> {
    /// Whether some statement gives the body this class, or one that only a run could tell.
    pub(crate) fn may_put_on_body(&self, class: &str) -> bool {
        let texts = self.files.listed().map(|file| self.files[file].text());
        let mut statements = texts.flat_map(|text| text.match_indices("body.class").map(|(at, _)| &text[at..]));
        statements.any(|statement| {
            let Some(rest) = WAYS_TO_SET.iter().find_map(|way| statement.strip_prefix(way)) else { return false };
            let value = rest.split([';', '\n']).next().unwrap_or_default();
            value.contains(class) || !value.contains(['"', '\''])
        })
    }
}
