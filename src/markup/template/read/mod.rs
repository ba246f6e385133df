//! Finds the tags in a template, and hands each to the statements of its dialect.

mod actions;
mod blade;
mod braces;
mod builder;
mod calls;
mod infix;
mod prefix;
mod ruby;
mod strings;
mod tags;
mod tokens;

use std::ops::Range;

use rustc_hash::FxHashSet;
use smol_str::format_smolstr;

use super::dialect::{Delimiter, Dialect, Role, first_word, front_matter, tag_starts};
use super::tree::{Expr, Kind, Tree, key_of};
use builder::Builder;
use infix::Code;
use tokens::{Token, comment_length, heredoc_length, string_length, tokenize};

struct Reader<'a> {
    code: Code<'a>,
    builder: Builder<'a>,
    /// Where the text that is not yet in the tree begins.
    done: usize,
    /// The tags that have an `end…` somewhere, which tells a custom block from a single tag.
    paired: FxHashSet<&'a str>,
}

pub(super) fn read(text: &str, dialect: Dialect) -> Tree {
    let opener = if dialect == Dialect::Blade { "@" } else { "{%" };
    let ended = tag_starts(text, opener).filter_map(|tag| first_word(tag).strip_prefix("end"));
    let paired = ended.map(|name| name.trim_start_matches('_')).collect();
    let mut reader = Reader { code: Code { text, dialect, depth: 0 }, builder: Builder::new(text), done: 0, paired };
    reader.read_front_matter();
    reader.read_tags();
    let asks_for_last = [".last", "@last", "->last"].iter().any(|word| text.contains(word));
    Tree { asks_for_last, ..reader.builder.finish() }
}

impl<'a> Reader<'a> {
    fn tokens(&self, range: Range<usize>) -> Vec<Token<'a>> {
        tokenize(self.code.text, range, self.code.dialect)
    }

    fn read_front_matter(&mut self) {
        let text = self.code.text;
        let Some((lines, end)) = front_matter(text) else { return };
        let mut start = lines.start;
        for line in text[lines].split_inclusive('\n') {
            if let Some((key, rest)) = line.split_once(':')
                && first_word(key) == key
            {
                let value = rest.trim().trim_matches(['"', '\'']);
                let from = start + key.len() + 1 + rest.find(value).unwrap_or(0);
                self.builder.at = start..start + line.trim_end().len();
                let value = match value {
                    "true" => Expr::Bool(true),
                    "false" | "null" | "none" => Expr::Null,
                    _ if value.is_empty() || value.starts_with(['[', '{', '|', '>']) => Expr::Unknown(key_of(key)),
                    _ => Expr::Text(value.into(), from..from + value.len()),
                };
                if key != "layout" {
                    self.builder.add(Kind::Set(format_smolstr!("#matter.{key}"), value));
                } else if value.literal().is_some() {
                    self.builder.add(Kind::Extends(value));
                }
            }
            start += line.len();
        }
        self.done = end;
    }

    fn read_tags(&mut self) {
        let Code { text, dialect, .. } = self.code;
        let (mut next, mut comments_can_close) = (self.done, true);
        while let Some(found) = text[next..].find(['{', '<', '@', '\\']) {
            let start = next + found;
            let delimiter = dialect.delimiters().iter().find(|delimiter| text[start..].starts_with(delimiter.0));
            match delimiter {
                Some(&(opener, closer, Role::Comment)) => {
                    let inner = start + opener.len();
                    // Minified CSS has `{#` too.
                    let length = if comments_can_close { text[inner..].find(closer) } else { None };
                    match length {
                        Some(length) => self.begin_tag(start..inner + length + closer.len()),
                        None => comments_can_close = false,
                    }
                }
                Some(&delimiter) => self.tag(start, delimiter),
                None if dialect == Dialect::Blade => blade::read_at(self, start),
                None => {}
            }
            if self.builder.is_too_deep {
                return;
            }
            next = self.done.max(start + 1);
        }
        self.builder.text(self.done..text.len());
    }

    /// Adds the text before a tag, and moves past the tag.
    fn begin_tag(&mut self, at: Range<usize>) {
        self.builder.text(self.done..at.start);
        self.done = at.end;
        self.builder.at = at;
    }

    fn unclosed(&mut self, opener: Range<usize>, closer: &str) {
        let message = format!("this `{}` has no `{closer}`", &self.code.text[opener.clone()]);
        self.begin_tag(opener.start..self.code.text.len());
        self.builder.complain(opener, message);
    }

    /// The first `closer` that is not in a string or a comment.
    fn find_closer(&self, from: usize, closer: &str) -> Option<usize> {
        let Code { text, dialect, .. } = self.code;
        if matches!(dialect, Dialect::Erb | Dialect::Ejs) {
            return text[from..].find(closer).map(|length| from + length);
        }
        let (mut at, mut braces) = (from, 0_usize);
        while let Some(first) = text[at..].chars().next() {
            let rest = &text[at..];
            if rest.starts_with(closer) && (braces == 0 || closer != "}}") {
                return Some(at);
            }
            match first {
                '{' => braces += 1,
                '}' => braces = braces.saturating_sub(1),
                _ => {}
            }
            let length = match first {
                '"' | '\'' | '`' => string_length(rest, dialect),
                '\\' if rest[1..].starts_with(['"', '\'', '`']) => Some(2),
                '<' if dialect.is_php() => heredoc_length(rest),
                '/' | '#' if closer == "?>" || dialect == Dialect::Go => comment_length(rest, dialect),
                _ => None,
            };
            at += length.unwrap_or(first.len_utf8());
        }
        None
    }

    fn tag(&mut self, start: usize, (opener, closer, role): Delimiter) {
        let Code { text, dialect, .. } = self.code;
        let from = start + opener.len();
        // PHP may leave its last tag open.
        let Some(to) = self.find_closer(from, closer).or((closer == "?>").then_some(text.len())) else {
            return self.unclosed(start..from, closer);
        };
        let marks: &[char] = match dialect {
            Dialect::Php | Dialect::Blade => &[],
            Dialect::Ejs => &['-', '_'],
            _ => &['-', '~', '+'],
        };
        let trims = |marked: Option<char>| {
            opener.starts_with('{') && marked.is_some_and(|mark| mark != '+' && marks.contains(&mark))
        };
        let whole = &text[from..to];
        let rest = whole.strip_prefix(marks).unwrap_or(whole);
        let inner = to - rest.len()..to - usize::from(rest.ends_with(marks));
        if trims(whole.chars().next()) {
            self.builder.text(self.done..self.done + text[self.done..start].trim_end().len());
            self.done = start;
        }
        self.begin_tag(start..text.len().min(to + closer.len()));
        if trims(rest.chars().next_back()) {
            self.done = text.len() - text[self.done..].trim_start().len();
        }
        match (role, dialect) {
            (Role::Escape, _) => self.builder.print(Expr::Unknown(key_of(whole))),
            (_, Dialect::Erb) => ruby::read(self, inner, role),
            (Role::Statement, Dialect::Jinja | Dialect::Liquid) => tags::read(self, inner),
            (Role::Statement, Dialect::Go) => actions::read_go(self, inner),
            (Role::Statement, Dialect::Handlebars) => actions::read_handlebars(self, inner),
            (Role::Statement, _) => braces::read(self, inner),
            _ => self.print(inner, role),
        }
    }

    fn print(&mut self, inner: Range<usize>, role: Role) {
        let tokens = self.tokens(inner);
        let code = self.code;
        let value = if code.dialect.is_prefix() { prefix::pipeline(code, &tokens) } else { code.expression(&tokens) };
        self.builder.print(if role == Role::Markup { Expr::call("safe", [value]) } else { value });
    }
}
