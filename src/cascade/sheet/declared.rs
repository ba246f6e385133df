//! A declaration that the cascade keeps.

use std::sync::OnceLock;

use crate::cascade::properties::{Longhand, Longhands, Properties, Property, WideKeyword, is_templated};
use crate::source::{Source, Span};
use crate::syntax::{Declaration, Name, Node, Token, tokenize};

/// A declaration whose property we know. Its value is tokenized and validated when it is first needed.
#[derive(Clone, Debug)]
pub(crate) struct Declared {
    pub(in crate::cascade) property: Property,
    /// The name of a custom property, with its escapes resolved. `None` for any other property.
    pub name: Option<Name>,
    /// Where its name and its value stand in the source.
    pub written: Declaration,
    parsed: OnceLock<ParsedValue>,
}

/// The value of a declaration, before `var()` is substituted.
#[derive(Clone, Debug)]
pub(crate) struct ParsedValue {
    pub tokens: Vec<Token>,
    pub keyword: Option<WideKeyword>,
    /// Whether a browser keeps the declaration. With `var()` or template syntax in it, that is taken to be so.
    pub is_valid: bool,
    /// Whether a template or another tool fills in a part of it, so that it cannot be known.
    pub is_templated: bool,
}

impl Declared {
    /// `None` if its property is not among `kept`.
    pub(super) fn new(written: Declaration, text: &str, kept: Properties) -> Option<Self> {
        let property = Property::of(&text[written.name.range()], &text[written.value.range()], kept)?;
        let name = if property == Property::Custom { Some(unescaped_name(text, written.name)) } else { None };
        Some(Self { property, name, written, parsed: OnceLock::new() })
    }

    /// The declarations among `nodes` whose properties are among `kept`.
    pub(in crate::cascade) fn all(nodes: &[Node], source: &Source, kept: Properties) -> Vec<Self> {
        let mut all = Vec::new();
        for (at, node) in nodes.iter().enumerate() {
            if let Node::Declaration(written) = node
                && let Some(declared) = Self::new(*written, source.text(), kept)
            {
                // Many rules keep nothing, and so should allocate nothing.
                if all.is_empty() {
                    all.reserve_exact(nodes.len() - at);
                }
                all.push(declared);
            }
        }
        all
    }

    /// Unknown values for the colors that the utilities of an `@apply` may set, going by their names.
    pub(super) fn unknown_colors(utilities: Span, source: &Source) -> Vec<Self> {
        let mut all = Vec::new();
        for (prefix, longhand) in [("text-", Longhand::Color), ("bg-", Longhand::BackgroundColor)] {
            if source.slice(utilities).split([' ', ':']).any(|utility| utility.starts_with(prefix)) {
                let unknown = ParsedValue { tokens: Vec::new(), keyword: None, is_valid: true, is_templated: true };
                all.push(Self::with_value(Property::One(longhand), unknown, utilities));
            }
        }
        all
    }

    /// A declaration that an HTML attribute stands for. `span` is the attribute's value.
    pub(in crate::cascade) fn implied(property: Property, tokens: Vec<Token>, span: Span) -> Self {
        Self::with_value(property, ParsedValue { tokens, keyword: None, is_valid: true, is_templated: false }, span)
    }

    fn with_value(property: Property, value: ParsedValue, span: Span) -> Self {
        let has_variable = value.tokens.iter().any(Token::has_variable);
        let written = Declaration { name: span, value: span, important: false, has_variable, may_need_building: false };
        Self { property, name: None, written, parsed: value.into() }
    }

    /// What the user calls a custom property: `{color.text}` if it was compiled from a token file, and else its name.
    pub(crate) fn token_label<'s>(&'s self, source: &'s Source) -> Option<&'s str> {
        let name = self.name.as_deref()?;
        let before = &source.text()[..self.written.name.start as usize];
        if source.origin.is_some()
            && let Some(up_to_end) = before.strip_suffix("}*/")
            && let Some(start) = up_to_end.rfind("/*{")
        {
            return Some(&before[start + "/*".len()..=up_to_end.len()]);
        }
        Some(name)
    }

    /// The names by which the settings may refer to a custom property.
    pub(crate) fn token_names<'s>(&'s self, source: &'s Source) -> [&'s str; 2] {
        [self.name.as_deref(), self.token_label(source)].map(Option::unwrap_or_default)
    }

    /// The longhands that it sets; none for a custom property.
    pub(crate) fn sets(&self) -> Longhands {
        self.property.longhands()
    }

    pub(in crate::cascade) fn parsed(&self, source: &Source) -> &ParsedValue {
        self.parsed.get_or_init(|| {
            let tokens = tokenize(source.text(), self.written.value);
            let is_templated = is_templated(&tokens);
            let is_valid = self.written.has_variable || is_templated || self.property.accepts(&tokens);
            ParsedValue { keyword: WideKeyword::of(&tokens), is_valid, is_templated, tokens }
        })
    }

    /// The custom properties that the value mentions, found without tokenizing it.
    pub(crate) fn references<'s>(&self, source: &'s Source) -> impl Iterator<Item = &'s str> + use<'s> {
        let text = if self.written.has_variable { source.slice(self.written.value) } else { "" };
        memchr::memchr_iter(b'(', text.as_bytes())
            .filter_map(move |bracket| leading_variable_name(&text[bracket + 1..]))
    }

    /// Whether a browser keeps the declaration when it parses the stylesheet.
    pub(crate) fn is_valid(&self, source: &Source) -> bool {
        self.parsed(source).is_valid
    }
}

fn unescaped_name(text: &str, name: Span) -> Name {
    let written = &text[name.range()];
    if !written.contains('\\') {
        return written.into();
    }
    tokenize(text, name).first().and_then(Token::ident).unwrap_or(written).into()
}

fn leading_variable_name(arguments: &str) -> Option<&str> {
    let rest = arguments.trim_ascii_start();
    if !rest.starts_with("--") {
        return None;
    }
    let end = memchr::memchr3(b',', b')', b' ', rest.as_bytes()).unwrap_or(rest.len());
    Some(&rest[..end])
}
