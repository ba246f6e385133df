//! Makes Sass safe to hand to a compiler in this process, which has no limits of its own.
//!
//! A call to a function of ours is put at the start of each mixin, function and loop. It stops a recursion before the
//! stack is full, and a loop when its time is up.

use std::cell::Cell;
use std::sync::Arc;
use std::time::Instant;

use super::Trouble;
use super::statements::Statements;
use crate::limits::Limit;
use crate::source::{Collage, Language, Place, Source};

pub(super) const CALL: &str = "huelint-fence()";
pub(super) const ENDLESS: &str = "this does not seem to end";
pub(super) const STACK_BYTES: usize = 256 << 20;
/// Bootstrap makes about a hundredth of these calls.
const MOST_CALLS: u32 = 3_000_000;

pub(super) struct Fence {
    deadline: Instant,
    stack_start: usize,
    calls: Cell<u32>,
}

fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Fence {
    pub(super) fn new(deadline: Instant) -> Self {
        Self { deadline, stack_start: stack_position(), calls: Cell::new(0) }
    }

    /// Gives Sass's `null`, as `sasso` encodes it.
    pub(super) fn check(&self) -> Result<Vec<u8>, String> {
        self.calls.set(self.calls.get() + 1);
        let is_deep = self.stack_start.abs_diff(stack_position()) > STACK_BYTES / 16;
        if is_deep || self.calls.get() > MOST_CALLS || Instant::now() > self.deadline {
            Err(ENDLESS.to_owned())
        } else {
            Ok(vec![0])
        }
    }
}

/// The source with the calls in it, and with what `sasso` misreads written another way.
pub(super) fn fenced(source: &Arc<Source>) -> Result<Arc<Source>, Trouble> {
    let statements = Statements::new(source);
    if let Some(at) = statements.too_deep(Limit::ScriptNesting) {
        return Err(Trouble::Mistake(Place::new(source, source.span(at..at + 1)), Limit::ScriptNesting.to_string()));
    }
    let (text, is_indented) = (statements.text(), source.language == Language::Sass);
    let mut insertions = Vec::new();
    // Jekyll's front matter only marks the file as one to compile.
    let front_matter = text.strip_prefix("---").and_then(|rest| rest.find("\n---")).map_or(0, |end| end + 7);
    for (at, _) in text.match_indices(['@', '=']).filter(|_| source.language != Language::Css) {
        let starts =
            |word: &&str| text[at..].strip_prefix(*word).is_some_and(|rest| rest.starts_with(char::is_whitespace));
        let starts_line = || text[source.line_around(at).start..at].trim().is_empty();
        let is_guarded = ["@mixin", "@function", "@while", "@for"].iter().any(starts) && !statements.is_in_string(at)
            || is_indented && text[at..].starts_with('=') && starts_line();
        let Some(body) = is_guarded.then(|| statements.body_of(at)).flatten() else { continue };
        let end = if is_indented {
            format!("\n{}", &text[source.line_around(body.start).start..body.start])
        } else {
            ";".to_owned()
        };
        insertions.push((body.start, format!("$-huelint:{CALL}{end}")));
    }
    // Where an indented expression ends in a percentage, `sasso` takes the sign for an operator and reads on.
    for (at, _) in text
        .match_indices('%')
        .filter(|(at, _)| is_indented && text[..*at].ends_with(|last: char| last.is_ascii_digit()))
    {
        let line = source.line_around(at);
        let is_expression = ["$", "@if", "@else", "@while", "@return", "@each"]
            .iter()
            .any(|word| text[line.clone()].trim_start().starts_with(word));
        insertions
            .extend((is_expression && text[at + 1..line.end].trim().is_empty()).then(|| (at + 1, " * 1".to_owned())));
    }
    // Without a slash, it takes the scheme for a part of the module's name.
    insertions.extend(
        text.match_indices("pkg:")
            .filter(|(at, _)| text[..*at].ends_with(['"', '\'']))
            .map(|(at, _)| (at + 4, "/".to_owned())),
    );
    if insertions.is_empty() && front_matter == 0 {
        return Ok(source.clone());
    }
    insertions.sort();
    let (mut collage, mut done) = (Collage::default(), front_matter);
    for (at, inserted) in insertions.into_iter().filter(|(at, _)| *at >= front_matter) {
        collage.copy(source, done..at);
        collage.write(&inserted, source, at..at);
        done = at;
    }
    collage.copy(source, done..text.len());
    Ok(Arc::new(collage.finish(source.path.clone(), source.language)))
}
