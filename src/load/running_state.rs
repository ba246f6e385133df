//! What is known of a running page beside its tree.

use rustc_hash::FxHashMap;

use super::served_sheets::ServedSheet;
use crate::cascade::Media;
use crate::markup::capture::{NodePixels, PixelPair};
use crate::source::Place;
use crate::tree::ElementId;

/// The document of a running page, or of one of its frames.
pub(crate) struct RunningState {
    pub url: String,
    /// The indices of the frames that lead to the document. Empty for the page itself.
    pub frame: Vec<usize>,
    /// The screen that it was captured on.
    pub media: Media,
    pub situations: Situations,
    /// Indexed by [`ElementId`].
    pub elements: Vec<RunningElement>,
    pub sheets: Vec<ServedSheet>,
    /// Whether it shows frames of another origin.
    pub has_unread_frames: bool,
    /// By the index of the node in the capture.
    pub(super) pixels: FxHashMap<usize, Vec<PixelPair>>,
}

/// Which situations to judge a capture in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Situations {
    /// Only the one that was captured.
    AsCaptured,
    /// Any state and width, in its own color scheme. The other scheme has a capture of its own.
    OwnScheme,
    AnyScheme,
}

/// One element of a running page. The default is for one that only the flat tree has.
#[derive(Default)]
pub(crate) struct RunningElement {
    /// Its index in the capture.
    pub node: Option<usize>,
    /// Whether its text was asked about.
    pub is_in_scope: bool,
    /// The start of its own text. Empty if the user typed that.
    pub text: String,
    /// An index into [`RunningState::sheets`].
    pub sheet: Option<usize>,
    /// The tag in the project's components that it comes from.
    pub written_tag: Option<Place>,
}

impl RunningState {
    pub(super) fn add_pixels<'p>(&mut self, pixels: impl Iterator<Item = &'p NodePixels>) {
        self.pixels.extend(pixels.map(|measured| (measured.node, measured.pairs.clone())));
    }

    /// What the screen shows at the text of an element, if that was measured.
    pub(crate) fn pixels_of(&self, element: ElementId) -> Option<&[PixelPair]> {
        self.pixels.get(&self.elements[element].node?).map(Vec::as_slice)
    }
}
