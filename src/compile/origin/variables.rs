//! All that each name in a Sass or Less compilation may stand for.
//!
//! Scopes and modules are ignored, so this lists too much rather than too little: a variable has each value that is
//! assigned to its name anywhere, a parameter has each argument that is passed for it, and a function has its body.

use std::ops::Range;
use std::sync::OnceLock;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::expression::{Mentions, Word, has_sigil, words};
use super::source_file::{FileIndex, FileRange, SourceFiles};
use crate::compile::statements::Statements;
use crate::source::{Language, is_in_node_modules};

/// Something that a name may stand for: a variable's value, an argument, or a function's body.
#[derive(Debug)]
pub(super) struct Value {
    pub written: FileRange,
    /// Whether it is marked `!default`, so that any other assignment overrides it.
    is_default: bool,
    /// Whether it is set outside any block or brackets, or in the configuration of a module.
    is_global: bool,
    mentions: OnceLock<Mentions>,
}

impl Value {
    pub(super) fn new(written: FileRange) -> Self {
        Self { written, is_default: false, is_global: false, mentions: OnceLock::new() }
    }

    pub(super) fn mentions(&self, files: &SourceFiles) -> &Mentions {
        let FileRange { file, range } = &self.written;
        self.mentions.get_or_init(|| Mentions::of(files[*file].statements(), range.clone()))
    }
}

/// The values of each name, the likeliest first.
#[derive(Debug, Default)]
pub(super) struct Variables(FxHashMap<SmolStr, Vec<Value>>);

impl Variables {
    pub(super) fn new(files: &SourceFiles) -> Self {
        let mut collector = Collector::default();
        for (index, file) in files.iter() {
            if file.source.language != Language::Css {
                collector.read_file(index, file.statements());
            }
        }
        let mut variables = collector.bind_arguments(files);
        for values in variables.0.values_mut() {
            if values.iter().any(|value| value.is_global && !value.is_default) {
                values.retain(|value| !(value.is_global && value.is_default));
            }
            // Of several, the user's own is the one that overrides.
            values.sort_by_key(|value| (!value.is_global, is_in_node_modules(&files[value.written.file].source.path)));
        }
        variables
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.keys().map(SmolStr::as_str)
    }

    pub(super) fn values_of(&self, name: &str) -> &[Value] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }

    fn add(&mut self, name: SmolStr, value: Value) {
        self.0.entry(name).or_default().push(value);
    }
}

/// A use of a mixin or a function.
struct Call {
    name: SmolStr,
    file: FileIndex,
    arguments: Vec<Range<usize>>,
}

/// What has been found in the files so far. Calls wait until all definitions are known.
#[derive(Default)]
struct Collector {
    variables: Variables,
    /// The names of the parameters of each mixin and function, in order.
    parameters: FxHashMap<SmolStr, Vec<Option<SmolStr>>>,
    calls: Vec<Call>,
}

impl Collector {
    fn read_file(&mut self, file: FileIndex, statements: &Statements) {
        let text = statements.text();
        let mut previous_word = "";
        for word in words(statements, 0..text.len()) {
            if statements.is_in_string(word.start) {
                continue;
            }
            let rest = text[word.end()..].trim_start();
            let next = text.len() - rest.len();
            if has_sigil(word.text) && rest.starts_with(':') {
                self.read_assignment(file, statements, word, next);
            } else if word.text == "@each" {
                self.read_each_loop(file, statements, word);
            } else if !has_sigil(word.text) && rest.starts_with('(') {
                self.read_definition_or_call(file, statements, previous_word, word, next);
            }
            previous_word = word.text;
        }
    }

    /// `$name: value`, as a statement, a named argument or a parameter's default.
    fn read_assignment(&mut self, file: FileIndex, statements: &Statements, name: Word<'_>, colon: usize) {
        let text = statements.text();
        let before = &text[..name.start];
        let is_in_list = before.trim_end().ends_with(['(', ',']);
        let end = statements.find_in_statement(colon + 1, if is_in_list { b"!," } else { b"!" });
        let value = Value {
            is_default: text[end..].starts_with("!default"),
            is_global: if is_in_list { configures_module(before) } else { looks_global(before) },
            ..Value::new(FileRange { file, range: statements.trimmed(colon + 1..end) })
        };
        self.variables.add(name.key(), value);
    }

    /// `@each $key, $value in $map`
    fn read_each_loop(&mut self, file: FileIndex, statements: &Statements, at_each: Word<'_>) {
        let end = statements.statement_end(at_each.end());
        let Some(keyword) = words(statements, at_each.end()..end).find(|word| word.text == "in") else { return };
        for name in words(statements, at_each.end()..keyword.start) {
            let list = FileRange { file, range: statements.trimmed(keyword.end()..end) };
            self.variables.add(name.key(), Value::new(list));
        }
    }

    /// A name that is followed by the `(` at `bracket`.
    fn read_definition_or_call(
        &mut self,
        file: FileIndex,
        statements: &Statements,
        previous_word: &str,
        name: Word<'_>,
        bracket: usize,
    ) {
        let list = list_items(statements, bracket);
        let before = &statements.text()[..name.start];
        // Indented Sass writes `=name` for `@mixin name`, and Less defines a mixin as `.name() { }`.
        let is_mixin = previous_word == "@mixin"
            || before.ends_with('=')
            || (before.ends_with('.') && statements.body_of(name.start).is_some());
        let is_function = previous_word == "@function";
        if !is_mixin && !is_function {
            self.calls.push(Call { name: name.key(), file, arguments: list });
            return;
        }
        let parameters = list.into_iter().map(|parameter| words(statements, parameter).next().map(Word::key));
        self.parameters.insert(name.key(), parameters.collect());
        if is_function && let Some(body) = statements.body_of(name.start) {
            self.variables.add(name.key(), Value::new(FileRange { file, range: body }));
        }
    }

    /// Gives each parameter the arguments that stand in its position.
    fn bind_arguments(mut self, files: &SourceFiles) -> Variables {
        for Call { name, file, arguments } in self.calls {
            let Some(parameters) = self.parameters.get(&name) else { continue };
            for (parameter, argument) in parameters.iter().zip(arguments) {
                // A named argument has been read as an assignment.
                let is_named = files[file].statements().find_in_statement(argument.start, b":,") < argument.end;
                if !is_named && let Some(parameter) = parameter {
                    self.variables.add(parameter.clone(), Value::new(FileRange { file, range: argument }));
                }
            }
        }
        self.variables
    }
}

/// Whether the list at the end of `before` is that of `@use "module" with (`.
fn configures_module(before: &str) -> bool {
    before.rfind('@').is_some_and(|at| before[at..].starts_with("@use") || before[at..].starts_with("@forward"))
}

/// Guesses from the layout whether an assignment after `before` is in no block: it is not indented, it follows a
/// module's name, or it shares its line with the statement before.
fn looks_global(before: &str) -> bool {
    let code = before.trim_end();
    let shares_line = code.ends_with(';') && !before[code.len()..].contains('\n');
    before.is_empty() || before.ends_with(['\n', '.']) || shares_line
}

/// The parts of the list that opens at `bracket`. Less may separate them with semicolons.
fn list_items(statements: &Statements, bracket: usize) -> Vec<Range<usize>> {
    let mut items = Vec::new();
    let mut start = bracket + 1;
    loop {
        let end = statements.find_in_statement(start, b",");
        items.push(statements.trimmed(start..end));
        if !statements.text()[end..].starts_with([',', ';']) {
            return items;
        }
        start = end + 1;
    }
}
