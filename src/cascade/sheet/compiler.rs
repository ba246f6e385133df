//! Walks a syntax tree and makes flat style rules of it, with nesting, layers, scopes and conditions resolved.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use cssparser::match_ignore_ascii_case;
use rayon::prelude::*;

use super::composition::{Composition, compositions};
use super::declared::Declared;
use super::imports::Import;
use super::registration::Registration;
use super::rule::StyleRule;
use super::rule_list::Rules;
use super::scope::Scope;
use super::stylesheet::{LastKeyframe, LayerMention, Sheet};
use super::theme_detection::find_themes;
use crate::cascade::conditions::{Query, is_supported};
use crate::cascade::index::{RequiredClasses, RuleSelector};
use crate::cascade::properties::{Longhands, Properties};
use crate::source::{Language, Source, Span};
use crate::syntax::{Level, Node, Rule, Token, Tree, parse, span_of, tokenize};
use crate::tree::{ANY_ELEMENT, FoundThemes, SelectorList, parse_selectors};

/// The work on fewer rules is done before another thread has woken.
pub(crate) const RULES_WORTH_THREADS: usize = 512;

/// The browser's default styles.
pub(crate) fn browser_sheet(kept: Properties) -> &'static Sheet {
    static SHEETS: [OnceLock<Sheet>; 2] = [OnceLock::new(), OnceLock::new()];
    SHEETS[kept as usize].get_or_init(|| {
        let text = include_str!("browser.css");
        let source = Arc::new(Source::from_text("browser defaults".into(), Language::Css, text.to_owned()));
        Sheet::compile(&source, &parse(text, source.span(0..text.len()), Level::Top), kept)
    })
}

impl Sheet {
    /// Compiles on this thread, and leaves most selectors to be parsed when they are needed.
    pub(crate) fn compile(source: &Arc<Source>, tree: &Tree, kept: Properties) -> Self {
        let themes = find_themes(source.text(), tree);
        let mut compiler = Compiler::new(source, kept, first_negative_margin(source, tree, kept), &themes);
        if tree.refusal.is_none() {
            compiler.add_nodes(&tree.nodes, &Enclosing::default());
        }
        compiler.finish(tree)
    }

    /// Compiles on all threads, and parses all selectors. The caller must hold no lock, as this thread may take on
    /// other work while it waits.
    pub(crate) fn compile_on_threads(source: &Arc<Source>, tree: &Tree, kept: Properties) -> Self {
        let (first_negative_margin, themes) =
            rayon::join(|| first_negative_margin(source, tree, kept), || find_themes(source.text(), tree));
        let compile_part = |nodes: &[Node]| {
            let mut part = Compiler::new(source, kept, first_negative_margin, &themes);
            part.add_nodes(nodes, &Enclosing::default());
            for rule in &part.rules {
                rule.selectors();
            }
            part
        };
        let mut whole = Compiler::new(source, kept, first_negative_margin, &themes);
        if tree.refusal.is_none() {
            let chunks = tree.nodes.par_chunks(RULES_WORTH_THREADS / 8).with_max_len(1);
            for part in chunks.map(compile_part).collect::<Vec<_>>() {
                whole.append(part);
            }
        }
        whole.finish(tree)
    }
}

/// What the rules around a node add up to.
#[derive(Clone, Default)]
struct Enclosing {
    /// Those of the innermost style rule, which `&` stands for.
    selectors: Option<Selectors>,
    /// Whether the node stands directly in `@scope`, so that `selectors` is the scope's root, with no specificity.
    is_directly_in_scope: bool,
    /// The offset of the innermost `@layer` rule.
    layer: Option<u32>,
    condition: Option<Arc<Query>>,
    scope: Option<Arc<Scope>>,
}

/// A parsed selector list, with nesting resolved.
#[derive(Clone)]
struct Selectors {
    list: SelectorList,
    /// The same with `:scope` for the root of the scope that they are in.
    in_scope: Option<SelectorList>,
    prelude: Span,
}

impl Selectors {
    /// For an at-rule that stands for a style rule with the selector `text`.
    fn implied(text: &str, prelude: Span) -> Option<Self> {
        Some(Self { list: parse_selectors(text, None)?, in_scope: None, prelude })
    }

    /// The form that is matched with a known `:scope`.
    fn into_scoped(self) -> SelectorList {
        self.in_scope.unwrap_or(self.list)
    }
}

/// Collects the parts of a [`Sheet`], from all of a tree's top-level rules or from a run of them.
struct Compiler<'s> {
    source: &'s Arc<Source>,
    kept: Properties,
    /// The offset of the sheet's first negative margin.
    first_negative_margin: Option<u32>,
    themes: &'s FoundThemes,
    rules: Vec<Arc<StyleRule>>,
    page_rules: Vec<Arc<StyleRule>>,
    compositions: Vec<Composition>,
    layers: Vec<LayerMention>,
    registrations: Vec<Arc<Registration>>,
    last_keyframes: Vec<LastKeyframe>,
    invalid_selectors: Vec<Span>,
}

impl<'s> Compiler<'s> {
    fn new(
        source: &'s Arc<Source>,
        kept: Properties,
        first_negative_margin: Option<u32>,
        themes: &'s FoundThemes,
    ) -> Self {
        Self {
            source,
            kept,
            first_negative_margin,
            themes,
            rules: Vec::new(),
            page_rules: Vec::new(),
            compositions: Vec::new(),
            layers: Vec::new(),
            registrations: Vec::new(),
            last_keyframes: Vec::new(),
            invalid_selectors: Vec::new(),
        }
    }

    fn append(&mut self, later: Self) {
        self.rules.extend(later.rules);
        self.page_rules.extend(later.page_rules);
        self.compositions.extend(later.compositions);
        self.layers.extend(later.layers);
        self.registrations.extend(later.registrations);
        self.last_keyframes.extend(later.last_keyframes);
        self.invalid_selectors.extend(later.invalid_selectors);
    }

    fn finish(self, tree: &Tree) -> Sheet {
        Sheet {
            source: self.source.clone(),
            rules: Arc::new(Rules::new(self.rules)),
            page_rules: self.page_rules,
            imports: Import::all(self.source.text(), tree),
            compositions: self.compositions,
            layers: self.layers,
            registrations: self.registrations,
            last_keyframes: self.last_keyframes,
            invalid_selectors: self.invalid_selectors,
            refusal: tree.refusal,
        }
    }

    fn add_nodes(&mut self, nodes: &[Node], enclosing: &Enclosing) {
        // An `@apply` is only left where Tailwind did not run, so it may set any colors.
        for node in nodes {
            if let Node::Rule(rule) = node
                && rule.is_at(self.source.text(), "apply")
            {
                self.add_declarations(Declared::unknown_colors(rule.prelude, self.source), enclosing);
            }
        }
        // Declarations after a nested rule come after it in the cascade, so each run is a rule of its own.
        for run in nodes.chunk_by(|a, b| matches!((a, b), (Node::Declaration(_), Node::Declaration(_)))) {
            match run {
                [Node::Rule(rule)] if rule.at_name.is_some() => self.add_at_rule(rule, enclosing),
                [Node::Rule(rule)] => self.add_style_rule(rule, enclosing),
                _ => self.add_declarations(self.declarations(run), enclosing),
            }
        }
    }

    /// The kept declarations among `nodes`. Empty if they are only margins that do not matter.
    fn declarations(&self, nodes: &[Node]) -> Vec<Declared> {
        let all = Declared::all(nodes, self.source, self.kept);
        if all.iter().any(|declared| !is_margin(declared) || self.margin_matters(declared)) { all } else { Vec::new() }
    }

    /// Margins are everywhere. Only a negative one can pull text over another box, and a later zero can undo that.
    fn margin_matters(&self, margin: &Declared) -> bool {
        let value = margin.written.value;
        self.first_negative_margin.is_some_and(|first| first <= value.start)
            && self.source.slice(value).starts_with(['-', '0'])
    }

    fn add_style_rule(&mut self, rule: &Rule, enclosing: &Enclosing) {
        let prelude = self.source.slice(rule.prelude);
        if matches!(prelude, ":global" | ":local") {
            self.add_nodes(rule.children(), enclosing);
            return;
        }
        self.compositions.extend(compositions(rule, self.source));
        if rule.children().iter().any(|node| matches!(node, Node::Rule(_))) {
            if let Some(inside) = self.enter_style_rule(rule, enclosing) {
                self.add_nodes(rule.children(), &inside);
            }
            return;
        }

        // With nothing nested in the rule, its selectors may not have to be parsed now, or at all.
        let declarations = self.declarations(rule.children());
        if declarations.is_empty() {
            return;
        }
        if enclosing.selectors.is_none()
            && !self.themes.may_be_in(prelude)
            && let Some(required_classes) = RequiredClasses::of(prelude)
        {
            let mut deferred = StyleRule::new(self.source, rule.prelude, declarations);
            deferred.required_classes = Some(required_classes);
            self.add_rule(deferred, enclosing);
        } else if let Some(inside) = self.enter_style_rule(rule, enclosing) {
            self.add_declarations(declarations, &inside);
        }
    }

    fn enter_style_rule(&mut self, rule: &Rule, enclosing: &Enclosing) -> Option<Enclosing> {
        let selectors = self.selectors(rule.prelude, enclosing)?;
        Some(Enclosing { selectors: Some(selectors), is_directly_in_scope: false, ..enclosing.clone() })
    }

    /// Parses a selector list. If it is invalid, that is noted in the sheet.
    fn selectors(&mut self, prelude: Span, enclosing: &Enclosing) -> Option<Selectors> {
        let mut text = without_component_syntax(self.source.slice(prelude));
        if enclosing.is_directly_in_scope && text.contains(":scope") {
            // `:scope` is the root, with the specificity of a pseudo-class.
            text = text.replace(":scope", &format!("&{ANY_ELEMENT}")).into();
        }
        let parent = enclosing.selectors.as_ref();
        let Some(list) = parse_selectors(&text, parent.map(|parent| &parent.list)) else {
            self.invalid_selectors.push(prelude);
            return None;
        };
        let parent_in_scope = parent.and_then(|parent| parent.in_scope.as_ref());
        let in_scope = parent_in_scope.and_then(|parent| parse_selectors(&text, Some(parent)));
        Some(Selectors { list, in_scope, prelude })
    }

    /// Adds a rule with the enclosing selectors.
    fn add_declarations(&mut self, declarations: Vec<Declared>, enclosing: &Enclosing) {
        let Some(selectors) = &enclosing.selectors else { return };
        if declarations.is_empty() {
            return;
        }
        let mut rule = StyleRule::new(self.source, selectors.prelude, declarations);
        let in_scope = selectors.in_scope.as_ref().map_or(&[][..], SelectorList::slice);
        let mut prepared = Vec::with_capacity(selectors.list.len());
        for (at, selector) in selectors.list.slice().iter().enumerate() {
            let selector = RuleSelector::new(selector.clone(), rule.effect(), self.themes);
            prepared.push(RuleSelector { in_scope: in_scope.get(at).cloned(), ..selector });
        }
        rule.selectors = prepared.into();
        self.add_rule(rule, enclosing);
    }

    fn add_rule(&mut self, mut rule: StyleRule, enclosing: &Enclosing) {
        rule.layer = enclosing.layer;
        rule.condition = enclosing.condition.clone();
        rule.scope = enclosing.scope.clone();
        let rule = Arc::new(rule);
        if rule.is_for_page() {
            self.page_rules.push(rule.clone());
        }
        self.rules.push(rule);
    }

    fn add_at_rule(&mut self, rule: &Rule, enclosing: &Enclosing) {
        let name = self.source.slice(rule.at_name.unwrap_or_default());
        match_ignore_ascii_case! { name,
            "property" => self.registrations.extend(Registration::new(rule, self.source).map(Arc::new)),
            "keyframes" => self.add_last_keyframe(rule),
            _ => {
                if let Some(inside) = self.enter_at_rule(name, rule, enclosing) {
                    self.add_nodes(rule.children(), &inside);
                }
            },
        }
    }

    /// What encloses the children of an at-rule. `None` if they never apply to a page at rest.
    fn enter_at_rule(&mut self, name: &str, rule: &Rule, enclosing: &Enclosing) -> Option<Enclosing> {
        let source = self.source;
        let prelude = || tokenize(source.text(), rule.prelude);
        let with_condition = |query: Query| Enclosing {
            condition: Query::both(enclosing.condition.as_ref(), Some(&Arc::new(query))),
            ..enclosing.clone()
        };
        let with_selector =
            |text: &str| Enclosing { selectors: Selectors::implied(text, rule.prelude), ..enclosing.clone() };
        match_ignore_ascii_case! { name,
            "media" => Some(with_condition(Query::media(&prelude()))),
            "container" => Some(with_condition(Query::container(&prelude()))),
            "supports" => if is_supported(&prelude(), source.text()) { Some(enclosing.clone()) } else { None },
            "layer" => Some(self.enter_layer(rule, enclosing)),
            "scope" => self.enter_scope(rule.span, &prelude(), enclosing),
            // Tailwind turns `@theme` into variables on the root, and `@utility` into a class.
            "theme" => Some(with_selector(":root")),
            "utility" => Some(with_selector(&format!(".{}", source.slice(rule.prelude).trim_end_matches("-*")))),
            "starting-style" | "page" | "font-feature-values" => None,
            // A prefix marks a rule for one browser. Any other is for a tool that will place its children, which are
            // counted as undecided, and not skipped in silence.
            _ => if name.starts_with('-') { None } else { Some(with_condition(Query::Unknown)) },
        }
    }

    fn enter_layer(&mut self, rule: &Rule, enclosing: &Enclosing) -> Enclosing {
        let offset = rule.span.start;
        for name in self.source.slice(rule.prelude).split(',') {
            self.layers.push(LayerMention { name: name.trim().to_owned(), offset, parent: enclosing.layer });
        }
        Enclosing { layer: Some(offset), ..enclosing.clone() }
    }

    /// For `@scope (start) to (end)`, in which both parts are optional.
    fn enter_scope(&mut self, rule: Span, prelude: &[Token], enclosing: &Enclosing) -> Option<Enclosing> {
        let inside_brackets = |token: Option<&Token>| span_of(&token?.call()?.arguments);
        let start = match inside_brackets(prelude.first()) {
            Some(span) => Some(self.selectors(span, enclosing)?),
            None => None,
        };
        let root_list = match &start {
            Some(start) => parse_selectors(":where(&)", Some(&start.list))?,
            None if self.source.language == Language::Css => parse_selectors(":where(:root)", None)?,
            // In a page, the root is the parent of the `<style>` element, which may be any element.
            None => parse_selectors(":where(*)", None)?,
        };
        let root = Selectors {
            list: root_list,
            in_scope: parse_selectors(":where(:scope)", None),
            prelude: start.as_ref().map_or_else(Span::default, |start| start.prelude),
        };
        let inside = Enclosing { selectors: Some(root), is_directly_in_scope: true, ..enclosing.clone() };
        let end = prelude.iter().position(|token| token.is("to")).and_then(|to| inside_brackets(prelude.get(to + 1)));
        let scope = Scope {
            start: start.map(Selectors::into_scoped),
            end: end.and_then(|span| self.selectors(span, &inside)).map(Selectors::into_scoped),
            outer: enclosing.scope.clone(),
            rule,
        };
        Some(Enclosing { scope: Some(Arc::new(scope)), ..inside })
    }

    fn add_last_keyframe(&mut self, keyframes: &Rule) {
        let mut declarations = Vec::new();
        for node in keyframes.children() {
            if let Node::Rule(frame) = node
                && self.source.slice(frame.prelude).split(',').any(|at| matches!(at.trim(), "to" | "100%"))
            {
                declarations.extend(Declared::all(frame.children(), self.source, self.kept));
            }
        }
        self.last_keyframes.push(LastKeyframe {
            animation: self.source.slice(keyframes.prelude).trim_matches(['"', '\'']).into(),
            rule: Arc::new(StyleRule::new(self.source, keyframes.prelude, declarations)),
        });
    }
}

/// Takes out what the compilers of Vue, Angular, Svelte and CSS modules read to switch their scoping on and off.
fn without_component_syntax(selectors: &str) -> Cow<'_, str> {
    let mut text = Cow::Borrowed(selectors);
    if text.contains("deep") || text.contains(">>>") {
        text = text
            .replace("::v-deep(", " :is(")
            .replace(":deep(", " :is(")
            .replace("::v-deep", " ")
            .replace("::ng-deep", " ")
            .replace("/deep/", " ")
            .replace(">>>", " ")
            .into();
    }
    if text.contains(":global") || text.contains(":local") {
        let words: Vec<_> = text.split(' ').filter(|word| !matches!(word.trim(), ":global" | ":local")).collect();
        text = words.join(" ").into();
    }
    text
}

fn is_margin(declared: &Declared) -> bool {
    declared.sets().meets(Longhands::MARGINS) && declared.sets() != Longhands::ALL
}

/// The offset of the first margin in a tree whose value starts with a minus.
fn first_negative_margin(source: &Source, tree: &Tree, kept: Properties) -> Option<u32> {
    let mut first = None;
    tree.each_declaration(&mut |&written, _| {
        if first.is_none()
            && source.slice(written.value).starts_with('-')
            && Declared::new(written, source.text(), kept).is_some_and(|declared| is_margin(&declared))
        {
            first = Some(written.value.start);
        }
    });
    first
}
