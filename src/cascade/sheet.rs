//! Compiles a syntax tree into flat style rules: nesting, layers, scopes and conditions resolved.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use cssparser::match_ignore_ascii_case;
use rayon::prelude::*;

use super::anchors::Anchors;
use super::composition::{Composition, compositions};
use super::registration::Registration;
use super::rule::{Declared, StyleRule};
use super::scope::Scope;
use super::{Import, Longhands, Properties, Query, RULES_WORTH_THREADS, RuleSelector, Rules};
use crate::source::{HOLE, Language, Limit, Source, Span};
use crate::syntax;
use crate::syntax::{Level, Name, Node, Problem, Rule, Token, Tree, span_of, tokenize};
use crate::tree::{ANY_ELEMENT, Selector, SelectorList, parse_selectors};

#[derive(Debug)]
pub(crate) struct Sheet {
    pub source: Arc<Source>,
    pub rules: Arc<Rules>,
    /// The rules that style the root or the body.
    pub page_rules: Vec<Arc<StyleRule>>,
    pub imports: Vec<Import>,
    pub compositions: Vec<Composition>,
    pub(super) layers: Vec<Layer>,
    pub(super) registered: Vec<Arc<Registration>>,
    /// The last keyframe of each animation.
    pub(super) last_frames: Vec<(Name, Arc<StyleRule>)>,
    kept: Properties,
    /// Where the first negative margin stands, which a later margin may undo.
    first_negative_margin: Option<u32>,
    /// The selectors that were parsed at once, and could not be read.
    unread_selectors: Vec<Span>,
    pub refusal: Option<(Span, Limit)>,
}

/// One mention of a layer.
#[derive(Debug)]
pub(super) struct Layer {
    /// By its offset.
    pub parent: Option<u32>,
    /// Dotted; empty for an anonymous layer.
    pub name: String,
    pub offset: u32,
}

pub(super) fn browser_sheet(kept: Properties) -> &'static Sheet {
    static SHEETS: [OnceLock<Sheet>; 2] = [OnceLock::new(), OnceLock::new()];
    SHEETS[kept as usize].get_or_init(|| {
        let text = include_str!("browser.css");
        let source = Arc::new(Source::from_text("browser defaults".into(), Language::Css, text.to_owned()));
        Sheet::compile(&source, &syntax::parse(text, source.span(0..text.len()), Level::Top), kept)
    })
}

/// What the rules around a place add up to.
#[derive(Clone, Default)]
struct Around {
    selectors: Option<Selectors>,
    /// Whether `selectors` is a scope's root, which adds no specificity.
    in_bare_scope: bool,
    layer: Option<u32>,
    condition: Option<Arc<Query>>,
    scope: Option<Arc<Scope>>,
}

#[derive(Clone)]
struct Selectors {
    list: SelectorList,
    /// The same with `:scope` for the root of the scope that they are in.
    in_scope: Option<SelectorList>,
    prelude: Span,
}

impl Sheet {
    pub(crate) fn compile(source: &Arc<Source>, tree: &Tree, kept: Properties) -> Self {
        let mut sheet = Self::start(source, tree, kept);
        if sheet.refusal.is_none() {
            sheet.add_nodes(&tree.nodes, &Around::default(), source);
        }
        sheet
    }

    /// The same, with all selectors parsed. The caller must hold no lock, as this thread may take on other work.
    pub(crate) fn compile_on_threads(source: &Arc<Source>, tree: &Tree, kept: Properties) -> Self {
        let mut sheet = Self::start(source, tree, kept);
        let compile = |nodes: &[Node]| {
            let mut part = Self::empty(source, kept, sheet.first_negative_margin);
            part.add_nodes(nodes, &Around::default(), source);
            part.rules.iter().for_each(|rule| _ = rule.selectors());
            part
        };
        let nodes = if sheet.refusal.is_none() { &tree.nodes[..] } else { &[] };
        let parts: Vec<_> = nodes.par_chunks(RULES_WORTH_THREADS / 8).with_max_len(1).map(compile).collect();
        parts.into_iter().for_each(|part| sheet.append(part));
        sheet
    }

    /// With all but its rules.
    fn start(source: &Arc<Source>, tree: &Tree, kept: Properties) -> Self {
        let (text, mut first_negative_margin) = (source.text(), None);
        tree.each_declaration(&mut |&written, _| {
            let pulls = || Declared::new(written, text, kept).is_some_and(|declared| is_margin(&declared));
            if first_negative_margin.is_none() && source.slice(written.value).starts_with('-') && pulls() {
                first_negative_margin = Some(written.value.start);
            }
        });
        Self {
            imports: Import::all(text, tree),
            refusal: tree.refusal,
            ..Self::empty(source, kept, first_negative_margin)
        }
    }

    fn empty(source: &Arc<Source>, kept: Properties, first_negative_margin: Option<u32>) -> Self {
        Self {
            source: source.clone(),
            rules: Arc::default(),
            page_rules: Vec::new(),
            imports: Vec::new(),
            compositions: Vec::new(),
            layers: Vec::new(),
            registered: Vec::new(),
            last_frames: Vec::new(),
            kept,
            first_negative_margin,
            unread_selectors: Vec::new(),
            refusal: None,
        }
    }

    fn append(&mut self, later: Self) {
        Arc::make_mut(&mut self.rules).all.extend(Arc::unwrap_or_clone(later.rules).all);
        self.page_rules.extend(later.page_rules);
        self.compositions.extend(later.compositions);
        self.layers.extend(later.layers);
        self.registered.extend(later.registered);
        self.last_frames.extend(later.last_frames);
        self.unread_selectors.extend(later.unread_selectors);
    }

    /// Whether other stylesheets of a project could take anything from it.
    pub(crate) fn shares_anything(&self) -> bool {
        !self.page_rules.is_empty() || !self.registered.is_empty()
    }

    /// Rules that bear on text and that browsers drop.
    pub(crate) fn problems(&self) -> impl Iterator<Item = Problem> {
        let late = self.rules.iter().filter(|rule| rule.selectors().is_empty()).map(|rule| rule.prelude);
        let is_mistake =
            |&span: &Span| !is_meant_for_others(self.source.slice(span)) && !self.source.slice(span).contains(HOLE);
        self.unread_selectors.iter().copied().chain(late).filter(is_mistake).map(|span| Problem {
            span,
            message: "browsers drop this rule, as they cannot read its selector",
            help: "mend the selector; until then the rule is not checked",
        })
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
                _ => {
                    let own = self.declared(run, source);
                    self.add_declarations(own, around);
                }
            }
        }
    }

    /// Margins are everywhere, and bear on text only from the first negative one on.
    fn declared(&self, nodes: &[Node], source: &Source) -> Vec<Declared> {
        let all = declared(nodes, source, self.kept);
        let bears = |one: &Declared| {
            let is_late = || self.first_negative_margin.is_some_and(|first| first <= one.written.value.start);
            !is_margin(one) || is_late() && source.slice(one.written.value).starts_with(['-', '0'])
        };
        if all.iter().any(bears) { all } else { Vec::new() }
    }

    fn add_style_rule(&mut self, rule: &Rule, around: &Around, source: &Source) {
        if matches!(source.slice(rule.prelude), ":global" | ":local") {
            return self.add_nodes(rule.children(), around, source);
        }
        self.compositions.extend(compositions(rule, source));
        let is_flat = rule.children().iter().all(|node| matches!(node, Node::Declaration(_)));
        let own = if is_flat { self.declared(rule.children(), source) } else { Vec::new() };
        if is_flat && own.is_empty() {
            return;
        }
        let may_wait = is_flat && around.selectors.is_none();
        if let Some(anchors) = may_wait.then(|| Anchors::of(source.slice(rule.prelude))).flatten() {
            let mut rule = StyleRule::new(&self.source, rule.prelude, own);
            rule.anchors = Some(anchors);
            return self.add_rule(rule, around);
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
        if around.scope.is_some() && around.in_bare_scope && text.contains(":scope") {
            // `:scope` is the root, with the specificity of a pseudo-class.
            text = text.replace(":scope", &format!("&{ANY_ELEMENT}")).into();
        }
        let list = parse_selectors(&text, around.selectors.as_ref().map(|parent| &parent.list));
        self.unread_selectors.extend(list.is_none().then_some(prelude));
        let in_scope =
            around.selectors.as_ref().and_then(|parent| parse_selectors(&text, Some(parent.in_scope.as_ref()?)));
        Some(Selectors { list: list?, in_scope, prelude })
    }

    fn add_declarations(&mut self, declarations: Vec<Declared>, around: &Around) {
        let Some(selectors) = around.selectors.as_ref().filter(|_| !declarations.is_empty()) else { return };
        let mut rule = StyleRule::new(&self.source, selectors.prelude, declarations);
        let (recolors, mut in_scope) =
            (rule.recolors(), selectors.in_scope.iter().flat_map(SelectorList::slice).cloned());
        let prepared = |selector: &Selector| RuleSelector {
            in_scope: in_scope.next(),
            ..RuleSelector::new(selector.clone(), recolors)
        };
        rule.selectors = selectors.list.slice().iter().map(prepared).collect::<Vec<_>>().into();
        self.add_rule(rule, around);
    }

    fn add_rule(&mut self, mut rule: StyleRule, around: &Around) {
        (rule.layer, rule.condition, rule.scope) = (around.layer, around.condition.clone(), around.scope.clone());
        let rule = Arc::new(rule);
        self.page_rules.extend(rule.is_for_page().then(|| rule.clone()));
        Arc::make_mut(&mut self.rules).all.push(rule);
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
                inside.layer = Some(rule.span.start);
            },
            "scope" => match self.scope(rule.span, &prelude(), around, source) {
                Some(scoped) => inside = scoped,
                None => return,
            },
            // Tailwind turns these into variables on the root, and into a class.
            "theme" => inside.selectors = parse_selectors(":root", None).map(|list| Selectors { list, in_scope: None, prelude: rule.prelude }),
            "property" => return self.registered.extend(Registration::new(rule, &self.source).map(Arc::new)),
            "keyframes" => return self.add_last_frame(rule, source),
            "utility" => inside.selectors = parse_selectors(&format!(".{}", source.slice(rule.prelude).trim_end_matches("-*")), None).map(|list| Selectors { list, in_scope: None, prelude: rule.prelude }),
            "starting-style" | "page" | "font-feature-values" => return,
            // Rules that another tool will place are counted as undecided, not skipped in silence.
            _ => if source.slice(rule.at_name.unwrap_or_default()).starts_with('-') { return } else { restrict(Query::Unknown) },
        }
        self.add_nodes(rule.children(), &inside, source);
    }

    fn scope(&mut self, rule: Span, prelude: &[Token], around: &Around, source: &Source) -> Option<Around> {
        let bounds = |token: Option<&Token>| span_of(&token?.call()?.arguments);
        let start = match bounds(prelude.first()) {
            Some(span) => Some(self.selectors(span, around, source)?),
            None => None,
        };
        let list = match &start {
            Some(start) => parse_selectors(":where(&)", Some(&start.list))?,
            None => {
                parse_selectors(if source.language == Language::Css { ":where(:root)" } else { ":where(*)" }, None)?
            }
        };
        let prelude_span = start.as_ref().map_or_else(Span::default, |start| start.prelude);
        let root = Selectors { list, in_scope: parse_selectors(":where(:scope)", None), prelude: prelude_span };
        let exact = |selectors: Selectors| selectors.in_scope.unwrap_or(selectors.list);
        let start = start.map(exact);
        let scope = |end| Some(Arc::new(Scope { start: start.clone(), end, outer: around.scope.clone(), rule }));
        let inside = Around { selectors: Some(root), in_bare_scope: true, scope: scope(None), ..around.clone() };
        let limit = prelude.iter().position(|token| token.is("to")).and_then(|to| bounds(prelude.get(to + 1)));
        let end = limit.and_then(|span| self.selectors(span, &inside, source));
        Some(Around { scope: scope(end.map(exact)), ..inside })
    }

    fn add_last_frame(&mut self, animation: &Rule, source: &Source) {
        let is_last =
            |frame: &Rule| source.slice(frame.prelude).split(',').any(|at| matches!(at.trim(), "to" | "100%"));
        let last = animation.children().iter().filter_map(|node| match node {
            Node::Rule(frame) if is_last(frame) => Some(declared(frame.children(), source, self.kept)),
            _ => None,
        });
        let frame = StyleRule::new(&self.source, animation.prelude, last.flatten().collect());
        self.last_frames.push((source.slice(animation.prelude).trim_matches(['"', '\'']).into(), Arc::new(frame)));
    }
}

fn is_margin(declared: &Declared) -> bool {
    declared.sets().meets(Longhands::MARGINS) && declared.sets() != Longhands::ALL
}

pub(super) fn declared(nodes: &[Node], source: &Source, kept: Properties) -> Vec<Declared> {
    let of_node = |node: &Node| {
        if let Node::Declaration(found) = node { Declared::new(*found, source.text(), kept) } else { None }
    };
    let mut all = Vec::new();
    for (at, one) in nodes.iter().enumerate().filter_map(|(at, node)| Some((at, of_node(node)?))) {
        all.reserve_exact(if all.is_empty() { nodes.len() - at } else { 0 });
        all.push(one);
    }
    all
}

/// Selectors for one vendor's browser, or with namespaces, are dropped on purpose or are beyond us.
fn is_meant_for_others(selector: &str) -> bool {
    [":-", "|", "::i-block", ":export", ":import", ":global", ":blank"].iter().any(|mark| selector.contains(mark))
}
