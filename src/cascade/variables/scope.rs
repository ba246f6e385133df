//! Which declarations of custom properties an element can see.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::cascade::name_filter::NameFilter;
use crate::cascade::order::Block;
use crate::cascade::properties::WideKeyword;
use crate::cascade::sheet::Declared;
use crate::syntax::Name;
use crate::value::Scheme;

/// With more blocks than this, a scope indexes them by name.
const MOST_BLOCKS_SEARCHED_IN_TURN: usize = 16;

/// A [`VariableScope`] among the [`VariableScopes`] of one styler.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ScopeId(u32);

/// The custom properties that an element sees. The default has none, as above the root.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Environment {
    /// The scope of the element, or of the nearest ancestor that sets any variable.
    pub(super) scope: Option<ScopeId>,
    /// Whether that is the element's own, which matters for properties that are registered not to inherit.
    pub(super) is_own: bool,
}

impl Environment {
    pub(super) fn own(scope: ScopeId) -> Self {
        Self { scope: Some(scope), is_own: true }
    }
}

/// The custom properties that one element sets.
pub(super) struct VariableScope<'a> {
    pub parent: Option<ScopeId>,
    /// The custom properties that `blocks` may set.
    pub names: NameFilter,
    /// The element's color scheme. It is filled in only if the cascade has registered colors.
    pub scheme: Scheme,
    /// The blocks that set any custom property, the weakest first.
    blocks: SmallVec<[&'a Block; 4]>,
    /// The blocks that set each name. Empty unless there are many blocks.
    by_name: FxHashMap<&'a Name, SmallVec<[&'a Block; 1]>>,
}

/// The declaration of a custom property that wins in one scope.
pub(super) struct Definition<'a> {
    pub block: &'a Block,
    pub declared: &'a Declared,
}

impl Definition<'_> {
    pub(super) fn keyword(&self) -> Option<WideKeyword> {
        self.declared.parsed(&self.block.rule.source).keyword
    }
}

impl<'a> VariableScope<'a> {
    fn new(parent: Option<ScopeId>, names: NameFilter, blocks: SmallVec<[&'a Block; 4]>) -> Self {
        let mut by_name = FxHashMap::<_, SmallVec<_>>::default();
        if blocks.len() > MOST_BLOCKS_SEARCHED_IN_TURN {
            for &block in &blocks {
                for name in block.rule.variables.iter().filter_map(|declared| declared.name.as_ref()) {
                    by_name.entry(name).or_default().push(block);
                }
            }
        }
        Self { parent, names, scheme: Scheme::Light, blocks, by_name }
    }

    /// The declaration of a custom property that wins the cascade on this element.
    pub(super) fn winner(&self, name: &Name) -> Option<Definition<'a>> {
        let blocks: &[&Block] = if self.by_name.is_empty() { &self.blocks } else { self.by_name.get(name)? };
        let definitions = |block: &&'a Block| Some(Definition { block, declared: block.rule.variable(name)? });

        let with_important = blocks.iter().filter(|block| block.rule.has_important);
        let important = with_important.filter_map(definitions).filter(|one| one.declared.written.important);
        // Of equal ranks, `max_by_key` takes the last.
        if let Some(winner) = important.max_by_key(|one| one.block.important_rank()) {
            return Some(winner);
        }
        let mut reverted_layer = None;
        for definition in blocks.iter().rev().filter_map(definitions) {
            if definition.keyword() == Some(WideKeyword::RevertLayer) {
                reverted_layer = Some(definition.block.layer);
            } else if reverted_layer != Some(definition.block.layer) {
                return Some(definition);
            }
        }
        None
    }
}

/// What makes two scopes the same. Blocks are told apart by their addresses.
#[derive(PartialEq, Eq, Hash)]
struct ScopeKey {
    parent: Option<ScopeId>,
    blocks: SmallVec<[*const Block; 4]>,
}

/// The scopes of all elements so far. Elements that set the same variables below the same scope share one, and so
/// resolve each variable once.
pub(super) struct VariableScopes<'a> {
    all: Vec<VariableScope<'a>>,
    /// `None` with registered colors, where a scope also depends on its element's scheme, and so is not shared.
    shared: Option<FxHashMap<ScopeKey, ScopeId>>,
}

impl<'a> VariableScopes<'a> {
    pub(super) fn new(has_registered_colors: bool) -> Self {
        Self { all: Vec::new(), shared: if has_registered_colors { None } else { Some(FxHashMap::default()) } }
    }

    /// The environment of an element that matches `blocks`, the weakest first.
    pub(super) fn enter(&mut self, parent: Environment, blocks: &[&'a Block]) -> Environment {
        let names = blocks.iter().fold(NameFilter::EMPTY, |names, block| names | block.rule.writes);
        if names.is_empty() {
            return Environment { is_own: false, ..parent };
        }
        let blocks: SmallVec<[&Block; 4]> =
            blocks.iter().copied().filter(|block| !block.rule.variables.is_empty()).collect();
        let new = ScopeId(self.all.len() as u32);
        if let Some(shared) = &mut self.shared {
            let addresses = blocks.iter().map(|&block| std::ptr::from_ref(block)).collect();
            let id = *shared.entry(ScopeKey { parent: parent.scope, blocks: addresses }).or_insert(new);
            if id != new {
                return Environment::own(id);
            }
        }
        self.all.push(VariableScope::new(parent.scope, names, blocks));
        Environment::own(new)
    }

    /// Notes an element's color scheme, if it has a scope of its own.
    pub(super) fn set_scheme(&mut self, environment: Environment, scheme: Scheme) {
        if let Environment { scope: Some(id), is_own: true } = environment {
            self.all[id.0 as usize].scheme = scheme;
        }
    }
}

impl<'a> std::ops::Index<ScopeId> for VariableScopes<'a> {
    type Output = VariableScope<'a>;

    fn index(&self, id: ScopeId) -> &VariableScope<'a> {
        &self.all[id.0 as usize]
    }
}
