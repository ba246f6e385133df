//! Makes stylesheets from CSS in scripts: `css` literals and style objects, with their interpolations filled in.
//!
//! Each stylesheet is a [`Collage`], so a color in it leads back to the script where that color is written.

use std::sync::Arc;

use super::evaluator::Evaluator;
use super::identity::{Identity, Location, Sequence, generated_class_name};
use super::inline_style::property_name;
use super::value::{CodeSite, Field, ObjectId, Piece, Value, joined, unknown};
use crate::compile::{Compiler, Scoping};
use crate::markup::component::ir::Expr;
use crate::markup::component::range::ByteRange;
use crate::markup::fragment::Styles;
use crate::markup::known::functions::Does;
use crate::source::{Collage, HOLE, Language, Source};
use crate::tree::Scope;

/// The class by which other rules select the styled component that is defined at a location.
pub(super) fn marker_class(definition: Location) -> String {
    generated_class_name("styled", Identity::of(definition))
}

/// Text that the source does not have, such as a brace. It leads back to the start of `near`.
fn inserted<'a>(text: &str, near: Location) -> Piece<'a> {
    Piece::new(text, near.with_range(near.at.collapsed()))
}

/// Stands for some CSS with the places that its parts come from.
fn identity_of_css(kind: &str, pieces: &[Piece<'_>], location: Location) -> Identity {
    Identity::of((kind, location, Sequence(pieces.iter().map(|piece| (&piece.text, piece.location)))))
}

impl<'a> Evaluator<'a> {
    /// A tagged template literal. Only the tags for CSS are followed.
    pub(super) fn tagged_literal(&mut self, tag: &'a Expr, parts: &'a [Expr], site: CodeSite) -> Value<'a> {
        let tag = self.eval(tag, site.frame);
        let css = Value::Css(self.array(parts, site));
        match tag {
            Value::Styled(styled) => self.with_rules(styled, &[css], site),
            Value::Package(package) => match self.package_does(package) {
                Some(Does::Css) => css,
                Some(Does::GlobalStyle) => self.global_style_component(&[css], site),
                _ => self.unknown_at(site),
            },
            _ => self.unknown_at(site),
        }
    }

    /// Adds a stylesheet that is made of whole rules.
    pub(super) fn generate_sheet(&mut self, rules: &[Value<'a>], scope: Option<Scope>, site: CodeSite) {
        let no_props = self.new_object(site.location);
        let props = self.with_theme(no_props);
        let mut pieces = Vec::new();
        for &rule in rules {
            self.append_css(rule, props, site, &mut pieces);
            pieces.push(Piece::new("\n", site.location));
        }
        if let Some(scope) = scope
            && has_unknown_rules(&joined(&pieces))
        {
            // The component adopts a stylesheet that is not known, which is usually the page's own.
            self.lasting.shadow_scopes.remove(&scope);
        }
        let identity = identity_of_css("sheet", &pieces, site.location);
        if !self.lasting.generated_sheets.contains_key(&identity) {
            let sheet = self.write_sheet("", &pieces, "", site.location);
            self.lasting.generated_sheets.insert(identity, Arc::new(sheet));
        }
        let scoping = scope.map(|scope| self.scoping(scope, site.location));
        self.add_styles(Styles::Generated(self.lasting.generated_sheets[&identity].clone(), scoping), scope.is_some());
    }

    /// How the styles that are written at a location are kept to a scope.
    pub(super) fn scoping(&self, scope: Scope, location: Location) -> Scoping {
        let compiler = if self.lasting.shadow_scopes.contains(&scope) {
            Compiler::ShadowTree
        } else if self.lowered(location.file).scoped_functions.is_empty() {
            Compiler::Angular
        } else {
            Compiler::StyledJsx
        };
        Scoping::Marked(compiler, scope)
    }

    /// Makes a stylesheet in which some declarations and nested rules are those of a new class. Returns its name.
    ///
    /// A function among the interpolations is called with `props`.
    pub(super) fn generate_class(&mut self, rules: &[Value<'a>], props: Value<'a>, site: CodeSite) -> Value<'a> {
        let mut pieces = Vec::new();
        for &rule in rules {
            self.append_css(rule, props, site, &mut pieces);
            pieces.push(Piece::new("\n", site.location));
            // The last declaration of a literal may lack its semicolon.
            if !joined(&pieces).trim_end().ends_with([';', '}']) {
                pieces.push(Piece::new(";", site.location));
            }
        }
        if self.source(site.location.file).text().contains("@emotion/") {
            pieces = with_parents_of_pseudo_classes(pieces);
        }
        let identity = identity_of_css("class", &pieces, site.location);
        let name = generated_class_name("css", identity);
        if !self.lasting.generated_classes.contains_key(name.as_str()) {
            let sheet = self.write_sheet(&format!(".{name}{{"), &pieces, "\n}", site.location);
            self.lasting.generated_classes.insert(name.as_str().into(), Arc::new(sheet));
        }
        self.literal(&name, site.location)
    }

    /// `opening` and `closing` lead back to the start of `location`.
    fn write_sheet(&self, opening: &str, pieces: &[Piece<'a>], closing: &str, location: Location) -> Source {
        let script = self.source(location.file);
        let mut collage = Collage::default();
        collage.write(opening, script, location.at.collapsed().range());
        for piece in pieces {
            collage.write(&piece.text, self.source(piece.location.file), piece.location.at.range());
        }
        collage.write(closing, script, location.at.collapsed().range());
        collage.finish(script.path.clone(), Language::Css)
    }

    /// Appends a value as CSS.
    fn append_css(&mut self, value: Value<'a>, props: Value<'a>, site: CodeSite, out: &mut Vec<Piece<'a>>) {
        let value = self.narrow(value);
        self.deeper(|this| match value {
            Value::Bool(_) => {}
            Value::Css(list) | Value::List(list) => {
                let inner = site.with_location(this.lists[list].location);
                for item in this.lists[list].items.clone() {
                    this.append_css(item, props, inner, out);
                }
            }
            Value::Function(function) => {
                let result = this.apply(value, &[props], site);
                let inner = site.with_location(this.site(function.frame, function.code.at).location);
                this.append_css(result, props, inner, out);
            }
            // A styled component in CSS is a selector for it.
            Value::Styled(styled) => {
                if let Some(&definition) = this.styled[styled].definitions.last() {
                    out.push(inserted(&format!(".{}", marker_class(definition)), site.location));
                }
            }
            Value::Object(_) => {
                for field in this.fields(value) {
                    this.append_css_field(&field, props, site, out);
                }
            }
            _ => this.append_as_string(value, site, out),
        });
    }

    /// Appends a field of a style object: a nested rule or a declaration.
    fn append_css_field(&mut self, field: &Field<'a>, props: Value<'a>, site: CodeSite, out: &mut Vec<Piece<'a>>) {
        match self.force(field.value) {
            Value::Nothing | Value::Bool(_) => {}
            block @ (Value::Object(_) | Value::Css(_)) => {
                // The key `:hover` means the element itself, and not a descendant.
                let parent = if field.key.starts_with(':') { "&" } else { "" };
                out.push(inserted(&format!("{parent}{}{{", field.key), field.location));
                self.append_css(block, props, site, out);
                out.push(inserted("}", field.location));
            }
            _ => {
                out.push(inserted(&format!("{}:", property_name(&field.key)), field.location));
                out.extend(self.property_value(field, site));
                out.push(inserted(";", field.location));
            }
        }
    }

    /// The theme of the nearest provider, or an unknown one.
    pub(super) fn theme(&self) -> Value<'a> {
        self.progress.theme.unwrap_or_else(|| unknown("theme"))
    }

    /// A copy of some props with the theme among them.
    pub(super) fn with_theme(&mut self, props: ObjectId) -> Value<'a> {
        let themed = self.copy_object(props);
        self.set(themed, "theme", self.theme());
        Value::Object(themed)
    }
}

/// Whether a hole in some CSS stands outside any declaration, and so for whole rules.
fn has_unknown_rules(css: &str) -> bool {
    css.split([';', '{', '}']).any(|statement| statement.contains(HOLE) && !statement.contains(':'))
}

/// In Emotion, a nested `:hover { }` means `&:hover { }`. In CSS and in styled-components 6, it is for descendants.
fn with_parents_of_pseudo_classes(pieces: Vec<Piece<'_>>) -> Vec<Piece<'_>> {
    let mut rewritten = Vec::with_capacity(pieces.len());
    let mut starts_selector = true;
    for piece in pieces {
        let is_verbatim = piece.location.at.range().len() == piece.text.len();
        let part = |start: usize, end: usize| {
            let at = if is_verbatim {
                ByteRange::new(start, end).shifted(piece.location.at.start)
            } else {
                piece.location.at
            };
            Piece { text: piece.text[start..end].into(), location: piece.location.with_range(at), ..piece.clone() }
        };
        let mut copied_to = 0;
        for (at, character) in piece.text.char_indices().filter(|(_, character)| !character.is_whitespace()) {
            if character == ':' && starts_selector {
                rewritten.push(part(copied_to, at));
                rewritten.push(inserted("&", part(at, at).location));
                copied_to = at;
            }
            starts_selector = matches!(character, ';' | '{' | '}' | ',');
        }
        rewritten.push(part(copied_to, piece.text.len()));
    }
    rewritten
}
