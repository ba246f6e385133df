//! The stylesheets that components import, hold or generate.

use std::path::Path;
use std::sync::Arc;

use super::Loader;
use crate::cascade::Placement;
use crate::compile;
use crate::compile::Scoping;
use crate::markup::fragment::Styles;
use crate::project::File;
use crate::source::Source;

impl Loader<'_> {
    /// Loads the styles of components that start from the file at `root`.
    pub(crate) fn add_for_components(&mut self, styles: &[Styles], root: &Path) {
        self.applies_scopes = true;
        for one in styles {
            match one {
                Styles::File(path) => self.add_path(path, root),
                Styles::ScopedFile(path, scoping) => {
                    if let Some(file) = self.read_or_report(path, root) {
                        self.add_file_with_scoping(&file, Some(*scoping), &Placement::scoped());
                    }
                }
                Styles::Generated(css, scoping) => self.add_generated(css, *scoping),
                Styles::Missing(url, place) => {
                    let link = self.context.project.resolve_link(url, place.path().parent().unwrap_or(root));
                    self.follow(link, url, place.clone(), &Placement::default());
                }
            }
        }
        self.add_tailwind_entry(root);
    }

    /// Adds CSS that was pieced together from a script, as for styled-components.
    fn add_generated(&mut self, css: &Arc<Source>, scoping: Option<Scoping>) {
        // The script has been read for its markup. Its comments may bear on the findings in this CSS.
        if let Some(script) = self.context.files.get_for_search(&css.path) {
            self.origins.push(script);
        }
        let file = File::new(css.clone());
        if let Some(scoping) = scoping
            && let Some(part) = file.parts().first()
        {
            let scoped = File::new(compile::scoped(css, &part.tree, scoping));
            self.add_sheets(&scoped, &Placement::scoped());
        } else {
            self.add_sheets(&file, &Placement::default());
        }
    }
}
