//! All that is painted behind some text, and the contrast that a text color has on it. `stack_builder` makes a stack
//! from computed styles.

use smallvec::SmallVec;

use super::combinations::{combinations, with_fewer_combinations};
use super::composite::{Clip, Colors, Layer, Step, any_color, blended, paint, paintable};
use crate::cascade::{Ink, ValueId};
use crate::color::{BlendMode, Color, Gamut};
use crate::diagnostic::{NEARLY_OPAQUE, Pair};

/// All that is painted at one place, apart from the text itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Stack {
    /// From the canvas upwards.
    pub(super) steps: SmallVec<[Step; 2]>,
    /// The nearest background that shows.
    pub surface: Option<Ink>,
    /// The depth of the outermost element whose background shows; `None` if the canvas does.
    pub floor: Option<u16>,
    /// The declarations of the backgrounds, opacities and filters that have a part.
    pub values: SmallVec<[ValueId; 4]>,
    /// The nearest background whose colors cannot be known, such as a picture.
    pub unknown: Option<ValueId>,
    pub has_gradient: bool,
    /// The known background colors, the nearest first.
    pub(super) inks: SmallVec<[LayerInk; 2]>,
}

/// A background color, and the step of its stack that paints it.
#[derive(Clone, Copy, Debug)]
pub(super) struct LayerInk {
    /// How many steps lie above its own.
    pub steps_above: usize,
    pub ink: Ink,
}

/// The worst and the best that text can look on a stack. They differ on gradients and unknown colors.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extremes {
    pub worst: Pair,
    pub best: Pair,
}

/// A stack that is nothing but single colors on each other.
pub(crate) struct PlainLayers {
    /// From the lowest up.
    pub colors: Vec<Color>,
    /// The index of the stack's surface in `colors`.
    pub surface: Option<usize>,
}

impl Stack {
    /// A plain surface on a page; `None` if the surface's color is unknown.
    pub(crate) fn on_page(surface: Ink, page: Color) -> Option<Self> {
        let bottom = Layer::plain([paintable(page)].into(), 0);
        let top = Layer { is_surface: true, ..Layer::plain([paintable(surface.color?)].into(), 0) };
        Some(Self {
            steps: [Step::Layer(bottom), Step::Layer(top)].into(),
            surface: Some(surface),
            inks: SmallVec::from_slice(&[LayerInk { steps_above: 0, ink: surface }]),
            ..Self::default()
        })
    }

    /// The background colors that show, the nearest first.
    pub(crate) fn layer_inks(&self) -> impl Iterator<Item = Ink> {
        self.inks.iter().map(|layer| layer.ink)
    }

    /// This stack, with the layers of the elements outside `depth` replaced by one layer of `colors`.
    fn with_backdrop(&self, depth: u16, colors: Colors) -> Self {
        let stays = |step: &&Step| step.as_layer().is_none_or(|layer| layer.depth >= depth);
        let backdrop = Step::Layer(Layer::plain(colors, 0));
        let steps = std::iter::once(backdrop).chain(self.steps.iter().filter(stays).cloned()).collect();
        let mut inks = SmallVec::new();
        for &LayerInk { steps_above, ink } in &self.inks {
            if ink.depth >= depth {
                let steps_above = self.steps.iter().rev().take(steps_above).filter(stays).count();
                inks.push(LayerInk { steps_above, ink });
            }
        }
        Self { steps, inks, ..self.clone() }
    }

    /// This stack, if anything at all may lie behind the element at `depth`.
    pub(crate) fn on_any_backdrop(&self, depth: u16) -> Self {
        self.with_backdrop(depth, any_color())
    }

    /// This stack on a color that the user declares. It stands for all that lies behind the element at `depth`, and
    /// for any picture.
    pub(crate) fn on_backdrop(&self, depth: u16, backdrop: Color) -> Self {
        let backdrop = paintable(backdrop).over(Color::WHITE);
        let mut stack = self.with_backdrop(depth, [backdrop].into());
        stack.floor = Some(depth);
        if self.unknown.is_some() {
            let samples_of_unknown = any_color().len();
            for step in &mut stack.steps {
                if let Step::Layer(layer) = step
                    && layer.colors.len() == samples_of_unknown
                {
                    layer.colors = [backdrop].into();
                }
            }
            stack.unknown = None;
            stack.surface = None;
        } else {
            stack.surface = self.surface.filter(|surface| surface.depth >= depth);
        }
        stack
    }

    /// This stack with another color for its surface.
    pub(crate) fn with_surface(&self, color: Color) -> Self {
        let mut stack = self.clone();
        for step in &mut stack.steps {
            if let Step::Layer(layer) = step
                && layer.is_surface
            {
                layer.colors = [paintable(color)].into();
            }
        }
        stack
    }

    /// Gives the layer of a [`LayerInk`] another color.
    pub(super) fn repaint(&mut self, steps_above: usize, color: Color) {
        if let Some(Step::Layer(layer)) = self.steps.iter_mut().nth_back(steps_above) {
            layer.colors = [paintable(color)].into();
        }
    }

    fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.steps.iter().filter_map(Step::as_layer)
    }

    /// `None` if the stack has a gradient, a picture, an effect or a blend mode.
    pub(crate) fn plain_layers(&self) -> Option<PlainLayers> {
        let mut colors = Vec::new();
        for step in &self.steps {
            let layer = step.as_layer()?;
            if layer.colors.len() != 1 || layer.blend != BlendMode::Normal || layer.clip != Clip::Box {
                return None;
            }
            colors.push(layer.colors[0]);
        }
        Some(PlainLayers { colors, surface: self.layers().position(|layer| layer.is_surface) })
    }

    /// Whether a box at `depth` or inside it has a background that lets little through.
    pub(crate) fn has_surface_from(&self, depth: u16) -> bool {
        let is_dense = |ink: Ink| ink.color.is_some_and(|color| color.alpha() >= NEARLY_OPAQUE);
        self.inks.iter().any(|layer| layer.ink.depth >= depth && is_dense(layer.ink))
    }

    /// Whether a background is painted into the glyphs.
    pub(crate) fn fills_glyphs(&self) -> bool {
        self.layers().any(|layer| layer.clip == Clip::Glyphs)
    }

    /// The lowest color, which for a witness is the page's.
    pub(crate) fn base(&self) -> Option<Color> {
        self.layers().find_map(|layer| layer.colors.first().copied())
    }

    /// Whether `opacity` fades the text.
    pub(crate) fn is_faded(&self) -> bool {
        self.steps.iter().any(|step| matches!(step, Step::Group { opacity, .. } if *opacity < 1.0))
    }

    /// The ratio before the result of compositing is rounded; `None` if nothing is composited, or in several ways.
    pub(crate) fn unrounded_ratio(&self, text: Color) -> Option<f64> {
        let has_one_result = !self.has_gradient && self.unknown.is_none();
        let is_composited = text.alpha() < 1.0 || self.steps.len() > 1;
        if !has_one_result || !is_composited {
            return None;
        }
        let painted = |text: Option<Color>| paint(&self.steps, 0, Color::TRANSPARENT, text).to_gamut(Gamut::Clip);
        Some(painted(Some(paintable(text))).contrast(painted(None)))
    }

    /// The pair in each way that the layers can lie.
    fn pairs(&self, text: Color) -> impl Iterator<Item = Pair> {
        let text = paintable(text);
        let steps = with_fewer_combinations(&self.steps);
        // On a flat stack the text goes straight onto the background, which saves painting twice.
        let is_flat = steps.iter().all(|step| step.as_layer().is_some_and(|layer| layer.clip == Clip::Box));
        combinations(&steps).map(move |combination| {
            let background = paint(&steps, combination, Color::TRANSPARENT, None);
            let foreground = if is_flat {
                blended(text, background, BlendMode::Normal)
            } else {
                paint(&steps, combination, Color::TRANSPARENT, Some(text))
            };
            Pair::new(foreground.to_rgb8(), background.to_rgb8())
        })
    }

    /// Whether text reaches a ratio wherever it lies.
    pub(crate) fn always_reaches(&self, text: Color, ratio: f64) -> bool {
        self.pairs(text).all(|pair| pair.ratio >= ratio)
    }

    /// Whether text reaches a ratio somewhere.
    pub(crate) fn ever_reaches(&self, text: Color, ratio: f64) -> bool {
        self.pairs(text).any(|pair| pair.ratio >= ratio)
    }

    /// The pairs with the lowest and the highest contrast that text of this color makes here.
    pub(crate) fn extremes(&self, text: Color) -> Extremes {
        let mut pairs = self.pairs(text);
        let first = pairs.next().unwrap_or_else(|| Pair::new([0; 3], [0; 3]));
        let mut extremes = Extremes { worst: first, best: first };
        for pair in pairs {
            if pair.ratio < extremes.worst.ratio {
                extremes.worst = pair;
            }
            if pair.ratio > extremes.best.ratio {
                extremes.best = pair;
            }
        }
        extremes
    }
}
