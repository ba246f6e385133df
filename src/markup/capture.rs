//! A running page as the capture script (`browser/script/capture.js`) describes it.

use serde::{Deserialize, Serialize};

use crate::source::{Error, Limit};

/// The `name` of a node that is a shadow root.
pub(super) const SHADOW_ROOT: &str = "#shadow-root";

/// One document at one moment.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Capture {
    pub url: String,
    pub scheme: CapturedScheme,
    pub width: f64,
    pub height: f64,
    pub quirks: bool,
    /// The node whose text is wanted, if not the whole document's.
    pub scope: Option<usize>,
    /// The elements and shadow roots, in tree order.
    pub nodes: Vec<CapturedNode>,
    pub sheets: Vec<CapturedSheet>,
    /// The frames of the same origin.
    #[serde(default)]
    pub frames: Vec<Capture>,
    /// How many frames are of another origin.
    #[serde(default)]
    pub unread_frames: usize,
    #[serde(default)]
    pub pixels: Vec<NodePixels>,
}

/// The color scheme that the browser preferred.
#[derive(Clone, Copy, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum CapturedScheme {
    Light,
    Dark,
}

/// An element or a shadow root.
#[derive(Deserialize)]
pub(crate) struct CapturedNode {
    pub parent: Option<usize>,
    pub name: String,
    #[serde(default)]
    pub foreign: bool,
    #[serde(default)]
    pub attributes: Vec<(String, String)>,
    /// The start of its own text.
    pub text: Option<String>,
    /// Whether the user typed the text, so that `text` only stands for it.
    #[serde(default)]
    pub private: bool,
    /// An index into [`Capture::sheets`].
    pub sheet: Option<usize>,
    pub source: Option<TagPosition>,
}

/// Where the tag of a node is written. Lines and columns count from 1.
#[derive(Deserialize)]
pub(crate) struct TagPosition {
    pub file: String,
    pub line: usize,
    pub column: usize,
}

/// A stylesheet that applies to the document, or that one of those imports.
#[derive(Deserialize)]
pub(crate) struct CapturedSheet {
    pub url: Option<String>,
    /// `None` if the page may not read it.
    pub text: Option<String>,
    /// The file that a development server says it was made from.
    pub file: Option<String>,
    pub map: Option<CapturedMap>,
}

/// The source map of a stylesheet.
#[derive(Deserialize)]
pub(crate) struct CapturedMap {
    pub url: String,
    pub text: String,
}

/// A node whose pixels are wanted.
#[derive(Serialize)]
pub(crate) struct PixelTarget {
    /// The indices into [`Capture::frames`] that lead to its document.
    pub frame: Vec<usize>,
    pub node: usize,
}

/// What the screen shows at the glyphs of a node's text.
#[derive(Deserialize)]
pub(crate) struct NodePixels {
    #[serde(default)]
    pub frame: Vec<usize>,
    pub node: usize,
    /// Empty if nothing of the text can be seen.
    pub pairs: Vec<PixelPair>,
}

/// How many pixels of a text have these colors.
#[derive(Clone, Copy, Deserialize)]
pub(crate) struct PixelPair {
    pub foreground: [u8; 3],
    pub background: [u8; 3],
    pub count: u32,
}

impl Capture {
    /// Refuses a capture whose nodes are no tree, or too deep a one. The page's own scripts can alter a capture.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        let mut depths: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let depth = match node.parent {
                None if depths.is_empty() => 0,
                Some(parent) if parent < depths.len() => depths[parent] + 1,
                _ => return Err(Error::new("its elements do not form a tree")),
            };
            Limit::ElementNesting.check(depth).map_err(|limit| Error::new(limit.to_string()))?;
            depths.push(depth);
        }
        if depths.is_empty() { Err(Error::new("it has no elements")) } else { Ok(()) }
    }
}
