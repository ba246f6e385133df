//! The tokens of one or more files by their names, with groups flattened and `$extends` applied.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use super::json::{Json, Value, pointer_segments};
use super::problem::{TokenProblem, TokenProblemKind};
use crate::compile::error::CompileError;
use crate::source::Limit;

pub(super) struct Token {
    /// The object that has the value.
    pub object: Rc<Json>,
    pub value: Rc<Json>,
    pub key_range: Range<usize>,
    /// Whether it or a group around it has a type, and whether that is `color`.
    pub is_typed_as_color: Option<bool>,
}

/// A group that takes over the tokens of another.
#[derive(Clone)]
struct Extension {
    group: String,
    target: String,
    reference: Rc<Json>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Waiting,
    Started,
    Done,
}

#[derive(Clone, Default)]
pub(super) struct TokenSet {
    /// By their names, such as `color.text`.
    pub tokens: BTreeMap<Rc<str>, Rc<Token>>,
    extensions: Vec<Extension>,
}

/// `color.text` for `{color.text}`.
pub(super) fn alias_target(text: &str) -> Option<&str> {
    text.strip_prefix('{')?.strip_suffix('}').filter(|name| !name.contains(['{', '}']))
}

fn is_inside(name: &str, group: &str) -> bool {
    name.strip_prefix(group).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
}

/// The value of an object that is a token. Without the `$`, `value` could also be the name of a token or a group.
fn value_of(object: &Rc<Json>) -> Option<&Rc<Json>> {
    if object.text_of("$ref").is_some_and(|pointer| pointer.contains("/$value")) {
        return Some(object);
    }
    let older = object
        .get("value")
        .filter(|value| !matches!(value.value, Value::Object(_)) || object.text_of("type").is_some());
    object.get("$value").or(older)
}

impl TokenSet {
    pub(super) fn of(root: &Rc<Json>) -> Self {
        let mut set = Self::default();
        set.add_group(root, "", None);
        set
    }

    fn add_group(&mut self, group: &Json, name: &str, inherited_type: Option<bool>) {
        let type_of = |object: &Json| object.text_of("$type").or(object.text_of("type")).map(|own| own == "color");
        let group_type = type_of(group).or(inherited_type);
        if let Some(reference) = group.get("$extends").or(group.get("$ref"))
            && let Some(text) = reference.as_str()
            && let Some(target) = alias_target(text)
                .map(str::to_owned)
                .or(text.strip_prefix('#').map(|pointer| pointer_segments(pointer).join(".")))
        {
            self.extensions.push(Extension { group: name.to_owned(), target, reference: reference.clone() });
        }
        for member in group.members().iter().filter(|member| !member.key.starts_with('$') || member.key == "$root") {
            let inner = if name.is_empty() { member.key.clone() } else { format!("{name}.{}", member.key) };
            let object = &member.value;
            let Some(value) = value_of(object) else {
                self.add_group(object, &inner, group_type);
                continue;
            };
            let token = Token {
                object: object.clone(),
                value: value.clone(),
                key_range: member.key_range.clone(),
                is_typed_as_color: type_of(object).or(group_type),
            };
            self.tokens.insert(inner.into(), Rc::new(token));
        }
    }

    /// Lays a later set over this one.
    pub(super) fn merge(&mut self, later: &Self) {
        self.tokens.extend(later.tokens.iter().map(|(name, token)| (name.clone(), token.clone())));
        self.extensions.extend_from_slice(&later.extensions);
    }

    pub(super) fn may_have_colors(&self) -> bool {
        !self.extensions.is_empty() || self.tokens.values().any(|token| token.is_typed_as_color != Some(false))
    }

    /// The token that an alias names. Style Dictionary's older aliases end in `.value`.
    pub(super) fn find(&self, name: &str) -> Option<(&Rc<str>, &Rc<Token>)> {
        let older = || self.tokens.get_key_value(name.strip_suffix(".value")?);
        let root = || self.tokens.get_key_value(format!("{name}.$root").as_str());
        self.tokens.get_key_value(name).or_else(older).or_else(root)
    }

    /// Gives each group the tokens that it takes over and does not define itself.
    pub(super) fn apply_extensions(&mut self, problems: &mut Vec<TokenProblem>) -> Result<(), CompileError> {
        let mut progress = vec![Progress::Waiting; self.extensions.len()];
        for index in 0..self.extensions.len() {
            self.apply_extension(index, 0, &mut progress, problems)?;
        }
        Ok(())
    }

    fn apply_extension(
        &mut self,
        index: usize,
        depth: usize,
        progress: &mut [Progress],
        problems: &mut Vec<TokenProblem>,
    ) -> Result<(), CompileError> {
        let Extension { group, target, reference } = self.extensions[index].clone();
        let mut report = |kind| problems.push(TokenProblem { place: reference.place(), kind });
        match progress[index] {
            Progress::Done => return Ok(()),
            Progress::Started => {
                report(TokenProblemKind::Circular);
                return Ok(());
            }
            Progress::Waiting => progress[index] = Progress::Started,
        }
        let over = |limit| CompileError::over_limit(Some(reference.place()), limit);
        Limit::VariableDepth.check(depth).map_err(over)?;
        for other in 0..self.extensions.len() {
            let other_group = &self.extensions[other].group;
            if is_inside(other_group, &target)
                || (other != index && is_inside(&target, other_group) && !is_inside(&group, other_group))
            {
                self.apply_extension(other, depth + 1, progress, problems)?;
            }
        }
        progress[index] = Progress::Done;

        let from_target =
            self.tokens.range(Rc::from(target.as_str())..).take_while(|(name, _)| name.starts_with(&target));
        let inherited: Vec<_> = from_target
            .filter(|(name, _)| is_inside(name, &target))
            .map(|(name, token)| (format!("{group}{}", &name[target.len()..]), token.clone()))
            .collect();
        if inherited.is_empty() {
            let kind = TokenProblemKind::Unresolved { name: target, may_be_elsewhere: true };
            problems.push(TokenProblem { place: reference.place(), kind });
        }
        for (name, token) in inherited {
            self.tokens.entry(name.into()).or_insert(token);
        }
        Limit::Tokens.check(self.tokens.len()).map_err(over)
    }
}
