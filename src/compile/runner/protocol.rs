//! The lines that the scripts send: any number of questions, and then one answer.

use std::collections::BTreeMap;
use std::path::PathBuf;

use crate::source::SourceGlob;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// What a script asks while a tool runs. It waits for one line in reply.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum Question {
    Load(Import),
    /// Asks for the text that Git's index has for a file. The reply is that text, or `null`.
    Staged(PathBuf),
}

/// An import that a tool has met.
#[derive(Clone, Deserialize, Serialize)]
pub(super) struct Import {
    pub url: String,
    /// The file that has the import.
    pub from: PathBuf,
    #[serde(default)]
    pub kind: ImportKind,
}

/// What an import names, which decides the reply.
#[derive(Clone, Copy, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum ImportKind {
    /// The reply is `{ path, text }`, or `null`.
    #[default]
    Stylesheet,
    /// A configuration or a plugin, which Node.js loads by itself. The reply is a [`ScriptLocation`].
    Script,
}

/// Where the import of a script leads, and what that depends on.
#[derive(Serialize)]
pub(super) struct ScriptLocation {
    pub path: Option<String>,
    /// The `package.json` files that were read.
    pub manifests: Vec<String>,
    /// The other paths that were looked at.
    pub probes: Vec<String>,
}

/// A tool's result. It has one of `css`, `data`, `error`, `missing`, `unsupported` and `over_limit`.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct Answer {
    pub css: Option<String>,
    /// From a tool that is asked for facts, and not for CSS.
    pub data: Option<Value>,
    pub map: Option<ToolMap>,
    pub inputs: ToolInputs,
    /// Tailwind's colors, by names such as `gray-500`. Other tools have none.
    pub palette: Option<BTreeMap<String, Value>>,
    /// Whether Tailwind has a `dark:` variant.
    pub dark_variant: bool,
    /// The files that Tailwind scans, if it was asked and that is known.
    pub scanned: Option<Vec<SourceGlob>>,
    /// The plugins and imports that Tailwind went on without, as they are not installed.
    pub skipped: Vec<String>,
    pub error: Option<ToolError>,
    /// The name of a package that is not installed.
    pub missing: Option<String>,
    pub unsupported: Option<UnsupportedVersion>,
    pub over_limit: Option<ExceededLimit>,
}

/// A tool's source map. It has either `mappings` or `segments`.
#[derive(Default, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct ToolMap {
    pub sources: Vec<Option<PathBuf>>,
    /// Encoded as in a source map file.
    pub mappings: String,
    /// From a tool that gives its mappings as numbers. They are sorted.
    pub segments: Vec<Segment>,
}

/// A generated line and column, and where the text there comes from. All count from 0.
/// It is sent as an array, as there are thousands.
#[derive(Deserialize, Serialize)]
pub(super) struct Segment(pub u32, pub u32, pub Option<SegmentOrigin>);

/// An index into the map's sources, a line and a column.
#[derive(Deserialize, Serialize)]
pub(super) struct SegmentOrigin(pub u32, pub u32, pub u32);

/// All that a tool read by itself.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct ToolInputs {
    /// The files whose contents it read.
    pub files: Vec<PathBuf>,
    /// The paths at which it only looked whether something is there.
    pub probes: Vec<PathBuf>,
    /// The folders that it listed.
    pub folders: Vec<PathBuf>,
    /// The environment variables that it read.
    pub variables: Vec<String>,
    /// Whether it listed the names of all environment variables.
    pub lists_variables: bool,
    /// Whether it started a program or used the network, so that nobody knows what it read.
    pub is_untracked: bool,
}

/// A tool's complaint about the project's code.
#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ToolError {
    pub message: String,
    /// Whether Less has met inline JavaScript, which it was not allowed to run.
    #[serde(default)]
    pub needs_javascript: bool,
    pub file: PathBuf,
    /// From 1, as is the column.
    pub line: usize,
    pub column: usize,
}

/// A package that is installed in a version which the scripts cannot run.
#[derive(Deserialize, Serialize)]
pub(super) struct UnsupportedVersion {
    pub package: String,
    pub installed: String,
    /// In words, such as "3 or 4".
    pub supported: String,
}

/// The limit at which the script stopped a tool.
#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) enum ExceededLimit {
    Time,
    Memory,
    Stack,
}
