//! Opens ICC profiles, each version of a file once.

use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::{Error, Limit, Metadata, System, read_bytes};
use crate::color::{Intent, Profile};

type Version = (PathBuf, Option<Metadata>, Intent);

/// Opens an ICC profile for one rendering intent.
pub(crate) fn open_profile(system: &dyn System, path: &Path, intent: Intent) -> Result<&'static Profile, Error> {
    static OPENED: Mutex<Vec<(Version, &'static Profile)>> = Mutex::new(Vec::new());
    let version = (path.to_owned(), system.stamp(path), intent);
    let mut opened = OPENED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some((_, profile)) = opened.iter().find(|(known, _)| *known == version) {
        return Ok(*profile);
    }
    if !system.is_file(path) {
        return Err(Error::at(path, "there is no such file"));
    }
    let size = version.1.map_or(0, |metadata| usize::try_from(metadata.size).unwrap_or(usize::MAX));
    Limit::ProfileSize.check(size).map_err(|limit| Error::at(path, limit))?;
    let profile = Profile::read(&read_bytes(system, path)?, intent).map_err(|cause| Error::at(path, cause))?;
    let profile: &'static Profile = Box::leak(Box::new(profile));
    opened.push((version, profile));
    Ok(profile)
}

/// Opens a profile that has to be one for CMYK.
pub(crate) fn open_press(system: &dyn System, path: &Path, intent: Intent) -> Result<&'static Profile, Error> {
    let profile = open_profile(system, path, intent)?;
    match profile.channels() {
        4 => Ok(profile),
        1 => Err(Error::at(path, "a CMYK profile is needed, and this one is for gray")),
        _ => Err(Error::at(path, "a CMYK profile is needed, and this one is for RGB")),
    }
}
