//! Classes: React's, Angular's and Lit's components.

use std::sync::Arc;

use oxc_ast::ast as js;
use smol_str::SmolStr;

use super::Lowerer;
use super::statement::make_prop;
use crate::markup::component::ir::{At, Class, Expr, Kind, Need};
use crate::markup::component::languages::angular;

/// A decorator's name, and its first argument.
type Decoration = (SmolStr, Option<Expr>);

impl Lowerer<'_> {
    pub(super) fn class(&mut self, written: &js::Class<'_>) -> Expr {
        let at = self.at(written.span);
        let first_unit = self.body.units.len();
        let mut class = Class { at, ..Class::default() };
        self.enclosed(|this| {
            class.parent = written.heritage.as_ref().map(|heritage| this.expression(&heritage.expression));
            for (name, argument) in this.decorations(&written.decorators) {
                match (name.as_str(), argument) {
                    ("Component", Some(options)) => this.angular_options(&options, &mut class),
                    ("customElement", Some(tag)) => class.selectors.extend(tag.as_text().map(SmolStr::new)),
                    _ => {}
                }
            }
            for element in written.body.body.iter() {
                this.class_element(element, &mut class);
            }
        });
        let has_markup = class.template.is_some() || class.template_url.is_some() || self.body.units.len() > first_unit;
        let lowered = at.with(Kind::Class(Arc::new(class)));
        if has_markup && self.is_at_top() {
            self.define(at, lowered.clone());
        }
        lowered
    }

    fn decorations(&mut self, decorators: &[js::Decorator<'_>]) -> Vec<Decoration> {
        let mut found = Vec::new();
        for decorator in decorators {
            if let Kind::Call(callee, arguments) = self.expression(&decorator.expression).kind {
                found.push((SmolStr::new(callee.last_name().unwrap_or_default()), arguments.into_iter().next()));
            }
        }
        found
    }

    fn class_element(&mut self, element: &js::ClassElement<'_>, class: &mut Class) {
        let (key, decorators, is_static, mut value) = match element {
            js::ClassElement::MethodDefinition(method) => {
                let function = self.function(&method.value);
                let value = match method.kind {
                    js::MethodDefinitionKind::Method => function,
                    js::MethodDefinitionKind::Get => function.at.call(function, Vec::new()),
                    js::MethodDefinitionKind::Constructor | js::MethodDefinitionKind::Set => return,
                };
                (&method.key, &method.decorators, method.r#static, value)
            }
            js::ClassElement::PropertyDefinition(field) => {
                let value = self.field(field.value.as_ref(), field.type_annotation.as_deref(), self.at(field.span));
                (&field.key, &field.decorators, field.r#static, value)
            }
            js::ClassElement::AccessorProperty(field) => {
                let value = self.field(field.value.as_ref(), field.type_annotation.as_deref(), self.at(field.span));
                (&field.key, &field.decorators, field.r#static, value)
            }
            js::ClassElement::StaticBlock(_) | js::ClassElement::TSIndexSignature(_) => return,
        };
        let name = SmolStr::new(key.name().unwrap_or_default());
        if is_static {
            match name.as_str() {
                "styles" => class.styles.push(value),
                "defaultProps" => class.members.push((name, value)),
                "properties" => class.members.extend(lit_properties(&value)),
                _ => {}
            }
            return;
        }
        let mut is_given = make_signal_input(&name, &mut value);
        for (decorator, argument) in self.decorations(decorators) {
            let argument = argument.as_ref().and_then(Expr::as_text);
            match (decorator.as_str(), argument) {
                ("Input" | "property", _) => {
                    make_prop(argument.unwrap_or(name.as_str()), &mut value);
                    is_given = true;
                }
                ("HostBinding", Some(target)) => {
                    class.host.push(angular::binding(target, value.at, value.at.name(&name)));
                }
                _ => {}
            }
        }
        // A flag, a number or an empty field is there to be changed, often from outside the class.
        let first = if let Kind::Typed(first, _) = &value.kind { &first.kind } else { &value.kind };
        if !is_given && (name == "state" || matches!(first, Kind::Bool(_) | Kind::Number(_) | Kind::Nothing)) {
            self.body.reassigned.insert(name.clone());
        }
        class.members.push((name, value));
    }

    fn field(
        &mut self,
        value: Option<&js::Expression<'_>>,
        written: Option<&js::TSTypeAnnotation<'_>>,
        at: At,
    ) -> Expr {
        let value = value.map_or_else(|| at.with(Kind::Nothing), |value| self.expression(value));
        value.typed(written.map(|written| self.shape(&written.type_annotation, 0)).unwrap_or_default())
    }

    fn angular_options(&mut self, options: &Expr, class: &mut Class) {
        let selectors = options.property("selector").and_then(Expr::as_text).unwrap_or_default().split(',');
        let key = |selector: &str| SmolStr::new(selector.find('[').map_or(selector, |at| &selector[at..]).trim());
        class.selectors.extend(selectors.map(key).filter(|selector| !selector.is_empty()));
        let inline = options.property("template").filter(|template| template.as_text().is_some());
        class.template = inline.map(|template| angular::template(self, template.at));
        class.template_url = options.property("templateUrl").and_then(|url| self.relative_request(url, Need::Template));
        class.styles.extend(options.property("styles").cloned());
        for urls in ["styleUrl", "styleUrls"].into_iter().filter_map(|name| options.property(name)) {
            let urls = if let Kind::Array(urls) = &urls.kind { urls.as_slice() } else { std::slice::from_ref(urls) };
            class.style_urls.extend(urls.iter().filter_map(|url| self.relative_request(url, Need::ScopedStyles)));
        }
        class.has_global_styles = options.property("encapsulation").and_then(Expr::last_name) == Some("None");
        if let Some(Kind::Object(host)) = options.property("host").map(|host| &host.kind) {
            class.host.extend(host.iter().filter_map(|entry| angular::host_entry(self, entry)));
        }
    }

    fn relative_request(&mut self, url: &Expr, need: Need) -> Option<usize> {
        let written = url.as_text()?;
        let prefix = if written.starts_with('.') { "" } else { "./" };
        Some(self.request(&format!("{prefix}{written}"), url.at, need))
    }
}

/// Turns Angular's `input(default)` and `input.required()` into props, and tells whether the value was one.
fn make_signal_input(name: &str, value: &mut Expr) -> bool {
    let Kind::Call(callee, arguments) = &value.kind else { return false };
    let mut prop = match callee.last_name() {
        Some("input" | "model") => arguments.first().cloned().unwrap_or_else(|| value.at.with(Kind::Nothing)),
        Some("required") => value.at.with(Kind::Nothing),
        _ => return false,
    };
    make_prop(name, &mut prop);
    *value = value.at.with(Kind::Ref(Box::new(prop)));
    true
}

fn lit_properties(table: &Expr) -> Vec<(SmolStr, Expr)> {
    let Kind::Object(properties) = &table.kind else { return Vec::new() };
    let prop =
        |name: &str, at: At| (SmolStr::new(name), at.with(Kind::Prop(name.into(), Box::new(at.with(Kind::State)))));
    properties.iter().filter_map(|property| Some(prop(property.name()?, property.value.at))).collect()
}
