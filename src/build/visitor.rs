//! huelint's functions as a plugin for programs that run lightningcss themselves.

use lightningcss::properties::Property;
use lightningcss::stylesheet::{ParserOptions, PrinterOptions};
use lightningcss::traits::IntoOwned;
use lightningcss::visit_types;
use lightningcss::visitor::{VisitTypes, Visitor};

use crate::settings::Settings;
use crate::value::ColorError;

/// A lightningcss [`Visitor`] that evaluates huelint's functions.
///
/// It sees one declaration at a time, so it folds no variables: a `mix()` of one becomes `color-mix()`.
/// lightningcss has by then rounded `rgb()`, `hsl()` and `hwb()` arguments to 8 bits; for exact
/// results, run [`build`](crate::build) first instead.
///
/// ```
/// use lightningcss::stylesheet::{ParserOptions, PrinterOptions, StyleSheet};
/// use lightningcss::visitor::Visit;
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
}

impl ColorVisitor {
    /// A visitor that takes its color options and its notation from `settings`.
    pub fn new(settings: Settings) -> Self {
        let mut settings = settings;
        // These are left to the program's own lightningcss.
        settings.minify = false;
        settings.targets = None;
        Self { settings }
    }
}

fn failure(message: impl ToString) -> ColorError {
    ColorError { message: message.to_string(), help: None, span: 0..0 }
}

impl<'i> Visitor<'i> for ColorVisitor {
    type Error = ColorError;

    fn visit_types(&self) -> VisitTypes {
        visit_types!(PROPERTIES)
    }

    fn visit_property(&mut self, property: &mut Property<'i>) -> Result<(), ColorError> {
        // Whatever lightningcss could parse holds none of our functions.
        if !matches!(property, Property::Unparsed(_) | Property::Custom(_)) {
            return Ok(());
        }
        let id = property.property_id();
        let value = property.value_to_css_string(PrinterOptions::default()).map_err(failure)?;

        // The rule is left open, so that all which follows the colon in the result is the new value.
        let opening = format!("a{{{}:", id.name());
        let built = crate::build(&format!("{opening}{value}"), &self.settings).map_err(failure)?;
        let Some(new_value) = built.code.as_ref().and_then(|code| code.strip_prefix(&opening)) else {
            return match built.diagnostics.first() {
                Some(error) => Err(ColorError { help: error.help.clone(), ..failure(&error.message) }),
                None => Ok(()),
            };
        };
        if new_value != value {
            let parsed = Property::parse_string(id, new_value, ParserOptions::default());
            *property = parsed.map_err(|_| failure("the result is not valid here"))?.into_owned();
        }
        Ok(())
    }
}
