//! Rewrites selectors as a component's compiler does, so that they reach only that component's elements.

use std::sync::Arc;

use crate::source::{Collage, Language, Source};
use crate::syntax::{Node, StyleBlock, Tree, tag_attributes};
use crate::tree::Scope;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scoping {
    /// Class names are local.
    Module(Scope),
    /// The subject of a selector is in the component, as in Vue.
    Subject(Scope),
    /// Each of its compounds is.
    Every(Scope),
}

impl Scoping {
    pub(crate) fn of_block(source: &Source, block: &StyleBlock) -> Option<Self> {
        let (attributes, _) = tag_attributes(source.text(), block.start_tag.start);
        let has = |wanted: &str| attributes.iter().any(|(name, _)| source.text()[name.clone()] == *wanted);
        let scope = Scope::of_file(&source.path);
        if source.path.extension().is_some_and(|extension| extension == "vue") {
            return has("module").then_some(Self::Module(scope)).or(has("scoped").then_some(Self::Subject(scope)));
        }
        (!["global", "is:global", "is:inline"].into_iter().any(has)).then_some(Self::Every(scope))
    }
}

pub(crate) fn scoped(source: &Arc<Source>, tree: &Tree, scoping: Scoping) -> Source {
    let (mut preludes, mut collage, mut done) = (Vec::new(), Collage::default(), 0);
    rewrite_rules(&tree.nodes, source, scoping, &mut preludes);
    for (range, text) in preludes {
        collage.copy(source, done..range.start);
        done = range.end;
        collage.write(&text, source, range);
    }
    collage.copy(source, done..source.text().len());
    collage.finish(source.path.clone(), Language::Css)
}

fn rewrite_rules(nodes: &[Node], source: &Source, scoping: Scoping, found: &mut Vec<(std::ops::Range<usize>, String)>) {
    for node in nodes {
        let Node::Rule(rule) = node else { continue };
        let mut has_escaped = rule.at_name.is_some_and(|name| source.slice(name).ends_with("keyframes"));
        if rule.at_name.is_none() {
            let each = split(source.slice(rule.prelude), |character| character == ',').into_iter();
            let rewritten: Vec<_> =
                each.map(|one| selector(one.trim_end_matches(','), scoping, &mut has_escaped)).collect();
            found.push((rule.prelude.range(), rewritten.join(",").trim().to_owned()));
        }
        if !has_escaped {
            rewrite_rules(rule.children(), source, scoping, found);
        }
    }
}

/// Cuts after each separator that is outside brackets and escapes.
fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let (mut parts, mut start, mut depth, mut is_escaped) = (Vec::new(), 0, 0_usize, false);
    for (at, character) in text.char_indices() {
        match character {
            _ if std::mem::take(&mut is_escaped) => {}
            '\\' => is_escaped = true,
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(character) => {
                parts.push(&text[start..at + character.len_utf8()]);
                start = at + character.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}

fn is_combinator(character: char) -> bool {
    character.is_whitespace() || "+>~".contains(character)
}

/// Sets `has_escaped` if what follows the selector, and so what is nested in it, is not scoped.
fn selector(text: &str, scoping: Scoping, has_escaped: &mut bool) -> String {
    const DEEP: [&str; 5] = ["::v-deep", "::ng-deep", ":deep(", "/deep/", ">>>"];
    let (scope, marks_every) = match scoping {
        Scoping::Module(scope) => return local_names(text, scope, has_escaped),
        Scoping::Subject(scope) => (scope, false),
        Scoping::Every(scope) => (scope, true),
    };
    let bare_global =
        text.match_indices(":global").map(|(at, _)| at).find(|at| !text[at + ":global".len()..].starts_with('('));
    let end = DEEP.iter().filter_map(|mark| text.find(mark)).chain(bare_global).min();
    *has_escaped |= end.is_some();
    let (own, beyond) = text.split_at(end.unwrap_or(text.len()));
    let parts = split(own, is_combinator);
    let last = parts.iter().rposition(|part| !part.trim_end_matches(is_combinator).is_empty());
    let (host, inside) = (format!("[{}]", scope.host_attribute()), format!("[{}]", scope.attribute()));
    let mut result =
        if last.is_none() && !marks_every && !beyond.starts_with(":global") { inside.clone() } else { String::new() };
    for (at, part) in parts.into_iter().enumerate() {
        let compound = part.trim_end_matches(is_combinator);
        let is_page = marks_every
            && ["html", "body", ":root"].iter().any(|page| compound.split(['.', '[']).next() == Some(*page));
        if let Some(context) = compound.strip_prefix(":host-context") {
            result += &format!(":is{context} {host}");
        } else if compound.starts_with(":host") {
            result += &compound.replace(":host(", ":host:is(").replace(":host", &host);
        } else if let Some((_, slotted)) = compound.split_once(":slotted") {
            result += &format!(":where({host}, {inside}) :is{slotted}:where(:not({inside}))");
        } else if compound.is_empty() || is_page || compound.contains('&') || compound.starts_with(":global(") {
            result += compound;
        } else {
            // A pseudo-element has to stay last.
            let simple = split(compound, |character| character == ':')[0].trim_end_matches(':');
            let mark = match (Some(at) == last, marks_every) {
                (true, _) => inside.clone(),
                (false, true) => format!(":where({inside})"),
                (false, false) => String::new(),
            };
            result += &format!("{simple}{mark}{}", &compound[simple.len()..]);
        }
        result += &part[compound.len()..];
    }
    result + beyond
}

fn local_names(text: &str, scope: Scope, has_escaped: &mut bool) -> String {
    let (mut result, mut rest, mut is_global) = (String::new(), text, false);
    while let Some(first) = rest.chars().next() {
        let is_in_name = |character: char| character.is_alphanumeric() || "-_".contains(character);
        let length = match first {
            '[' => rest.find(']').map_or(rest.len(), |end| end + 1),
            ':' if rest.starts_with(":global(") => split(&rest[":global".len()..], |_| true)[0]
                .rfind(')')
                .map_or(rest.len(), |end| ":global".len() + end + 1),
            '.' | ':' => rest[1..].find(|character| !is_in_name(character)).map_or(rest.len(), |end| end + 1),
            _ => first.len_utf8(),
        };
        let word;
        (word, rest) = rest.split_at(length);
        is_global = word == ":global" || is_global && word != ":local";
        result += &if first == '.' && !is_global { scope.local_name(word) } else { word.to_owned() };
    }
    *has_escaped |= is_global;
    result
}
