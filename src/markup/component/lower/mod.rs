//! Lowers a file in any component language to the intermediate representation of `ir.rs`.
//!
//! oxc parses JavaScript and TypeScript, and the files of this folder walk its tree. `languages/` reads templates, and
//! comes back here for the scripts and expressions in them. All of these write into one `Lowerer`.
//!
//! Lowering drops what cannot decide markup, and replaces a framework's idioms with what they mean. What it does not
//! understand becomes an unknown value, so only a syntax error or a limit makes it fail.
//!
//! # Example
//!
//! ```jsx
//! export const Tab = memo(({ label }) => {
//!   const [open, setOpen] = useState(false);
//!   useEffect(() => track(open));
//!   return <b className={open ? "on" : "off"}>{label}</b>;
//! });
//! ```
//!
//! `memo` is replaced by its argument, and `useState(false)` by an array whose first item is unknown. The call of
//! `useEffect` is dropped, as it changes nothing that is read. The file gets the export `Tab`, and two units: the
//! function, and the `<b>` in it.

mod call;
mod chains;
mod class;
mod exports;
mod expression;
mod fields;
mod jsx;
mod languages;
mod lowerer;
mod nesting;
mod parse;
mod statement;
mod types;

use std::path::Path;

use super::ir::{Pattern, Stmt};
use super::lowered::LoweredFile;
pub(super) use languages::plain_html::{HtmlNode, parse_html};
use lowerer::Lowerer;
use parse::Grammar;

/// The language of a file, as far as it decides how the file is lowered.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum FileKind {
    Script(Grammar),
    Vue,
    Svelte,
    Astro,
    Json,
    /// An app's document, or the template of an Angular component.
    Html,
}

impl FileKind {
    pub(super) fn of(path: &Path) -> Self {
        let extension = path.extension().and_then(|extension| extension.to_str()).unwrap_or_default();
        match extension.to_ascii_lowercase().as_str() {
            "vue" => Self::Vue,
            "svelte" => Self::Svelte,
            "astro" => Self::Astro,
            "json" => Self::Json,
            "html" | "htm" => Self::Html,
            "ts" | "mts" | "cts" => Self::Script(Grammar::TypeScript),
            "tsx" => Self::Script(Grammar::Tsx),
            _ => Self::Script(Grammar::Jsx),
        }
    }
}

pub(super) fn lower_file(text: &str, kind: FileKind) -> LoweredFile {
    let mut lowerer = Lowerer::new(text);
    match kind {
        FileKind::Script(grammar) => lowerer.file.statements = lowerer.script(lowerer.whole_file(), grammar),
        FileKind::Vue => languages::vue::lower(&mut lowerer),
        FileKind::Svelte => languages::svelte::lower(&mut lowerer),
        FileKind::Astro => languages::astro::lower(&mut lowerer),
        FileKind::Html => languages::angular::lower(&mut lowerer),
        FileKind::Json => {
            let data = lowerer.expression_in(text);
            lowerer.file.statements.push(Stmt::Const(Pattern::Name("default".into()), data));
            lowerer.file.exports.insert("default".into(), "default".into());
        }
    }
    if lowerer.file.error.is_some() {
        return LoweredFile { error: lowerer.file.error, ..LoweredFile::default() };
    }
    lowerer.file
}
