//! CSS in scripts: style objects and strings, `css` literals and styled components.

use std::sync::Arc;

use super::Evaluator;
use super::emit::Flow;
use super::value::{Field, Node, Piece, Site, Spot, Styled, Value, joined, mix, unknown};
use crate::markup::component::ir::{At, Expr};
use crate::markup::component::names::{is_among, kebab_case, last_part};
use crate::markup::rendering::{Declaration, Styles};
use crate::source::{Collage, HOLE, Language};
use crate::tree::Scope;

/// A number for any other property is in pixels.
const UNITLESS: &str =
    "opacity font-weight line-height z-index flex flex-grow flex-shrink order zoom scale aspect-ratio";

fn property_name(key: &str) -> String {
    if key.starts_with("--") { key.to_owned() } else { kebab_case(key) }
}

impl<'a> Evaluator<'a> {
    pub(super) fn declarations(&mut self, style: Value<'a>, site: Site, out: &mut Vec<Declaration>) {
        let style = self.narrow(style);
        self.deeper(|this| match style {
            Value::Nothing | Value::Bool(_) => {}
            Value::List(list) => {
                for item in this.lists[list].items.clone() {
                    this.declarations(item, site, out);
                }
            }
            Value::Object(object) => {
                if let Some(rest) = this.objects[object].rest {
                    this.declarations(Value::Unknown(rest), site, out);
                }
                for field in this.fields(style) {
                    let pieces = this.property_value(&field, site);
                    let spot = if let [only] = pieces.as_slice() { only.spot } else { field.spot };
                    if !joined(&pieces).is_empty() {
                        let property = property_name(&field.key).into();
                        out.push(Declaration { property, value: joined(&pieces), place: this.place(spot) });
                    }
                }
            }
            _ => {
                let mut pieces = Vec::new();
                this.pieces(style, site, &mut pieces);
                this.split_declarations(&pieces, site.spot, out);
            }
        });
    }

    fn property_value(&mut self, field: &Field<'a>, site: Site) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        match self.narrow(field.value) {
            Value::Bool(_) => {}
            Value::Number(number) if !field.key.starts_with("--") && !is_among(&kebab_case(&field.key), UNITLESS) => {
                pieces.push(Piece::new(&format!("{number}px"), field.spot));
            }
            value => self.pieces(value, Site { spot: field.spot, ..site }, &mut pieces),
        }
        pieces
    }

    fn split_declarations(&self, pieces: &[Piece<'a>], whole: Spot, out: &mut Vec<Declaration>) {
        let text = joined(pieces);
        let mut depth = 0_usize;
        let ends_declaration = |letter: char| {
            depth = (depth + usize::from(letter == '(')).saturating_sub(usize::from(letter == ')'));
            letter == ';' && depth == 0
        };
        for written in text.split(ends_declaration).map(str::trim) {
            let (property, value) = match written.split_once(':') {
                Some((property, value)) => (property.trim(), value.trim()),
                None if written.contains(HOLE) => (written, written),
                None => continue,
            };
            let spot = self.spot_of(pieces, At::within(&text, value)).unwrap_or(whole);
            let property = match property {
                _ if property.contains(HOLE) => HOLE.to_string(),
                _ if property.starts_with("--") => property.to_owned(),
                _ => property.to_ascii_lowercase(),
            };
            out.push(Declaration { property: property.into(), value: value.into(), place: self.place(spot) });
        }
    }

    /// Where a range of joined pieces is written, if it lies in one of them.
    fn spot_of(&self, pieces: &[Piece<'a>], range: At) -> Option<Spot> {
        let mut start = 0;
        for piece in pieces {
            let end = start + piece.text.len() as u32;
            if start <= range.start && range.end <= end {
                let offset = piece.spot.at.start + (range.start - start);
                let is_verbatim = piece.spot.at.of(self.source(piece.spot.file).text()) == piece.text.as_str();
                let at = At { start: offset, end: offset + (range.end - range.start) };
                return Some(if is_verbatim { Spot { at, ..piece.spot } } else { piece.spot });
            }
            start = end;
        }
        None
    }

    pub(super) fn tagged(&mut self, tag: &'a Expr, parts: &'a [Expr], site: Site) -> Value<'a> {
        let tag = self.eval(tag, site.frame);
        let css = Value::Css(self.array(parts, site));
        let name = if let Value::Package(package) = tag { self.packages[package].path.clone() } else { "".into() };
        match (tag, last_part(&name)) {
            (Value::Styled(styled), _) => self.add_rules(styled, &[css], site),
            (_, "css") => css,
            (_, "createGlobalStyle") => self.global_styled(&[css], site),
            _ => self.state(site),
        }
    }

    pub(super) fn add_styled(&mut self, styled: Styled<'a>) -> Value<'a> {
        self.styled.push(styled);
        Value::Styled(self.styled.len() - 1)
    }

    pub(super) fn start_styled(&mut self, base: Value<'a>) -> Value<'a> {
        match self.force(base) {
            extended @ Value::Styled(_) => extended,
            base => self.add_styled(Styled { base, rules: Vec::new(), attributes: Vec::new(), spots: Vec::new() }),
        }
    }

    pub(super) fn global_styled(&mut self, rules: &[Value<'a>], site: Site) -> Value<'a> {
        let (rules, spots) = (rules.to_vec(), vec![site.spot]);
        self.add_styled(Styled { base: Value::Nothing, rules, attributes: Vec::new(), spots })
    }

    pub(super) fn add_rules(&mut self, styled: usize, rules: &[Value<'a>], site: Site) -> Value<'a> {
        let mut extended = self.styled[styled].clone();
        extended.rules.extend_from_slice(rules);
        extended.spots.push(site.spot);
        self.add_styled(extended)
    }

    /// Appends CSS with its interpolations filled in.
    fn css_pieces(&mut self, value: Value<'a>, props: Value<'a>, site: Site, out: &mut Vec<Piece<'a>>) {
        let value = self.narrow(value);
        let sign = |text: &str, spot: Spot| Piece::new(text, Spot { at: At { end: spot.at.start, ..spot.at }, ..spot });
        self.deeper(|this| match value {
            Value::Bool(_) => {}
            Value::Css(list) | Value::List(list) => {
                let inner = Site { spot: this.lists[list].spot, ..site };
                for item in this.lists[list].items.clone() {
                    this.css_pieces(item, props, inner, out);
                }
            }
            Value::Function(function, home) => {
                let result = this.apply(value, &[props], site);
                this.css_pieces(result, props, Site { spot: this.site(home, function.at).spot, ..site }, out);
            }
            Value::Styled(styled) => {
                let own = this.styled[styled].spots.last().copied();
                out.extend(own.map(|spot| sign(&format!(".{}", marker_class(spot)), site.spot)));
            }
            Value::Object(_) => {
                for field in this.fields(value) {
                    let inner = this.force(field.value);
                    if matches!(inner, Value::Object(_) | Value::Css(_)) {
                        let parent = if field.key.starts_with(':') { "&" } else { "" };
                        out.push(sign(&format!("{parent}{}{{", field.key), field.spot));
                        this.css_pieces(inner, props, site, out);
                        out.push(sign("}", field.spot));
                    } else if !matches!(inner, Value::Nothing | Value::Bool(_)) {
                        out.push(sign(&format!("{}:", property_name(&field.key)), field.spot));
                        out.extend(this.property_value(&field, site));
                        out.push(sign(";", field.spot));
                    }
                }
            }
            _ => this.pieces(value, site, out),
        });
    }

    /// Adds a stylesheet. With `is_class`, the rules become those of a class, whose name is returned.
    fn generate(&mut self, pieces: &[Piece<'a>], is_class: bool, scope: Option<Scope>, spot: Spot) -> String {
        let key = pieces.iter().fold(mix((is_class, spot)), |key, piece| mix((key, &piece.text, piece.spot)));
        let name = format!("css-{key:x}");
        let sheet = self.memory.generated.get(&key).cloned().unwrap_or_else(|| {
            let (home, start) = (self.source(spot.file), spot.at.start as usize);
            let mut collage = Collage::default();
            collage.write(&if is_class { format!(".{name}{{") } else { String::new() }, home, start..start);
            for piece in pieces {
                collage.write(&piece.text, self.source(piece.spot.file), piece.spot.at.range());
            }
            collage.write(if is_class { "\n}" } else { "" }, home, start..start);
            Arc::new(collage.finish(home.path.clone(), Language::Css))
        });
        self.memory.generated.insert(key, sheet.clone());
        self.add_styles(mix((key, scope)), Styles::Generated(sheet, scope));
        name
    }

    pub(super) fn add_styles(&mut self, key: u64, styles: Styles) {
        if self.progress.listed.insert(key) {
            self.progress.styles.push(styles);
        }
    }

    fn all_css(&mut self, rules: &[Value<'a>], props: Value<'a>, site: Site) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        for &rule in rules {
            self.css_pieces(rule, props, site, &mut pieces);
            pieces.push(Piece::new("\n", site.spot));
        }
        pieces
    }

    pub(super) fn generate_sheet(&mut self, rules: &[Value<'a>], scope: Option<Scope>, site: Site) {
        let props = self.themed(None, site);
        let pieces = self.all_css(rules, props, site);
        if let Some(scope) = scope
            && joined(&pieces)
                .split([';', '{', '}'])
                .any(|statement| statement.contains(HOLE) && !statement.contains(':'))
        {
            // The component adopts a stylesheet that is not known, which is usually the page's own.
            self.memory.shadow_scopes.remove(&scope);
        }
        self.generate(&pieces, false, scope, site.spot);
    }

    pub(super) fn generated_class(&mut self, rules: &[Value<'a>], props: Value<'a>, site: Site) -> Value<'a> {
        let mut pieces = Vec::new();
        for &rule in rules {
            pieces.extend(self.all_css(&[rule], props, site));
            // The last declaration of a literal may lack its semicolon.
            if !joined(&pieces).trim_end().ends_with([';', '}']) {
                pieces.push(Piece::new(";", site.spot));
            }
        }
        let name = self.generate(&pieces, true, None, site.spot);
        self.literal(&name, site.spot)
    }

    pub(super) fn theme(&self) -> Value<'a> {
        self.progress.theme.unwrap_or_else(|| unknown("theme"))
    }

    /// A copy of some props with the theme among them.
    fn themed(&mut self, props: Option<usize>, site: Site) -> Value<'a> {
        let themed = match props {
            Some(props) => self.without(props, |_| false),
            None => self.new_object(site.spot),
        };
        self.set(themed, "theme", self.theme());
        Value::Object(themed)
    }

    pub(super) fn emit_styled(&mut self, styled: usize, node: &Node<'a>, owner: Spot, out: &mut Flow) {
        let styled = self.styled[styled].clone();
        styled.spots.iter().for_each(|spot| self.reach(spot.file, spot.at.start));
        let home = Site { spot: styled.spots.last().copied().unwrap_or(node.site.spot), ..node.site };
        if matches!(styled.base, Value::Nothing) {
            return self.generate_sheet(&styled.rules, None, home);
        }
        let props = self.without(node.props, |key| key == "as");
        for &given in &styled.attributes {
            let (given, own) = (self.force(given), self.themed(Some(props), home));
            let more = if matches!(given, Value::Function(..)) { self.apply(given, &[own], home) } else { given };
            self.spread(props, more, true);
        }
        let (themed, first_sheet) = (self.themed(Some(props), home), self.progress.styles.len());
        let mut classes = vec![self.generated_class(&styled.rules, themed, home)];
        let own_sheets = self.progress.styles.len() - first_sheet;
        classes.extend(styled.spots.iter().map(|&spot| self.literal(&marker_class(spot), spot)));
        classes.push(self.field(props, "className").map_or(Value::Nothing, |field| field.value));
        let classes = self.join_classes(&classes, false, home);
        self.set(props, "className", classes);
        let kind = match self.own(node.props, "as") {
            Value::Nothing => styled.base,
            other => other,
        };
        let inner = self.add_node(Node { kind, props, ..node.clone() });
        self.emit(inner, owner, out);
        if !matches!(kind, Value::Text(_)) {
            // A wrapper is defined after the component that it wraps, so its rules win.
            self.progress.styles[first_sheet..].rotate_left(own_sheets);
        }
    }
}

/// The class by which other rules select a styled component.
fn marker_class(spot: Spot) -> String {
    format!("styled-{:x}", mix(spot))
}
