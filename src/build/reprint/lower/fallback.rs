//! What the targets need in the place of one declaration.
//!
//! lightningcss is asked how it prints the declaration with and without the targets. What only the first answer has is
//! the fallback. That stands before the original, or under an `@supports not`, so a browser that reads the original
//! ignores it.

use super::colors::{ColorSyntax, outermost_newer_colors, supports_condition};
use super::lightning::{Lightning, NoAnswer, Question, Support};
use crate::build::colors::spaced;
use crate::build::reprint::items::{Declaration, Item, Rule, tokens_from};
use crate::build::reprint::sheet::Mark;
use crate::source::{Edit, splice};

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
    targets_lack_space_separated_colors: bool,
}

impl<'a> FallbackMaker<'a> {
    pub(super) fn new(lightning: &'a mut Lightning) -> Self {
        // The variable keeps lightningcss from computing the color.
        let support = lightning.support("a{color:rgb(0 0 0/var(--a))}");
        Self { lightning, targets_lack_space_separated_colors: support == Support::NeedsLowering }
    }

    /// # Errors
    /// If the targets need a fallback, and none can be made.
    pub(super) fn fallback_for(&mut self, original: &Declaration) -> Result<Fallback, NoAnswer> {
        let additions = match self.additions(original) {
            Ok(additions) => additions,
            Err(NoAnswer) => self.additions_color_by_color(original)?,
        };
        if additions.is_empty() {
            return Ok(Fallback::default());
        }
        Ok(if is_logical_property(&original.name) {
            for_logical_property(original, additions)
        } else if original.is_custom_property() || original.value.to_ascii_lowercase().contains("var(") {
            for_value_checked_late(original, additions.declarations)
        } else {
            Fallback { before: additions.declarations, guarded: None }
        })
    }

    fn additions(&mut self, original: &Declaration) -> Result<Additions, NoAnswer> {
        let css = in_host_rule(original);
        let has_computed_color = self.has_computed_color(&original.value);
        if !has_computed_color && self.lightning.support(&css) == Support::Full {
            return Ok(Additions::default());
        }
        let plain = self.lightning.items(Question::Plain, &css, original.mark)?;
        let lowered = self.lightning.items(Question::Lowered, &css, original.mark)?;

        let mut additions = Additions::default();
        for new in host_declarations(&lowered) {
            let is_only_for_targets = !host_declarations(&plain).any(|old| says_the_same(old, new));
            let is_result_of_computing = has_computed_color && !self.has_computed_color(&new.value);
            if (is_only_for_targets || is_result_of_computing) && !says_the_same(original, new) {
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

    /// Whether a value has a color that lightningcss computes for any targets, so that both of its answers have the
    /// fallback.
    fn has_computed_color(&self, value: &str) -> bool {
        ColorSyntax::all_in(value).into_iter().any(|syntax| match syntax {
            ColorSyntax::ColorMix | ColorSyntax::Hwb | ColorSyntax::Relative => true,
            ColorSyntax::SpaceSeparated => self.targets_lack_space_separated_colors,
            ColorSyntax::ColorFunction | ColorSyntax::Lab | ColorSyntax::Oklab => false,
        })
    }

    /// For a declaration that lightningcss cannot answer for. It converts all the colors of a value or none, and panics
    /// at one that has no constant value, as in `border-color: oklch(.5 .1 20) currentcolor`. Each newer color alone is
    /// a question that it can answer.
    fn additions_color_by_color(&mut self, original: &Declaration) -> Result<Additions, NoAnswer> {
        let mut edits = Vec::new();
        for color in outermost_newer_colors(&tokens_from(&original.value, 0)) {
            if let Some(older) = self.older_color(&original.value[color.span.range()])? {
                edits.push(Edit { range: color.span.range(), text: spaced(&original.value, color.span, older) });
            }
        }
        if edits.is_empty() {
            let fails_only_for_targets = self.lightning.support(&in_host_rule(original)) == Support::LoweringFails;
            if fails_only_for_targets || self.has_additions(&original.name, "inherit") {
                return Err(NoAnswer);
            }
            // The targets have the property and its colors, so nothing shows that they need a fallback.
            return Ok(Additions::default());
        }
        let with_older_colors = Declaration { value: splice(&original.value, &edits), ..original.clone() };
        // That may in turn need prefixes.
        let mut additions = self.additions(&with_older_colors)?;
        additions.declarations.push(with_older_colors);
        Ok(additions)
    }

    /// A color as the oldest of the targets reads it. `None` if they need no other, or it has no constant value.
    fn older_color(&mut self, color: &str) -> Result<Option<String>, NoAnswer> {
        match self.additions(&made_up("color", color)) {
            Ok(additions) => Ok(additions.declarations.into_iter().next().map(|oldest| oldest.value)),
            Err(NoAnswer) => {
                let mut syntaxes = ColorSyntax::all_in(color).into_iter();
                let is_wanted = syntaxes.any(|syntax| self.has_additions("color", syntax.example()));
                if is_wanted { Err(NoAnswer) } else { Ok(None) }
            }
        }
    }

    /// Whether the targets get a fallback for a simple declaration, which stands for one that lightningcss cannot read.
    fn has_additions(&mut self, name: &str, value: &str) -> bool {
        matches!(self.additions(&made_up(name, value)), Ok(additions) if !additions.is_empty())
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

/// Every browser accepts a custom property, or a value with `var()`, and finds out only later that it cannot use it. So
/// an older value before the original would never apply, and has to follow it under `@supports not`.
fn for_value_checked_late(original: &Declaration, added: Vec<Declaration>) -> Fallback {
    let before = added.iter().filter(|new| new.name != original.name).cloned().collect();
    let has_older_value = added.iter().any(|new| new.name == original.name);
    if has_older_value && let Some(condition) = supports_condition(&original.value) {
        let items = added.into_iter().map(Item::Declaration).collect();
        return Fallback { before, guarded: Some(Guarded { condition, items }) };
    }
    Fallback { before, guarded: None }
}
