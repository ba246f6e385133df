//! The way back from a compiler's CSS to what the user wrote.
//!
//! A source map leads only as far as the statement ([`mapped`]). It says nothing about variables, so from there the
//! color is searched for ([`derivation`]) among all that the statement's names may stand for ([`variables`]).
//!
//! ```text
//! compiled   .weak { color: #999; }
//!                           | the source map
//! app.scss   @mixin tone($color) { color: $color }
//!                           | $color may be any argument of `tone`
//!            .weak { @include tone($faint) }
//!                           | $faint is assigned once
//!            $faint: #999;
//! ```

mod derivation;
mod expression;
mod mapped;
mod named_colors;
mod source_file;
mod variables;

pub(crate) use expression::color_literals;
pub(crate) use mapped::CompilerOutput;
pub(super) use mapped::word_at;
pub(crate) use named_colors::NamedColors;
