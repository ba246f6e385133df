//! Bounds on the input, far above what real projects bring. Past one, huelint refuses and names it.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Limit {
    FileSize,
    ProfileSize,
    RuleCount,
    BlockNesting,
    FunctionNesting,
    SelectorLength,
    ElementNesting,
    VariableExpansion,
    VariableDepth,
    NestingExpansion,
    ImportDepth,
    ImportCount,
    Situations,
    Breakpoints,
    Renderings,
    IncludeDepth,
    RenderedSize,
    ScriptNesting,
    EvaluationSteps,
    /// For Sass and Less. Large sources get more.
    PreprocessorTime,
    CompileMemory,
    ToolTime,
    ValueSize,
}

impl Limit {
    pub(crate) const fn max(self) -> usize {
        self.facts().0
    }

    pub(crate) fn check(self, amount: usize) -> Result<(), Self> {
        if amount > self.max() { Err(self) } else { Ok(()) }
    }

    const fn facts(self) -> (usize, &'static str, &'static str) {
        match self {
            Self::FileSize => (64 << 20, "file size", "bytes"),
            Self::ProfileSize => (16 << 20, "profile size", "bytes"),
            Self::RuleCount => (400_000, "rule count", "rules in a stylesheet"),
            Self::BlockNesting => (64, "block nesting", "levels"),
            Self::FunctionNesting => (64, "function and bracket nesting", "levels"),
            Self::SelectorLength => (256, "selector length", "compound selectors"),
            Self::ElementNesting => (512, "element nesting", "levels"),
            Self::VariableExpansion => (65_536, "var() expansion", "tokens"),
            Self::VariableDepth => (256, "var() depth", "references in a chain"),
            Self::NestingExpansion => (1 << 20, "& expansion", "bytes of selectors"),
            Self::ImportDepth => (64, "import depth", "levels"),
            Self::ImportCount => (16_384, "import count", "stylesheets"),
            Self::Breakpoints => (256, "breakpoints per rule", "viewport and container sizes"),
            Self::Renderings => (256, "branches", "renderings of one page or component"),
            Self::IncludeDepth => (32, "include depth", "levels"),
            Self::RenderedSize => (8 << 20, "rendered size", "bytes"),
            Self::ScriptNesting => (256, "source nesting", "levels"),
            Self::EvaluationSteps => (5_000_000, "evaluation", "steps for one component"),
            Self::PreprocessorTime => (3, "compile time", "seconds"),
            Self::CompileMemory => (512, "compile memory", "MiB"),
            Self::ToolTime => (30, "tool time", "seconds"),
            Self::ValueSize => (1 << 16, "value size", "pieces in one string or list of a script"),
            Self::Situations => (16_384, "situations per rule", "combinations of theme, media and state"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (max, name, unit) = self.facts();
        write!(formatter, "over the {name} limit of {max} {unit}")
    }
}

/// Holds the deepest recursion that the limits allow, in unoptimized builds too.
pub(crate) const STACK_BYTES: usize = 16 << 20;
