//! The settings that name design tokens: `[[token-pairs]]` and `locked`.

use serde::Deserialize;
use toml::Spanned;

use super::mistake::Mistake;
use crate::color::Color;
use crate::source::{Error, Source};

/// One `[[token-pairs]]` table.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenPair {
    foreground: Spanned<OneOrMore>,
    background: Spanned<OneOrMore>,
    surface: Option<Spanned<String>>,
    pub ratio: Option<Spanned<f64>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "expected the name of a token, or a list of names")]
enum OneOrMore {
    One(String),
    More(Vec<String>),
}

/// The name of a custom property or of a token in a token file, in which one `*` may stand for any text.
#[derive(Clone, Debug)]
pub(crate) struct TokenPattern {
    text: String,
    /// What to say if it matches no token.
    pub unmatched: Error,
}

/// The tokens of one `[[token-pairs]]` table.
#[derive(Clone, Debug)]
pub(crate) struct TokenPairs {
    pub foregrounds: Vec<TokenPattern>,
    pub backgrounds: Vec<TokenPattern>,
    /// What lies under a translucent background, if not the page.
    pub surface: Option<TokenOrColor>,
    /// The contrast that the pairs need, if not the level's.
    pub ratio: Option<f64>,
}

#[derive(Clone, Debug)]
pub(crate) enum TokenOrColor {
    Token(TokenPattern),
    Color(Color),
}

impl TokenPattern {
    fn new<T>(text: &str, place: &Spanned<T>, source: &Source) -> Result<Self, Mistake> {
        let is_alias = text.starts_with('{') && text.ends_with('}');
        if !text.starts_with("--") && !is_alias {
            let message = "expected a custom property, such as `--text`, or a token, such as `{color.text}`";
            return Err(Mistake::at(place, message));
        }
        if text.matches('*').count() > 1 {
            return Err(Mistake::at(place, format!("`{text}` has more than one `*`; list the names instead")));
        }
        let unmatched = Mistake::at(place, format!("`{text}` matches no token in the project; check its spelling"));
        Ok(Self { text: text.to_owned(), unmatched: unmatched.in_file(source) })
    }

    pub(crate) fn as_str(&self) -> &str {
        &self.text
    }

    pub(crate) fn has_wildcard(&self) -> bool {
        self.text.contains('*')
    }

    /// The text that the `*` stands for in a name, which is empty if there is none. `None` if the name does not match.
    pub(crate) fn capture<'n>(&self, name: &'n str) -> Option<&'n str> {
        match self.text.split_once('*') {
            Some((start, end)) => name.strip_prefix(start)?.strip_suffix(end),
            None if self.text == name => Some(""),
            None => None,
        }
    }
}

impl TokenOrColor {
    pub(super) fn new(word: &Spanned<String>, source: &Source) -> Result<Self, Mistake> {
        let text = word.get_ref();
        if text.starts_with(['-', '{']) {
            return Ok(Self::Token(TokenPattern::new(text, word, source)?));
        }
        text.parse().map(Self::Color).map_err(|error| Mistake::at(word, error.message))
    }

    pub(crate) fn pattern(&self) -> Option<&TokenPattern> {
        match self {
            Self::Token(pattern) => Some(pattern),
            Self::Color(_) => None,
        }
    }
}

impl TokenPairs {
    pub(super) fn new(written: &WrittenPair, ratio: Option<f64>, source: &Source) -> Result<Self, Mistake> {
        let patterns = |names: &Spanned<OneOrMore>| -> Result<Vec<_>, _> {
            let texts = match names.get_ref() {
                OneOrMore::One(text) => std::slice::from_ref(text),
                OneOrMore::More(texts) => texts,
            };
            texts.iter().map(|text| TokenPattern::new(text, names, source)).collect()
        };
        Ok(Self {
            foregrounds: patterns(&written.foreground)?,
            backgrounds: patterns(&written.background)?,
            surface: written.surface.as_ref().map(|word| TokenOrColor::new(word, source)).transpose()?,
            ratio,
        })
    }

    pub(crate) fn patterns(&self) -> impl Iterator<Item = &TokenPattern> {
        self.foregrounds.iter().chain(&self.backgrounds).chain(self.surface.as_ref().and_then(TokenOrColor::pattern))
    }
}
