//! Tells whether a value can show markup of a wanted file, or an outlet where a route could. It forces nothing.
//!
//! `app/ways.rs` knows that for top-level variables. Here it is followed through local variables and props. The answer
//! errs on the side of yes.

use rustc_hash::FxHashSet;
use smol_str::SmolStr;

use super::code::{Code, CodeId};
use super::evaluator::Evaluator;
use super::frame::Work;
use super::value::{FrameId, ObjectId, ThunkId, Value};
use crate::markup::component::app::{AppFileId, Ways};
use crate::markup::component::ingredients::{Access, is_event_handler};

/// A member is followed through this many names. Past that, its whole owner counts.
const MOST_KEYS: usize = 4;

/// What one search has gone into, as values can lead back to themselves.
#[derive(Default)]
struct Search {
    code: FxHashSet<(CodeId, FrameId)>,
    objects: FxHashSet<ObjectId>,
    thunks: Vec<ThunkId>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn is_relevant(&mut self, value: Value<'a>) -> bool {
        let mut search = Search::default();
        let is_relevant = self.leads(value, &[], &mut search);
        // After a yes, a no on the way may only mean that the search had been there before.
        if !is_relevant {
            for thunk in search.thunks {
                self.thunks[thunk].is_relevant = Some(false);
            }
        }
        is_relevant
    }

    fn on_any_way(&self, test: impl Fn(&Ways) -> bool) -> bool {
        test(&self.app.ways_to_wanted) || test(&self.app.ways_to_outlets)
    }

    fn exports_lead(&self, file: AppFileId) -> bool {
        self.on_any_way(|ways| ways.has_exports(file))
    }

    /// For the member of a value that some `keys` name one after the other.
    fn leads(&mut self, value: Value<'a>, keys: &[SmolStr], search: &mut Search) -> bool {
        self.deeper(|this| match value {
            Value::Nothing | Value::Bool(_) | Value::Number(_) | Value::Words => false,
            Value::Package(_) | Value::Stylesheet(_) | Value::Unknown(_) => false,
            Value::Text(text) => this.texts[text].iter().any(|piece| this.app.wanted.contains(&piece.location.file)),
            Value::Lazy(thunk) => this.thunk_leads(thunk, keys, search),
            Value::Ref(thunk) => this.thunk_leads(thunk, &[], search),
            Value::List(list) | Value::Css(list) => this.any_leads(&this.lists[list].items.clone(), search),
            Value::Object(object) => this.object_leads(object, keys, search),
            Value::Slots(object) | Value::Recipe(object) => this.object_leads(object, &[], search),
            Value::Function(function) => this.code_leads(Code::Function(function.code), function.frame, search),
            Value::Class(class) => this.code_leads(Code::Class(class.code), class.frame, search),
            Value::FileComponent(file) | Value::Namespace(file) => this.exports_lead(file),
            Value::Node(node) => {
                let node = this.nodes[node].clone();
                let parts = [node.tag, Value::Object(node.props), node.outlet.unwrap_or(Value::Nothing)];
                this.on_any_way(|ways| ways.has_all_of(node.site.location.file)) || this.any_leads(&parts, search)
            }
            Value::Styled(styled) => {
                let styled = this.styled[styled].clone();
                styled.definitions.iter().any(|definition| this.app.wanted.contains(&definition.file))
                    || this.any_leads(&[&[styled.base][..], &styled.rules, &styled.attributes].concat(), search)
            }
        }) == Some(true)
    }

    fn any_leads(&mut self, values: &[Value<'a>], search: &mut Search) -> bool {
        values.iter().any(|&value| self.leads(value, &[], search))
    }

    fn object_leads(&mut self, object: ObjectId, keys: &[SmolStr], search: &mut Search) -> bool {
        if let [key, inner_keys @ ..] = keys {
            let member = self.field(object, key).map(|field| field.value);
            return member.is_some_and(|member| self.leads(member, inner_keys, search));
        }
        if !search.objects.insert(object) {
            return false;
        }
        let fields = self.objects[object].fields.iter().filter(|field| !is_event_handler(&field.key));
        let values: Vec<_> = fields.map(|field| field.value).collect();
        self.any_leads(&values, search)
    }

    fn thunk_leads(&mut self, thunk: ThunkId, keys: &[SmolStr], search: &mut Search) -> bool {
        let keys = if keys.len() > MOST_KEYS { &[] } else { keys };
        match self.thunks[thunk].is_relevant {
            Some(false) => return false,
            Some(true) if keys.is_empty() => return true,
            _ => {}
        }
        // A variable can be assigned a member of itself.
        if self.thunks[thunk].is_being_searched {
            return false;
        }
        self.thunks[thunk].is_being_searched = true;
        let leads = self.work_leads(self.thunks[thunk].work, keys, search);
        self.thunks[thunk].is_being_searched = false;
        if leads {
            self.thunks[thunk].is_relevant = Some(true);
        } else if keys.is_empty() {
            search.thunks.push(thunk);
        }
        leads
    }

    fn work_leads(&mut self, work: Work<'a>, keys: &[SmolStr], search: &mut Search) -> bool {
        match work {
            Work::Evaluate(expr, frame) => match Access::of(expr) {
                Some(mut access) => {
                    access.keys.extend(keys.iter().cloned());
                    self.access_leads(&access, frame, search)
                }
                None => self.code_leads(Code::Expression(expr), frame, search),
            },
            Work::Run { statement, frame, .. } => self.code_leads(Code::Statement(statement), frame, search),
            Work::Member { owner, key, .. } => self.leads(owner, &[&[key.into()], keys].concat(), search),
            Work::Rest { owner: value, .. } | Work::Typed(value, _) | Work::Copy(value) | Work::Prop { value, .. } => {
                self.leads(value, keys, search)
            }
            Work::Default { given, default } => self.leads(given, keys, search) || self.leads(default, keys, search),
            Work::Call { callee, arguments, .. } => self.any_leads(&[callee, Value::List(arguments)], search),
        }
    }

    fn code_leads(&mut self, code: Code<'a>, frame: FrameId, search: &mut Search) -> bool {
        let file = self.frames[frame].file;
        if self.on_any_way(|ways| ways.has_all_of(file)) {
            return true;
        }
        let is_on_way = self.on_any_way(|ways| ways.has_file(file));
        let has_locals = self.frames[frame].parent.is_some();
        if (!is_on_way && !has_locals) || !search.code.insert((code.id(), frame)) {
            return false;
        }
        let ingredients = self.keys.ingredients_of(code);
        let mut loaded = ingredients.requests.iter().filter_map(|&request| self.app.files.target(file, request).file());
        loaded.any(|other| self.exports_lead(other))
            || ingredients.accesses.iter().any(|access| self.access_leads(access, frame, search))
    }

    fn access_leads(&mut self, access: &Access, frame: FrameId, search: &mut Search) -> bool {
        match self.find_local(&access.variable, frame) {
            Some(value) => self.leads(value, &access.keys, search),
            None => self.on_any_way(|ways| ways.has_variable(self.frames[frame].file, &access.variable)),
        }
    }
}
