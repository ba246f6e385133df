//! ICC profiles, through LittleCMS. Source: CSS Color 5, "Specifying Custom Color Spaces"; ICC.1, "Profile header".

use std::fmt;
use std::sync::Arc;

use lcms2::{CIExyY, DisallowCache, Flags, GlobalContext, PixelFormat, Transform};

use super::{Color, Space, keyword_enum, present};

/// The name of the profile that `device-cmyk()` and `cmyk()` go through.
pub(crate) const DEVICE_CMYK: &str = "device-cmyk";

keyword_enum! {
    /// Which of a profile's tables to use, and whether the paper counts as white.
    #[derive(Default)]
    pub enum Intent {
        #[default]
        RelativeColorimetric = "relative-colorimetric",
        AbsoluteColorimetric = "absolute-colorimetric",
        Perceptual = "perceptual",
        Saturation = "saturation",
    }
}

/// A device's channels, each from 0 to 1. Those past the profile's own mean nothing.
pub(crate) type DeviceChannels = [f64; 4];

/// A transform without a cache, so that threads can share it.
type Conversion<Input, Output> = Transform<Input, Output, GlobalContext, DisallowCache>;

/// An ICC profile that is ready to convert between its device's channels and Lab.
pub(crate) struct Profile {
    channels: usize,
    /// LittleCMS counts inks in percent.
    full: f64,
    forward: Conversion<DeviceChannels, [f64; 3]>,
    /// `None` if the profile leads only from the device, as a scanner's does.
    backward: Option<Conversion<[f64; 3], DeviceChannels>>,
}

/// What the header of a profile says about its device.
struct Device {
    format: PixelFormat,
    channels: usize,
    /// The value of a full channel.
    full: f64,
}

/// Also checks the size, as LittleCMS would read some files that are cut off.
fn read_header(bytes: &[u8]) -> Result<Device, String> {
    let header: &[u8; 128] = match bytes.first_chunk() {
        Some(header) if &header[36..40] == b"acsp" => header,
        _ => return Err("not an ICC profile".to_owned()),
    };
    let size = u32::from_be_bytes([header[0], header[1], header[2], header[3]]) as usize;
    if size > bytes.len() {
        return Err(format!("the profile is cut off: it has {} of its {size} bytes", bytes.len()));
    }
    let class = &header[12..16];
    if matches!(class, b"link" | b"abst" | b"nmcl") {
        return Err("this kind of profile describes no device".to_owned());
    }
    match &header[16..20] {
        b"CMYK" => Ok(Device { format: PixelFormat::CMYK_DBL, channels: 4, full: 100.0 }),
        b"RGB " => Ok(Device { format: PixelFormat::RGB_DBL, channels: 3, full: 1.0 }),
        b"GRAY" => Ok(Device { format: PixelFormat::GRAY_DBL, channels: 1, full: 1.0 }),
        _ => Err("the profile is not for CMYK, RGB or gray".to_owned()),
    }
}

impl Profile {
    /// Reads the bytes of an ICC file. The error says what is wrong with it.
    pub(crate) fn read(bytes: &[u8], intent: Intent) -> Result<Self, String> {
        const DAMAGED: &str = "the profile is damaged";
        const D50: CIExyY = CIExyY { x: 0.345_703, y: 0.358_539, Y: 1.0 };
        /// Where a format counts the channels to step over.
        const EXTRA_SHIFT: u32 = 7;

        let Device { format, channels, full } = read_header(bytes)?;
        let format = PixelFormat(format.0 | ((4 - channels as u32) << EXTRA_SHIFT));
        let device = lcms2::Profile::new_icc(bytes).map_err(|_| DAMAGED)?;
        // On the way to a Lab profile of version 4, LittleCMS would compensate the black point.
        let lab = lcms2::Profile::<GlobalContext>::new_lab2_context(GlobalContext::new(), &D50).map_err(|_| DAMAGED)?;
        let intent = match intent {
            Intent::RelativeColorimetric => lcms2::Intent::RelativeColorimetric,
            Intent::AbsoluteColorimetric => lcms2::Intent::AbsoluteColorimetric,
            Intent::Perceptual => lcms2::Intent::Perceptual,
            Intent::Saturation => lcms2::Intent::Saturation,
        };
        let in_lab = PixelFormat::Lab_DBL;
        let flags = Flags::NO_CACHE | Flags::NO_OPTIMIZE;
        let forward = Conversion::<DeviceChannels, [f64; 3]>::new_flags_context(
            GlobalContext::new(),
            &device,
            format,
            &lab,
            in_lab,
            intent,
            flags,
        );
        let backward = Conversion::<[f64; 3], DeviceChannels>::new_flags_context(
            GlobalContext::new(),
            &lab,
            in_lab,
            &device,
            format,
            intent,
            flags,
        );
        // A profile need not have a way back, so that is no error.
        Ok(Self { channels, full, forward: forward.map_err(|_| DAMAGED)?, backward: backward.ok() })
    }

    /// How many channels the device has.
    pub(crate) fn channels(&self) -> usize {
        self.channels
    }

    /// The opaque color that the device shows.
    pub(crate) fn color(&self, channels: DeviceChannels) -> Color {
        let mut lab = [[0.0; 3]];
        self.forward
            .transform_pixels(&[channels.map(|channel| present(channel).clamp(0.0, 1.0) * self.full)], &mut lab);
        Color::new(Space::Lab, lab[0].map(present), 1.0)
    }

    /// The channels that come nearest to a color; `None` if the profile cannot tell.
    pub(crate) fn separate(&self, color: Color) -> Option<DeviceChannels> {
        let mut channels = [[0.0; 4]];
        self.backward.as_ref()?.transform_pixels(&[color.to_space(Space::Lab).channels()], &mut channels);
        Some(channels[0].map(|channel| (present(channel) / self.full).clamp(0.0, 1.0)))
    }
}

impl PartialEq for Profile {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl Eq for Profile {}

impl fmt::Debug for Profile {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "a profile of {} channels", self.channels)
    }
}

/// What one `@color-profile` rule defines.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct NamedProfile {
    pub name: String,
    /// `None` if it could not be read, so that its colors are not known.
    pub profile: Option<Arc<Profile>>,
    /// What relative colors call its channels.
    pub components: Vec<String>,
}

/// The profiles that are in force, the later over the earlier. Most projects have none, and then a clone is free.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Profiles(Option<Arc<[NamedProfile]>>);

impl Profiles {
    pub(crate) fn new(list: Vec<NamedProfile>) -> Self {
        if list.is_empty() { Self(None) } else { Self(Some(list.into())) }
    }

    pub(crate) fn get(&self, name: &str) -> Option<&NamedProfile> {
        self.0.as_ref()?.iter().rfind(|named| named.name == name)
    }
}

impl NamedProfile {
    /// The profile for `device-cmyk()` and `cmyk()`.
    pub(crate) fn press(profile: Option<Arc<Profile>>) -> Self {
        Self { name: DEVICE_CMYK.to_owned(), profile, components: Vec::new() }
    }
}
