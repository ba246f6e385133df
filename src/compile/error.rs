//! The ways in which compiling can fail.

use crate::source::{Error, Limit, Place};

/// Why a compilation gave no CSS.
#[derive(Clone, Debug)]
pub(crate) enum CompileError {
    /// The compiler's error, with its message.
    Mistake(Place, String),
    /// The URL of an import that leads nowhere, which may be only for want of an install or a setting.
    NotFound(Place, String),
    /// An import that leads to a file which cannot be read.
    Unreadable(Place, Error),
    /// Less has inline JavaScript, which the settings do not allow.
    InlineJavaScript(Place),
    /// The name of an npm package that is needed and not installed.
    MissingPackage(String),
    MissingNode,
    /// One of the project's tools is needed, and they may not be run.
    ToolsOff,
    /// Tailwind is configured or loaded by a script tag, and no stylesheet brings it in.
    NoTailwindEntry,
    /// UnoCSS is used, and has no configuration file to run with.
    NoUnoConfig,
    /// The name of a preset of UnoCSS whose CSS cannot be judged.
    UnsupportedPreset(String),
    /// The compilation was stopped: where, if that is known, and why.
    OverLimit(Option<Place>, String),
    /// Why the compiler could not be used, or ended without an answer.
    Breakdown(String),
}

impl CompileError {
    pub(super) fn over_limit(place: Option<Place>, limit: Limit) -> Self {
        Self::OverLimit(place, format!("it is {limit}"))
    }

    /// For a loop or a recursion that was stopped.
    pub(super) fn endless(place: Option<Place>) -> Self {
        Self::OverLimit(place, "it does not seem to end".to_owned())
    }
}
