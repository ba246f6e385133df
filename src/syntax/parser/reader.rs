//! The state that both ways of reading share: the text that is left, the tree so far, and the counts for the limits.

use cssparser::match_ignore_ascii_case;

use crate::source::{Limit, Span};
use crate::syntax::tree::{Node, Tree};

/// A parse in progress. The offsets that its methods take and return count from the start of `text`.
pub(super) struct Reader<'a> {
    /// What is left to read.
    pub text: &'a str,
    /// Where `text` lies in its file.
    text_span: Span,
    /// All that has been found, except for the nodes.
    pub tree: Tree,
    /// The nodes of all open blocks, so that each block is allocated once, at its final size.
    pub open_nodes: Vec<Node>,
    /// The length that the enclosing selectors would have with every `&` written out.
    pub selector_size: usize,
    pub rule_count: usize,
}

/// The kinds of function that a value calls.
#[derive(Default)]
pub(super) struct Calls {
    pub has_variable: bool,
    pub may_have_own_function: bool,
}

/// Whether a function is huelint's own, a standard one to which huelint adds a spelling, or one of an older tool.
pub(super) fn may_be_own_function(name: &str) -> bool {
    match_ignore_ascii_case! { name,
        "mix" | "blend" | "readable" | "ensure-contrast" | "at-contrast" | "hsv" | "hsva" | "hsb" | "hsba" | "cmyk" | "device-cmyk"
        | "xyz" | "lab-d65" | "hwb" | "lab" | "color" | "color-mix" => true,
        "color-mod" | "lighten" | "darken" | "saturate" | "desaturate" | "adjust-hue" | "spin" | "complement" | "invert"
        | "grayscale" | "greyscale" | "opacify" | "transparentize" | "fade" | "fade-in" | "fade-out" | "fadein" | "fadeout"
        | "tint" | "shade" | "adjust-color" | "change-color" | "scale-color" => true,
        _ => false,
    }
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a str, whole: Span) -> Self {
        Self {
            text: &text[whole.range()],
            text_span: whole,
            tree: Tree::default(),
            open_nodes: Vec::new(),
            selector_size: 0,
            rule_count: 0,
        }
    }

    /// Leaves the first `length` bytes behind.
    pub(super) fn advance(&mut self, length: usize) {
        self.text_span = self.span(length, self.text.len());
        self.text = &self.text[length..];
    }

    pub(super) fn finish(self) -> Tree {
        Tree { nodes: self.open_nodes, ..self.tree }
    }

    /// The span in the file of a range of `text`.
    pub(super) fn span(&self, start: usize, end: usize) -> Span {
        let base = self.text_span.start as usize;
        Span::new(self.text_span.file, base + start..base + end)
    }

    /// Closes the innermost block, which began when `open_nodes` had the length `first_child`.
    pub(super) fn take_block(&mut self, first_child: usize) -> Box<[Node]> {
        self.open_nodes.drain(first_child..).collect()
    }

    /// Enters a rule with these selectors. It bounds the length of a selector, on which matching recurses, and the size
    /// to which nesting multiplies them.
    pub(super) fn measure_selectors(&mut self, selectors: &str) -> Result<(), Limit> {
        // A text cannot have more compounds than bytes.
        if selectors.len() > Limit::SelectorLength.max() {
            for selector in selectors.split(',') {
                let parts = selector.split([' ', '\t', '\n', '>', '+', '~']);
                Limit::SelectorLength.check(parts.filter(|part| !part.trim().is_empty()).count())?;
            }
        }
        let mut inherited_size = 0;
        if self.selector_size > 0 {
            // A nested selector without `&` has one implied.
            let ampersands = |selector: &str| selector.bytes().filter(|&byte| byte == b'&').count().max(1);
            let copies_of_parent: usize = selectors.split(',').map(ampersands).sum();
            inherited_size = copies_of_parent.saturating_mul(self.selector_size);
        }
        self.selector_size = inherited_size.saturating_add(selectors.len());
        Limit::NestingExpansion.check(inherited_size)
    }
}
