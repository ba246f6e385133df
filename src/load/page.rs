//! One element tree to judge, whatever it was made from.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::running_state::RunningState;
use crate::markup::composed::Note;
use crate::markup::fragment::Rendering;
use crate::project::File;
use crate::source::{Fingerprint, Place, Source};
use crate::tree::{Document, ElementId};

/// What a page was made from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum PageKind {
    /// A file that browsers get as it is written.
    Html,
    /// One rendering of a server's template.
    Template,
    /// The trees of components.
    Component,
    /// What a browser shows once the scripts have run.
    Running,
}

/// One tree to judge.
pub(crate) struct Page {
    pub kind: PageKind,
    /// Holds the page's text, which for a template or a component is generated.
    pub file: Arc<File>,
    pub document: Document,
    /// The files that the page was made from, if it is generated.
    pub origins: Vec<Arc<Source>>,
    /// Set if `document` only lists the start tags of these trees, which the judge unfolds.
    pub components: Option<ComponentTrees>,
    /// Set for a running page.
    pub running: Option<RunningState>,
    /// One for each element, in a page that is unfolded from components.
    pub notes: Vec<Note>,
    /// Whether the tree is only a piece of some page.
    pub is_fragment: bool,
    /// The stylesheets that the page does not link itself: those that the settings name, those that its scripts
    /// import, or else likely ones.
    pub further_sheets: Vec<PathBuf>,
    /// Whether it is only a guess that the page is shown with its stylesheets.
    pub guesses_sheets: bool,
}

/// What components come to, for one cascade.
pub(crate) struct ComponentTrees {
    pub renderings: Vec<Rendering>,
    /// The element that stands for each start tag, by the tag's id.
    pub elements: FxHashMap<u32, ElementId>,
}

impl Page {
    /// A key that is the same for pages that load the same styles.
    pub(crate) fn styles_key(&self) -> Fingerprint {
        let loading =
            self.document.elements.iter().filter(|element| ["link", "style", "base"].contains(&element.name.as_str()));
        let attributes: Vec<_> = loading.map(|element| &element.attributes).collect();
        let shadow_hosts: Vec<_> = self.document.written_links.iter().map(|links| links.host).collect();
        let source = &self.file.source;
        let mut blocks = Vec::new();
        for part in self.file.parts() {
            // Findings name the place where a block is written, so equal texts from two places are not the same.
            blocks.push((source.slice(part.span), Place::new(source, part.span).span));
        }
        let folder = source.path.parent();
        Fingerprint::of(&(folder, attributes, blocks, shadow_hosts, &self.further_sheets, self.guesses_sheets))
    }
}
