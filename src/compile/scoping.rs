//! Rewrites selectors as a component's compiler does, so that they reach only that component's elements.
//!
//! Each compiler gives a component's elements a mark of their own, and adds that to its selectors. In the comments here,
//! `x` is the mark of the component's elements, and `host` that of the element which the component is rendered into.
//! This is what they make of `nav a`:
//!
//! | Compiler | Its output | Ours | [`Scoping`] |
//! | --- | --- | --- | --- |
//! | Vue | `nav a[x]` | `nav a[x]` | `Subject` |
//! | Svelte 5 | `nav.x a:where(.x)` | `nav:where([x]) a[x]` | `Every` |
//! | Angular, Astro | `nav[x] a[x]` | `nav:where([x]) a[x]` | `Every` |
//!
//! So all match the same elements as the real output. The specificity is Vue's and Svelte's, and is lower than that of
//! Angular and Astro if a selector has several compounds.
//!
//! `:deep()`, `::ng-deep` and `:global` stay in the text here. They are taken out when a selector is parsed.

use std::sync::Arc;

use crate::source::{Collage, Edit, Language, Source};
use crate::syntax::{Node, StyleBlock, Tree, tag_attributes};
use crate::tree::Scope;

/// How a stylesheet is kept to its component.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Scoping {
    /// CSS modules, and Vue's `<style module>`: class names are local.
    Module(Scope),
    /// Vue's `<style scoped>`: the subject of a selector is in the component.
    Subject(Scope),
    /// Svelte, Astro and Angular: every compound of a selector is in the component.
    Every(Scope),
}

impl Scoping {
    /// What a component's `<style>` tag asks for. `None` if its rules are global.
    pub(crate) fn of_block(source: &Source, block: &StyleBlock) -> Option<Self> {
        let (attributes, _) = tag_attributes(source.text(), block.start_tag.start);
        let has = |wanted: &str| attributes.iter().any(|(name, _)| source.text()[name.clone()] == *wanted);
        let scope = Scope::of_file(&source.path);
        let is_vue = source.path.extension().is_some_and(|extension| extension == "vue");
        if is_vue && has("module") {
            Some(Self::Module(scope))
        } else if is_vue && has("scoped") {
            Some(Self::Subject(scope))
        } else if is_vue || has("global") || has("is:global") || has("is:inline") {
            // `global` is from svelte-preprocess, and the other two are Astro's.
            None
        } else {
            Some(Self::Every(scope))
        }
    }
}

/// The stylesheet with its selectors rewritten. `tree` is its parse.
pub(crate) fn scoped(source: &Arc<Source>, tree: &Tree, scoping: Scoping) -> Source {
    let mut edits = Vec::new();
    rewrite_rules(&tree.nodes, source, scoping, &mut edits);
    let mut collage = Collage::default();
    let mut copied_to = 0;
    for edit in edits {
        collage.copy(source, copied_to..edit.range.start);
        copied_to = edit.range.end;
        collage.write(&edit.text, source, edit.range);
    }
    collage.copy(source, copied_to..source.text().len());
    collage.finish(source.path.clone(), Language::Css)
}

/// A selector, or a list of them, after rewriting.
struct Rewritten {
    text: String,
    /// Whether it ends outside the scope, so that the rules nested in it are not scoped either.
    leaves_scope: bool,
}

fn rewrite_rules(nodes: &[Node], source: &Source, scoping: Scoping, edits: &mut Vec<Edit>) {
    for node in nodes {
        let Node::Rule(rule) = node else { continue };
        let has_scoped_children = match rule.at_name {
            // `from` and `to` are no selectors.
            Some(name) => !source.slice(name).ends_with("keyframes"),
            None => {
                let rewritten = rewrite_list(source.slice(rule.prelude), scoping);
                edits.push(Edit { range: rule.prelude.range(), text: rewritten.text });
                !rewritten.leaves_scope
            }
        };
        if has_scoped_children {
            rewrite_rules(rule.children(), source, scoping, edits);
        }
    }
}

fn rewrite_list(list: &str, scoping: Scoping) -> Rewritten {
    let mut selectors = Vec::new();
    let mut leaves_scope = false;
    for part in split_after(list, |character| character == ',') {
        let selector = part.trim_end_matches(',');
        let rewritten = match scoping {
            Scoping::Module(scope) => with_local_names(selector, scope),
            Scoping::Subject(scope) => Marker::new(Compiler::Vue, scope).mark_selector(selector),
            Scoping::Every(scope) => Marker::new(Compiler::SvelteAstroOrAngular, scope).mark_selector(selector),
        };
        selectors.push(rewritten.text);
        leaves_scope |= rewritten.leaves_scope;
    }
    Rewritten { text: selectors.join(",").trim().to_owned(), leaves_scope }
}

/// The compiler that is imitated.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Compiler {
    Vue,
    SvelteAstroOrAngular,
}

/// Adds a component's marks to selectors.
struct Marker {
    compiler: Compiler,
    /// `[x]`
    own: String,
    /// `[host]`
    host: String,
}

impl Marker {
    fn new(compiler: Compiler, scope: Scope) -> Self {
        Self { compiler, own: format!("[{}]", scope.attribute()), host: format!("[{}]", scope.host_attribute()) }
    }

    fn mark_selector(&self, selector: &str) -> Rewritten {
        let (inside, outside) = selector.split_at(scope_end(selector).unwrap_or(selector.len()));
        // Each part is a compound with the combinator that follows it.
        let parts = split_after(inside, is_combinator);
        let subject = parts.iter().rposition(|part| !part.trim_end_matches(is_combinator).is_empty());

        let mut text = String::new();
        // Vue makes `[x] .a` of `:deep(.a)`, while Angular makes `.a` of `::ng-deep .a`.
        if subject.is_none() && self.compiler == Compiler::Vue && !outside.starts_with(":global") {
            text += &self.own;
        }
        for (at, part) in parts.into_iter().enumerate() {
            let compound = part.trim_end_matches(is_combinator);
            let is_subject = Some(at) == subject;
            text += &self.mark_compound(compound, is_subject);
            text += &part[compound.len()..];
        }
        text += outside;
        Rewritten { text, leaves_scope: !outside.is_empty() }
    }

    fn mark_compound(&self, compound: &str, is_subject: bool) -> String {
        let Self { own, host, .. } = self;
        // Angular makes `.dark[host], .dark [host]` of `:host-context(.dark)`. Only the second is imitated.
        if let Some(context) = compound.strip_prefix(":host-context") {
            return format!(":is{context} {host}");
        }
        // Angular makes `[host]` of `:host`, and `.a[host]` of `:host(.a)`.
        if compound.starts_with(":host") {
            return compound.replace(":host(", ":host:is(").replace(":host", host);
        }
        // Vue makes `a[x-s]` of `:slotted(a)`, and gives that mark to what is passed into a slot. The tree has no such
        // mark, so this asks for an element that is inside the component and is not its own.
        if let Some((_, slotted)) = compound.split_once(":slotted") {
            return format!(":where({host}, {own}) :is{slotted}:where(:not({own}))");
        }
        if self.stays_unmarked(compound) {
            return compound.to_owned();
        }
        // The mark goes before the first colon, as a pseudo-element has to stay last: `a[x]::before`.
        let before_pseudo = split_after(compound, |character| character == ':')[0].trim_end_matches(':');
        let pseudo = &compound[before_pseudo.len()..];
        match self.compiler {
            _ if is_subject => format!("{before_pseudo}{own}{pseudo}"),
            // `nav a[x]`
            Compiler::Vue => compound.to_owned(),
            // `nav:where([x]) a[x]`: as in Svelte, only one compound adds specificity.
            Compiler::SvelteAstroOrAngular => format!("{before_pseudo}:where({own}){pseudo}"),
        }
    }

    fn stays_unmarked(&self, compound: &str) -> bool {
        // Astro leaves the elements of the page around a component alone.
        let is_page = self.compiler == Compiler::SvelteAstroOrAngular
            && matches!(compound.split(['.', '[']).next(), Some("html" | "body" | ":root"));
        // `&` stands for a selector that has its mark already.
        compound.is_empty() || is_page || compound.contains('&') || compound.starts_with(":global(")
    }
}

/// The offset from which on a selector reaches outside the component, if it does.
fn scope_end(selector: &str) -> Option<usize> {
    /// Angular's is `::ng-deep`, Vue's are `:deep()` and `::v-deep`, and the last two are older spellings in both.
    const DEEP: [&str; 5] = ["::v-deep", "::ng-deep", ":deep(", "/deep/", ">>>"];
    // In Svelte, `:global` frees all that follows, and `:global()` only what it holds.
    let mut globals = selector.match_indices(":global").map(|(at, _)| at);
    let bare_global = globals.find(|&at| !selector[at..].starts_with(":global("));
    DEEP.iter().filter_map(|combinator| selector.find(combinator)).chain(bare_global).min()
}

/// CSS modules rename each class, so `.a :global(.b) :global .c` becomes `.a_x .b .c`.
fn with_local_names(selector: &str, scope: Scope) -> Rewritten {
    let mut text = String::new();
    let mut is_global = false;
    let mut rest = selector;
    while let Some(word) = first_word(rest) {
        match word {
            ":global" => is_global = true,
            ":local" => is_global = false,
            _ => {}
        }
        if word.starts_with('.') && !is_global {
            text += &scope.local_name(word);
        } else {
            text += word;
        }
        rest = &rest[word.len()..];
    }
    Rewritten { text, leaves_scope: is_global }
}

/// The class, pseudo-class, attribute selector or whole `:global()` that a text starts with, or else its first character.
fn first_word(text: &str) -> Option<&str> {
    let is_in_name = |character: char| character.is_alphanumeric() || "-_".contains(character);
    let end = match text.chars().next()? {
        '[' => text.find(']').map(|bracket| bracket + 1),
        ':' if text.starts_with(":global(") => {
            let brackets = split_after(&text[":global".len()..], |_| true)[0];
            brackets.rfind(')').map(|bracket| ":global".len() + bracket + 1)
        }
        '.' | ':' => text[1..].find(|character| !is_in_name(character)).map(|length| 1 + length),
        other => Some(other.len_utf8()),
    };
    Some(&text[..end.unwrap_or(text.len())])
}

fn is_combinator(character: char) -> bool {
    character.is_whitespace() || "+>~".contains(character)
}

/// Cuts after each separator that is outside brackets and escapes. There is always at least one part.
fn split_after(text: &str, is_separator: impl Fn(char) -> bool) -> Vec<&str> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0_usize;
    let mut characters = text.char_indices();
    while let Some((at, character)) = characters.next() {
        match character {
            '\\' => {
                characters.next();
            }
            '(' | '[' => depth += 1,
            ')' | ']' => depth = depth.saturating_sub(1),
            _ if depth == 0 && is_separator(character) => {
                let end = at + character.len_utf8();
                parts.push(&text[start..end]);
                start = end;
            }
            _ => {}
        }
    }
    parts.push(&text[start..]);
    parts
}
