//! Runs a page's templates on one way through their branches.

mod evaluate;
mod helpers;
mod joins;
mod output;
mod value;

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::{SmolStr, format_smolstr};

use super::dialect::is_document;
use super::tree::{CONTENT, CONTEXT, Exit, Expr, INCLUDE, Kind, Node, key_of};
use super::{Library, Site, Template};
use crate::markup::choices::Choices;
use crate::source::{Collage, Limit, Place, Source};
use value::{Content, Item, Part, Value, is_blank};

/// The depth of blocks and expressions, over all the files that are joined.
const MAX_DEPTH: usize = 384;
/// What a step counts for towards the rendered size, so that work without output is bounded too.
const STEP: usize = 8;
/// Loops that are nested deeper run once.
const REPEATED_LOOPS: usize = 2;
/// The prefix of the variables that front matter sets.
const MATTER: &str = "#matter.";

type Variables = FxHashMap<SmolStr, Value>;

pub(super) struct Page {
    pub collage: Collage,
    pub is_whole: bool,
    pub used: Vec<Arc<Source>>,
}

/// The layouts of the file that is being run.
#[derive(Default)]
struct Inheritance {
    /// The file, then each layout that has been reached.
    chain: Vec<Arc<Template>>,
    /// The layout to run when this file has ended.
    next: Option<Arc<Template>>,
    /// The block that is being run, and the position in the chain of its template.
    block: Option<(SmolStr, usize)>,
}

struct Renderer<'a> {
    site: &'a Site,
    library: &'a dyn Library,
    choices: &'a mut Choices,
    /// The file and the tag that are being run.
    template: Arc<Template>,
    at: Range<usize>,
    out: Vec<Part>,
    variables: Variables,
    sections: Vec<(SmolStr, Value)>,
    inheritance: Inheritance,
    /// The unknown values that were found true or false, and those that were found equal to a literal.
    truths: FxHashMap<u64, bool>,
    settled: FxHashMap<u64, Value>,
    /// The includes and macros under way, each with the count of `questions` at its start.
    calls: Vec<(u64, usize)>,
    questions: usize,
    /// The turn of each loop under way.
    turns: Vec<usize>,
    entered: Vec<Arc<Template>>,
    used: Vec<Arc<Source>>,
    lacks_layout: bool,
    exit: Option<Exit>,
    depth: usize,
    size: usize,
    failure: Option<(Place, Limit)>,
}

pub(super) fn render_once(
    site: &Site,
    library: &dyn Library,
    template: &Arc<Template>,
    choices: &mut Choices,
) -> Result<Page, (Place, Limit)> {
    let mut renderer = Renderer {
        site,
        library,
        choices,
        template: template.clone(),
        at: 0..0,
        out: Vec::new(),
        variables: Variables::default(),
        sections: Vec::new(),
        inheritance: Inheritance::default(),
        truths: FxHashMap::default(),
        settled: FxHashMap::default(),
        calls: Vec::new(),
        questions: 0,
        turns: Vec::new(),
        entered: Vec::new(),
        used: Vec::new(),
        lacks_layout: false,
        exit: None,
        depth: 0,
        size: 0,
        failure: None,
    };
    renderer.page(template);
    if let Some(failure) = renderer.failure {
        return Err(failure);
    }
    let has_frame = renderer.out.iter().filter_map(Part::text).any(is_document);
    let collage = output::write(&renderer.out, has_frame);
    Ok(Page { collage, is_whole: has_frame && !renderer.lacks_layout, used: renderer.used })
}

impl Renderer<'_> {
    fn page(&mut self, template: &Arc<Template>) {
        let layout = self.site.layouts.get(template.source.path.as_path()).and_then(|path| self.library.template(path));
        let page = self.file(template, layout);
        self.print(&page);
        // What has no layout or caller to show it is still judged, as a fragment.
        if self.lacks_layout || is_blank(&self.out) {
            for (_, section) in std::mem::take(&mut self.sections) {
                self.print(&section);
            }
        }
        if is_blank(&self.out) {
            self.exit = None;
            self.uncalled_definitions();
        }
    }

    fn part(&self, content: Content, at: Range<usize>) -> Part {
        let source = &self.template.source;
        Part { content, place: Place::new(source, source.span(at)) }
    }

    /// A part that stands for the tag that is being run.
    fn here(&self, content: Content) -> Part {
        self.part(content, self.at.clone())
    }

    fn written(&self, text: &str) -> Part {
        self.here(Content::Written(text.into()))
    }

    fn markup(&self) -> Value {
        Value::text(vec![self.here(Content::Markup)])
    }

    fn fail(&mut self, limit: Limit) {
        let place = self.here(Content::Markup).place;
        self.failure.get_or_insert((place, limit));
    }

    /// Counts work, and tells whether to go on.
    fn spend(&mut self, amount: usize) -> bool {
        self.size = self.size.saturating_add(amount);
        if let Err(limit) = Limit::RenderedSize.check(self.size) {
            self.fail(limit);
        }
        if self.depth > MAX_DEPTH {
            self.fail(Limit::BlockNesting);
        }
        self.failure.is_none()
    }

    /// What a value prints.
    fn parts(&mut self, value: &Value) -> Vec<Part> {
        if !self.spend(STEP) {
            return Vec::new();
        }
        let is_php = self.template.dialect.is_php();
        let parts = match value {
            Value::Text(parts) => parts.to_vec(),
            Value::Null => Vec::new(),
            Value::Bool(false) if is_php => Vec::new(),
            Value::Bool(holds) => vec![self.written(if *holds { "true" } else { "false" })],
            Value::List(list) if is_php => self.attributes(&list.items),
            other => match self.settled.get(&other.key()) {
                Some(Value::Text(parts)) => parts.to_vec(),
                _ => vec![self.here(Content::Hole(other.key()))],
            },
        };

        let size: usize = parts.iter().map(|part| STEP + part.text().map_or(0, str::len)).sum();
        if self.spend(size) { parts } else { Vec::new() }
    }

    fn print(&mut self, value: &Value) {
        let parts = self.parts(value);
        self.out.extend(parts);
    }

    fn capture(&mut self, body: &[Node]) -> Value {
        let (outer, at) = (std::mem::take(&mut self.out), self.at.clone());
        self.run(body);
        self.at = at;
        Value::text(std::mem::replace(&mut self.out, outer))
    }

    /// Runs a body with some variables set, and then sets those back.
    fn run_with(&mut self, variables: Vec<(SmolStr, Value)>, body: &[Node]) {
        let set = |(name, value): (SmolStr, Value)| (name.clone(), self.variables.insert(name, value));
        let hidden: Vec<_> = variables.into_iter().map(set).collect();
        self.run(body);
        for (name, value) in hidden.into_iter().rev() {
            match value {
                Some(value) => self.variables.insert(name, value),
                None => self.variables.remove(&name),
            };
        }
    }

    fn run(&mut self, body: &[Node]) {
        self.depth += 1;
        for node in body {
            self.at = node.at.clone();
            if self.exit.is_some() || !self.spend(STEP) {
                break;
            }
            self.node(node);
        }
        self.depth -= 1;
    }

    fn node(&mut self, node: &Node) {
        match &node.kind {
            Kind::Text => {
                self.spend(node.at.len());
                self.out.push(self.here(Content::Copied));
            }
            Kind::Print(value) => {
                let value = self.evaluate(value);
                self.print(&value);
            }
            Kind::Run(value) => {
                if let value @ Value::Text(_) = self.evaluate(value) {
                    self.print(&value);
                }
            }
            // A page's front matter wins over its layout's.
            Kind::Set(name, _) if name.starts_with(MATTER) && self.variables.contains_key(name) => {}
            Kind::Set(name, value) => {
                let value = self.evaluate(value);
                self.variables.insert(name.clone(), value);
            }
            Kind::Capture(name) => {
                let value = self.capture(node.body());
                self.variables.insert(name.clone(), value);
            }
            Kind::If => {
                if let Some(arm) = node.arms.iter().find(|arm| self.holds(&arm.condition)) {
                    self.run(&arm.body);
                }
            }
            Kind::With(variables) => match node.arms.iter().position(|arm| self.holds(&arm.condition)) {
                Some(0) => {
                    let items = self.items(variables);
                    self.run_with(joins::bindings(&items), node.body());
                }
                Some(other) => self.run(&node.arms[other].body),
                None => {}
            },
            Kind::Loop(names, items) => self.repeat(node, names, items),
            Kind::Block(name) => self.place_block(name, node.body()),
            Kind::Define(..) => {}
            Kind::Section { name, appends } => self.fill_section(name, *appends, node.body()),
            Kind::Extends(name) => self.extend(name),
            Kind::Wrap(call) => {
                // A custom block with an `else` is a condition too.
                let key = key_of((self.template.source.id, node.at.start));
                let otherwise = node.arms.get(1).filter(|_| !self.truth(&Value::Unknown(key)));
                self.wrap(call, otherwise.map_or(node.body(), |arm| &*arm.body));
            }
            Kind::Leave(exit) => self.exit = Some(*exit),
        }
    }

    fn repeat(&mut self, node: &Node, names: &[SmolStr], items: &Expr) {
        self.questions += 1;
        let collection = self.evaluate(items);
        let key = collection.key();
        let is_empty = match &collection {
            Value::Unknown(_) if node.arms.len() < 2 => self.truths.get(&key) == Some(&false),
            other => !self.truth(other),
        };
        if is_empty {
            if let Some(arm) = node.arms.iter().skip(1).find(|arm| self.holds(&arm.condition)) {
                self.run(&arm.body);
            }
            return;
        }
        let entries: Vec<Value> = if let Value::List(list) = &collection {
            list.items.iter().map(|item| item.value.clone()).collect()
        } else {
            let count =
                if self.turns.len() < REPEATED_LOOPS { 2 + usize::from(self.template.tree.asks_for_last) } else { 1 };
            (0..count).map(|turn| Value::Unknown(key_of((key, "entry", turn)))).collect()
        };
        let count = entries.len();
        for (turn, entry) in entries.into_iter().enumerate() {
            let unknown = |name: &str| Value::Unknown(key_of((key, name, turn)));
            let mut variables: Vec<_> = names.iter().map(|name| (name.clone(), unknown(name))).collect();
            // Several names may be the parts of an entry, and not its key and itself.
            let is_unpacked = names.len() > 1 && matches!(entry, Value::List(_)) && !self.template.dialect.is_php();
            variables.extend(names.last().filter(|_| !is_unpacked).map(|name| (name.clone(), entry.clone())));
            variables.extend([
                (CONTEXT.into(), entry),
                ("#loop".into(), unknown("#loop")),
                ("#loop.first".into(), Value::Bool(turn == 0)),
                ("#loop.last".into(), Value::Bool(turn + 1 == count)),
            ]);
            self.turns.push(turn);
            self.run_with(variables, node.body());
            self.turns.pop();
            self.exit.take_if(|exit| *exit == Exit::Turn);
        }
    }

    fn fill_section(&mut self, name: &SmolStr, appends: bool, body: &[Node]) {
        let added = self.capture(body);
        let Some(at) = self.sections.iter().position(|(other, _)| other == name) else {
            return self.sections.push((name.clone(), added));
        };
        let (earlier, mut parts) = (self.sections[at].1.clone(), Vec::new());
        for part in self.parts(&earlier) {
            if matches!(part.content, Content::Parent) { parts.extend(self.parts(&added)) } else { parts.push(part) }
        }
        if appends {
            parts.extend(self.parts(&added));
        }
        self.sections[at].1 = Value::text(parts);
    }

    /// Hands a body to a macro or component. Slots and blocks in it are handed over by their names.
    fn wrap(&mut self, call: &Expr, body: &[Node]) {
        let (mut handed, mut content) = (Vec::new(), Vec::new());
        for node in body {
            let name = match (&node.kind, call) {
                (Kind::Capture(name), Expr::Call(..)) if self.template.dialect.is_php() => Some(name.clone()),
                (Kind::Block(name), Expr::Call(how, _)) if how == INCLUDE => Some(format_smolstr!("#block.{name}")),
                _ => None,
            };
            let value = self.capture(if name.is_some() { node.body() } else { std::slice::from_ref(node) });
            if name.is_some() { handed.push(Item { name, value }) } else { content.extend(self.parts(&value)) }
        }
        handed.push(Item { name: Some(CONTENT.into()), value: Value::text(content) });
        if let Some(value) = self.invoke(call, &handed) {
            return self.print(&value);
        }
        self.out.push(self.here(Content::Open));
        for item in &handed {
            self.print(&item.value);
        }
        self.out.push(self.here(Content::Close));
    }
}
