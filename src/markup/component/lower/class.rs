//! Lowers classes, with the decorators and static fields by which React, Angular and Lit make components of them.

use std::sync::Arc;

use oxc_ast::ast as js;
use smol_str::SmolStr;

use super::exports::make_prop;
use super::languages::angular;
use super::lowerer::Lowerer;
use crate::markup::component::ir::{ClassDef, Expr, ExprKind, RequestId};
use crate::markup::component::lowered::{RequestKind, UnitKind};
use crate::markup::component::range::ByteRange;
use crate::markup::known::idioms::{ClassIdiom, class_idiom};

/// A decorator that has a known meaning.
struct Decorator {
    idiom: ClassIdiom,
    first_argument: Option<Expr>,
}

impl Lowerer<'_> {
    pub(super) fn class(&mut self, written: &js::Class<'_>) -> Expr {
        let at = self.at(written.span);
        let units_before = self.file.units.len();
        let mut class = ClassDef { at, ..ClassDef::default() };
        self.in_function(|this| {
            class.parent = written.heritage.as_ref().map(|heritage| this.expression(&heritage.expression));
            for Decorator { idiom, first_argument } in this.decorators(&written.decorators) {
                match (idiom, first_argument) {
                    (ClassIdiom::AngularComponent, Some(options)) => this.angular_options(&options, &mut class),
                    (ClassIdiom::AngularDirective, Some(options)) => {
                        this.angular_options(&options, &mut class);
                        class.is_directive = true;
                    }
                    (ClassIdiom::CustomElement, Some(tag)) => class.selectors.extend(tag.as_text().map(SmolStr::new)),
                    _ => {}
                }
            }
            for element in written.body.body.iter() {
                this.class_element(element, &mut class);
            }
        });
        // A directive that styles its element is a component that shows the element's children.
        if class.is_directive && class.host.iter().any(|entry| matches!(entry.name(), Some("class" | "style"))) {
            let slot =
                ExprKind::Slot { key: "children".into(), slot_props: Box::new(at.nothing()), fallback: Vec::new() };
            class.template = Some(at.with(slot));
        }
        let has_template = class.template.is_some() || class.template_url.is_some();
        let has_markup = has_template || self.file.units.len() > units_before;
        let lowered = at.with(ExprKind::Class(Arc::new(class)));
        if has_markup && self.is_at_top() {
            self.add_unit(at.start, UnitKind::Definition(lowered.clone()));
        }
        lowered
    }

    fn decorators(&mut self, written: &[js::Decorator<'_>]) -> Vec<Decorator> {
        let mut known = Vec::new();
        for decorator in written {
            if let ExprKind::Call(callee, arguments) = self.expression(&decorator.expression).kind
                && let Some(idiom) = callee.last_name().and_then(class_idiom)
            {
                known.push(Decorator { idiom, first_argument: arguments.into_iter().next() });
            }
        }
        known
    }

    fn class_element(&mut self, element: &js::ClassElement<'_>, class: &mut ClassDef) {
        let (key, decorators, is_static, value) = match element {
            js::ClassElement::MethodDefinition(method) => {
                let function = self.function(&method.value);
                let value = match method.kind {
                    js::MethodDefinitionKind::Method => function,
                    // Members are lazy, so this call is made when the getter is read.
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
            add_static_member(class, name, value);
        } else {
            self.add_instance_member(class, name, value, decorators);
        }
    }

    fn add_instance_member(
        &mut self,
        class: &mut ClassDef,
        name: SmolStr,
        mut value: Expr,
        decorators: &[js::Decorator<'_>],
    ) {
        let mut is_prop = false;
        if let Some(input) = signal_input(&name, &value) {
            value = input;
            is_prop = true;
        }
        for decorator in self.decorators(decorators) {
            let argument = decorator.first_argument.as_ref();
            match (decorator.idiom, argument.and_then(|given| given.property("alias").unwrap_or(given).as_text())) {
                (ClassIdiom::Prop, alias) => {
                    make_prop(alias.unwrap_or(name.as_str()), &mut value);
                    is_prop = true;
                }
                (ClassIdiom::HostBinding, Some(target)) => {
                    class.host.push(angular::binding(target, value.at, value.at.name(&name)));
                }
                _ => {}
            }
        }
        // React's `state`, a flag, a number or an empty field is there to be changed, often from outside the class.
        let is_state = name == "state"
            || matches!(value.untyped().kind, ExprKind::Bool(_) | ExprKind::Number(_) | ExprKind::Nothing);
        if is_state && !is_prop {
            self.file.reassigned.insert(name.clone());
        }
        class.members.push((name, value));
    }

    /// The first value of a field, with its type.
    fn field(
        &mut self,
        value: Option<&js::Expression<'_>>,
        written: Option<&js::TSTypeAnnotation<'_>>,
        at: ByteRange,
    ) -> Expr {
        let value = value.map_or_else(|| at.nothing(), |value| self.expression(value));
        value.typed(self.annotation(written))
    }

    /// Reads the argument of `@Component`. Source: angular.dev/api/core/Component.
    fn angular_options(&mut self, options: &Expr, class: &mut ClassDef) {
        for selector in options.property("selector").and_then(Expr::as_text).unwrap_or_default().split(',') {
            // Of `button[appSave]`, only the attribute counts.
            let key = selector[selector.find('[').unwrap_or(0)..].trim();
            if !key.is_empty() {
                class.selectors.push(key.into());
            }
        }
        let inline = options.property("template").filter(|template| template.as_text().is_some());
        class.template = inline.map(|template| angular::template(self, template.at));
        class.template_url =
            options.property("templateUrl").and_then(|url| self.relative_request(url, RequestKind::Template));
        class.styles.extend(options.property("styles").cloned());
        for urls in ["styleUrl", "styleUrls"].into_iter().filter_map(|name| options.property(name)) {
            let urls =
                if let ExprKind::Array(urls) = &urls.kind { urls.as_slice() } else { std::slice::from_ref(urls) };
            class
                .style_urls
                .extend(urls.iter().filter_map(|url| self.relative_request(url, RequestKind::ScopedStyles)));
        }
        class.has_global_styles = options.property("encapsulation").and_then(Expr::last_name) == Some("None");
        if let Some(ExprKind::Object(host)) = options.property("host").map(|host| &host.kind) {
            class.host.extend(host.iter().filter_map(|entry| angular::host_entry(self, entry)));
        }
    }

    /// Angular's URLs are relative to the file even without a leading dot.
    fn relative_request(&mut self, url: &Expr, kind: RequestKind) -> Option<RequestId> {
        let written = url.as_text()?;
        let prefix = if written.starts_with('.') { "" } else { "./" };
        Some(self.request(&format!("{prefix}{written}"), url.at, kind))
    }
}

/// Keeps the static fields that decide markup: Lit's `styles` and `properties`, and React's `defaultProps`.
fn add_static_member(class: &mut ClassDef, name: SmolStr, value: Expr) {
    match name.as_str() {
        "styles" => class.styles.push(value),
        "properties" => add_lit_properties(class, &value),
        "defaultProps" => class.members.push((name, value)),
        _ => {}
    }
}

/// A ref that holds a prop, if a member's value is Angular's `input(default)` or `input.required()`.
fn signal_input(name: &str, value: &Expr) -> Option<Expr> {
    let ExprKind::Call(callee, arguments) = &value.kind else { return None };
    let mut prop = match (class_idiom(callee.last_name()?)?, arguments.first()) {
        (ClassIdiom::SignalInput, Some(default)) => default.clone(),
        (ClassIdiom::SignalInput | ClassIdiom::RequiredSignalInput, _) => value.at.nothing(),
        _ => return None,
    };
    let alias = arguments.last().and_then(|options| options.property("alias")?.as_text());
    make_prop(alias.unwrap_or(name), &mut prop);
    Some(value.at.with(ExprKind::Ref(Box::new(prop))))
}

/// Each key of the table is a prop. Its default is set in the constructor, and so is unknown.
fn add_lit_properties(class: &mut ClassDef, table: &Expr) {
    let ExprKind::Object(properties) = &table.kind else { return };
    for property in properties {
        if let Some(name) = property.name() {
            let at = property.value.at;
            class.members.push((name.into(), at.with(ExprKind::Prop(name.into(), Box::new(at.unknown())))));
        }
    }
}
