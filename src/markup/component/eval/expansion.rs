//! Decides how much of a use of a component is evaluated.

use super::content::Content;
use super::evaluator::{Evaluator, Focus};
use super::identity::Identity;
use super::value::{VNode, Value};
use crate::markup::fragment::{Item, Unjudged};

/// Of a component beside the way to a wanted file, this many levels of elements can lie behind text on that way.
const LEVELS_BESIDE: u8 = 2;

impl<'a> Evaluator<'a> {
    /// Emits what a component without a host element renders for a node.
    pub(super) fn expand(&mut self, component: Value<'a>, node: &VNode<'a>, out: &mut Content) {
        let key = self.key_of(component);
        self.expand_with(component, key, node, out, |this, node, out| {
            this.emit_result(out, |this| this.instantiate(component, node));
        });
    }

    /// Calls `emit`, unless this use of a component is not needed, or one with the same `key` and props is known.
    pub(super) fn expand_with(
        &mut self,
        component: Value<'a>,
        key: Identity,
        node: &VNode<'a>,
        out: &mut Content,
        emit: impl Fn(&mut Self, &VNode<'a>, &mut Content),
    ) {
        let outer_focus = self.progress.focus;
        let Some(focus) = self.focus_inside(component, node) else { return };
        let definition = self.identity(component);
        self.progress.focus = focus;
        if focus == Focus::Wanted {
            self.lasting.wanted_tags.insert(node.site.location.file);
        }
        self.emit_shared(key, node, out, |this, node, out| {
            if this.lasting.budget.allows(definition) {
                emit(this, node, out);
            } else {
                out.items.push(Item::Skipped(this.place(node.site.location), Unjudged::OverBudget));
            }
        });
        self.progress.focus = outer_focus;
    }

    /// `None` if nothing of this use of a component is needed.
    fn focus_inside(&mut self, component: Value<'a>, node: &VNode<'a>) -> Option<Focus> {
        let used_in = node.site.location.file;
        let defined_in = match component {
            Value::Function(function) => self.frames[function.frame].file,
            Value::Class(class) => self.frames[class.frame].file,
            Value::FileComponent(file) => file,
            _ => used_in,
        };
        let is_wanted = self.app.wanted.contains(&defined_in) || self.app.wanted.contains(&used_in);
        let may_show_route = self.progress.outlet.is_some() && self.app.ways_to_outlets.has_file(defined_in);
        let is_beside = !node.has_content && !may_show_route && !self.app.relevant.contains(&defined_in);
        let focus = self.progress.focus;
        match focus {
            Focus::Wanted if self.app.is_sample && is_beside && !is_wanted => None,
            Focus::Shell if !node.has_content => None,
            Focus::OnTheWay if is_wanted => Some(Focus::Wanted),
            Focus::OnTheWay if is_beside && !self.hands_over_wanted(node) => {
                // At the top of a root it has no siblings that could be wanted.
                if self.progress.depth == 0 { None } else { Some(Focus::Beside(LEVELS_BESIDE)) }
            }
            Focus::OnTheWay if !self.is_relevant(component) && !self.is_relevant(Value::Object(node.props)) => {
                Some(Focus::Beside(LEVELS_BESIDE))
            }
            same => Some(same),
        }
    }

    /// Whether a prop can hold wanted markup, whatever its name. In a file of which any code may, that tells nothing.
    fn hands_over_wanted(&mut self, node: &VNode<'a>) -> bool {
        let file = node.site.location.file;
        let is_precise = !self.app.ways_to_wanted.has_all_of(file) && !self.app.ways_to_outlets.has_all_of(file);
        is_precise && !self.app.is_sample && self.is_relevant(Value::Object(node.props))
    }
}
