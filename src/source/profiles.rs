//! Opens ICC profiles. All who hold the same version of a file share one profile, which so compares equal.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::{Error, Limit, Metadata, System, read_bytes};
use crate::color::{Intent, Profile};

type Version = (PathBuf, Option<Metadata>, Intent);

/// Opens an ICC profile for one rendering intent.
pub(crate) fn open_profile(system: &dyn System, path: &Path, intent: Intent) -> Result<Arc<Profile>, Error> {
    static OPENED: Mutex<Vec<(Version, Weak<Profile>)>> = Mutex::new(Vec::new());
    let version = (path.to_owned(), system.stamp(path), intent);
    let mut opened = OPENED.lock().unwrap_or_else(PoisonError::into_inner);
    opened.retain(|(_, profile)| profile.strong_count() > 0);
    if let Some((_, profile)) = opened.iter().find(|(known, _)| *known == version)
        && let Some(profile) = profile.upgrade()
    {
        return Ok(profile);
    }
    if !system.is_file(path) {
        return Err(Error::at(path, "there is no such file"));
    }
    let size = version.1.map_or(0, |metadata| usize::try_from(metadata.size).unwrap_or(usize::MAX));
    Limit::ProfileSize.check(size).map_err(|limit| Error::at(path, limit))?;
    let profile = Profile::read(&read_bytes(system, path)?, intent).map_err(|cause| Error::at(path, cause))?;
    let profile = Arc::new(profile);
    opened.push((version, Arc::downgrade(&profile)));
    Ok(profile)
}

/// Opens a profile that has to be one for CMYK.
pub(crate) fn open_press(system: &dyn System, path: &Path, intent: Intent) -> Result<Arc<Profile>, Error> {
    let profile = open_profile(system, path, intent)?;
    match profile.channels() {
        4 => Ok(profile),
        1 => Err(Error::at(path, "a CMYK profile is needed, and this one is for gray")),
        _ => Err(Error::at(path, "a CMYK profile is needed, and this one is for RGB")),
    }
}
