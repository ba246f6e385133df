//! Compiles a syntax tree into flat style rules: nesting, layers, scopes and conditions resolved.

use std::borrow::Cow;
use std::sync::{Arc, LazyLock};

use cssparser::match_ignore_ascii_case;

use super::composition::{Composition, compositions};
use super::rule::{Declared, RuleSelector, Scope, StyleRule};
use super::{Import, Query};
use crate::limits::Limit;
use crate::source::{HOLE, Language, Source, Span};
use crate::syntax::{self, Level, Name, Node, Problem, Rule, Token, Tree, span_of, tokenize};
use crate::tree::{ANY_ELEMENT, SelectorList, parse_selectors};

#[derive(Debug)]
pub(crate) struct Sheet {
    pub source: Arc<Source>,
    pub rules: Vec<Arc<StyleRule>>,
    /// The rules that style the root or the body.
    pub page_rules: Vec<Arc<StyleRule>>,
    pub imports: Vec<Import>,
    pub compositions: Vec<Composition>,
    pub(super) layers: Vec<Layer>,
    pub(super) registered: Vec<Arc<Registration>>,
    /// Rules that bear on text and that browsers drop.
    pub problems: Vec<Problem>,
    pub refusal: Option<(Span, Limit)>,
}

/// One mention of a layer.
#[derive(Debug)]
pub(super) struct Layer {
    pub parent: Option<usize>,
    /// Dotted; empty for an anonymous layer.
    pub name: String,
    pub offset: u32,
}

/// An `@property` rule.
#[derive(Debug)]
pub(crate) struct Registration {
    pub name: Name,
    pub inherits: bool,
    pub is_color: bool,
    /// Holds the initial value, if there is one, as its only variable.
    pub initial: StyleRule,
}

pub(super) static BROWSER: LazyLock<Sheet> = LazyLock::new(|| {
    let source =
        Arc::new(Source::from_text("browser defaults".into(), Language::Css, include_str!("browser.css").to_owned()));
    Sheet::compile(&source, &syntax::parse(source.text(), source.span(0..source.text().len()), Level::Top))
});

/// What the rules around a place add up to.
#[derive(Clone, Default)]
struct Around {
    selectors: Option<Selectors>,
    /// Whether `selectors` is a scope's root, which adds no specificity.
    in_bare_scope: bool,
    layer: Option<usize>,
    condition: Option<Arc<Query>>,
    scope: Option<Arc<Scope>>,
}

#[derive(Clone)]
struct Selectors {
    list: SelectorList,
    prelude: Span,
}

impl Sheet {
    pub(crate) fn compile(source: &Arc<Source>, tree: &Tree) -> Self {
        let mut sheet = Self {
            source: source.clone(),
            rules: Vec::new(),
            page_rules: Vec::new(),
            imports: Import::all(source.text(), tree),
            compositions: Vec::new(),
            layers: Vec::new(),
            registered: Vec::new(),
            problems: Vec::new(),
            refusal: tree.refusal,
        };
        if sheet.refusal.is_none() {
            sheet.add_nodes(&tree.nodes, &Around::default(), source);
        }
        sheet
    }

    /// Whether other stylesheets of a project could take anything from it.
    pub(crate) fn shares_anything(&self) -> bool {
        !self.page_rules.is_empty() || !self.registered.is_empty()
    }

    fn add_nodes(&mut self, nodes: &[Node], around: &Around, source: &Source) {
        // Tailwind did not run, so these may set any colors.
        for node in nodes {
            if let Node::Rule(rule) = node
                && rule.is_at(source.text(), "apply")
            {
                self.add_declarations(Declared::unknown_colors(rule.prelude, source), around);
            }
        }
        // Declarations after a nested rule come after it in the cascade, so each run is a rule of its own.
        for run in nodes.chunk_by(|a, b| matches!((a, b), (Node::Declaration(_), Node::Declaration(_)))) {
            match run {
                [Node::Rule(rule)] if rule.at_name.is_some() => self.add_at_rule(rule, around, source),
                [Node::Rule(rule)] => self.add_style_rule(rule, around, source),
                _ => self.add_declarations(declared(run, source), around),
            }
        }
    }

    fn add_style_rule(&mut self, rule: &Rule, around: &Around, source: &Source) {
        if matches!(source.slice(rule.prelude), ":global" | ":local") {
            return self.add_nodes(rule.children(), around, source);
        }
        self.compositions.extend(compositions(rule, source));
        let is_flat = rule.children().iter().all(|node| matches!(node, Node::Declaration(_)));
        let own = if is_flat { declared(rule.children(), source) } else { Vec::new() };
        if is_flat && own.is_empty() {
            return;
        }
        let Some(selectors) = self.selectors(rule.prelude, around, source) else { return };
        let inside = Around { selectors: Some(selectors), in_bare_scope: false, ..around.clone() };
        if is_flat { self.add_declarations(own, &inside) } else { self.add_nodes(rule.children(), &inside, source) }
    }

    fn selectors(&mut self, prelude: Span, around: &Around, source: &Source) -> Option<Selectors> {
        let mut text = Cow::Borrowed(source.slice(prelude));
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
        // Svelte and CSS modules only switch their scoping with this.
        if text.contains(":global") || text.contains(":local") {
            text = text
                .split(' ')
                .filter(|word| !matches!(word.trim(), ":global" | ":local"))
                .collect::<Vec<_>>()
                .join(" ")
                .into();
        }
        if around.scope.is_some() && around.in_bare_scope {
            // `:scope` is the root, with the specificity of a pseudo-class.
            text = text.replace(":scope", &format!("&{ANY_ELEMENT}")).into();
        }
        let list = parse_selectors(&text, around.selectors.as_ref().map(|parent| &parent.list));
        if list.is_none() && !is_meant_for_others(&text) && !text.contains(HOLE) {
            self.problems.push(Problem {
                span: prelude,
                message: "browsers drop this rule, as they cannot read its selector",
                help: "mend the selector; until then the rule is not checked",
            });
        }
        Some(Selectors { list: list?, prelude })
    }

    fn add_declarations(&mut self, declarations: Vec<Declared>, around: &Around) {
        let Some(selectors) = around.selectors.as_ref().filter(|_| !declarations.is_empty()) else { return };
        let mut rule = StyleRule::new(&self.source, selectors.prelude, declarations);
        rule.selectors = selectors
            .list
            .slice()
            .iter()
            .map(|selector| RuleSelector::new(selector.clone(), rule.writes != 0))
            .collect();
        (rule.layer, rule.condition, rule.scope) = (around.layer, around.condition.clone(), around.scope.clone());
        let rule = Arc::new(rule);
        self.page_rules.extend(rule.is_for_page().then(|| rule.clone()));
        self.rules.push(rule);
    }

    fn add_at_rule(&mut self, rule: &Rule, around: &Around, source: &Source) {
        let prelude = || tokenize(source.text(), rule.prelude);
        let mut inside = around.clone();
        let mut restrict =
            |query: Query| inside.condition = Query::both(around.condition.as_ref(), Some(&Arc::new(query)));
        match_ignore_ascii_case! { source.slice(rule.at_name.unwrap_or_default()),
            "media" => restrict(Query::media(&prelude())),
            "container" => restrict(Query::container(&prelude())),
            "supports" => if !Query::supports(&prelude(), source.text()) { return },
            "layer" => {
                for name in source.slice(rule.prelude).split(',') {
                    self.layers.push(Layer { parent: around.layer, name: name.trim().to_owned(), offset: rule.span.start });
                }
                inside.layer = Some(self.layers.len() - 1);
            },
            "scope" => match self.scope(&prelude(), around, source) {
                Some(scoped) => inside = scoped,
                None => return,
            },
            // Tailwind turns these into variables on the root, and into a class.
            "theme" => inside.selectors = parse_selectors(":root", None).map(|list| Selectors { list, prelude: rule.prelude }),
            "property" => return self.register(rule, source),
            "utility" => inside.selectors = parse_selectors(&format!(".{}", source.slice(rule.prelude).trim_end_matches("-*")), None).map(|list| Selectors { list, prelude: rule.prelude }),
            "keyframes" | "starting-style" | "page" | "font-feature-values" => return,
            // Rules that another tool will place are counted as undecided, not skipped in silence.
            _ => if source.slice(rule.at_name.unwrap_or_default()).starts_with('-') { return } else { restrict(Query::Unknown) },
        }
        self.add_nodes(rule.children(), &inside, source);
    }

    fn scope(&mut self, prelude: &[Token], around: &Around, source: &Source) -> Option<Around> {
        let bounds = |token: Option<&Token>| span_of(&token?.call()?.arguments);
        let start = match bounds(prelude.first()) {
            Some(span) => self.selectors(span, around, source)?,
            None => Selectors { list: parse_selectors(":root", None)?, prelude: Span::default() },
        };
        let root = Selectors { list: parse_selectors(":where(&)", Some(&start.list))?, ..start };
        let scope = |end| Some(Arc::new(Scope { start: root.list.clone(), end }));
        let inside =
            Around { selectors: Some(root.clone()), in_bare_scope: true, scope: scope(None), ..around.clone() };
        let limit = prelude.iter().position(|token| token.is("to")).and_then(|to| bounds(prelude.get(to + 1)));
        let end = limit.and_then(|span| self.selectors(span, &inside, source));
        Some(Around { scope: scope(end.map(|end| end.list)), ..inside })
    }

    fn register(&mut self, rule: &Rule, source: &Source) {
        let descriptor =
            |name: &str| rule.declarations().filter(|found| source.slice(found.name).eq_ignore_ascii_case(name)).last();
        let (Some(syntax), Some(inherits)) = (descriptor("syntax"), descriptor("inherits")) else { return };
        let initial = descriptor("initial-value")
            .and_then(|found| Declared::new(syntax::Declaration { name: rule.prelude, ..*found }, source.text()));
        self.registered.push(Arc::new(Registration {
            name: source.slice(rule.prelude).into(),
            inherits: source.slice(inherits.value).eq_ignore_ascii_case("true"),
            is_color: source.slice(syntax.value).trim_matches(['"', '\'']) == "<color>",
            initial: StyleRule::new(&self.source, rule.prelude, initial.into_iter().collect()),
        }));
    }
}

pub(super) fn declared(nodes: &[Node], source: &Source) -> Vec<Declared> {
    let of_node =
        |node: &Node| if let Node::Declaration(found) = node { Declared::new(*found, source.text()) } else { None };
    nodes.iter().filter_map(of_node).collect()
}

/// Selectors for one vendor's browser, or with namespaces, are dropped on purpose or are beyond us.
fn is_meant_for_others(selector: &str) -> bool {
    [":-", "|", "::i-block", ":export", ":import", ":global", ":blank"].iter().any(|mark| selector.contains(mark))
}
