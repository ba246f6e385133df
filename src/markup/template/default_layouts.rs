//! The layout of a page that names none, by the conventions and the settings of its framework.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::application::{jekyll_config, rails_controllers, shopify_json};
use super::dialect::TemplateDialect;
use super::file::{Member, Template, TemplateFiles};
use super::file_index::{Distance, FileIndex, Purpose};
use super::overrides::hugo_site;
use super::statement::{Statement, StatementKind};
use super::text::{front_matter, is_document};
use crate::markup::known::helpers::{DefaultLayout, is_view, jekyll};

/// Finds the default layouts of one project.
pub(super) struct LayoutFinder<'a> {
    files: &'a dyn TemplateFiles,
    members: &'a [Member],
    /// For each Shopify theme that has been read, the layouts of its sections.
    themes: FxHashMap<PathBuf, FxHashMap<String, String>>,
}

impl<'a> LayoutFinder<'a> {
    pub(super) fn new(files: &'a dyn TemplateFiles, members: &'a [Member]) -> Self {
        Self { files, members, themes: FxHashMap::default() }
    }

    pub(super) fn layout_of(&mut self, template: &Template, index: &FileIndex) -> Option<Arc<Path>> {
        let path = template.path();
        let own_folder = path.parent()?.file_name()?.to_str()?;
        let find = |name: &str| index.find(name, template, Purpose::Layout);
        match template.dialect.conventions().default_layout {
            DefaultLayout::ForDefinitions(layouts_for) if only_defines(template) => {
                let kind = path.file_name()?.to_str()?.split('.').next()?;
                let is_elsewhere = |other: &Path| hugo_site(other) != hugo_site(path);
                let in_site = |name: &String| index.find_except(name, template, Purpose::Layout, &is_elsewhere);
                let layout = layouts_for(own_folder, kind).iter().find_map(in_site);
                layout.or_else(|| find("baseof")).or_else(|| user_of_definitions(template, self.members))
            }
            DefaultLayout::ForViewsByFolder(layouts_for) if is_view(path) => {
                let mut layouts = rails_controllers::layouts_of(self.files, path);
                if !layouts.is_declared {
                    layouts.names.extend(layouts_for(own_folder));
                }
                layouts.names.iter().find_map(|name| find(name))
            }
            DefaultLayout::ForViews(layouts) if is_view(path) && !self.may_include_page_start(template, index) => {
                layouts.iter().find_map(|name| find(name))
            }
            DefaultLayout::BySettings => match front_matter(template.source.text()) {
                Some(matter) => {
                    let mut keys =
                        template.source.text()[matter.entries].lines().filter_map(|line| line.split_once(':'));
                    if keys.any(|(key, _)| key == jekyll::LAYOUT_ENTRY) {
                        return None;
                    }
                    find(&jekyll_config::default_layout(self.files, path)?)
                }
                None => find(&format!("layout/{}", self.shopify_layout(template, own_folder)?)),
            },
            _ => None,
        }
    }

    /// A section that no template lists and that a merchant cannot add is placed by a script, and has no layout.
    fn shopify_layout(&mut self, template: &Template, own_folder: &str) -> Option<&str> {
        let path = template.path();
        if own_folder == "templates" || path.parent()?.ends_with("templates/customers") {
            return Some(shopify_json::USUAL_LAYOUT);
        }
        if own_folder != "sections" {
            return None;
        }
        let theme = path.parent()?.parent()?;
        let layouts =
            self.themes.entry(theme.to_owned()).or_insert_with(|| shopify_json::layouts_of_sections(self.files, theme));
        match layouts.get(path.file_stem()?.to_str()?) {
            Some(layout) => Some(layout),
            None => template.source.text().contains("\"presets\"").then_some(shopify_json::USUAL_LAYOUT),
        }
    }

    /// Whether it includes a file with the start of a page, or one that is not among the project's templates.
    fn may_include_page_start(&self, template: &Template, index: &FileIndex) -> bool {
        template.parsed.included.iter().any(|name| {
            let path = index.find(name, template, Purpose::Partial);
            let included = self.members.iter().find(|member| path.as_ref() == Some(&member.path));
            included.is_none_or(|member| is_document(member.template.source.text()))
        })
    }
}

/// Whether a file defines something, and prints nothing.
fn only_defines(template: &Template) -> bool {
    let is_silent = |statement: &Statement| {
        matches!(statement.kind, StatementKind::Define { .. } | StatementKind::Set(..) | StatementKind::Declare(..))
            || statement.is_blank(template.source.text())
    };
    !template.parsed.definitions.is_empty() && template.parsed.body.iter().all(is_silent)
}

/// The nearest whole page that has a place for one of the named templates that this file of Go defines.
fn user_of_definitions(template: &Template, members: &[Member]) -> Option<Arc<Path>> {
    let is_defined = |name: &SmolStr| template.parsed.definitions.iter().any(|definition| definition.name == *name);
    let is_user = |other: &Template| {
        let blocks = other.parsed.definitions.iter().filter(|definition| definition.is_block);
        let mut places = other.parsed.included.iter().chain(blocks.map(|block| &block.name));
        other.dialect == TemplateDialect::Go && places.any(is_defined) && is_document(other.source.text())
    };
    let users = members.iter().filter(|member| is_user(&member.template));
    let nearest = users.min_by_key(|member| Distance::between(&member.path, template.path()))?;
    Some(nearest.path.clone())
}
