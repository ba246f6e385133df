//! Decides whether a use of a component is expanded into its markup, or left out because it can show nothing new.
//!
//! A tag that may have been handed markup is always expanded. Any other is left out if it cannot lead to a wanted file,
//! or if it repeats an earlier expansion. Without that, a tree of components would grow exponentially with its depth.

use super::content::Content;
use super::evaluator::Evaluator;
use super::identity::{Identity, Location};
use super::value::{VNode, Value};
use crate::markup::component::app::AppFileId;

/// A tag is expanded this often before repeats are looked for.
const FREE_EXPANSIONS: usize = 32;
/// After this many expansions of a tag, only the nearest styled element counts as its surroundings.
const CLOSE_EXPANSIONS: usize = 512;

impl<'a> Evaluator<'a> {
    /// Emits what a component without a host element renders for a node.
    pub(super) fn expand(&mut self, component: Value<'a>, node: &VNode<'a>, text_owner: Location, out: &mut Content) {
        self.unless_left_out(component, node, |this| {
            let columns = this.choices.enter_component();
            let content = this.instantiate(component, node);
            this.emit(content, text_owner, out);
            this.choices.leave_component(columns);
        });
    }

    /// Calls `expand`, unless this use of a component can show nothing new.
    pub(super) fn unless_left_out(&mut self, component: Value<'a>, node: &VNode<'a>, expand: impl FnOnce(&mut Self)) {
        let used_in = node.site.location.file;
        let defined_in = match component {
            Value::Function(function) => self.frames[function.frame].file,
            Value::Class(class) => self.frames[class.frame].file,
            Value::FileComponent(file) => file,
            _ => used_in,
        };
        let was_in_wanted = self.progress.is_in_wanted;
        let is_in_wanted = was_in_wanted || self.is_wanted(defined_in) || self.is_wanted(used_in);
        let matters = !self.progress.is_rendering_shell && (is_in_wanted || self.job.root.relevant[defined_in]);
        if !node.has_content && (!matters || self.is_repeat(component, node)) {
            return;
        }
        self.progress.is_in_wanted = is_in_wanted;
        expand(self);
        self.progress.is_in_wanted = was_in_wanted;
    }

    fn is_wanted(&self, file: AppFileId) -> bool {
        (self.job.wanted)(&self.app.files[file].path)
    }

    /// Whether this tag was expanded with the same props in the same surroundings before.
    fn is_repeat(&mut self, component: Value<'a>, node: &VNode<'a>) -> bool {
        let tag = Identity::of((node.site.location, self.identity(component)));
        let count = self.count_expansion(tag);
        // Comparing props forces them, which may ask conditions that no markup depends on. So it is put off.
        if count <= FREE_EXPANSIONS {
            return false;
        }
        let surroundings = self.progress.open_elements.last().copied().unwrap_or_default();
        let context = if count <= CLOSE_EXPANSIONS { surroundings.all } else { surroundings.nearest };
        let mut expansion = Identity::of((tag, context));
        for prop in self.fields(Value::Object(node.props)) {
            expansion = Identity::of((expansion, self.identity(prop.value)));
        }
        self.count_expansion(expansion) > 1
    }

    /// Counts one more, and returns the new count.
    fn count_expansion(&mut self, key: Identity) -> usize {
        let count = self.progress.expansions.entry(key).or_default();
        *count += 1;
        *count
    }
}
