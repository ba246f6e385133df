//! Leads from a compiled color, through variables, maps, mixins and functions, to the color that was written.
//!
//! No compiler tells this. So all that a value mentions is searched, nearest first, for a color that equals the compiled
//! one, or else for the one that is most like it. A fix that rests on this is proved by compiling again.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smol_str::SmolStr;

use super::mapped::Written;
use super::statements::Statements;
use crate::color::{Color, Space};
use crate::source::{Derivation, Language, is_in_node_modules};

/// Bounds the values that are searched for one color.
const MOST_VALUES_SEARCHED: usize = 2048;
/// In Oklab: a color that differs more in hue than this was not made from the other.
const FURTHEST_KIN: f64 = 0.12;

/// Something that a name may stand for: a variable's value, an argument, or a function's body.
#[derive(Debug)]
struct Value {
    file: usize,
    range: Range<usize>,
    is_default: bool,
    /// Whether it is set outside any block or brackets, or in the configuration of a module.
    is_global: bool,
    contents: OnceLock<Contents>,
}

#[derive(Debug, Default)]
struct Contents {
    /// Variables with their sigil, and functions without.
    names: Vec<SmolStr>,
    colors: Vec<(Range<usize>, Color)>,
}

#[derive(Debug, Default)]
pub(super) struct Variables(FxHashMap<SmolStr, Vec<Value>>);

fn is_in_name(character: char) -> bool {
    character.is_alphanumeric() || "-_".contains(character)
}

/// The words of a range, each with the `$`, `@` or `#` before it.
fn words(statements: &Statements, range: Range<usize>) -> impl Iterator<Item = (usize, &str)> {
    let (text, mut at) = (&statements.text()[..range.end], range.start);
    std::iter::from_fn(move || {
        let start = at + text.get(at..)?.find(is_in_name)?;
        at = text[start..].find(|character| !is_in_name(character)).map_or(text.len(), |length| start + length);
        let start = start - usize::from(text[..start].ends_with(['$', '@', '#']));
        Some((start, &text[start..at]))
    })
}

/// Sass takes `-` and `_` in a name for the same.
fn key(name: &str) -> SmolStr {
    name.replace('_', "-").into()
}

fn contents(statements: &Statements, range: Range<usize>) -> Contents {
    let (text, mut found) = (statements.text(), Contents::default());
    for (start, word) in words(statements, range) {
        let (end, rest) = (start + word.len(), &text[start + word.len()..]);
        let is_call = rest.starts_with('(');
        let whole = start..if is_call { (statements.end_of(end + 1, b"") + 1).min(text.len()) } else { end };
        let is_literal =
            !word.starts_with(['$', '@']) && !rest.trim_start().starts_with(':') && !statements.is_in_string(start);
        let is_notation = !is_call || !["mix", "blend"].contains(&word) && !text[whole.clone()].contains(['$', '@']);
        let is_inside_last = found.colors.last().is_some_and(|(last, _)| last.end > start);
        match (is_literal && is_notation && !is_inside_last)
            .then(|| text.get(whole.clone())?.parse::<Color>().ok())
            .flatten()
        {
            Some(color) => found.colors.push((whole, color)),
            None if is_call || word.starts_with(['$', '@']) => found.names.push(key(word)),
            // Less interpolates as `@{name}`.
            None => found.names.extend(text[..start].ends_with("@{").then(|| key(&format!("@{word}")))),
        }
    }
    found
}

/// The colors that are written out in the values of Sass or Less.
pub(crate) fn color_literals(statements: &Statements, range: Range<usize>) -> Vec<(Range<usize>, Color)> {
    let (text, mut found, mut start) = (statements.text(), Vec::new(), range.start);
    while start < range.end {
        let end = statements.end_of(start, b"").min(range.end);
        let is_selector = !text[start..end].trim_start().starts_with(['@', '$'])
            && statements.body_of(statements.trimmed(start..end).start).is_some();
        let value = text[start..end].find([':', '(']).filter(|_| !is_selector);
        found.extend(value.into_iter().flat_map(|at| contents(statements, start + at..end).colors));
        start = text.ceil_char_boundary(end + 1).max(end + 1);
    }
    found
}

/// The parts of a bracketed list that starts at `open`.
fn arguments(statements: &Statements, open: usize) -> Vec<Range<usize>> {
    let (mut parts, mut start) = (Vec::new(), open + 1);
    loop {
        let end = statements.end_of(start, b",");
        parts.push(statements.trimmed(start..end));
        if !statements.text()[end..].starts_with([',', ';']) {
            return parts;
        }
        start = end + 1;
    }
}

impl Variables {
    pub(super) fn new(files: &[Written]) -> Self {
        let (mut variables, mut parameters, mut calls) = (Self::default(), FxHashMap::default(), Vec::new());
        for (file, written) in files.iter().enumerate().filter(|(_, written)| written.source.language != Language::Css)
        {
            let (statements, text) = (written.statements(), written.statements().text());
            let mut previous = "";
            for (start, word) in words(statements, 0..text.len()).filter(|(start, _)| !statements.is_in_string(*start))
            {
                let (end, before) = (start + word.len(), std::mem::replace(&mut previous, word));
                let rest = text[end..].trim_start();
                if word.starts_with(['$', '@']) && rest.starts_with(':') {
                    variables.add_assignment(word, file, statements, start..text.len() - rest.len() + 1);
                } else if word == "@each" {
                    variables.add_loop(file, statements, end..statements.end_of(end, b""));
                } else if rest.starts_with('(') && !word.starts_with(['$', '@']) {
                    let (parts, body) = (arguments(statements, text.len() - rest.len()), || statements.body_of(start));
                    let is_less_mixin = || text[..start].ends_with('.') && body().is_some();
                    if ["@mixin", "@function"].contains(&before) || text[..start].ends_with('=') || is_less_mixin() {
                        let name =
                            |part: &Range<usize>| words(statements, part.clone()).next().map(|(_, name)| key(name));
                        parameters.insert(key(word), parts.iter().map(name).collect::<Vec<_>>());
                        body()
                            .filter(|_| before == "@function")
                            .into_iter()
                            .for_each(|body| variables.add(key(word), file, body));
                    } else {
                        calls.push((key(word), file, parts));
                    }
                }
            }
        }
        for (name, file, parts) in calls {
            let named = parameters.get(&name).into_iter().flatten().zip(parts);
            for (parameter, part) in
                named.filter(|(_, part)| files[file].statements().end_of(part.start, b":,") >= part.end)
            {
                parameter.iter().for_each(|parameter| variables.add(parameter.clone(), file, part.clone()));
            }
        }
        for values in variables.0.values_mut() {
            if values.iter().any(|value| value.is_global && !value.is_default) {
                values.retain(|value| !(value.is_global && value.is_default));
            }
            // Of several, the user's own is the one that overrides.
            values.sort_by_key(|value| (!value.is_global, is_in_node_modules(&files[value.file].source.path)));
        }
        variables
    }

    fn add(&mut self, name: SmolStr, file: usize, range: Range<usize>) {
        self.0.entry(name).or_default().push(Value {
            file,
            range,
            is_default: false,
            is_global: false,
            contents: OnceLock::new(),
        });
    }

    /// `head` runs from the name to the colon.
    fn add_assignment(&mut self, name: &str, file: usize, statements: &Statements, head: Range<usize>) {
        let (text, before) = (statements.text(), statements.text()[..head.start].trim_end());
        let is_argument = before.ends_with(['(', ',']);
        let end = statements.end_of(head.end, if is_argument { b"!," } else { b"!" });
        let is_configuration = || {
            before.rfind('@').is_some_and(|at| before[at..].starts_with("@use") || before[at..].starts_with("@forward"))
        };
        let is_global = if is_argument {
            is_configuration()
        } else {
            head.start == 0
                || text[..head.start].ends_with(['\n', '.'])
                || before.ends_with(';') && !text[before.len()..head.start].contains('\n')
        };
        let (range, is_default) = (statements.trimmed(head.end..end), text[end..].starts_with("!default"));
        self.0.entry(key(name)).or_default().push(Value {
            file,
            range,
            is_default,
            is_global,
            contents: OnceLock::new(),
        });
    }

    /// `$key, $value in $map`
    fn add_loop(&mut self, file: usize, statements: &Statements, head: Range<usize>) {
        let Some((at, _)) = words(statements, head.clone()).find(|(_, word)| *word == "in") else { return };
        for (_, name) in words(statements, head.start..at) {
            self.add(key(name), file, statements.trimmed(at + 2..head.end));
        }
    }

    pub(super) fn derive(
        &self,
        files: &[Written],
        (file, range): (usize, Range<usize>),
        color: Color,
    ) -> Option<Derivation> {
        let start = Value { file, range, is_default: false, is_global: false, contents: OnceLock::new() };
        // Each with the name that led to it, and the value that has that name in it.
        let mut reached: Vec<(&Value, Option<(&SmolStr, usize)>)> = vec![(&start, None)];
        let (mut pending, mut seen, mut best) =
            (VecDeque::from([0]), FxHashSet::default(), None::<(f64, usize, &Range<usize>, Color)>);
        while let Some(at) = pending.pop_front().filter(|_| !matches!(best, Some((0.0, ..)))) {
            let value = reached[at].0;
            let own = value.contents.get_or_init(|| contents(files[value.file].statements(), value.range.clone()));
            for (range, written) in &own.colors {
                let unlikeness = unlikeness(*written, color);
                if unlikeness < best.map_or(FURTHEST_KIN, |(least, ..)| least) {
                    best = Some((unlikeness, at, range, *written));
                }
            }
            for name in own.names.iter().filter(|&name| seen.insert(name)) {
                for next in
                    self.0.get(name).into_iter().flatten().take(MOST_VALUES_SEARCHED.saturating_sub(reached.len()))
                {
                    pending.push_back(reached.len());
                    reached.push((next, Some((name, at))));
                }
            }
        }
        let (unlikeness, last, range, written) = best?;
        let literal = files[reached[last].0.file].place(range.clone());
        let way = std::iter::successors(Some(last), |&at| reached[at].1.map(|(_, before)| before));
        let step = |at: usize| {
            let (value, name) = (reached[at].0, reached[at].1?.0);
            let place = || if at == last { literal.clone() } else { files[value.file].place(value.range.clone()) };
            name.starts_with(['$', '@']).then(|| (name.clone(), place()))
        };
        let mut variables: Vec<_> = way.filter_map(step).collect();
        variables.reverse();
        Some(Derivation { variables, literal: (literal, written), is_unchanged: unlikeness == 0.0 })
    }
}

/// 0 for the same color at any opacity. Shades and tints keep their hue, so that counts most.
fn unlikeness(written: Color, compiled: Color) -> f64 {
    if written.alpha() <= 0.0 {
        return f64::MAX;
    }
    if written.to_rgb8() == compiled.to_rgb8() {
        return 0.0;
    }
    let [[_, chroma, hue], [_, other_chroma, other_hue]] =
        [written, compiled].map(|color| color.to_space(Space::Oklch).channels());
    let turn = (hue - other_hue).to_radians().sin().abs().max(f64::from((hue - other_hue).to_radians().cos() < 0.0));
    turn * chroma.max(other_chroma) + (other_chroma - chroma).max(0.0) + 0.1 * written.distance(compiled)
}
