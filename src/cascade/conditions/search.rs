//! Finds the devices on which a query holds, or stops holding.

use std::ops::RangeInclusive;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use super::media::Media;
use super::query::{Measure, Query};

type Devices = SmallVec<[Media; 4]>;

/// The sizes that a device can have. `min-width: 0\0` hacks and their like end up outside.
const DEVICE_SIZES_PX: RangeInclusive<f64> = 16.0..=10_000.0;
/// A query with more combinations than this has its solution among the first, if it has one.
const MOST_DEVICES_TRIED: usize = 4096;

impl Query {
    /// The device nearest to `from` on which this holds.
    pub(crate) fn satisfy(&self, from: Media) -> Option<Media> {
        // Most queries are one feature, which needs no search.
        if let Self::Any(alternatives) = self
            && let [only] = &alternatives[..]
        {
            return only.satisfy(from);
        }
        if let Self::Feature(feature, value) = *self {
            return Some(from.with_feature(feature, value));
        }
        if self.holds(from) {
            return Some(from);
        }
        let mut parts = SmallVec::<[_; 8]>::new();
        self.visit(&mut |part| parts.push(part));
        // Nearly all the others need one change.
        for part in &parts {
            if let Some(near) = part.devices_at_boundary(from).into_iter().find(|&near| self.holds(near)) {
                return Some(near);
            }
        }
        self.search(&parts, from)
    }

    /// Tries changes for all `parts` breadth first, so that the fewest things change.
    fn search(&self, parts: &[&Self], from: Media) -> Option<Media> {
        let mut queue = vec![from];
        let mut seen = FxHashSet::from_iter([from]);
        let mut next = 0;
        while let Some(&media) = queue.get(next) {
            if self.holds(media) {
                return Some(media);
            }
            let room = MOST_DEVICES_TRIED - queue.len();
            let neighbours = parts.iter().flat_map(|part| part.devices_at_boundary(media));
            queue.extend(neighbours.filter(|&changed| seen.insert(changed)).take(room));
            next += 1;
        }
        None
    }

    /// The screens that lie just across each of its breakpoints, as seen from `from`.
    pub(crate) fn screens_around(&self, from: Media) -> Devices {
        let mut screens = Devices::new();
        self.visit(&mut |part| {
            if let Self::Range { measure: Measure::Width | Measure::Height | Measure::AspectRatio, .. } = part {
                let held = part.holds(from);
                for &screen in &part.devices_at_boundary(from) {
                    if part.holds(screen) != held {
                        screens.push(screen);
                    }
                }
            }
        });
        screens
    }

    /// Variations of `media` on either side of this part's boundary, leaving aside the parts inside it.
    fn devices_at_boundary(&self, media: Media) -> Devices {
        match *self {
            Self::Print => smallvec![Media { print: true, ..media }],
            Self::Feature(feature, _) => {
                (0..feature.keywords().len()).map(|value| media.with_feature(feature, value as u8)).collect()
            }
            Self::Range { measure, low, high } => devices_at_range(measure, low, high, media),
            Self::Container(..) if media.container == 0 => smallvec![Media { container: media.width, ..media }],
            _ => Devices::new(),
        }
    }
}

/// The devices whose whole-pixel sizes lie just inside and just outside a range.
fn devices_at_range(measure: Measure, low: f64, high: f64, media: Media) -> Devices {
    // An aspect ratio is reached by changing the width.
    let scale = if measure == Measure::AspectRatio { f64::from(media.height) } else { 1.0 };
    let in_pixels = |bound: f64| (bound * scale).clamp(-1.0, 2.0 * DEVICE_SIZES_PX.end());
    // A cast, as `floor` and `ceil` are calls into the math library on most processors.
    let truncated = |pixels: f64| f64::from(pixels as i32);
    let low = in_pixels(low);
    let smallest = if truncated(low) < low { truncated(low) + 1.0 } else { truncated(low) };
    let largest = truncated(in_pixels(high));

    let with_size = |size: f64| match measure {
        Measure::Width | Measure::AspectRatio => Media { width: size as u32, ..media },
        Measure::Height => Media { height: size as u32, ..media },
        Measure::ContainerWidth => Media { container: size as u32, ..media },
        Measure::Resolution => media,
    };
    let sizes = [smallest, largest, smallest - 1.0, largest + 1.0];
    sizes.into_iter().filter(|size| DEVICE_SIZES_PX.contains(size)).map(with_size).collect()
}
