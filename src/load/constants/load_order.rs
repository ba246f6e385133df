//! The order of a stylesheet and of its imports in the cascade, with their layers and their media queries.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::cascade::Import;
use crate::load::context::LoadContext;
use crate::project::File;
use crate::source::{FileId, Language, Limit};
use crate::syntax::{Node, Rule};

/// Where one stylesheet stands.
#[derive(Clone, Default)]
pub(super) struct Position {
    /// A later stylesheet has a higher one. They count from 1.
    pub rank: usize,
    /// The names of the layers that it is imported into, outermost first.
    pub layers: Vec<String>,
    /// The at-rules that say when it is imported, such as `@media print`.
    pub conditions: Vec<String>,
}

#[derive(Default)]
pub(super) struct LoadOrder {
    positions: FxHashMap<FileId, Position>,
    /// The order in which layers were first named, by their whole names.
    layer_ranks: FxHashMap<Vec<String>, usize>,
}

impl LoadOrder {
    pub(super) fn new(context: LoadContext<'_>, entry: &Arc<File>) -> Self {
        let mut order = Self::default();
        order.add(context, entry, Position::default(), 0);
        order
    }

    /// `None` for a stylesheet that the entry does not import.
    pub(super) fn position(&self, file: FileId) -> Option<&Position> {
        self.positions.get(&file)
    }

    /// A key that is higher for the layer that wins. What is in no layer wins over all.
    pub(super) fn layer_key(&mut self, names: &[String]) -> Vec<usize> {
        let mut key = Vec::with_capacity(names.len() + 1);
        for depth in 1..=names.len() {
            let next = self.layer_ranks.len();
            key.push(*self.layer_ranks.entry(names[..depth].to_vec()).or_insert(next));
        }
        key.push(usize::MAX);
        key
    }

    fn add(&mut self, context: LoadContext<'_>, file: &Arc<File>, position: Position, depth: usize) {
        let source = &file.source;
        if self.positions.contains_key(&source.id) || Limit::ImportDepth.check(depth).is_err() {
            return;
        }
        self.positions.insert(source.id, position.clone());
        for part in file.parts() {
            let imports = Import::all(source.text(), &part.tree);
            for rule in part.tree.top_rules() {
                self.note_layers(source.text(), rule, &position.layers);
                let Some(import) = imports.iter().find(|import| rule.span.contains(import.span)) else { continue };
                let path = context.imported_path(&import.url, &source.path, Language::Css);
                let Some(imported) = path.and_then(|path| context.files.get_for_search(&path)) else { continue };
                let mut inner = position.clone();
                inner.layers.extend(import.layer.iter().flat_map(|name| layer_names(name)));
                inner.conditions.extend(import.media.map(|media| format!("@media {}", source.slice(media))));
                self.layer_key(&inner.layers);
                self.add(context, &imported, inner, depth + 1);
            }
        }
        let rank = 1 + self.positions.values().map(|other| other.rank).max().unwrap_or_default();
        self.positions.insert(source.id, Position { rank, ..position });
    }

    fn note_layers(&mut self, text: &str, rule: &Rule, outer: &[String]) {
        if !rule.is_at(text, "layer") {
            return;
        }
        for name in text[rule.prelude.range()].split(',') {
            let names: Vec<_> = outer.iter().cloned().chain(layer_names(name)).collect();
            self.layer_key(&names);
            for node in rule.children() {
                if let Node::Rule(inner) = node {
                    self.note_layers(text, inner, &names);
                }
            }
        }
    }
}

/// The parts of a name such as `theme.dark`.
pub(super) fn layer_names(name: &str) -> impl Iterator<Item = String> {
    name.trim().split('.').map(str::to_owned)
}
