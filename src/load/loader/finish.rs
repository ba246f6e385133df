//! The last step of a loader: what its stylesheets lack, and the cascade with what the project can add.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Loader;
use crate::cascade::Longhands;
use crate::load::constants::folded_mixes;
use crate::load::loaded::Loaded;
use crate::load::profiles::{ProfileScope, profiles_in_force};
use crate::load::shared_tokens::{Needs, SharedTokens, shared_tokens};
use crate::project::File;
use crate::settings::TokenPairs;
use crate::source::Language;

impl Loader<'_> {
    /// What the project could add: page colors, listed tokens, and variables that are used and not defined.
    pub(crate) fn needs(&self) -> Needs {
        // A resolver lists all the files that it needs.
        if self
            .origins
            .first()
            .is_some_and(|file| file.source.language == Language::Tokens && !file.preprocessor_imports().is_empty())
        {
            return Needs::default();
        }
        let rules = self.builder.rules();
        let defined: FxHashSet<&str> =
            rules.clone().flat_map(|rule| &rule.variables).filter_map(|declared| declared.name.as_deref()).collect();
        let mut variables = FxHashSet::default();
        for rule in rules {
            let bearing_on_text =
                rule.declarations.iter().filter(|declared| declared.sets().meets(Longhands::PAINT | Longhands::SIZE));
            let used = bearing_on_text.chain(&rule.variables).flat_map(|declared| declared.references(&rule.source));
            variables.extend(used.filter(|name| !defined.contains(name)).map(str::to_owned));
        }
        let listed = self.context.project.settings.token_pairs.iter().flat_map(TokenPairs::patterns);
        variables.extend(listed.map(|pattern| pattern.as_str().to_owned()));
        Needs { page_colors: !self.sets_page_colors(), variables }
    }

    fn sets_page_colors(&self) -> bool {
        let mut page_rules = self.loaded.iter().flat_map(|file| file.sheets()).flat_map(|sheet| &sheet.page_rules);
        page_rules.any(|rule| rule.sets.meets(Longhands::TEXT_COLOR | Longhands::SURFACE))
    }

    /// Gives the cascade. With `needs`, it borrows what the project's other stylesheets agree on.
    pub(crate) fn finish(mut self, needs: Option<&Needs>) -> Loaded {
        let context = self.context;
        let shared = needs.map(|needs| shared_tokens(context, needs).for_files(context, &self.origins));
        let mut lenders: &[Arc<File>] = &[];
        if let (Some(shared), Some(needs)) = (&shared, needs) {
            self.borrow_from_project(shared, needs);
            lenders = &shared.files;
        }

        // A file that was loaded twice is listed once, at its first place.
        let mut files = FxHashMap::default();
        self.loaded.retain(|file| files.insert(file.source.id, file.clone()).is_none());
        files.extend(self.origins.into_iter().map(|file| (file.source.id, file)));
        files.extend(lenders.iter().map(|file| (file.source.id, file.clone())));

        let may_use_profiles = shared.is_some() || self.loaded.iter().any(|file| file.profile_use().may_use);
        let scope = if may_use_profiles { ProfileScope::Project } else { ProfileScope::LoadedSheets };
        let in_force = profiles_in_force(context, &self.loaded, scope);
        self.missing.extend(in_force.paths);

        let listed =
            context.project.settings.themes.iter().filter(|theme| !theme.is_ignored && !theme.toggles.is_empty());
        let mut cascade =
            self.builder.finish(self.present_classes, listed.map(|theme| theme.toggles.clone()).collect());
        cascade.profiles = in_force.profiles;
        for file in self.loaded.iter().chain(lenders).filter(|file| file.has_mix()) {
            cascade.folded_mixes.extend(folded_mixes(context, file).iter());
        }

        let has_directives = files.values().any(|file| file.source.origin.is_none() && !file.directives().is_empty());
        let swapped_in = self.needs_script.into_iter().filter(|(_, needs)| *needs).map(|(file, _)| file).collect();
        Loaded {
            cascade,
            files,
            own: self.loaded,
            swapped_in,
            unused_themes: Vec::new(),
            taken_for_colors: FxHashSet::default(),
            diagnostics: self.diagnostics,
            missing: self.missing,
            tags_styled_elsewhere: shared.as_ref().map(|shared| shared.colored_tags.clone()).unwrap_or_default(),
            lacks_styles: self.lacks_styles,
            lacks_utilities: self.lacks_utilities,
            unread: self.unread,
            has_directives,
        }
    }

    fn borrow_from_project(&mut self, shared: &SharedTokens, needs: &Needs) {
        self.builder.borrow(&shared.variables);
        if !self.sets_page_colors() {
            self.builder.borrow(&shared.page);
        } else if !needs.variables.is_empty() {
            self.builder.borrow(&shared.scheme);
        }
        for sheet in shared.files.iter().flat_map(|file| file.sheets()) {
            self.builder.borrow_registrations(sheet);
        }
    }
}
