//! Items to text, minified or with one declaration a line.

use super::items::{Declaration, Item, Mark, Rule};

pub(super) struct Printed {
    pub code: String,
    /// Where each item starts in the code.
    pub marks: Vec<(usize, Mark)>,
    minify: bool,
}

pub(super) fn print(notices: &[String], items: &[Item], minify: bool) -> Printed {
    let code = notices.iter().flat_map(|notice| [notice.as_str(), "\n"]).collect();
    let mut printed = Printed { code, marks: Vec::new(), minify };
    printed.items(items, 0);
    printed
}

/// Whether it says nothing. An empty layer still takes its place in the order, and empty keyframes still run.
fn is_idle(item: &Item) -> bool {
    item.rule().is_some_and(|rule| {
        let may_go = rule.block.is_some() && (rule.is_style() || rule.is_at(&["media", "supports", "container"]));
        may_go && rule.children().iter().all(is_idle)
    })
}

impl Printed {
    fn items(&mut self, items: &[Item], depth: usize) {
        // Even an empty rule keeps browsers from following an `@import` or `@namespace` after it.
        let last_opening = items.iter().rposition(|item| item.is_statement("import") || item.is_statement("namespace"));
        let (minify, mut previous) = (self.minify, None::<&Item>);
        for (at, item) in items.iter().enumerate() {
            if minify && last_opening.is_none_or(|last| at > last) && is_idle(item) {
                continue;
            }
            let has_block = |one: &Item| one.rule().is_some_and(|rule| rule.block.is_some());
            match previous {
                Some(Item::Declaration(_)) if minify => self.code.push(';'),
                Some(previous) if !minify && (has_block(previous) || has_block(item)) => self.code.push('\n'),
                _ => {}
            }
            self.indent(depth);
            match item {
                Item::Declaration(declaration) => self.declaration(declaration),
                Item::Rule(rule) => self.rule(rule, depth),
            }
            self.layout("\n");
            previous = Some(item);
        }
    }

    fn declaration(&mut self, declaration: &Declaration) {
        self.marks.push((self.code.len(), declaration.mark));
        // Older browsers drop a custom property that has not even a space.
        let colon = if self.minify && !declaration.value.is_empty() { ":" } else { ": " };
        self.code.extend([declaration.name.as_str(), colon, declaration.value.as_str()]);
        if declaration.important {
            self.layout(" ");
            self.code.push_str("!important");
        }
        self.layout(";");
    }

    fn rule(&mut self, rule: &Rule, depth: usize) {
        self.marks.push((self.code.len(), rule.mark));
        self.code.push_str(&rule.head);
        match &rule.block {
            None => self.code.push(';'),
            Some(items) => {
                self.code.push_str(if self.minify { "{" } else { " {\n" });
                self.items(items, depth + 1);
                self.indent(depth);
                self.code.push('}');
            }
        }
    }

    fn indent(&mut self, depth: usize) {
        (0..depth).for_each(|_| self.layout("  "));
    }

    /// Text that only the readable form has.
    fn layout(&mut self, text: &str) {
        if !self.minify {
            self.code.push_str(text);
        }
    }
}
