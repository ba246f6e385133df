//! Which tokens of a cascade go together: those that the settings list, and those whose names say so.

use rustc_hash::FxHashSet;

use crate::cascade::{Cascade, Longhands};
use crate::color::Color;
use crate::settings::{TokenOrColor, TokenPairs, TokenPattern};
use crate::syntax::{Name, NameMap};
use crate::tree::words;
use crate::witness::names_no_text;

/// `--x-foreground` and `--x-content` are the text on `--x`.
const TEXT_ON_STEM_SUFFIXES: [&str; 2] = ["-foreground", "-content"];
/// `--x` with any of the text suffixes is the text on `--x` with any of the background suffixes.
const TEXT_SUFFIXES: [&str; 6] = ["-fg", "-fgColor", "-text", "-color", "-text-color", "-foreground"];
const BACKGROUND_SUFFIXES: [&str; 5] = ["-bg", "-bgColor", "-bg-color", "-background", "-background-color"];
/// What may follow those suffixes on both tokens.
const STATE_SUFFIXES: [&str; 9] =
    ["", "-rest", "-default", "-hover", "-active", "-pressed", "-focus", "-selected", "-checked"];
/// `--text-on-x` is the text on each of these with `x`.
const BACKGROUND_WORDS: [&str; 3] = ["-bg-", "-background-", "-surface-"];

/// Why two tokens are taken to go together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Pairing {
    Listed,
    ByName,
}

#[derive(Clone)]
pub(super) struct Token {
    /// The custom property.
    pub name: Name,
    /// What messages call it.
    pub label: String,
}

/// What lies under a translucent background.
#[derive(Clone)]
pub(super) enum Underlay {
    Token(Name),
    Color(Color),
}

pub(super) struct TokenPair {
    pub text: Token,
    pub background: Token,
    pub underlay: Option<Underlay>,
    /// The contrast that the pair needs, if not the level's.
    pub ratio: Option<f64>,
    pub pairing: Pairing,
}

/// The custom properties of some rules, each once, in the order of the cascade.
#[derive(Default)]
struct Tokens {
    all: Vec<Token>,
    index_by_name: NameMap<usize>,
}

/// A token that a pattern matches, with the text that its `*` stands for.
struct Match {
    token: Token,
    capture: Option<String>,
}

/// The listed pairs, and then those that are found by their names.
pub(super) fn pairs_in(cascade: &Cascade, listed: &[TokenPairs]) -> Vec<TokenPair> {
    let mut pairs = Vec::new();
    if !listed.is_empty() {
        let tokens = Tokens::of(cascade, false);
        pairs.extend(listed.iter().flat_map(|table| tokens.listed_pairs(table)));
    }
    let known: FxHashSet<_> = pairs.iter().map(|pair| (pair.text.name.clone(), pair.background.name.clone())).collect();
    let of_page = Tokens::of(cascade, true);
    for text in &of_page.all {
        if let Some(background) = background_names_for(&text.name).iter().find_map(|name| of_page.get(name))
            && may_name_text(&text.name)
            && !known.contains(&(text.name.clone(), background.name.clone()))
            && !of_page.is_used_on_its_stem(&text.name, &background.name, cascade)
        {
            let (text, background) = (text.clone(), background.clone());
            pairs.push(TokenPair { text, background, underlay: None, ratio: None, pairing: Pairing::ByName });
        }
    }
    pairs
}

impl Tokens {
    fn of(cascade: &Cascade, only_for_page: bool) -> Self {
        let mut tokens = Self::default();
        let rules = cascade.blocks.iter().map(|block| &block.rule).filter(|rule| !rule.writes.is_empty());
        for rule in rules.filter(|rule| !only_for_page || rule.is_for_page()) {
            for declared in &rule.variables {
                if let Some(name) = &declared.name
                    && !tokens.index_by_name.contains_key(name)
                {
                    let label = declared.token_label(&rule.source).unwrap_or_default().to_owned();
                    tokens.index_by_name.insert(name.clone(), tokens.all.len());
                    tokens.all.push(Token { name: name.clone(), label });
                }
            }
        }
        tokens
    }

    fn get(&self, name: &str) -> Option<&Token> {
        self.index_by_name.get(&name.into()).map(|&index| &self.all[index])
    }

    /// A name without a `*` always gives a token, so that a pair with half of it missing is not passed over.
    fn matching(&self, pattern: &TokenPattern) -> Vec<Match> {
        let mut found = Vec::new();
        for token in &self.all {
            if let Some(capture) = pattern.capture(&token.name).or(pattern.capture(&token.label)) {
                let capture = if pattern.has_wildcard() { Some(capture.to_owned()) } else { None };
                found.push(Match { token: token.clone(), capture });
            }
        }
        if found.is_empty() && !pattern.has_wildcard() {
            let token = Token { name: pattern.as_str().into(), label: pattern.as_str().to_owned() };
            found.push(Match { token, capture: None });
        }
        found
    }

    fn listed_pairs(&self, table: &TokenPairs) -> Vec<TokenPair> {
        let all_matching =
            |patterns: &[TokenPattern]| patterns.iter().flat_map(|one| self.matching(one)).collect::<Vec<_>>();
        let underlay = table.surface.as_ref().and_then(|surface| match surface {
            TokenOrColor::Color(color) => Some(Underlay::Color(*color)),
            TokenOrColor::Token(pattern) => Some(Underlay::Token(self.matching(pattern).first()?.token.name.clone())),
        });
        let backgrounds = all_matching(&table.backgrounds);
        let mut pairs = Vec::new();
        for text in all_matching(&table.foregrounds) {
            let fits = |background: &&Match| {
                let has_two_wildcards = text.capture.is_some() && background.capture.is_some();
                (!has_two_wildcards || text.capture == background.capture) && text.token.name != background.token.name
            };
            pairs.extend(backgrounds.iter().filter(fits).map(|background| TokenPair {
                text: text.token.clone(),
                background: background.token.clone(),
                underlay: underlay.clone(),
                ratio: table.ratio,
                pairing: Pairing::Listed,
            }));
        }
        pairs
    }

    /// Whether a rule puts `--x-text` on `--x`, so that `--x-bg` is meant for other text.
    fn is_used_on_its_stem(&self, text: &str, background: &str, cascade: &Cascade) -> bool {
        let Some(stem) = BACKGROUND_SUFFIXES.iter().find_map(|suffix| background.strip_suffix(suffix)) else {
            return false;
        };
        self.get(stem).is_some()
            && cascade.blocks.iter().any(|block| {
                let sets_from = |longhands: Longhands, name: &str| {
                    let declarations =
                        block.rule.declarations.iter().filter(|declared| declared.sets().meets(longhands));
                    declarations.flat_map(|declared| declared.references(&block.rule.source)).any(|read| read == name)
                };
                sets_from(Longhands::TEXT_COLOR, text) && sets_from(Longhands::SURFACE, stem)
            })
    }
}

fn may_name_text(name: &Name) -> bool {
    let is_for_other_use = |word| matches!(word, "disabled" | "border" | "shadow" | "switch" | "progress");
    !names_no_text(name) && !words(name).any(is_for_other_use)
}

/// The names that the background for a text token could have, the likeliest first.
fn background_names_for(text: &str) -> Vec<String> {
    let mut names = Vec::new();
    for stem in TEXT_ON_STEM_SUFFIXES.iter().filter_map(|suffix| text.strip_suffix(suffix)) {
        names.push(stem.to_owned());
    }
    if let Some((before, subject)) = text.split_once("-on-") {
        match ["-text", "-fg", "-foreground"].iter().find_map(|word| before.strip_suffix(word)) {
            Some(prefix) => names.extend(BACKGROUND_WORDS.map(|word| format!("{prefix}{word}{subject}"))),
            None => names.push(format!("{before}-{subject}")),
        }
    }
    for state in STATE_SUFFIXES {
        let Some(stateless) = text.strip_suffix(state) else { continue };
        for stem in TEXT_SUFFIXES.iter().filter_map(|suffix| stateless.strip_suffix(suffix)) {
            names.extend(BACKGROUND_SUFFIXES.map(|suffix| format!("{stem}{suffix}{state}")));
        }
    }
    names
}
