//! Stops endless Sass where it is written.
//!
//! A call to a function of ours is put at the start of each mixin, function and loop. It stops a recursion before the
//! stack is full, and a loop when its time is up, and the compiler's error then has the place.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sasso::Options;

use crate::compile::Trouble;
use crate::compile::statements::Statements;
use crate::source::{Collage, Edit, Language, Limit, Place, Source};

const GUARD: &str = "huelint-guard";
/// Takes the number of its loop as a string, `"loop-3"`.
const WHILE_GUARD: &str = "huelint-while-guard";
pub(super) const ENDLESS: &str = "it does not seem to end";
pub(super) const STACK_BYTES: usize = 64 << 20;
const DEEPEST_RECURSION_BYTES: usize = 16 << 20;
/// Bootstrap makes about a hundredth of these calls.
const MOST_CALLS: u32 = 3_000_000;
/// Reading the clock costs more than a call does.
const CALLS_PER_CLOCK_READING: u32 = 64;
/// `sasso` stops a `@while` loop after this many turns, with an error that has no place.
const MOST_TURNS: u32 = 100_000;

/// What the guard calls of one compilation have seen.
pub(super) struct Guards {
    is_late: Box<dyn Fn() -> bool>,
    stack_start: usize,
    calls: Cell<u32>,
    /// By the argument of the loop's guard, as `sasso` encodes it.
    turns: RefCell<FxHashMap<Vec<u8>, u32>>,
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Guards {
    pub(super) fn new(is_late: Box<dyn Fn() -> bool>) -> Self {
        Self { is_late, stack_start: stack_position(), calls: Cell::new(0), turns: RefCell::default() }
    }

    pub(super) fn install(self: Rc<Self>, options: Options<'_>) -> Options<'_> {
        let for_loops = self.clone();
        let count_turn = move |argument: &[u8]| {
            *for_loops.turns.borrow_mut().entry(argument.to_vec()).or_default() += 1;
            for_loops.check()
        };
        options
            .with_function(&format!("{GUARD}()"), Rc::new(move |_| self.check()))
            .with_function(&format!("{WHILE_GUARD}($loop)"), Rc::new(count_turn))
    }

    /// Gives Sass's `null`, as `sasso` encodes it.
    fn check(&self) -> Result<Vec<u8>, String> {
        let calls = self.calls.get() + 1;
        self.calls.set(calls);
        let is_deep = self.stack_start.abs_diff(stack_position()) > DEEPEST_RECURSION_BYTES;
        let is_late = calls.is_multiple_of(CALLS_PER_CLOCK_READING) && (self.is_late)();
        if is_deep || is_late || calls > MOST_CALLS {
            return Err(ENDLESS.to_owned());
        }
        Ok(vec![0])
    }

    /// The number of the loop that the compiler's error is about. A loop inside that one has turned more often.
    pub(super) fn endless_loop(&self, message: &str) -> Option<usize> {
        if !message.contains("@while") {
            return None;
        }
        let turns = self.turns.borrow();
        let (argument, _) = turns.iter().filter(|(_, count)| **count >= MOST_TURNS).min_by_key(|(_, count)| **count)?;
        let text = String::from_utf8_lossy(argument);
        text.split_once("loop-")?.1.split('-').next()?.parse().ok()
    }
}

/// The source with the guards in it, and with what `sasso` misreads written another way.
/// Its `@while` loops are added to `loops`.
pub(super) fn guarded(source: &Arc<Source>, loops: &mut Vec<Place>) -> Result<Arc<Source>, Trouble> {
    let statements = Statements::new(source);
    if let Some(at) = statements.too_deep(Limit::ScriptNesting) {
        let place = Place::new(source, source.span(at..at + 1));
        return Err(Trouble::OverLimit(Some(place), format!("it is {}", Limit::ScriptNesting)));
    }
    let mut edits = guard_calls(source, &statements, loops);
    edits.extend(workarounds(source, &statements));
    let text = statements.text();
    // Jekyll's front matter only marks the file as one to compile.
    let front_matter = text.strip_prefix("---").and_then(|rest| rest.find("\n---")).map_or(0, |end| end + 7);
    if edits.is_empty() && front_matter == 0 {
        return Ok(source.clone());
    }
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    let mut collage = Collage::default();
    let mut done = front_matter;
    for edit in edits.into_iter().filter(|edit| edit.range.start >= front_matter) {
        collage.copy(source, done..edit.range.start);
        done = edit.range.end;
        collage.write(&edit.text, source, edit.range);
    }
    collage.copy(source, done..text.len());
    Ok(Arc::new(collage.finish(source.path.clone(), source.language)))
}

fn insertion(at: usize, text: impl Into<String>) -> Edit {
    Edit { range: at..at, text: text.into() }
}

fn guard_calls(source: &Arc<Source>, statements: &Statements, loops: &mut Vec<Place>) -> Vec<Edit> {
    let mut edits = Vec::new();
    if source.language == Language::Css {
        return edits;
    }
    let text = statements.text();
    let is_indented = source.language == Language::Sass;
    for (at, _) in text.match_indices(['@', '=']) {
        let starts =
            |word: &str| text[at..].strip_prefix(word).is_some_and(|rest| rest.starts_with(char::is_whitespace));
        let is_at_rule = ["@mixin", "@function", "@while", "@for"].into_iter().any(starts);
        let is_short_mixin =
            is_indented && text[at..].starts_with('=') && text[source.line_around(at).start..at].trim().is_empty();
        if !(is_at_rule && !statements.is_in_string(at) || is_short_mixin) {
            continue;
        }
        let Some(body) = statements.body_of(at) else { continue };
        let call = if starts("@while") {
            loops.push(Place::new(source, source.span(at..at + "@while".len())));
            format!("{WHILE_GUARD}(\"loop-{}-\")", loops.len() - 1)
        } else {
            format!("{GUARD}()")
        };
        let end = if is_indented {
            format!("\n{}", &text[source.line_around(body.start).start..body.start])
        } else {
            ";".to_owned()
        };
        edits.push(insertion(body.start, format!("$-huelint:{call}{end}")));
    }
    edits
}

/// Where `sasso` differs from Dart Sass.
fn workarounds(source: &Source, statements: &Statements) -> Vec<Edit> {
    let mut edits = Vec::new();
    let text = statements.text();
    // It does not end a line at a carriage return that stands alone.
    for (at, _) in source.text().match_indices('\r') {
        if !source.text()[at..].starts_with("\r\n") {
            edits.push(Edit { range: at..at + 1, text: "\n".to_owned() });
        }
    }
    // Without a slash, it takes the scheme for a part of the module's name.
    for (at, scheme) in text.match_indices("pkg:") {
        if text[..at].ends_with(['"', '\'']) {
            edits.push(insertion(at + scheme.len(), "/"));
        }
    }
    if source.language != Language::Sass {
        return edits;
    }
    // Where an indented expression ends in a percentage, it takes the sign for an operator and reads on.
    for (at, _) in text.match_indices('%') {
        let line = source.line_around(at);
        let is_expression = ["$", "@if", "@else", "@while", "@return", "@each"]
            .iter()
            .any(|word| text[line.clone()].trim_start().starts_with(word));
        let is_percentage = text[..at].ends_with(|last: char| last.is_ascii_digit());
        if is_expression && is_percentage && text[at + 1..line.end].trim().is_empty() {
            edits.push(insertion(at + 1, " * 1"));
        }
    }
    edits
}
