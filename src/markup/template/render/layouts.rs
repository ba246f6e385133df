//! Layouts, and the blocks and sections through which a page fills them.
//!
//! A page is run first, and then each of its layouts. A *block* is printed only by the outermost layout, which looks
//! for its content from the page outwards. A *section* is captured when the page runs, and kept for a `yield`.

use std::path::Path;
use std::sync::Arc;

use smol_str::SmolStr;

use super::renderer::{CurrentBlock, Inheritance, Renderer, Section};
use super::value::{PartKind, TemplateValue, file_names};
use super::variables::handed_block;
use crate::markup::known::helpers::{jekyll, shopify};
use crate::markup::template::dialect::TemplateDialect;
use crate::markup::template::expression::{CONTENT, Expression};
use crate::markup::template::file::Template;
use crate::markup::template::file_index::Purpose;
use crate::markup::template::statement::Statement;
use crate::markup::template::text::front_matter;
use crate::source::Limit;

impl Renderer<'_> {
    /// Runs a file and then its layouts, and gives what the last of them prints.
    pub(super) fn run_file(&mut self, file: &Arc<Template>, default_layout: Option<Arc<Template>>) -> TemplateValue {
        let own = Inheritance { next: default_layout, ..Inheritance::default() };
        let outer = std::mem::replace(&mut self.inheritance, own);
        let mut current = file.clone();
        let output = loop {
            self.inheritance.chain.push(current.clone());
            let content = self.capture_in(&current, &current.parsed.body);
            self.resume_after_return();
            let Some(layout) = self.inheritance.next.take() else { break content };
            if let Err(limit) = Limit::IncludeDepth.check(self.inheritance.chain.len()) {
                self.fail(limit);
                break content;
            }
            self.variables.insert(page_variable(&current, &layout).into(), content);
            current = layout;
        };
        self.inheritance = outer;
        output
    }

    /// Sets the layout that is run after the current file.
    pub(super) fn set_layout(&mut self, name: &Expression) {
        let names = file_names(&self.evaluate(name));
        // A file that overrides one of its own name passes over those that override it in turn.
        let overrides_this = |path: &Path| {
            path.file_name() == self.template.path().file_name()
                && self.inheritance.chain.iter().any(|earlier| earlier.path() == path)
        };
        let find = |name: &String| self.graph.index.find_except(name, &self.template, Purpose::Layout, &overrides_this);
        let layout = names.iter().find_map(find).and_then(|path| self.files.template(&path));
        if layout.is_none() {
            self.lacks_layout = true;
        }
        self.inheritance.next = layout;
    }

    /// Prints a block where it stands, unless the file has a layout to do that.
    pub(super) fn print_block(&mut self, name: &str, own_body: &[Statement]) {
        if self.inheritance.next.is_some() {
            return;
        }
        let content = match self.variables.get(&handed_block(name)) {
            Some(handed) => handed.clone(),
            None => self.block(name, 0).unwrap_or_else(|| self.capture(own_body)),
        };
        self.print(&content);
    }

    /// Runs the first block of this name in the chain of layouts, from the index `first_level` on.
    pub(super) fn block(&mut self, name: &str, first_level: usize) -> Option<TemplateValue> {
        for level in first_level..self.inheritance.chain.len() {
            let Some(block) = self.inheritance.chain[level].find_block(name) else { continue };
            let body = block.body.clone();
            let template = self.inheritance.chain[level].clone();
            let outer = self.inheritance.current_block.replace(CurrentBlock { name: name.into(), level });
            let content = self.capture_in(&template, &body);
            self.inheritance.current_block = outer;
            return Some(content);
        }
        None
    }

    /// What the next layout has in the block that is being run.
    pub(super) fn inherited_block(&mut self) -> TemplateValue {
        if let Some(CurrentBlock { name, level }) = self.inheritance.current_block.clone()
            && let Some(content) = self.block(&name, level + 1)
        {
            return content;
        }
        self.unknown_markup()
    }

    /// The content of the section that a value names.
    pub(super) fn section(&self, name: &TemplateValue) -> Option<&TemplateValue> {
        let name = name.literal()?;
        self.sections.iter().find(|section| section.name == name).map(|section| &section.content)
    }

    /// A section that already has content keeps it. The body goes where that content asks for its parent's, and with
    /// `appends` also at the end.
    pub(super) fn fill_section(&mut self, name: &SmolStr, appends: bool, body: &[Statement]) {
        let added = self.capture(body);
        let Some(index) = self.sections.iter().position(|section| section.name == *name) else {
            self.sections.push(Section { name: name.clone(), content: added });
            return;
        };
        let earlier = self.sections[index].content.clone();
        let mut parts = Vec::new();
        for part in self.parts_of(&earlier) {
            match part.kind {
                PartKind::InheritedSection => parts.extend(self.parts_of(&added)),
                _ => parts.push(part),
            }
        }
        if appends {
            parts.extend(self.parts_of(&added));
        }
        self.sections[index].content = TemplateValue::text(parts);
    }
}

/// The variable in which a layout expects what its page has printed.
fn page_variable(page: &Template, layout: &Template) -> &'static str {
    if page.dialect == TemplateDialect::Liquid && layout.source.text().contains(shopify::PAGE_VARIABLE) {
        shopify::PAGE_VARIABLE
    } else if front_matter(page.source.text()).is_some() {
        jekyll::PAGE_VARIABLE
    } else {
        page.dialect.conventions().page_variable.unwrap_or(CONTENT)
    }
}
