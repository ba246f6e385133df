//! Which sets of tokens are merged, in which order, for each theme.
//!
//! A resolver file says so itself. A file of Tokens Studio has `$themes`, and any other file is one set.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::json::{Json, Value, pointer_segments};
use super::set::TokenSet;
use crate::compile::error::CompileError;
use crate::compile::job::Load;
use crate::source::{FileId, Limit, with_enough_stack};

/// One value of a modifier, such as `dark`.
pub(super) struct Context {
    pub name: String,
    pub tokens: TokenSet,
}

/// One entry of the resolution order. A set is a modifier with one context.
pub(super) struct Modifier {
    pub name: String,
    /// Never empty. The default comes first.
    pub contexts: Vec<Context>,
}

pub(super) struct Resolver {
    pub order: Vec<Modifier>,
    /// Whether it has all the tokens that its aliases can name.
    pub is_complete: bool,
}

impl Modifier {
    fn of_set(tokens: TokenSet) -> Self {
        Self { name: String::new(), contexts: vec![Context { name: String::new(), tokens }] }
    }
}

impl Resolver {
    pub(super) fn read(root: &Rc<Json>, load: Load<'_>) -> Result<Self, CompileError> {
        if let Some(order) = root.get("resolutionOrder") {
            let mut reader = Reader { root, load, files: FxHashMap::default(), reference_count: 0 };
            let order = order.items().iter().map(|entry| reader.modifier(entry)).collect::<Result<_, _>>()?;
            return Ok(Self { order, is_complete: true });
        }
        let is_from_tokens_studio = root.get("$themes").is_some() || root.get("$metadata").is_some();
        let modifier = if is_from_tokens_studio { studio_themes(root) } else { Modifier::of_set(TokenSet::of(root)) };
        Ok(Self { order: vec![modifier], is_complete: is_from_tokens_studio })
    }

    /// For each permutation, the index of a context in each modifier. The default permutation comes first. Modifiers
    /// without colors keep their default.
    pub(super) fn permutations(&self) -> Result<Vec<Vec<usize>>, Limit> {
        let mut all = vec![Vec::new()];
        for modifier in &self.order {
            let has_colors = modifier.contexts.iter().any(|context| context.tokens.may_have_colors());
            let count = if has_colors { modifier.contexts.len() } else { 1 };
            Limit::Permutations.check(all.len() * count)?;
            all = all
                .iter()
                .flat_map(|start| (0..count).map(move |index| [start.as_slice(), &[index]].concat()))
                .collect();
        }
        Ok(all)
    }

    pub(super) fn merged(&self, permutation: &[usize]) -> TokenSet {
        let mut tokens = TokenSet::default();
        for (modifier, &index) in self.order.iter().zip(permutation) {
            tokens.merge(&modifier.contexts[index].tokens);
        }
        tokens
    }
}

/// Tokens Studio's top-level keys are sets, and no part of the tokens' names.
fn studio_themes(root: &Rc<Json>) -> Modifier {
    let merged = |is_selected: &dyn Fn(&str) -> bool| {
        let mut tokens = TokenSet::default();
        for set in root.members().iter().filter(|set| !set.key.starts_with('$') && is_selected(&set.key)) {
            tokens.merge(&TokenSet::of(&set.value));
        }
        tokens
    };
    let themes = root.get("$themes").map_or(&[][..], |themes| themes.items());
    let selects = |theme: &Json, set: &str| {
        theme.get("selectedTokenSets").and_then(|sets| sets.text_of(set)).is_some_and(|status| status != "disabled")
    };
    let mut contexts = Vec::new();
    for theme in themes {
        // A theme goes with one of each other group, and the first of those stands for them.
        let group = theme.text_of("group");
        let is_first_of_other_group = |other: &&Rc<Json>| {
            let first = themes.iter().find(|first| first.text_of("group") == other.text_of("group"));
            other.text_of("group") != group && first.is_some_and(|first| Rc::ptr_eq(first, other))
        };
        let companions: Vec<_> = themes.iter().filter(is_first_of_other_group).collect();
        let tokens = merged(&|set| selects(theme, set) || companions.iter().any(|other| selects(other, set)));
        contexts.push(Context { name: theme.text_of("name").unwrap_or_default().to_owned(), tokens });
    }
    if contexts.is_empty() {
        Modifier::of_set(merged(&|_| true))
    } else {
        Modifier { name: "theme".to_owned(), contexts }
    }
}

/// Follows the references of one resolver file.
struct Reader<'r> {
    root: &'r Rc<Json>,
    load: Load<'r>,
    files: FxHashMap<FileId, Rc<Json>>,
    /// How many sources have been read.
    reference_count: usize,
}

impl Reader<'_> {
    fn modifier(&mut self, entry: &Rc<Json>) -> Result<Modifier, CompileError> {
        let target = self.target_of(entry)?;
        // A key beside a `$ref` overrides that of its target.
        let field = |key: &str| entry.get(key).or(target.get(key));
        let Some(written) = field("contexts") else {
            return Ok(Modifier::of_set(self.merge_sources(field("sources").map_or(&[], |sources| sources.items()))?));
        };
        let mut contexts = Vec::new();
        for context in written.members() {
            contexts.push(Context { name: context.key.clone(), tokens: self.merge_sources(context.value.items())? });
        }
        if contexts.is_empty() {
            return Err(CompileError::Mistake(written.place(), "a modifier needs at least one context".to_owned()));
        }
        if let Some(default) = field("default") {
            let Some(index) = contexts.iter().position(|context| Some(context.name.as_str()) == default.as_str())
            else {
                return Err(CompileError::Mistake(default.place(), "the modifier has no such context".to_owned()));
            };
            contexts[..=index].rotate_right(1);
        }
        let name = entry.text_of("name").or(entry.text_of("$ref").and_then(|pointer| pointer.rsplit('/').next()));
        Ok(Modifier { name: name.unwrap_or("theme").to_owned(), contexts })
    }

    fn merge_sources(&mut self, sources: &[Rc<Json>]) -> Result<TokenSet, CompileError> {
        let mut tokens = TokenSet::default();
        for source in sources {
            self.reference_count += 1;
            let over = |limit| CompileError::over_limit(Some(source.place()), limit);
            Limit::ImportCount.check(self.reference_count).map_err(over)?;
            let target = self.target_of(source)?;
            match target.get("sources").map(|inner| &inner.value) {
                Some(Value::Array(inner)) if inner.iter().any(|one| Rc::ptr_eq(one, source)) => {
                    return Err(CompileError::Mistake(source.place(), "this set includes itself".to_owned()));
                }
                Some(Value::Array(inner)) => tokens.merge(&with_enough_stack(|| self.merge_sources(inner))?),
                _ => tokens.merge(&TokenSet::of(&target)),
            }
        }
        Ok(tokens)
    }

    /// What an object's `$ref` leads to, or else the object itself.
    fn target_of(&mut self, object: &Rc<Json>) -> Result<Rc<Json>, CompileError> {
        let Some(reference) = object.get("$ref") else { return Ok(object.clone()) };
        let text = reference.as_str().unwrap_or_default();
        let (url, pointer) = text.split_once('#').unwrap_or((text, ""));
        let mut target = self.root.clone();
        if !url.is_empty() {
            let Some(source) = (self.load)(url, &object.source.path) else {
                return Err(CompileError::NotFound(reference.place(), url.to_owned()));
            };
            target = match self.files.get(&source.id) {
                Some(known) => known.clone(),
                None => self.files.entry(source.id).or_insert(Json::parse(&source)?).clone(),
            };
        }
        for segment in pointer_segments(pointer) {
            let Some(child) = target.child(&segment).cloned() else {
                return Err(CompileError::Mistake(reference.place(), format!("`{text}` leads nowhere")));
            };
            target = child;
        }
        Ok(target)
    }
}

pub(super) fn referenced_files(node: &Json) -> Vec<String> {
    let own = node.text_of("$ref").and_then(|text| text.split('#').next()).filter(|url| !url.is_empty());
    let children = node.members().iter().map(|member| &member.value).chain(node.items());
    own.map(str::to_owned).into_iter().chain(children.flat_map(|child| referenced_files(child))).collect()
}
