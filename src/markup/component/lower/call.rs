//! Lowers calls and tagged literals. Those that frameworks give a meaning to become what they mean.

use std::mem::replace;

use oxc_ast::ast as js;

use super::languages::{lit, raw_html};
use super::lowerer::Lowerer;
use crate::markup::component::ir::{Expr, ExprKind, Operator, PORTAL, PROPS, Type};
use crate::markup::component::lowered::{CustomElement, RequestKind};
use crate::markup::component::names::is_capitalized;
use crate::markup::component::range::ByteRange;
use crate::markup::known::idioms::{self, Clue, Idiom, LIT_BASE_CLASS};

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: &js::CallExpression<'_>) -> Expr {
        let at = self.at(call.span);
        let callee = self.expression(&call.callee);
        let idiom = idiom_of(&callee);
        let type_arguments = call.type_arguments.as_ref().map_or(&[][..], |types| &types.params);
        if idiom == Some(Idiom::ForwardRef)
            && let [_, props] = type_arguments
        {
            self.props_type_hint = self.lower_type(props);
        }
        let mut arguments = self.arguments(&call.arguments);
        self.note_clues(&callee, &arguments);
        if let Some(idiom) = idiom {
            let first_type = type_arguments.first().map(|written| self.lower_type(written)).unwrap_or_default();
            if let Some(meaning) = self.meaning_of(idiom, &mut arguments, first_type, at) {
                return meaning;
            }
        }
        at.call(callee, arguments)
    }

    /// `None`, with the arguments untouched, if their number shows that the call only shares the idiom's name.
    fn meaning_of(&mut self, idiom: Idiom, arguments: &mut Vec<Expr>, first_type: Type, at: ByteRange) -> Option<Expr> {
        let first_text =
            arguments.first().filter(|first| first.as_text().is_some_and(|text| !text.is_empty())).cloned();
        let state = |declared: Type| match (&first_text, declared) {
            // The first value is the one that is sure to be shown.
            (Some(first), Type::Any) => at.binary(Operator::Coalesce, at.unknown(), first.clone()),
            (_, declared) => at.unknown().typed(declared),
        };
        let in_ref = |inner: Expr| at.with(ExprKind::Ref(Box::new(inner)));
        let with_setter = |value: Expr| at.with(ExprKind::Array(vec![value, at.name("setState")]));
        Some(match (idiom, arguments.len()) {
            (Idiom::Argument | Idiom::ForwardRef, 1..) => arguments.remove(0),
            (Idiom::ResultOfArgument, 1..) => at.call(arguments.remove(0), Vec::new()),
            (Idiom::Computed, 1..) => {
                // A writable one has `{ get, set }` in the place of the getter.
                let getter = arguments[0].property("get").cloned().unwrap_or_else(|| arguments.remove(0));
                in_ref(at.call(getter, Vec::new()))
            }
            (Idiom::State, _) => state(first_type),
            (Idiom::StateRef, _) => in_ref(state(first_type)),
            (Idiom::StateAndSetter, _) => with_setter(state(first_type)),
            (Idiom::RefAndSetter, _) => with_setter(in_ref(state(first_type))),
            (Idiom::Props, 0) => at.name(PROPS),
            (Idiom::Slots, 0) => at.name("$slots"),
            (Idiom::Attributes, 0) => at.name("$attrs"),
            (Idiom::DefineProps, _) => {
                self.file.props.options = arguments.pop();
                self.file.props.props_type = first_type;
                at.name("$props")
            }
            (Idiom::WithDefaults, 2) => {
                self.file.props.defaults = arguments.pop();
                at.name("$props")
            }
            (Idiom::Require, 1) => self.import_of(&arguments[0], at),
            (Idiom::RawHtml, 1) => raw_html(arguments.remove(0)),
            (Idiom::Portal, 2..) => at.element(at.text(PORTAL), Vec::new(), vec![arguments.remove(0)]),
            _ => return None,
        })
    }

    /// The result of `new` is unknown. But Svelte 4's `new App({ target })` and Vue 2's `new Vue({ render })` mount
    /// an app.
    pub(super) fn construction(&mut self, new: &js::NewExpression<'_>, at: ByteRange) -> Expr {
        let class = self.expression(&new.callee);
        if let Some(options) = self.arguments(&new.arguments).first() {
            if options.property("target").is_some() {
                self.file.mounts.push(at.element(class, Vec::new(), Vec::new()));
            } else if let Some(render) = options.property("render") {
                self.file.mounts.push(at.call(render.clone(), vec![at.name("h")]));
            } else if let Some(routes) = options.property("routes") {
                self.file.route_tables.push(routes.clone());
            }
        }
        at.unknown()
    }

    fn arguments(&mut self, arguments: &[js::Argument<'_>]) -> Vec<Expr> {
        let mut lowered = Vec::new();
        for argument in arguments {
            match (argument, argument.as_expression()) {
                (js::Argument::SpreadElement(spread), _) => lowered.push(self.spread(spread)),
                (_, Some(value)) => lowered.push(self.expression(value)),
                _ => {}
            }
        }
        lowered
    }

    /// Records what a call tells about the file or the app as a whole.
    fn note_clues(&mut self, callee: &Expr, arguments: &[Expr]) {
        let Some(first) = arguments.first() else { return };
        let Some(clue) = callee.last_name().and_then(idioms::clue) else { return };
        match (clue, first.as_text()) {
            (Clue::MountId, Some(id)) => self.file.mount_ids.push(id.into()),
            (Clue::MountSelector | Clue::MountOrSelector, Some(selector)) => {
                if let Some(id) = selector.strip_prefix('#') {
                    self.file.mount_ids.push(id.into());
                }
            }
            (Clue::Mount | Clue::MountOrSelector, _) => {
                self.file.mounts.extend(arguments.iter().find_map(as_mounted_markup))
            }
            (Clue::DefineElement, Some(tag)) => {
                if let Some(class_name) = arguments.get(1).and_then(Expr::last_name) {
                    self.file.custom_elements.push(CustomElement { tag: tag.into(), class_name: class_name.into() });
                }
            }
            (Clue::Styled, _) => {
                if let Some(base) = first.last_name() {
                    self.file.tags.insert(base.into());
                }
            }
            (Clue::Routes, _) if !is_on_other_module(callee) => {
                self.file
                    .route_tables
                    .push(first.property("routes").or(first.property("routeTree")).unwrap_or(first).clone());
            }
            (Clue::AngularModule, _) => {
                if let Some(ExprKind::Array(roots)) = first.property("bootstrap").map(|roots| &roots.kind) {
                    self.file.mounts.extend(roots.iter().filter_map(as_mounted_markup));
                }
            }
            (Clue::Append, _) => {
                if matches!(&callee.kind, ExprKind::Member(owner, _) if owner.last_name() == Some("body")) {
                    self.moved_to_body.extend(variable_of_ref(first).map(Into::into));
                }
            }
            _ => {}
        }
    }

    /// Takes the `css` of Nuxt's configuration as imports of that file. Before Nuxt 3, that is a bare object.
    pub(super) fn request_nuxt_sheets(&mut self, config: &Expr) {
        let Some(ExprKind::Array(sheets)) = config.property("css").map(|sheets| &sheets.kind) else { return };
        if !self.is_at_top() || !["Nuxt", "nuxt"].iter().any(|name| self.text.contains(name)) {
            return;
        }
        for sheet in sheets {
            if let Some(specifier) = sheet.as_text() {
                self.request(specifier, sheet.at, RequestKind::Code);
            }
        }
    }

    pub(super) fn tagged(&mut self, tagged: &js::TaggedTemplateExpression<'_>, at: ByteRange) -> Expr {
        let tag = self.expression(&tagged.tag);
        let is_markup = tag.last_name() == Some("html") && self.uses_lit();
        let was_in_children = replace(&mut self.is_in_children, is_markup);
        let parts = self.template_parts(&tagged.quasi);
        self.is_in_children = was_in_children;
        if is_markup {
            let children = lit::lower(self, parts);
            return self.markup(at, at.nothing(), Vec::new(), children);
        }
        let parts = parts.into_iter().flat_map(|part| self.without_line_comments(part)).collect();
        at.with(ExprKind::Tagged(Box::new(tag), parts))
    }

    /// Servers build strings with an `html` tag too, but those are not shown with the app's styles.
    fn uses_lit(&self) -> bool {
        self.file.requests.iter().any(|request| idioms::is_lit_import(&request.specifier))
            || self.text.contains(LIT_BASE_CLASS)
    }

    /// CSS in scripts may have `//` comments, which CSS itself does not know.
    fn without_line_comments(&self, part: Expr) -> Vec<Expr> {
        let written = part.at.of(self.text);
        if part.as_text() != Some(written) || !written.contains("//") {
            return vec![part];
        }
        written.split_inclusive('\n').map(before_line_comment).map(|code| self.range_of(code).text(code)).collect()
    }
}

/// A line of CSS up to its `//` comment. In a URL, a colon, a bracket or a quote comes before those slashes.
fn before_line_comment(line: &str) -> &str {
    let starts_comment = |&at: &usize| {
        line[..at].chars().next_back().is_none_or(|before| before.is_whitespace() || ";{}".contains(before))
    };
    let start = line.match_indices("//").map(|(at, _)| at).find(starts_comment);
    &line[..start.unwrap_or(line.len())]
}

/// The meaning of a function that is called plainly, or on its framework's namespace.
fn idiom_of(callee: &Expr) -> Option<Idiom> {
    match &callee.kind {
        ExprKind::Name(name) => idioms::call(name),
        ExprKind::Member(owner, key) => idioms::method_call(owner.last_name()?, key.as_text()?),
        _ => None,
    }
}

/// Whether a callee is a method of another Angular module than the router's, as `StoreModule.forRoot` is.
fn is_on_other_module(callee: &Expr) -> bool {
    let ExprKind::Member(owner, _) = &callee.kind else { return false };
    owner.last_name().is_some_and(|name| name.ends_with("Module") && name != "RouterModule")
}

/// The `host` of `host`, `host.value` and `this.$refs.host`.
fn variable_of_ref(element: &Expr) -> Option<&str> {
    match &element.kind {
        ExprKind::Member(owner, key) if key.as_text() == Some("value") => owner.last_name(),
        _ => element.last_name(),
    }
}

/// What an argument of `render` or `createApp` puts into the page, if it is markup or a component.
fn as_mounted_markup(argument: &Expr) -> Option<Expr> {
    match &argument.kind {
        ExprKind::Element(_) | ExprKind::Function(_) => Some(argument.clone()),
        ExprKind::Name(name) if is_capitalized(name) => {
            Some(argument.at.element(argument.clone(), Vec::new(), Vec::new()))
        }
        _ => None,
    }
}

/// Whether an expression makes a styled component, as `styled.a.attrs({})` with a template or an object does.
pub(super) fn makes_styled(value: &Expr) -> bool {
    let mut head = value;
    while let ExprKind::Tagged(inner, _) | ExprKind::Call(inner, _) | ExprKind::Member(inner, _) = &head.kind {
        head = inner;
    }
    matches!(value.kind, ExprKind::Tagged(..) | ExprKind::Call(..))
        && matches!(head.last_name().and_then(idioms::clue), Some(Clue::Styled | Clue::GlobalStyle))
}
