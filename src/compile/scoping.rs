//! Rewrites selectors as a component's compiler does, so that they reach only that component's elements.
//!
//! Each compiler gives a component's elements a mark of their own, and adds that to its selectors. In the comments here,
//! `x` is the mark of the component's elements, and `host` that of the element which the component is rendered into.
//! This is what they make of `nav a`:
//!
//! | [`Compiler`] | `nav a` | `body a` |
//! | --- | --- | --- |
//! | Vue | `nav a[x]` | `body a[x]` |
//! | Svelte 5 | `nav.x a:where(.x)` | Removed, as the component has no `body` |
//! | Astro, styled-jsx | `nav[x] a[x]` | `body a[x]` in Astro |
//! | Angular | `nav[x] a[x]` | `body[x] a[x]`, which never matches |
//! | None, in a shadow tree | `nav a` | Never matches |
//!
//! Ours match the same elements with the same specificity. `tests/e2e/frameworks` compares them with the real ones.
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
    /// The component's elements have a mark, which its selectors ask for.
    Marked(Compiler, Scope),
}

/// The compiler that is imitated.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Compiler {
    Vue,
    Svelte,
    Astro,
    Angular,
    StyledJsx,
    /// No compiler: the browser keeps the rules to a shadow tree, as with Lit.
    ShadowTree,
}

impl Scoping {
    /// What a component's `<style>` tag asks for. `None` if its rules are global.
    pub(crate) fn of_block(source: &Source, block: &StyleBlock) -> Option<Self> {
        let (attributes, _) = tag_attributes(source.text(), block.start_tag.start);
        let has = |wanted: &str| attributes.iter().any(|(name, _)| source.text()[name.clone()] == *wanted);
        let scope = Scope::of_file(&source.path);
        let extension = source.path.extension().unwrap_or_default();
        let is_vue = extension == "vue";
        if is_vue && has("module") {
            Some(Self::Module(scope))
        } else if is_vue && has("scoped") {
            Some(Self::Marked(Compiler::Vue, scope))
        } else if is_vue || has("global") || has("is:global") || has("is:inline") {
            // `global` is from svelte-preprocess, and the other two are Astro's.
            None
        } else if extension == "astro" {
            Some(Self::Marked(Compiler::Astro, scope))
        } else {
            Some(Self::Marked(Compiler::Svelte, scope))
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

/// Any rule from outside a shadow tree beats one for `:host` (CSS Cascade 5, "Context"), as it beats one in a layer.
const HOST_LAYER: &str = "@layer huelint-host{";

fn styles_only_host(list: &str) -> bool {
    let is_host = |selector: &str| selector.starts_with(":host") && split_after(selector, is_combinator).len() == 1;
    split_after(list, |character| character == ',').iter().all(|part| is_host(part.trim_end_matches(',').trim()))
}

fn rewrite_rules(nodes: &[Node], source: &Source, scoping: Scoping, edits: &mut Vec<Edit>) {
    for node in nodes {
        let Node::Rule(rule) = node else { continue };
        let is_outranked =
            matches!(scoping, Scoping::Marked(Compiler::ShadowTree, _)) && styles_only_host(source.slice(rule.prelude));
        let has_scoped_children = match rule.at_name {
            // `from` and `to` are no selectors.
            Some(name) => !source.slice(name).ends_with("keyframes"),
            None => {
                let mut rewritten = rewrite_list(source.slice(rule.prelude), scoping);
                if is_outranked {
                    rewritten.text.insert_str(0, HOST_LAYER);
                }
                edits.push(Edit { range: rule.prelude.range(), text: rewritten.text });
                !rewritten.leaves_scope
            }
        };
        if has_scoped_children {
            rewrite_rules(rule.children(), source, scoping, edits);
        }
        if is_outranked {
            let end = rule.span.range().end;
            edits.push(Edit { range: end..end, text: "}".to_owned() });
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
            Scoping::Marked(compiler, scope) => Marker::new(compiler, scope).mark_selector(selector),
        };
        selectors.push(rewritten.text);
        leaves_scope |= rewritten.leaves_scope;
    }
    Rewritten { text: selectors.join(",").trim().to_owned(), leaves_scope }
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
        // Vue replaces the whole selector, and so makes `.dark` of `:global(.dark) .card`.
        if self.compiler == Compiler::Vue
            && let Some(start) = selector.find(":global(")
            && let Some(global) = first_word(&selector[start..])
        {
            return Rewritten { text: global.to_owned(), leaves_scope: true };
        }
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
            Compiler::Vue if !is_subject => compound.to_owned(),
            // As in Svelte's output, only one compound adds specificity. In a shadow tree, that keeps the order too.
            Compiler::Svelte | Compiler::ShadowTree if !is_subject => format!("{before_pseudo}:where({own}){pseudo}"),
            _ => format!("{before_pseudo}{own}{pseudo}"),
        }
    }

    fn stays_unmarked(&self, compound: &str) -> bool {
        let is_left_alone = match compound.split(['.', '[']).next() {
            Some("html" | "body") => self.compiler == Compiler::Astro,
            Some(":root") => matches!(self.compiler, Compiler::Astro | Compiler::Svelte),
            _ => false,
        };
        // `&` stands for a selector that has its mark already.
        compound.is_empty() || is_left_alone || compound.contains('&') || compound.starts_with(":global(")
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
