//! Items to text, minified or with one declaration a line.

use super::items::{Declaration, Item, Rule};
use super::sheet::Mark;

/// A printed stylesheet.
pub(super) struct Printed {
    pub code: String,
    /// In the order of the code.
    pub item_starts: Vec<ItemStart>,
}

/// Where an item starts in the printed code, and where it was written.
pub(super) struct ItemStart {
    pub offset: usize,
    pub written: Mark,
}

/// Prints the license comments, and then the items.
pub(super) fn print(licenses: &[String], items: &[Item], minify: bool) -> Printed {
    let mut printer = Printer { code: String::new(), item_starts: Vec::new(), minify };
    for comment in licenses {
        printer.code.push_str(comment);
        printer.code.push('\n');
    }
    printer.print_items(items, 0);
    Printed { code: printer.code, item_starts: printer.item_starts }
}

/// Whether an item is a rule that says nothing. An empty layer still takes its place in the order, and empty keyframes
/// still run.
fn is_empty_rule(item: &Item) -> bool {
    let Item::Rule(rule @ Rule { block: Some(children), .. }) = item else { return false };
    (rule.is_style() || rule.is_at(&["media", "supports", "container"])) && children.iter().all(is_empty_rule)
}

struct Printer {
    code: String,
    item_starts: Vec<ItemStart>,
    minify: bool,
}

impl Printer {
    fn print_items(&mut self, items: &[Item], depth: usize) {
        // Even an empty rule keeps browsers from following an `@import` or `@namespace` after it.
        let last_import = items.iter().rposition(|item| item.is_statement("import") || item.is_statement("namespace"));
        let mut previous = None;
        for (at, item) in items.iter().enumerate() {
            let follows_all_imports = last_import.is_none_or(|last| at > last);
            if self.minify && follows_all_imports && is_empty_rule(item) {
                continue;
            }
            if let Some(previous) = previous {
                self.separate(previous, item);
            }
            self.indent(depth);
            self.item_starts.push(ItemStart { offset: self.code.len(), written: item.mark() });
            match item {
                Item::Declaration(declaration) => self.print_declaration(declaration),
                Item::Rule(rule) => self.print_rule(rule, depth),
            }
            self.push_unless_minified("\n");
            previous = Some(item);
        }
    }

    /// Minified code has a semicolon only between items. Readable code has an empty line around each block.
    fn separate(&mut self, previous: &Item, next: &Item) {
        if self.minify {
            if previous.declaration().is_some() {
                self.code.push(';');
            }
        } else if previous.has_block() || next.has_block() {
            self.code.push('\n');
        }
    }

    fn print_declaration(&mut self, declaration: &Declaration) {
        // Older browsers drop a custom property that has not even a space.
        let colon = if self.minify && !declaration.value.is_empty() { ":" } else { ": " };
        self.code.extend([declaration.name.as_str(), colon, declaration.value.as_str()]);
        if declaration.important {
            self.push_unless_minified(" ");
            self.code.push_str("!important");
        }
        self.push_unless_minified(";");
    }

    fn print_rule(&mut self, rule: &Rule, depth: usize) {
        self.code.push_str(&rule.head);
        match &rule.block {
            None => self.code.push(';'),
            Some(items) => {
                self.code.push_str(if self.minify { "{" } else { " {\n" });
                self.print_items(items, depth + 1);
                self.indent(depth);
                self.code.push('}');
            }
        }
    }

    fn indent(&mut self, depth: usize) {
        for _ in 0..depth {
            self.push_unless_minified("  ");
        }
    }

    fn push_unless_minified(&mut self, text: &str) {
        if !self.minify {
            self.code.push_str(text);
        }
    }
}
