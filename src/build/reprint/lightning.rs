//! Asks lightningcss what older browsers need for one selector, query or declaration.
//!
//! It never gets a whole stylesheet. It rounds numbers, rewrites values and drops declarations that it takes for
//! needless, which changes what browsers compute. So its answers are only ever added to what was written.

use lightningcss::stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleSheet};
use lightningcss::targets::{Browsers, Features, Targets};
use rustc_hash::FxHashMap;

use super::items::{Item, Mark, Reader};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// How it prints the text for browsers that read everything.
    Plain,
    /// How it prints the text for the targets.
    Lowered,
    /// What nested selectors come to.
    Flat,
}

pub(super) struct Lightning {
    targets: Targets,
    minify: bool,
    answers: FxHashMap<(Question, String), String>,
}

impl Lightning {
    pub(super) fn new(browsers: Browsers, minify: bool) -> Self {
        // What it writes for these means something else in a browser that reads the original.
        let exclude = Features::LightDark | Features::FontFamilySystemUi;
        Self { targets: Targets { exclude, ..Targets::from(browsers) }, minify, answers: FxHashMap::default() }
    }

    /// Empty if it cannot read the text.
    pub(super) fn text(&mut self, question: Question, css: &str) -> &str {
        let targets = match question {
            Question::Plain => Targets::default(),
            Question::Lowered => self.targets,
            Question::Flat => Targets { include: Features::Nesting, ..Targets::default() },
        };
        let minify = self.minify;
        let run = || {
            let mut sheet = StyleSheet::parse(css, ParserOptions::default()).ok()?;
            if question != Question::Flat {
                sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() }).ok()?;
            }
            let printed = sheet.to_css(PrinterOptions { minify, targets, ..PrinterOptions::default() }).ok()?;
            Some(printed.code)
        };
        // It is an alpha release that panics on some odd input, which must not end an editor's or a watcher's session.
        let answer = || std::panic::catch_unwind(std::panic::AssertUnwindSafe(run)).ok().flatten().unwrap_or_default();
        self.answers.entry((question, css.to_owned())).or_insert_with(answer).as_str()
    }

    /// The answer as items that all have one mark.
    pub(super) fn items(&mut self, question: Question, css: &str, mark: Mark) -> Vec<Item> {
        let minify = self.minify;
        Reader { text: self.text(question, css), minify, mark: &|_| mark }.all()
    }

    /// The heads of the answer's outermost rules.
    pub(super) fn heads(&mut self, question: Question, css: &str) -> Vec<String> {
        let items = self.items(question, css, Mark::default());
        items.iter().filter_map(Item::rule).map(|rule| rule.head.clone()).collect()
    }

    /// Whether the targets need something else than newer browsers do.
    pub(super) fn lowers(&mut self, css: &str) -> bool {
        let plain = self.text(Question::Plain, css).to_owned();
        self.text(Question::Lowered, css) != plain
    }
}
