//! What the source leaves open about an element, as a server or a script fills it in later.

use smol_str::SmolStr;

/// The parts of an element that cannot be known from its source. The default is an element that is known in full.
#[derive(Clone, Debug, Default)]
pub(crate) struct Unknown {
    /// It may have any further classes.
    pub classes: bool,
    /// The classes of which only a part is known, such as `btn-{{ kind }}`.
    pub partial_classes: Vec<ClassPattern>,
    /// Its `style` attribute may set any property. A known property with an unknown value is the cascade's business.
    pub style: bool,
    /// It may paint anything, as a package's component may.
    pub paint: bool,
}

/// The known start and end of a class name.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ClassPattern {
    pub prefix: SmolStr,
    pub suffix: SmolStr,
}

impl ClassPattern {
    pub(crate) fn matches(&self, class: &str) -> bool {
        class.starts_with(self.prefix.as_str()) && class.ends_with(self.suffix.as_str())
    }
}
