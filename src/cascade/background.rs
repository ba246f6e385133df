//! The layers of a background. Source: CSS Backgrounds 3 and 4.

use smallvec::SmallVec;

use crate::color::BlendMode;
use crate::syntax::{Kind, Token, split_commas};
use crate::value::{
    Context, Gradient, Lengths, is_gradient, is_valid_color, length, looks_like_color, misspelled_color,
};

#[derive(Clone, Debug)]
pub(crate) struct Image {
    /// `None` for a picture, whose colors we cannot know.
    pub gradient: Option<Gradient>,
    /// Whether it may cover only part of the box.
    pub is_partial: bool,
    pub blend: BlendMode,
}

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

fn is_image(token: &Token) -> bool {
    match &token.kind {
        Kind::Url(_) => true,
        Kind::Call(call) => !looks_like_color(token) && !matches!(call.name.as_str(), "calc" | "min" | "max" | "clamp"),
        _ => false,
    }
}

pub(super) fn is_valid(tokens: &[Token], is_shorthand: bool) -> bool {
    let last_comma = tokens.iter().rposition(Token::is_comma).unwrap_or(0);
    let fits = |(at, token): (usize, &Token)| match &token.kind {
        _ if looks_like_color(token) => is_shorthand && at >= last_comma && is_valid_color(token),
        Kind::Call(call) if ["-moz-", "-ms-", "-o-"].iter().any(|prefix| call.name.starts_with(prefix)) => false,
        Kind::Call(call) if is_gradient(&call.name) => call
            .arguments
            .iter()
            .all(|stop| if looks_like_color(stop) { is_valid_color(stop) } else { misspelled_color(stop).is_none() }),
        Kind::Call(_) => misspelled_color(token).is_none(),
        Kind::Ident(_) => token.is_any(if is_shorthand { &KEYWORDS } else { &KEYWORDS[..1] }),
        Kind::Url(_) | Kind::Comma => true,
        Kind::Number(value) => is_shorthand && *value == 0.0,
        Kind::Percentage(_) | Kind::Dimension(..) | Kind::Delim('/') => is_shorthand,
        _ => false,
    };
    tokens.iter().enumerate().all(fits) && tokens.iter().filter(|token| looks_like_color(token)).count() <= 1
}

pub(super) fn color_token(shorthand: &[Token]) -> Option<&Token> {
    shorthand.iter().rfind(|token| looks_like_color(token))
}

/// The values of the longhands, each a list with one entry a layer. A shorthand's whole value serves for each.
#[derive(Default)]
pub(super) struct Layers<'a> {
    pub images: &'a [Token],
    pub sizes: &'a [Token],
    pub size_is_shorthand: bool,
    pub repeats: &'a [Token],
    pub blends: &'a [Token],
    /// A picture that a field shows once is its arrow or its icon, whatever its size.
    pub is_field: bool,
}

/// A list that is shorter than the layers repeats.
fn entry<'a>(list: &[&'a [Token]], layer: usize) -> &'a [Token] {
    list[layer % list.len()]
}

impl Layers<'_> {
    /// The images that show, the lowest first.
    pub(super) fn images(&self, context: &Context) -> Vec<Image> {
        let [sizes, repeats, blends] =
            [self.sizes, self.repeats, self.blends].map(|list| split_commas(list).collect::<SmallVec<[_; 2]>>());
        let layer = |(at, tokens): (usize, &[Token])| {
            let token = tokens.iter().find(|token| is_image(token))?;
            let mut size = entry(&sizes, at);
            if self.size_is_shorthand {
                size = size.iter().position(|token| token.is_delim('/')).map_or(&[], |slash| &size[slash + 1..]);
            }
            let lengths = Lengths { em: 16.0, rem: 16.0, viewport: [BOX_PX; 2], whole: BOX_PX };
            let smallest = size.iter().take(2).filter_map(|token| length(token, lengths)).fold(BOX_PX, f64::min);
            let is_single =
                entry(&repeats, at).iter().any(|token| token.is_any(&["no-repeat", "repeat-x", "repeat-y"]));
            let gradient = token
                .call()
                .filter(|call| is_gradient(&call.name))
                .and_then(|call| Gradient::read(call, token.span, context).ok());
            let blend =
                entry(&blends, at).first().and_then(Token::ident).and_then(BlendMode::from_keyword).unwrap_or_default();
            // Small and shown once, it is an icon beside the text or a line under it.
            let least = if !is_single {
                0.0
            } else if gradient.is_some() {
                THICKEST_LINE_PX
            } else if self.is_field {
                BOX_PX
            } else {
                LARGEST_ICON_PX
            };
            (smallest > least).then_some(Image { gradient, is_partial: is_single && smallest < BOX_PX, blend })
        };
        let mut images: Vec<_> = split_commas(self.images).enumerate().filter_map(layer).collect();
        images.reverse();
        images
    }
}
