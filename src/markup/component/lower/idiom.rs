//! Calls. Those that frameworks give a meaning to are lowered to what they mean.

use oxc_ast::ast as js;

use super::Lowerer;
use crate::markup::component::ir::{At, Expr, Kind, Need, PORTAL, PROPS, Type};
use crate::markup::component::languages;
use crate::markup::component::names::{is_among, is_capitalized};

/// They return their first argument, as far as markup can tell.
const WRAPPERS: &str = "forwardRef memo observer useCallback defineComponent defineNuxtComponent markRaw toRaw toRefs \
                        unref readonly freeze $derived $bindable classMap styleMap ifDefined unsafeCSS component$";
/// They return what their first argument returns.
const THUNKS: &str = "useMemo lazy dynamic defineAsyncComponent loadable";
const MOUNTS: &str = "render hydrate hydrateRoot createApp createSSRApp mount bootstrapApplication";

impl Lowerer<'_> {
    pub(super) fn call(&mut self, call: &js::CallExpression<'_>) -> Expr {
        let at = self.at(call.span);
        let callee = self.expression(&call.callee);
        let types = call.type_arguments.iter().flat_map(|types| types.params.iter());
        let mut shapes: Vec<Type> = types.map(|written| self.shape(written, 0)).collect();
        let name = idiom_name(&callee).to_owned();
        if name == "forwardRef" && shapes.len() == 2 {
            self.props_hint = shapes.remove(1);
        }
        let mut arguments = self.arguments(&call.arguments);
        self.note_call(&callee, &arguments);
        let shape = shapes.into_iter().next().unwrap_or_default();
        let state = |shape: Type| at.with(Kind::State).typed(shape);
        let boxed = |inner: Expr| at.with(Kind::Ref(Box::new(inner)));
        match (name.as_str(), arguments.len()) {
            ("useState" | "useReducer", _) => at.with(Kind::Array(vec![state(shape), at.name("setState")])),
            ("createSignal", _) => at.with(Kind::Array(vec![boxed(state(shape)), at.name("setState")])),
            ("ref" | "shallowRef" | "signal" | "useSignal" | "defineModel", _) => boxed(state(shape)),
            ("$state" | "reactive" | "writable" | "useRef", _) => state(shape),
            ("$props", 0) => at.name(PROPS),
            ("useSlots", 0) => at.name("$slots"),
            ("useAttrs", 0) => at.name("$attrs"),
            ("defineProps", _) => {
                (self.body.props.options, self.body.props.shape) = (arguments.pop(), shape);
                at.name("$props")
            }
            ("withDefaults", 2) => {
                self.body.props.defaults = arguments.pop();
                at.name("$props")
            }
            ("require", 1) => self.import_of(&arguments[0], at),
            ("createPortal", 2..) => at.element(at.text(PORTAL), Vec::new(), vec![arguments.remove(0)]),
            ("computed" | "createMemo", 1..) => {
                let getter = arguments[0].property("get").cloned().unwrap_or_else(|| arguments.remove(0));
                boxed(at.call(getter, Vec::new()))
            }
            (name, 1..) if is_among(name, THUNKS) => at.call(arguments.remove(0), Vec::new()),
            (name, 1..) if is_among(name, WRAPPERS) => arguments.remove(0),
            _ => at.call(callee, arguments),
        }
    }

    pub(super) fn construction(&mut self, new: &js::NewExpression<'_>, at: At) -> Expr {
        let class = self.expression(&new.callee);
        if let Some(options) = self.arguments(&new.arguments).first() {
            if options.property("target").is_some() {
                self.body.mounts.push(at.element(class, Vec::new(), Vec::new()));
            } else if let Some(render) = options.property("render") {
                self.body.mounts.push(at.call(render.clone(), vec![at.name("h")]));
            }
        }
        at.with(Kind::State)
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

    /// Records what a call tells about the app as a whole.
    fn note_call(&mut self, callee: &Expr, arguments: &[Expr]) {
        let (Some(name), Some(first)) = (callee.last_name(), arguments.first()) else { return };
        match (name, first.as_text()) {
            ("getElementById", Some(id)) => self.body.mount_ids.push(id.into()),
            ("querySelector" | "mount" | "$mount", Some(selector)) => {
                self.body.mount_ids.extend(selector.strip_prefix('#').map(smol_str::SmolStr::new));
            }
            ("define", Some(tag)) => {
                let class = arguments.get(1).and_then(Expr::last_name);
                self.body.defined.extend(class.map(|class| (tag.into(), class.into())));
            }
            ("styled", _) => self.body.tags.extend(first.last_name().map(smol_str::SmolStr::new)),
            ("defineNuxtConfig", _) => {
                if let Some(Kind::Array(sheets)) = first.property("css").map(|sheets| &sheets.kind) {
                    for (specifier, at) in sheets.iter().filter_map(|sheet| Some((sheet.as_text()?, sheet.at))) {
                        self.request(specifier, at, Need::Code);
                    }
                }
            }
            _ if is_among(name, MOUNTS) => {
                let mounted = arguments.iter().find_map(|argument| match &argument.kind {
                    Kind::Element(_) | Kind::Function(_) => Some(argument.clone()),
                    Kind::Name(name) if is_capitalized(name) => {
                        Some(argument.at.element(argument.clone(), Vec::new(), Vec::new()))
                    }
                    _ => None,
                });
                self.body.mounts.extend(mounted);
            }
            _ => {}
        }
    }

    pub(super) fn tagged(&mut self, tagged: &js::TaggedTemplateExpression<'_>, at: At) -> Expr {
        let tag = self.expression(&tagged.tag);
        let is_markup = tag.last_name() == Some("html") && self.imports_lit();
        let was_in_children = std::mem::replace(&mut self.is_in_children, is_markup);
        let parts = self.template_parts(&tagged.quasi);
        self.is_in_children = was_in_children;
        if is_markup {
            let children = languages::lit::lower(self, parts);
            return self.markup(at, at.with(Kind::Nothing), Vec::new(), children);
        }
        let parts = parts.into_iter().flat_map(|part| self.without_line_comments(part)).collect();
        at.with(Kind::Tagged(Box::new(tag), parts))
    }

    /// Servers build strings with an `html` tag too, but those are not shown with the app's styles.
    fn imports_lit(&self) -> bool {
        let is_lit = |word: &str| is_among(word, "lit @lit haunted uhtml");
        self.body.requests.iter().any(|request| request.specifier.split(['/', '-', '.']).any(is_lit))
            || self.text.contains("LitElement")
    }

    /// CSS in scripts may have `//` comments, which CSS itself does not know.
    fn without_line_comments(&self, part: Expr) -> Vec<Expr> {
        let written = part.at.of(self.text);
        if part.as_text() != Some(written) || !written.contains(" //") {
            return vec![part];
        }
        let lines = written.split_inclusive('\n').map(|line| line.split_once(" //").map_or(line, |(code, _)| code));
        lines.map(|code| At::within(self.text, code).text(code)).collect()
    }
}

/// The name of a function that is called plainly, or on its framework's namespace.
fn idiom_name(callee: &Expr) -> &str {
    match &callee.kind {
        Kind::Name(name) => name.as_str(),
        Kind::Member(owner, key) => match (owner.last_name(), key.as_text()) {
            (Some("$derived"), Some("by")) => "useMemo",
            (Some("$state"), Some("raw")) => "$state",
            (Some("Vue"), Some("extend")) => "defineComponent",
            (Some("React" | "ReactDOM" | "Vue" | "Object"), Some(name)) => name,
            _ => "",
        },
        _ => "",
    }
}

/// Whether an expression makes a styled component, as `styled.a.attrs({})` with a template or an object does.
pub(super) fn makes_styled(value: &Expr) -> bool {
    let mut head = value;
    while let Kind::Tagged(inner, _) | Kind::Call(inner, _) | Kind::Member(inner, _) = &head.kind {
        head = inner;
    }
    matches!(value.kind, Kind::Tagged(..) | Kind::Call(..))
        && matches!(head.last_name(), Some("styled" | "createGlobalStyle"))
}
