//! Color arithmetic: spaces, gamut mapping, mixing, blending, contrast and printing.
//!
//! A [`Color`] is three channels in some [`Space`], and an alpha. It is neither clipped nor rounded until it is
//! brought into sRGB or printed, so nested functions lose no precision. Each file adds the methods for one topic, and
//! names the specification that it follows.
//!
//! ```
//! use huelint::color::{Color, Notation, Space};
//!
//! let sky: Color = "#00bfff".parse()?;
//! assert_eq!(sky.name(), Some("deepskyblue"));
//! assert_eq!(sky.to_space(Space::Hsl).channels()[0].round(), 195.0);
//! assert_eq!(sky.format(Notation::Rgb), "rgb(0, 191, 255)");
//! assert_eq!(Color::WHITE.contrast(Color::BLACK), 21.0);
//! # Ok::<(), huelint::ColorError>(())
//! ```

mod blend;
mod channels;
mod contrast;
mod cylinder;
mod filter;
mod gamut;
mod keywords;
mod lab;
mod mix;
mod names;
mod pigment;
mod print;
mod profile;
mod representation;
mod rgb;
mod space;
mod spectrum;

pub use blend::{Blend, BlendMode, BlendSpace, Operator};
use channels::{Channels, dot, largest, present, smallest};
pub(crate) use contrast::nearest_of_hue;
pub(crate) use filter::Filter;
pub use gamut::Gamut;
pub(crate) use keywords::keyword_enum;
pub use mix::{HueMethod, MixSpace};
pub use print::Notation;
pub(crate) use print::number;
pub(crate) use profile::{DEVICE_CMYK, DeviceChannels, Intent, NamedProfile, Profile, Profiles};
pub use representation::Color;
pub(crate) use rgb::rec2020_from_camera_curve;
pub use space::Space;
