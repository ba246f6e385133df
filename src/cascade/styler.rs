//! Computes styles from blocks, and owns all that is cached from one document to the next.

use rustc_hash::FxHashMap;

use super::computed::{
    CascadedValues, Computer, ComputerCaches, Ink, Role, Style, StyleId, StyleInputs, StyleStore, Surroundings, Winners,
};
use super::matching::{BarePage, CandidatesId, RelevantSituation, SharingCache, Signatures};
use super::options::StyleOptions;
use super::order::{Block, Cascade};
use super::properties::{Longhand, Longhands};
use super::situations::SituationIds;
use super::variables::Values;
use crate::color::Color;
use crate::source::{Limit, Span};
use crate::syntax::{Kind, Name, Token, split_commas};
use crate::tree::Pseudo;
use crate::value::{Context, Scheme, bare_channels, looks_like_color};

/// The computed styles for one cascade, indexed by [`StyleId`]. It belongs to one thread, and may serve any number of
/// documents, each through a [`Scene`](super::Scene).
pub(crate) struct Styler<'a> {
    pub cascade: &'a Cascade,
    /// The declarations' values, which the [`Ink`]s of its styles refer to.
    pub values: Values<'a>,
    /// The first value that went over a limit.
    pub refusal: Option<(Span, Limit)>,
    pub options: StyleOptions,
    pub(super) scene_caches: SceneCaches<'a>,
    styles: StyleStore<'a>,
    computer_caches: ComputerCaches,
}

/// What one scene works out, and later scenes with the same styler use again.
#[derive(Default)]
pub(super) struct SceneCaches<'a> {
    pub signatures: Signatures,
    pub sharing: SharingCache<'a>,
    pub bare_page: Option<BarePage<'a>>,
    pub situations: SituationIds,
    /// Spares picking the blocks that apply from the candidates.
    pub styles_by_candidates: FxHashMap<CandidatesInSituation, StyleId>,
}

/// All that decides the style of a box whose candidates are known.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct CandidatesInSituation {
    pub candidates: CandidatesId,
    pub pseudo: Option<Pseudo>,
    pub parent: Option<StyleId>,
    pub situation: RelevantSituation,
}

impl std::ops::Index<StyleId> for Styler<'_> {
    type Output = Style;

    fn index(&self, id: StyleId) -> &Style {
        &self.styles[id]
    }
}

impl<'a> Styler<'a> {
    pub(crate) fn new(cascade: &'a Cascade, options: StyleOptions) -> Self {
        Self {
            cascade,
            values: Values::new(cascade, options.clone()),
            refusal: None,
            options,
            scene_caches: SceneCaches::default(),
            styles: StyleStore::default(),
            computer_caches: ComputerCaches::default(),
        }
    }

    /// The style of a box to which `blocks` apply, the weakest first.
    pub(super) fn style(&mut self, parent: Option<StyleId>, role: Role, blocks: &[&'a Block]) -> StyleId {
        let inputs = StyleInputs::new(parent, role, blocks);
        if let Some(known) = self.styles.find(&inputs) {
            return known;
        }
        let surroundings = Surroundings::of(&inputs, &self.styles, &self.options);
        let variables = self.values.enter(surroundings.variables(), blocks);
        // A registered color is computed in its element's scheme, so that is needed before any variable.
        if self.cascade.registers_colors {
            self.values.set_scheme(variables, surroundings.scheme_before_variables(blocks));
        }

        let mut winners = Winners::find(blocks, variables, &mut self.values, &self.options);
        self.refusal = self.refusal.or(winners.refusal);
        // Only the winners tell which animation runs, so with one the cascade is run again.
        if let Some(keyframe) = self.resting_keyframe(&winners) {
            winners = Winners::find(&[blocks, &[keyframe]].concat(), variables, &mut self.values, &self.options);
            self.refusal = self.refusal.or(winners.refusal);
        }
        winners.unset(inapplicable_longhands(role));

        let cascaded = CascadedValues { winners: &winners, values: &self.values };
        let computer = Computer { cascaded, variables, role, surroundings, options: &self.options };
        let style = computer.compute(&mut self.computer_caches);
        self.styles.insert(&inputs, style)
    }

    /// The keyframe that a finished animation leaves in force.
    fn resting_keyframe(&self, winners: &Winners) -> Option<&'a Block> {
        let cascaded = CascadedValues { winners, values: &self.values };
        let animations = cascaded.tokens(Longhand::Animation)?;
        let fill_modes = cascaded.tokens(Longhand::AnimationFillMode).unwrap_or_default();
        let rests_on_last_keyframe = |animation: &&[Token]| {
            let says = |words: &[&str]| animation.iter().chain(fill_modes).any(|token| token.is_any(words));
            says(&["forwards", "both"]) && !says(&["infinite", "reverse", "alternate", "alternate-reverse", "paused"])
        };
        // A later animation overrides an earlier one. Any word in it may be its name.
        let mut words =
            split_commas(animations).rev().filter(rests_on_last_keyframe).flatten().filter_map(Token::ident);
        words.find_map(|word| self.cascade.last_keyframes.get(&word.into()))
    }

    /// A style and those of its ancestors, innermost first.
    pub(crate) fn lineage(&self, id: StyleId) -> impl Iterator<Item = &Style> {
        self.styles.lineage(id)
    }

    /// What a color is evaluated with, on a box with this scheme and this `color`.
    pub(crate) fn context(&self, scheme: Scheme, current_color: Option<Color>) -> Context {
        self.values.context(scheme, current_color)
    }

    fn context_of(&self, id: StyleId) -> Context {
        self.context(self[id].scheme, self[id].color.color)
    }

    /// A custom property of a box, as a color. `None` if the property has no value there.
    pub(crate) fn variable_ink(&mut self, id: StyleId, name: &'a Name) -> Option<Ink> {
        let value = self.values.variable(self[id].variables, name)?;
        let context = self.context_of(id);
        let color = match self.values[value].known_tokens() {
            Some([only]) => context.known_color(only),
            // Design tokens are often bare channels, to be used as `hsl(var(--x))` or `rgb(var(--x))`.
            Some(channels) => bare_channels(channels).and_then(|wrapped| context.known_color(&wrapped)),
            None => None,
        };
        Some(Ink { color, value: Some(value), depth: self[id].depth })
    }

    /// What a token comes to on a box, if that is a known color.
    pub(crate) fn color_of(&mut self, id: StyleId, token: &'a Token) -> Option<Color> {
        match self.values.substitute_in(std::slice::from_ref(token), self[id].variables).as_deref() {
            Ok([only]) => self.context_of(id).known_color(only),
            _ => None,
        }
    }

    /// The colors of the text's shadows, the uppermost first; `None` if one cannot be known.
    /// A lone, faint and sharp one only embosses an edge, and is left out.
    pub(crate) fn shadow_colors(&self, id: StyleId) -> Option<Vec<Color>> {
        let nearest = self.lineage(id).find_map(|style| style.text_shadow_value)?;
        let tokens = self.values[nearest].known_tokens()?;
        let context = self.context_of(id);
        let color = |shadow: &[Token]| context.known_color(shadow.iter().find(|token| looks_like_color(token))?);
        let mut colors: Vec<_> = split_commas(tokens).map(color).collect::<Option<_>>()?;
        // The blur follows the two offsets.
        let blur = tokens.iter().filter(|token| !looks_like_color(token)).nth(2);
        let is_sharp = blur.is_none_or(|blur| matches!(blur.kind, Kind::Number(0.0) | Kind::Dimension(0.0, _)));
        if matches!(colors[..], [only] if only.alpha() <= 0.5) && is_sharp {
            colors.clear();
        }
        Some(colors)
    }
}

/// The longhands that browsers ignore on some pseudo-elements.
fn inapplicable_longhands(role: Role) -> Longhands {
    const OPACITY: Longhands = Longhands::of(&[Longhand::Opacity]);
    match role {
        Role::Pseudo(Pseudo::Marker) => Longhands::SURFACE | OPACITY,
        Role::Pseudo(Pseudo::FirstLine) => Longhands::PRESENCE | OPACITY,
        _ => Longhands::NONE,
    }
}
