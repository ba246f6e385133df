//! Every place where a custom property is given a value, for `build` to decide whether it is a constant.

use std::sync::Arc;

use super::File;
use crate::source::Place;
use crate::syntax::{Declaration, NameMap, Rule};

#[derive(Clone)]
pub(crate) struct Definition {
    pub value: Place,
    /// Whether it holds for the whole page, in every theme and on every device.
    pub is_at_root: bool,
}

impl Definition {
    pub(crate) fn agrees_with(&self, other: &Self) -> bool {
        super::shared::normalized(self.value.text()) == super::shared::normalized(other.value.text())
    }
}

#[derive(Default)]
pub(crate) struct Definitions(NameMap<Vec<Definition>>);

impl Definitions {
    pub(crate) fn new(files: impl Iterator<Item = Arc<File>>) -> Self {
        let mut all = NameMap::<Vec<Definition>>::default();
        let mut initial_values = Vec::new();
        for file in files {
            let text = file.source.text();
            for part in file.parts() {
                part.tree.each_declaration(&mut |declaration, around| {
                    let name = &text[declaration.name.range()];
                    let definition =
                        |is_at_root| Definition { value: Place::new(&file.source, declaration.value), is_at_root };
                    if name.starts_with("--") {
                        all.entry(name.into()).or_default().push(definition(is_root(text, around)));
                    } else if let Some(rule) =
                        around.last().filter(|rule| rule.is_at(text, "property") && name == "initial-value")
                    {
                        let says_false =
                            |descriptor: &Declaration| text[descriptor.value.range()].eq_ignore_ascii_case("false");
                        initial_values.push((
                            text[rule.prelude.range()].into(),
                            definition(true),
                            !rule.declarations().any(says_false),
                        ));
                    }
                });
            }
        }
        for (name, initial, inherits) in initial_values {
            let known = all.entry(name).or_default();
            let is_at_root = known.iter().all(|definition| !definition.is_at_root);
            // What does not inherit keeps its initial value everywhere below the root.
            known.extend((is_at_root || !inherits).then_some(Definition { is_at_root, ..initial }));
        }
        Self(all)
    }

    pub(crate) fn of(&self, name: &crate::syntax::Name) -> &[Definition] {
        self.0.get(name).map_or(&[], Vec::as_slice)
    }
}

fn is_root(text: &str, around: &[&Rule]) -> bool {
    let names_root = |selector: &str| {
        let bare = selector.trim().trim_start_matches(":where(").trim_end_matches(')');
        [":root", "html", ":host", "html:root"].iter().any(|root| bare.eq_ignore_ascii_case(root))
    };
    let mut rules = around.iter().filter(|rule| !rule.is_at(text, "layer"));
    let is_root_rule = |rule: &&Rule| {
        rule.is_at(text, "theme") || rule.at_name.is_none() && text[rule.prelude.range()].split(',').any(names_root)
    };
    rules.next().is_some_and(is_root_rule) && rules.next().is_none()
}
