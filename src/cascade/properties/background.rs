//! The layers of a background. Source: CSS Backgrounds 3 and 4.

use smallvec::SmallVec;

use crate::color::BlendMode;
use crate::syntax::{Call, Kind, Token, split_commas};
use crate::value::{
    Context, Gradient, Lengths, is_gradient, is_sass_color_function, is_valid_color, length, looks_like_color,
    misspelled_color,
};

/// One layer of a background, above its color.
#[derive(Clone, Debug)]
pub(crate) struct Image {
    /// `None` for a picture, whose colors we cannot know.
    pub gradient: Option<Gradient>,
    /// Whether it may cover only part of the box.
    pub is_partial: bool,
    pub blend: BlendMode,
}

/// The keywords that the `background` shorthand takes.
const KEYWORDS: [&str; 22] = [
    "none",
    "repeat",
    "repeat-x",
    "repeat-y",
    "no-repeat",
    "space",
    "round",
    "scroll",
    "fixed",
    "local",
    "left",
    "right",
    "top",
    "bottom",
    "center",
    "auto",
    "cover",
    "contain",
    "border-box",
    "padding-box",
    "content-box",
    "text",
];
/// Stands for the box's size, so that only a full or an empty layer is told apart.
const BOX_PX: f64 = 1e6;
const LARGEST_ICON_PX: f64 = 32.0;
const THICKEST_LINE_PX: f64 = 6.0;
/// A radial gradient that is this many times as large as its box is a ripple at rest, of which only the center shows.
const LEAST_RIPPLE_ZOOM: f64 = 10.0;

pub(crate) fn is_image(token: &Token) -> bool {
    match &token.kind {
        Kind::Url(_) => true,
        Kind::Call(call) => !looks_like_color(token) && !matches!(call.name.as_str(), "calc" | "min" | "max" | "clamp"),
        _ => false,
    }
}

/// Whether a browser keeps a `background` declaration.
pub(super) fn is_valid_shorthand(tokens: &[Token]) -> bool {
    let last_layer = tokens.iter().rposition(Token::is_comma).unwrap_or(0);
    let mut has_color = false;
    for (at, token) in tokens.iter().enumerate() {
        let is_valid = if looks_like_color(token) {
            // There may be one color, in the last layer.
            let is_in_place = !has_color && at >= last_layer;
            has_color = true;
            is_in_place && is_valid_color(token)
        } else {
            match &token.kind {
                Kind::Call(call) => is_valid_function(token, call),
                Kind::Ident(_) => token.is_any(&KEYWORDS),
                Kind::Number(value) => *value == 0.0,
                Kind::Url(_) | Kind::Comma | Kind::Percentage(_) | Kind::Dimension(..) | Kind::Delim('/') => true,
                _ => false,
            }
        };
        if !is_valid {
            return false;
        }
    }
    true
}

/// Whether a browser keeps a `background-image` declaration.
pub(super) fn is_valid_image_list(tokens: &[Token]) -> bool {
    tokens.iter().all(|token| match &token.kind {
        Kind::Call(call) => !looks_like_color(token) && is_valid_function(token, call),
        Kind::Url(_) | Kind::Comma => true,
        _ => token.is("none"),
    })
}

/// For a function that is no color. One that we do not know is let pass, as it may be newer CSS.
fn is_valid_function(token: &Token, call: &Call) -> bool {
    if ["-moz-", "-ms-", "-o-"].iter().any(|prefix| call.name.starts_with(prefix)) || is_sass_color_function(&call.name)
    {
        return false;
    }
    if !is_gradient(&call.name) {
        return misspelled_color(token).is_none();
    }
    let is_valid_argument =
        |stop: &Token| if looks_like_color(stop) { is_valid_color(stop) } else { misspelled_color(stop).is_none() };
    call.arguments.iter().all(is_valid_argument)
}

pub(super) fn color_token(shorthand: &[Token]) -> Option<&Token> {
    shorthand.iter().rfind(|token| looks_like_color(token))
}

/// The values of the background longhands, each a list with one entry for each layer. Where the `background`
/// shorthand has won a longhand, its whole value stands here.
#[derive(Default)]
pub(crate) struct Layers<'a> {
    pub images: &'a [Token],
    pub sizes: &'a [Token],
    /// Whether `sizes` is the shorthand's value, in which a size follows a `/`.
    pub size_is_shorthand: bool,
    pub repeats: &'a [Token],
    pub blends: &'a [Token],
    /// Whether the box is a form field. A picture that a field shows once is its arrow or its icon, whatever its size.
    pub is_field: bool,
}

/// The entries of one list of [`Layers`].
struct Entries<'a>(SmallVec<[&'a [Token]; 2]>);

impl<'a> Entries<'a> {
    fn of(list: &'a [Token]) -> Self {
        Self(split_commas(list).collect())
    }

    /// A list that is shorter than the layers repeats.
    fn get(&self, layer: usize) -> &'a [Token] {
        self.0[layer % self.0.len()]
    }
}

impl Layers<'_> {
    /// The images that may lie behind text, the lowest first.
    pub(crate) fn images(&self, context: &Context) -> Vec<Image> {
        let sizes = Entries::of(self.sizes);
        let repeats = Entries::of(self.repeats);
        let blends = Entries::of(self.blends);
        let mut images = Vec::new();
        for (layer, tokens) in split_commas(self.images).enumerate() {
            let Some(token) = tokens.iter().find(|token| is_image(token)) else { continue };
            let mut gradient = known_gradient(token, context);
            let zoom = self.sides(sizes.get(layer)).fold(0.0, f64::max) / BOX_PX;
            if zoom >= LEAST_RIPPLE_ZOOM
                && token.call().is_some_and(|call| call.name == "radial-gradient")
                && let Some(gradient) = &mut gradient
            {
                gradient.keep_start(1.0 / zoom);
            }
            let shorter_side = self.sides(sizes.get(layer)).fold(BOX_PX, f64::min);
            let is_single = repeats.get(layer).iter().any(|token| token.is_any(&["no-repeat", "repeat-x", "repeat-y"]));
            // Small and shown once, it is an icon beside the text or a line under it.
            let largest_ornament = if !is_single {
                0.0
            } else if gradient.is_some() {
                THICKEST_LINE_PX
            } else if self.is_field {
                BOX_PX
            } else {
                LARGEST_ICON_PX
            };
            if shorter_side > largest_ornament {
                let blend = blends.get(layer).first().and_then(Token::ident).and_then(BlendMode::from_keyword);
                let is_partial = is_single && shorter_side < BOX_PX;
                images.push(Image { gradient, is_partial, blend: blend.unwrap_or_default() });
            }
        }
        images.reverse();
        images
    }

    /// The width and the height of a layer, as far as they are set.
    fn sides(&self, mut size: &[Token]) -> impl Iterator<Item = f64> {
        if self.size_is_shorthand {
            size = size.iter().position(|token| token.is_delim('/')).map_or(&[], |slash| &size[slash + 1..]);
        }
        size.iter().take(2).filter_map(|token| length(token, Lengths::nominal(BOX_PX)))
    }
}

/// `None` for a picture, and for a gradient whose colors cannot be evaluated: both leave a verdict undecided.
fn known_gradient(image: &Token, context: &Context) -> Option<Gradient> {
    let call = image.call().filter(|call| is_gradient(&call.name))?;
    Gradient::read(call, image.span, context).ok()
}
