//! Bounds on the input, far above what real projects bring. Past one, huelint refuses and names it.

use std::fmt;

/// One kind of bound. As an error, it means that the input is over that bound.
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
    /// The partial calls that one function of themed variables comes to.
    ThemeCombinations,
    /// The themes of a design token resolver.
    Permutations,
    Tokens,
    NestingExpansion,
    ImportDepth,
    ImportCount,
    Situations,
    Breakpoints,
    Renderings,
    IncludeDepth,
    RenderedSize,
    ScriptNesting,
    /// The steps from one tag of a component to the next, which stops a script that runs away.
    EvaluationSteps,
    /// The steps for all the components of a project.
    ComponentWork,
    /// How many elements of components are matched against one cascade.
    ComponentContexts,
    /// The time to compile Sass or Less. Large sources get more.
    PreprocessorTime,
    CompileMemory,
    ToolTime,
    ValueSize,
}

/// The size of a [`Limit`], and its words in a message.
struct Bound {
    max: usize,
    name: &'static str,
    unit: &'static str,
}

const fn bound(max: usize, name: &'static str, unit: &'static str) -> Bound {
    Bound { max, name, unit }
}

impl Limit {
    /// The largest amount that is allowed.
    pub(crate) const fn max(self) -> usize {
        self.bound().max
    }

    pub(crate) fn check(self, amount: usize) -> Result<(), Self> {
        if amount > self.max() { Err(self) } else { Ok(()) }
    }

    const fn bound(self) -> Bound {
        match self {
            Self::FileSize => bound(64 << 20, "file size", "bytes"),
            Self::ProfileSize => bound(16 << 20, "profile size", "bytes"),
            Self::RuleCount => bound(400_000, "rule count", "rules in a stylesheet"),
            Self::BlockNesting => bound(64, "block nesting", "levels"),
            Self::FunctionNesting => bound(64, "function and bracket nesting", "levels"),
            Self::SelectorLength => bound(256, "selector length", "compound selectors"),
            Self::ElementNesting => bound(512, "element nesting", "levels"),
            Self::VariableExpansion => bound(65_536, "var() expansion", "tokens"),
            Self::VariableDepth => bound(256, "var() depth", "references in a chain"),
            Self::ThemeCombinations => bound(16_384, "theme combinations", "values for one function"),
            Self::Permutations => bound(256, "resolver permutations", "combinations of contexts with colors"),
            Self::Tokens => bound(1 << 18, "design tokens", "tokens after `$extends`"),
            Self::NestingExpansion => bound(1 << 20, "& expansion", "bytes of selectors"),
            Self::ImportDepth => bound(64, "import depth", "levels"),
            Self::ImportCount => bound(16_384, "import count", "stylesheets"),
            Self::Breakpoints => bound(256, "breakpoints per rule", "viewport and container sizes"),
            Self::Renderings => bound(256, "branches", "renderings of one page"),
            Self::IncludeDepth => bound(32, "include depth", "levels"),
            Self::RenderedSize => bound(8 << 20, "rendered size", "bytes"),
            Self::ScriptNesting => bound(256, "source nesting", "levels"),
            Self::EvaluationSteps => bound(5_000_000, "evaluation", "steps for one tag"),
            Self::ComponentWork => bound(150_000_000, "component work", "steps"),
            Self::ComponentContexts => bound(10_000_000, "component context", "elements"),
            Self::PreprocessorTime => bound(3, "compile time", "seconds"),
            Self::CompileMemory => bound(512, "compile memory", "MiB"),
            Self::ToolTime => bound(30, "tool time", "seconds"),
            Self::ValueSize => bound(1 << 16, "value size", "pieces in one string or list of a script"),
            Self::Situations => bound(16_384, "situations per rule", "combinations of theme, media and state"),
        }
    }
}

impl fmt::Display for Limit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Bound { max, name, unit } = self.bound();
        write!(formatter, "over the {name} limit of {max} {unit}")
    }
}

/// The stack size of our threads. It holds the deepest recursion that the limits allow, in unoptimized builds too.
pub(crate) const STACK_BYTES: usize = 16 << 20;

/// Does one level of a deep recursion. A library's caller may have given its thread little stack, so more is added if
/// it runs low.
#[cfg(feature = "full")]
pub(crate) fn with_enough_stack<T>(work: impl FnOnce() -> T) -> T {
    const LEAST_BYTES_LEFT: usize = 256 << 10;
    const MORE_BYTES: usize = 4 << 20;
    stacker::maybe_grow(LEAST_BYTES_LEFT, MORE_BYTES, work)
}
