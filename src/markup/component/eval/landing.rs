//! Shows the components that are kept in objects at the tags that show those objects' fields. See `app/flows.rs`.

use super::content::Content;
use super::evaluator::Evaluator;
use super::value::{VNode, Value};
use crate::markup::fragment::{Fragment, Item};

impl<'a> Evaluator<'a> {
    /// Emits a tag whose component only a run could tell: as each one that can land there, and as any other.
    pub(super) fn emit_unknown_component(&mut self, node: &VNode<'a>, out: &mut Content) {
        let location = node.site.location;
        let Some(flow) = self.app.flow_to(location.file, location.at.start) else {
            return self.emit_opaque("div", node, out);
        };
        let mut other = Content::default();
        self.emit_opaque("div", node, &mut other);
        let mut alternatives = vec![(Vec::new(), other)];
        for source in &flow.sources {
            let frame = self.module_frame(source.file);
            let component = self.look_up(&source.name, frame);
            if !matches!(self.force(component), Value::Function(_) | Value::Class(_) | Value::FileComponent(_)) {
                continue;
            }
            let landed = self.add_node(VNode { tag: component, ..node.clone() });
            let mut content = Content::default();
            self.emit(landed, &mut content);
            // With several such tags, it is not known which of them shows this component.
            if flow.tag_count > 1 {
                content.items = vec![Item::Guessed(Fragment::new(content.items))];
            }
            alternatives.push((Vec::new(), content));
        }
        out.append_one_of(alternatives.into_iter());
    }
}
