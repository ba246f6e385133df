//! The generated custom properties, and the rules that set them.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use xxhash_rust::xxh3::xxh3_64;

use super::expression::variables_in;
use crate::compile::Scoping;
use crate::load::{Setter, is_angular_styles, scoping_at};
use crate::source::{Fingerprint, Language, Source, Span, is_css_module};
use crate::syntax::Token;

/// What a call comes to.
#[derive(Clone)]
pub(super) enum Outcome {
    /// One of its variables has no value.
    Unset,
    Constant(Rc<str>),
    Property(Rc<Property>),
}

/// A custom property that has a call's value on every element.
pub(super) struct Property {
    name: String,
    /// From the weakest setter to the strongest.
    cases: Vec<Case>,
}

/// What a call comes to where one setter is the strongest that matches.
pub(super) struct Case {
    pub setter: Rc<Setter>,
    pub outcome: Outcome,
}

impl Outcome {
    /// The name says what the property holds. Its hash is of the cases, so two files give one name only to equal ones.
    pub(super) fn property(call: &[Token], cases: Vec<Case>) -> Self {
        let function = call.first().and_then(Token::call).map_or("color", |call| call.name.as_str());
        let variables = variables_in(call);
        let first = variables.first().map_or("", |name| name.trim_start_matches('-'));
        let subject: String = first.chars().filter(|letter| letter.is_ascii_alphanumeric() || *letter == '-').collect();
        let mut content = String::new();
        for Case { setter, outcome } in &cases {
            content.extend([&setter.conditions.concat(), "{", &setter.selector, "{", &outcome.css(), "}"]);
        }
        let name = format!("--hl-{function}-{subject}-{:08x}", xxh3_64(content.as_bytes()) >> 32);
        Self::Property(Rc::new(Property { name, cases }))
    }

    pub(super) fn css(&self) -> String {
        match self {
            Self::Unset => "initial".to_owned(),
            Self::Constant(css) => css.to_string(),
            Self::Property(property) => format!("var({})", property.name),
        }
    }
}

impl PartialEq for Outcome {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Unset, Self::Unset) => true,
            (Self::Constant(own), Self::Constant(other)) => own == other,
            (Self::Property(own), Self::Property(other)) => own.name == other.name,
            _ => false,
        }
    }
}

/// What keeps a later tool from scoping a selector that was copied from a global stylesheet.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::build::colors) enum Wrapper {
    None,
    CssModule,
    /// The scoped styles of Vue, Svelte and Astro.
    Global,
    Angular,
}

impl Wrapper {
    /// For the stylesheet or the style block at a span.
    pub(in crate::build::colors) fn at(source: &Source, span: Span) -> Self {
        let scoping = if source.language == Language::Component { scoping_at(source, span) } else { None };
        match scoping {
            Some(Scoping::Module(_)) => Self::CssModule,
            Some(_) => Self::Global,
            None if is_css_module(&source.path) => Self::CssModule,
            None if is_angular_styles(&source.path) => Self::Angular,
            None => Self::None,
        }
    }

    /// The setter's selector without any specificity, so that the order of the generated rules alone decides.
    fn selector(self, setter: &Setter) -> String {
        let (own, pseudo) = setter.selector.split_at(setter.selector.find("::").unwrap_or(setter.selector.len()));
        let own =
            if own.is_empty() || own.ends_with([' ', '>', '+', '~']) { format!("{own}*") } else { own.to_owned() };
        match self {
            // Next.js refuses a selector that has no local class.
            Self::CssModule if setter.is_foreign => format!(":where(:global({own})):not(.huelint){pseudo}"),
            Self::CssModule => format!(":where({own}):not(.huelint){pseudo}"),
            Self::Global if setter.is_foreign || own == ":root" => format!(":global(:where({own}){pseudo})"),
            Self::Angular if setter.is_foreign => format!("::ng-deep :where({own}){pseudo}"),
            _ => format!(":where({own}){pseudo}"),
        }
    }
}

/// The properties that a stylesheet has come to use.
#[derive(Default)]
pub(in crate::build::colors) struct Generated {
    properties: Vec<Rc<Property>>,
    names: FxHashSet<String>,
}

/// One generated rule.
struct Twin {
    setter: Rc<Setter>,
    selectors: Vec<String>,
    declarations: Vec<String>,
}

impl Generated {
    pub(super) fn require(&mut self, outcome: &Outcome) {
        if let Outcome::Property(property) = outcome
            && self.names.insert(property.name.clone())
        {
            self.properties.push(property.clone());
            for case in &property.cases {
                self.require(&case.outcome);
            }
        }
    }

    pub(in crate::build::colors) fn is_empty(&self) -> bool {
        self.properties.is_empty()
    }

    /// The rules that set the properties, each followed by a line break.
    pub(in crate::build::colors) fn into_css(self, wrapper: Wrapper) -> String {
        let mut css = String::new();
        for Twin { setter, selectors, declarations } in self.twins(wrapper) {
            let heads: Vec<_> = setter.conditions.iter().cloned().chain([selectors.join(", ")]).collect();
            for (depth, head) in heads.iter().enumerate() {
                css.extend([&"  ".repeat(depth), head, " {\n"]);
            }
            let indent = "  ".repeat(heads.len());
            for declaration in &declarations {
                css.extend([&indent, declaration, ";\n"]);
            }
            for depth in (0..heads.len()).rev() {
                css.extend([&"  ".repeat(depth), "}\n"]);
            }
        }
        css
    }

    fn twins(self, wrapper: Wrapper) -> Vec<Twin> {
        let mut twins: Vec<Twin> = Vec::new();
        let mut indices: FxHashMap<Fingerprint, usize> = FxHashMap::default();
        for property in &self.properties {
            for Case { setter, outcome } in &property.cases {
                let index = *indices.entry(setter.id).or_insert(twins.len());
                if index == twins.len() {
                    twins.push(Twin {
                        setter: setter.clone(),
                        selectors: vec![wrapper.selector(setter)],
                        declarations: Vec::new(),
                    });
                }
                twins[index].declarations.push(format!("{}: {}", property.name, outcome.css()));
            }
        }
        twins.sort_by(|a, b| a.setter.priority.cmp(&b.setter.priority));
        twins.dedup_by(|later, earlier| {
            if later.setter.conditions != earlier.setter.conditions {
                return false;
            }
            if later.selectors == earlier.selectors {
                earlier.declarations.append(&mut later.declarations);
                return true;
            }
            // Vue takes one `:global()` in a rule.
            if later.declarations == earlier.declarations && wrapper != Wrapper::Global {
                earlier.selectors.append(&mut later.selectors);
                return true;
            }
            false
        });
        twins
    }
}
