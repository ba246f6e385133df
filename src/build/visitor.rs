//! huelint's functions as a plugin for programs that run lightningcss themselves.

use lightningcss::properties::Property;
use lightningcss::rules::CssRule;
use lightningcss::stylesheet::{ParserOptions, PrinterOptions};
use lightningcss::traits::IntoOwned;
use lightningcss::visit_types;
use lightningcss::visitor::{Visit, VisitTypes, Visitor};

use crate::diagnostic::Severity;
use crate::settings::Settings;
use crate::source::Span;
use crate::syntax::{Level, parse};
use crate::value::{ColorError, RulePosition};

/// A lightningcss [`Visitor`] that evaluates huelint's functions.
///
/// It sees one declaration at a time, so it folds no variables: a `mix()` of one becomes `color-mix()`.
/// An error has the position of its rule, as lightningcss keeps none for a declaration.
/// lightningcss has by then rounded `rgb()`, `hsl()` and `hwb()` arguments to 8 bits; for exact
/// results, run [`build`](crate::build) first instead.
///
/// ```
/// use huelint::lightningcss::stylesheet::{ParserOptions, PrinterOptions, StyleSheet};
/// use huelint::lightningcss::visitor::Visit;
///
/// let css = "a { color: mix(in srgb, red 25%, blue) }";
/// let mut sheet = StyleSheet::parse(css, ParserOptions::default())?;
/// sheet.visit(&mut huelint::ColorVisitor::default())?;
/// let printed = sheet.to_css(PrinterOptions { minify: true, ..PrinterOptions::default() })?;
/// assert_eq!(printed.code, "a{color:#4000bf}");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct ColorVisitor {
    settings: Settings,
    /// Where the style rule that is being visited starts.
    rule: Option<RulePosition>,
}

impl ColorVisitor {
    /// A visitor that takes its color options and its notation from `settings`.
    pub fn new(settings: Settings) -> Self {
        let mut settings = settings;
        // These are left to the program's own lightningcss.
        settings.minify = false;
        settings.targets = None;
        Self { settings, rule: None }
    }
}

impl<'i> Visitor<'i> for ColorVisitor {
    type Error = ColorError;

    fn visit_types(&self) -> VisitTypes {
        visit_types!(RULES | PROPERTIES)
    }

    fn visit_rule(&mut self, rule: &mut CssRule<'i>) -> Result<(), ColorError> {
        let location = match rule {
            CssRule::Style(style) => Some(style.loc),
            CssRule::NestedDeclarations(nested) => Some(nested.loc),
            CssRule::Keyframes(keyframes) => Some(keyframes.loc),
            _ => None,
        };
        let outer = self.rule;
        if let Some(at) = location {
            self.rule = Some(RulePosition { source_index: at.source_index, line: at.line + 1, column: at.column });
        }
        rule.visit_children(self)?;
        self.rule = outer;
        Ok(())
    }

    fn visit_property(&mut self, property: &mut Property<'i>) -> Result<(), ColorError> {
        let rule = self.rule;
        let failure =
            |message: &dyn ToString| ColorError { message: message.to_string(), help: None, span: 0..0, rule };
        // Whatever lightningcss could parse holds none of our functions.
        if !matches!(property, Property::Unparsed(_) | Property::Custom(_)) {
            return Ok(());
        }
        let id = property.property_id();
        let value = property.value_to_css_string(PrinterOptions::default()).map_err(|cause| failure(&cause))?;

        // The rule is left open, so that all which follows the colon in the result is the new value.
        let opening = format!("a{{{}:", id.name());
        let css = format!("{opening}{value}");
        let mut has_own_function = false;
        let tree = parse(&css, Span::new(Default::default(), 0..css.len()), Level::Top);
        tree.each_declaration(&mut |declaration, _| has_own_function |= declaration.may_need_building);
        if !has_own_function && self.settings.to.is_none() {
            return Ok(());
        }
        let built = crate::build(&css, &self.settings).map_err(|cause| failure(&cause))?;
        let Some(new_value) = built.code.as_ref().and_then(|code| code.strip_prefix(&opening)) else {
            let Some(error) = built.diagnostics.iter().find(|found| found.severity == Severity::Error) else {
                return Ok(());
            };
            let bytes = error.place.bytes();
            let span = bytes.start.saturating_sub(opening.len())..bytes.end.saturating_sub(opening.len());
            let message = format!("{}, in `{}: {value}`", error.message, id.name());
            return Err(ColorError { message, help: error.help.clone(), span, rule });
        };
        if new_value != value {
            let parsed = Property::parse_string(id, new_value, ParserOptions::default());
            *property = parsed.map_err(|_| failure(&"the result is not valid here"))?.into_owned();
        }
        Ok(())
    }
}
