//! The order of cascade layers. Source: CSS Cascade 5, "Layer Ordering".

use rustc_hash::FxHashMap;

/// A layer of one [`LayerTree`].
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct LayerId(usize);

impl LayerId {
    /// The implicit outermost layer, which holds the rules that are in no `@layer`.
    pub(super) const UNLAYERED: Self = Self(0);
}

/// The layers that the sheets of a cascade have mentioned so far.
pub(super) struct LayerTree {
    /// For each layer, its sublayers in the order of their first mention.
    sublayers: Vec<Vec<LayerId>>,
    /// The named layers, by their parent and their name.
    named: FxHashMap<(LayerId, String), LayerId>,
}

/// The rank of each layer: a higher one wins among normal declarations.
pub(super) struct LayerRanks(Vec<u32>);

impl LayerRanks {
    pub(super) fn of(&self, layer: LayerId) -> u32 {
        self.0[layer.0]
    }
}

impl LayerTree {
    pub(super) fn new() -> Self {
        Self { sublayers: vec![Vec::new()], named: FxHashMap::default() }
    }

    /// The layer with a name such as `kit.base` inside `parent`, which is added if this is its first mention.
    pub(super) fn mention(&mut self, parent: LayerId, dotted_name: &str) -> LayerId {
        dotted_name.split('.').fold(parent, |parent, name| self.sublayer(parent, name))
    }

    fn sublayer(&mut self, parent: LayerId, name: &str) -> LayerId {
        let new = LayerId(self.sublayers.len());
        // Each anonymous layer is a new one.
        let layer = if name.is_empty() { new } else { *self.named.entry((parent, name.to_owned())).or_insert(new) };
        if layer == new {
            self.sublayers.push(Vec::new());
            self.sublayers[parent.0].push(new);
        }
        layer
    }

    /// A layer outranks its sublayers, and a later sibling an earlier one.
    pub(super) fn ranks(&self) -> LayerRanks {
        let mut ranks = vec![0; self.sublayers.len()];
        let mut next_rank = self.sublayers.len() as u32;
        let mut pending = vec![LayerId::UNLAYERED];
        while let Some(layer) = pending.pop() {
            ranks[layer.0] = next_rank;
            next_rank -= 1;
            pending.extend(&self.sublayers[layer.0]);
        }
        LayerRanks(ranks)
    }
}
