//! What a box takes from outside: from its ancestors, the device and the page.

use super::color_scheme::{SupportedSchemes, UsedScheme};
use super::store::{StyleInputs, StyleStore};
use super::style::{Role, RootFacts, Style, StyleId};
use crate::cascade::options::StyleOptions;
use crate::cascade::order::{Block, Origin};
use crate::cascade::properties::Longhand;
use crate::cascade::variables::Environment;
use crate::syntax::Token;
use crate::value::{Scheme, Viewport};

/// All that the style of a box depends on, besides its own declarations and its role.
pub(crate) struct Surroundings<'s> {
    pub(super) parent_id: Option<StyleId>,
    pub(super) parent: Option<&'s Style>,
    /// The style that `color` is inherited from. It is the parent's, but the body's for a table in quirks mode.
    pub(super) color_parent: Option<&'s Style>,
    /// For the root itself, the font size in this is the browser's default.
    pub(super) root: RootFacts,
}

impl<'s> Surroundings<'s> {
    pub(crate) fn of(inputs: &StyleInputs<'_, '_>, styles: &'s StyleStore<'_>, options: &StyleOptions) -> Self {
        let Some(parent_id) = inputs.parent else {
            return Self { parent_id: None, parent: None, color_parent: None, root: root_facts(inputs, options) };
        };
        let parent = &styles[parent_id];
        let color_parent = if inputs.role == Role::QuirksTable {
            styles.lineage(parent_id).find(|above| above.role == Role::Body).unwrap_or(parent)
        } else {
            parent
        };
        Self { parent_id: Some(parent_id), parent: Some(parent), color_parent: Some(color_parent), root: parent.root }
    }

    /// The custom properties that the box inherits.
    pub(crate) fn variables(&self) -> Environment {
        self.parent.map(|parent| parent.variables).unwrap_or_default()
    }

    /// The scheme of a box whose own `color-scheme` is `tokens`, which is `None` if the box inherits that.
    pub(super) fn used_scheme(&self, tokens: Option<&[Token]>) -> UsedScheme {
        match tokens {
            Some(tokens) => UsedScheme::of(tokens, self.root.preference, self.root.page_schemes),
            None => self.parent.map(Style::used_scheme).unwrap_or_default(),
        }
    }

    /// The scheme of a box with these blocks, as far as it can be told before any variable is resolved.
    pub(crate) fn scheme_before_variables(&self, blocks: &[&Block]) -> Scheme {
        self.used_scheme(blocks.iter().rev().find_map(|block| declared_scheme(block))).scheme
    }
}

fn root_facts(root: &StyleInputs<'_, '_>, options: &StyleOptions) -> RootFacts {
    let (preference, viewport) = match root.role {
        Role::Root { preference, width, height } => {
            (preference, Viewport { width: width.into(), height: height.into() })
        }
        _ => (Scheme::Light, Viewport::square(0.0)),
    };
    // `<meta name="color-scheme">` is the root's only presentational hint.
    let meta = root.blocks.iter().find(|block| block.origin == Origin::Hint);
    let page_schemes = SupportedSchemes::of(meta.and_then(|hint| declared_scheme(hint)).unwrap_or_default());
    RootFacts { font_size: options.medium_size, viewport, preference, page_schemes }
}

/// The last `color-scheme` of a block, as it is written.
fn declared_scheme(block: &Block) -> Option<&[Token]> {
    let declared = block.rule.declarations.iter().rfind(|declared| declared.sets().has(Longhand::ColorScheme))?;
    Some(&declared.parsed(&block.rule.source).tokens)
}
