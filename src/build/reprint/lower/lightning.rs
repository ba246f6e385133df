//! Asks lightningcss what older browsers need for one selector, query or declaration.
//!
//! It never gets a whole stylesheet. It rounds numbers, rewrites values and drops declarations that it takes for
//! needless, which changes what browsers compute. So its answers are only ever added to what was written.

use lightningcss::stylesheet::{MinifyOptions, ParserOptions, PrinterOptions, StyleSheet};
use lightningcss::targets::{Browsers, Features, Targets};
use rustc_hash::FxHashMap;

use super::quiet_panic::catch_quietly;
use crate::build::reprint::items::{Item, ItemReader};
use crate::build::reprint::sheet::Mark;

/// What lightningcss is asked about a small stylesheet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Question {
    /// How it prints the text for browsers that read everything.
    Plain,
    /// How it prints the text for the targets.
    Lowered,
    /// What nested selectors come to.
    Flat,
}

/// lightningcss gave an error, or it panicked, as this alpha release does on some valid CSS.
#[derive(Clone, Copy, Debug)]
pub(super) struct NoAnswer;

/// How the targets differ from newer browsers about a text.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Support {
    /// They read the text as it is.
    Full,
    /// They need another form, which [`Question::Lowered`] gives.
    NeedsLowering,
    /// They need another form, and lightningcss fails at making it.
    LoweringFails,
    /// lightningcss cannot read the text for any browser.
    Unknown,
}

/// lightningcss for one set of targets. It keeps its answers, as stylesheets repeat themselves.
pub(super) struct Lightning {
    targets: Targets,
    minify: bool,
    answers: FxHashMap<(Question, String), Result<String, NoAnswer>>,
}

impl Lightning {
    pub(super) fn new(browsers: Browsers, minify: bool) -> Self {
        // Colors have their fallbacks by now. Its list for `system-ui` means something else in a newer browser.
        let exclude = (Features::Colors - Features::HexAlphaColors) | Features::FontFamilySystemUi;
        Self { targets: Targets { exclude, ..Targets::from(browsers) }, minify, answers: FxHashMap::default() }
    }

    fn text(&mut self, question: Question, css: &str) -> Result<&str, NoAnswer> {
        let answer = self.answers.entry((question, css.to_owned())).or_insert_with(|| {
            catch_quietly(|| transform(css, question, self.targets, self.minify)).unwrap_or(Err(NoAnswer))
        });
        answer.as_deref().map_err(|&no_answer| no_answer)
    }

    /// The answer as items that all have one mark.
    pub(super) fn items(&mut self, question: Question, css: &str, mark: Mark) -> Result<Vec<Item>, NoAnswer> {
        let minify = self.minify;
        Ok(ItemReader { text: self.text(question, css)?, minify, mark_at: &|_| mark }.parse_and_read())
    }

    /// The heads of the answer's outermost rules.
    pub(super) fn heads(&mut self, question: Question, css: &str) -> Result<Vec<String>, NoAnswer> {
        let items = self.items(question, css, Mark::default())?;
        Ok(items.iter().filter_map(Item::rule).map(|rule| rule.head.clone()).collect())
    }

    pub(super) fn support(&mut self, css: &str) -> Support {
        let plain = self.text(Question::Plain, css).map(str::to_owned);
        match (plain, self.text(Question::Lowered, css)) {
            (Ok(plain), Ok(lowered)) if plain == lowered => Support::Full,
            (Ok(_), Ok(_)) => Support::NeedsLowering,
            (Ok(_), Err(NoAnswer)) => Support::LoweringFails,
            (Err(NoAnswer), _) => Support::Unknown,
        }
    }
}

/// The errors are not kept, as they speak of a text that we made up, and not of the user's.
fn transform(css: &str, question: Question, targets: Targets, minify: bool) -> Result<String, NoAnswer> {
    let targets = match question {
        Question::Plain => Targets::default(),
        Question::Lowered => targets,
        Question::Flat => Targets { include: Features::Nesting, ..Targets::default() },
    };
    let mut sheet = StyleSheet::parse(css, ParserOptions::default()).map_err(|_| NoAnswer)?;
    // It is this pass that adds the prefixes and fallbacks.
    if question != Question::Flat {
        sheet.minify(MinifyOptions { targets, ..MinifyOptions::default() }).map_err(|_| NoAnswer)?;
    }
    let printed =
        sheet.to_css(PrinterOptions { minify, targets, ..PrinterOptions::default() }).map_err(|_| NoAnswer)?;
    Ok(printed.code)
}
