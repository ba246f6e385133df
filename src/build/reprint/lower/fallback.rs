//! What the targets need in the place of one declaration.
//!
//! lightningcss is asked how it prints the declaration with and without the targets. What only the first answer has is
//! the fallback. That stands before the original, or under an `@supports not`, so a browser that reads the original
//! ignores it.

use super::lightning::{Lightning, NoAnswer, Question, Support};
use crate::build::reprint::items::{Declaration, Item, Rule};
use crate::build::reprint::sheet::Mark;

/// The selector of the rule in which lightningcss gets a declaration.
const HOST: &str = ".huelint";

/// What is added for one declaration.
#[derive(Default)]
pub(super) struct Fallback {
    /// Prefixed copies and older values, to stand before the original.
    pub before: Vec<Declaration>,
    pub guarded: Option<Guarded>,
}

/// Items for the browsers in which an `@supports` condition does not hold.
pub(super) struct Guarded {
    pub condition: String,
    pub items: Vec<Item>,
}

/// What lightningcss adds to a declaration for the targets.
#[derive(Default)]
struct Additions {
    /// The one for the oldest browsers comes first.
    declarations: Vec<Declaration>,
    /// Nested rules for each writing direction, which only logical properties get.
    rules: Vec<Rule>,
}

impl Additions {
    fn is_empty(&self) -> bool {
        self.declarations.is_empty() && self.rules.is_empty()
    }
}

/// Makes the fallbacks of declarations.
pub(super) struct FallbackMaker<'a> {
    lightning: &'a mut Lightning,
}

impl<'a> FallbackMaker<'a> {
    pub(super) fn new(lightning: &'a mut Lightning) -> Self {
        Self { lightning }
    }

    /// # Errors
    /// If the targets need a fallback, and none can be made.
    pub(super) fn fallback_for(&mut self, original: &Declaration) -> Result<Fallback, NoAnswer> {
        // No browser needs a prefix for a custom property, or looks into its value.
        if original.is_custom_property() {
            return Ok(Fallback::default());
        }
        let mut additions = match self.additions(original) {
            Ok(additions) => additions,
            Err(NoAnswer) if self.needs_fallback(original) => return Err(NoAnswer),
            Err(NoAnswer) => Additions::default(),
        };
        if additions.is_empty() {
            return Ok(Fallback::default());
        }
        if is_logical_property(&original.name) {
            return Ok(for_logical_property(original, additions));
        }
        // Every browser accepts a value with `var()`, so an older one before it would never apply.
        if original.value.to_ascii_lowercase().contains("var(") {
            additions.declarations.retain(|new| new.name != original.name);
        }
        Ok(Fallback { before: additions.declarations, guarded: None })
    }

    fn additions(&mut self, original: &Declaration) -> Result<Additions, NoAnswer> {
        let css = in_host_rule(original);
        if self.lightning.support(&css) == Support::Full {
            return Ok(Additions::default());
        }
        let plain = self.lightning.items(Question::Plain, &css, original.mark)?;
        let lowered = self.lightning.items(Question::Lowered, &css, original.mark)?;

        let mut additions = Additions::default();
        for new in host_declarations(&lowered) {
            let is_only_for_targets = !host_declarations(&plain).any(|old| says_the_same(old, new));
            if is_only_for_targets && !says_the_same(original, new) {
                additions.declarations.push(new.clone());
            }
        }
        for rule in lowered.iter().filter_map(Item::rule) {
            if rule.is_style() && rule.head != HOST {
                additions.rules.push(rule.with_head(rule.head.replace(HOST, "&")));
            }
        }
        Ok(additions)
    }

    /// For a declaration that lightningcss has no answer to: whether anything shows that the targets lack it.
    fn needs_fallback(&mut self, original: &Declaration) -> bool {
        self.lightning.support(&in_host_rule(original)) == Support::LoweringFails
            || matches!(self.additions(&made_up(&original.name, "inherit")), Ok(additions) if !additions.is_empty())
    }
}

/// A declaration that is only asked about, and stands in no file.
fn made_up(name: &str, value: &str) -> Declaration {
    Declaration { name: name.to_owned(), value: value.to_owned(), important: false, mark: Mark::default() }
}

fn in_host_rule(declaration: &Declaration) -> String {
    let important = if declaration.important { "!important" } else { "" };
    format!("{HOST}{{{}:{}{important}}}", declaration.name, declaration.value)
}

/// The declarations that an answer has for the host itself.
fn host_declarations(answer: &[Item]) -> impl Iterator<Item = &Declaration> {
    let hosts = answer.iter().filter_map(Item::rule).filter(|rule| rule.head == HOST);
    hosts.flat_map(Rule::children).filter_map(Item::declaration)
}

/// Whether two declarations differ only in spaces, leading zeros and letter case.
fn says_the_same(a: &Declaration, b: &Declaration) -> bool {
    let normalized = |value: &str| value.replace(' ', "").replace("0.", ".").to_ascii_lowercase();
    a.name.eq_ignore_ascii_case(&b.name) && normalized(&a.value) == normalized(&b.value)
}

fn is_logical_property(name: &str) -> bool {
    !name.starts_with('-') && name.split('-').any(|part| matches!(part, "inline" | "block" | "start" | "end"))
}

/// Physical sides are right for one writing mode only, so they must not reach a browser that has the logical property.
fn for_logical_property(original: &Declaration, additions: Additions) -> Fallback {
    let mut items: Vec<_> = additions.declarations.into_iter().map(Item::Declaration).collect();
    items.extend(additions.rules.into_iter().map(Item::Rule));
    let condition = format!("({}:{})", original.name, original.value);
    Fallback { before: Vec::new(), guarded: Some(Guarded { condition, items }) }
}
