//! Whether an application's markup and scripts can put a class on any element.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use crate::project::{Cached, Files, Project};
use crate::source::Language;
use crate::syntax::is_in_name;

/// A project with fewer files of markup may be a library with a demo, whose classes are for others to use.
const FEWEST_MARKUP_FILES: usize = 8;

/// Looks up classes in the text of a project's files. They are read when the first class is asked about.
#[derive(Clone, Copy)]
pub(crate) struct ClassUsage<'a> {
    pub project: &'a Project,
    pub files: &'a Files,
}

/// Every word in the files that are no stylesheets. `None` if the project is no application.
struct Words(Option<FxHashSet<SmolStr>>);

impl ClassUsage<'_> {
    /// Whether nothing in an application names a class, either whole or by a start such as the `btn-` of `btn-${kind}`.
    pub(crate) fn is_unused(self, class: &str) -> bool {
        let words = self.project.derived::<Cached<Words>>().get(|| self.read_words());
        let Some(words) = &words.0 else { return false };
        let mut starts = class.match_indices(['-', '_']).map(|(at, _)| &class[..=at]);
        class.bytes().all(is_in_name) && !words.contains(class) && !starts.any(|start| words.contains(start))
    }

    fn read_words(self) -> Words {
        let members = self.project.members();
        let others =
            || members.iter().filter(|(_, language)| !language.is_stylesheet() && *language != Language::Tokens);
        let files: Vec<_> = others().filter_map(|(path, _)| self.files.get_for_search(path)).collect();
        let with_markup = files.iter().filter(|file| file.source.text().contains("</"));
        if with_markup.take(FEWEST_MARKUP_FILES).count() < FEWEST_MARKUP_FILES {
            return Words(None);
        }
        let mut words = FxHashSet::default();
        for file in &files {
            let all = file.source.text().split(|character: char| character.is_ascii() && !is_in_name(character as u8));
            for word in all.filter(|word| !word.is_empty()) {
                if !words.contains(word) {
                    words.insert(SmolStr::from(word));
                }
            }
        }
        Words(Some(words))
    }
}
