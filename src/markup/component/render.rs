//! Renders one root of an app, once for each way through its conditions.

use std::path::Path;

use super::app::{App, ComponentId, Library, Root, RootKind};
use super::eval::{RenderJob, RootState, evaluate};
use super::range::ByteRange;
use crate::markup::choices::each_rendering;
use crate::markup::rendering::Rendering;
use crate::source::{Limit, Place};

/// What rendering a root has shown, apart from the renderings themselves.
pub(crate) struct RenderOutcome {
    /// The components that some rendering included.
    pub reached: Vec<ComponentId>,
    /// The limit that cut the renderings short, and where.
    pub refusal: Option<(Place, Limit)>,
}

impl App {
    /// Calls `each` with the renderings of a root. After a refusal there are no more.
    ///
    /// `wanted` tells the files that are being checked. A component that cannot lead to one of them is left out.
    pub(crate) fn render(
        &self,
        library: &dyn Library,
        root: &Root,
        wanted: &dyn Fn(&Path) -> bool,
        each: &mut dyn FnMut(Rendering),
    ) -> RenderOutcome {
        let job = RenderJob { app: self, library, root, wanted, global_styles: self.global_styles(root) };
        let mut state = RootState::default();
        if let RootKind::Alone(unit) = root.kind {
            // Even if it is refused, it must not be offered as a root again.
            let start = self.files[root.file].lowered().units[unit].start;
            state.reached.insert(ComponentId { file: root.file, start });
        }
        let finished = each_rendering(&mut |choices| {
            let Some(rendering) = evaluate(&job, choices, &mut state) else { return false };
            each(rendering);
            true
        });
        let refusal = match (state.refusal, finished) {
            (Some(refusal), _) => Some(refusal),
            (None, Err(limit)) => Some((self.place(root.file, ByteRange::default()), limit)),
            (None, Ok(())) => None,
        };
        RenderOutcome { reached: state.reached.into_iter().collect(), refusal }
    }
}
