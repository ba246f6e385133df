//! Why a pair has its verdict. All pairs with one cause are one finding, so that one weak token is reported once.

use smallvec::SmallVec;

use super::baseline::{BaselineId, SiteId};
use crate::advice::Side;
use crate::cascade::Values;
use crate::diagnostic::{Doubt, Pair, Rule};
use crate::paint::Definition;
use crate::source::{FileId, Fingerprint, Language, Place, Source, Span};
use crate::syntax::Name;

/// What the pairs of one group have in common.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Cause {
    pub rule: Rule,
    pub status: PairStatus,
    pub colors: Option<PaintedColors>,
    /// The required ratio, times 100.
    pub required_hundredths: u32,
    pub culprit: Culprit,
    /// Whether the pair fails only on an assumption.
    pub is_assumed: bool,
    /// Set if each situation is to be listed.
    pub situation: Option<Fingerprint>,
    /// The file that the group is reported in. It is set once a cascade is done, so that files which do not load
    /// together each get their own finding.
    pub file: Option<FileId>,
    /// Set for a failure until the baseline has been applied, as that may know one place of a cause and not another.
    pub sites: Option<SiteIds>,
}

/// What became of a pair, as the summary counts it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum PairStatus {
    Passed,
    Failed,
    /// The pair fails, and is made wholly in a package or an excluded file.
    Foreign,
    /// The pair fails, and the baseline has it.
    Suppressed,
    Undecided(Doubt),
}

/// A [`Pair`] without its ratio, so that it can be a key.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct PaintedColors {
    foreground: [u8; 3],
    background: [u8; 3],
}

impl From<Pair> for PaintedColors {
    fn from(pair: Pair) -> Self {
        Self { foreground: pair.foreground, background: pair.background }
    }
}

/// The places where a failure's colors are written, and the baseline that may have them.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SiteIds {
    pub baseline: BaselineId,
    pub ids: SmallVec<[SiteId; 1]>,
}

/// The color to blame for a verdict.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Culprit {
    /// Neither color of the pair has a known definition.
    Unknown,
    /// A color, or a rule that could not be judged, at this place.
    Written(Span),
    /// A custom property. It goes by its name, as themes often repeat a token's definition.
    Token(FileId, Name),
    /// A function of a token. It goes by its text, as it gives the same color wherever it is repeated.
    Formula(FileId, Name),
}

impl Culprit {
    /// Scripts write one color into many generated rules, and anew on each page. So only a token tells two findings
    /// with the same colors apart.
    pub(super) fn on_running_page(self) -> Self {
        match self {
            Self::Token(_, name) => Self::Token(FileId::default(), name),
            _ => Self::Unknown,
        }
    }

    pub(super) fn of(values: &Values<'_>, definition: Definition) -> Self {
        let holder = &values[definition.holder];
        let source = &holder.rule.source;
        // Each rendering of a template has a text of its own, but the same colors.
        let is_rendered = source.origin.is_some() && !is_compiled_stylesheet(source);
        let span = if is_rendered { Place::new(source, definition.span).span } else { definition.span };
        // Generators copy one color into many pages.
        if source.language == Language::Html {
            let text = holder.declared.name.clone().unwrap_or_else(|| source.slice(definition.span).into());
            return Self::Token(FileId::default(), text);
        }
        if let Some(name) = &holder.declared.name {
            Self::Token(span.file, name.clone())
        } else if holder.declared.written.has_variable {
            Self::Formula(span.file, source.slice(definition.span).into())
        } else {
            Self::Written(span)
        }
    }
}

/// A component's style block is compiled too. It is then judged with its scope and without, which is one finding.
pub(super) fn is_compiled_stylesheet(source: &Source) -> bool {
    source.is_compiled() && !Language::of(&source.path).is_some_and(Language::is_component)
}

/// The two colors of a pair, each with its definition.
pub(super) struct Sides {
    pub text: Side,
    /// `None` if no box behind the text has a background color.
    pub surface: Option<Side>,
}

impl Sides {
    /// The definition of the color to blame. That is the text's, unless only the surface is a token and is set at
    /// least as near to the text: a token is what many pairs share.
    pub(super) fn blamed(&self, values: &Values<'_>) -> Option<Definition> {
        let Some(surface) = &self.surface else { return self.text.definition };
        let is_token = |side: &Side| side.definition.is_some_and(|definition| defines_token(values, definition));
        if is_token(surface) && !is_token(&self.text) && surface.ink.depth >= self.text.ink.depth {
            return surface.definition;
        }
        self.text.definition.or(surface.definition)
    }
}

/// Whether a color is written in a custom property.
pub(super) fn defines_token(values: &Values<'_>, definition: Definition) -> bool {
    values[definition.holder].declared.name.is_some()
}
