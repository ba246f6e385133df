//! Builds the jobs of a plan in memory, and writes their results. Nothing here prints.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use base64::Engine;
use rayon::prelude::*;

use super::destinations::{Destination, Job, refuse_other_type, refuse_replacing};
use crate::build::{self, BuildOptions, Output};
use crate::load;
use crate::project::{File, Files};
use crate::source::{Error, Replacement, System, absolute, url_path};

/// What all the jobs of one build have in common.
pub(super) struct Builder {
    pub destination: Destination,
    /// Whether to inline the imported stylesheets.
    pub bundle: bool,
    pub source_map: bool,
}

/// A job with its result, which has not been written yet.
pub(super) struct BuiltJob<'a> {
    pub job: &'a Job,
    file: Arc<File>,
    pub output: Output,
}

/// A file that is to be written.
struct Pending<'d> {
    path: PathBuf,
    bytes: Cow<'d, [u8]>,
    /// What the file held, if it is an input that is replaced.
    old: Option<&'d [u8]>,
}

impl Builder {
    pub(super) fn build<'a>(&self, job: &'a Job, files: &Files) -> Result<BuiltJob<'a>, Error> {
        let mut options =
            BuildOptions { bundle: self.bundle, replaces_input: self.is_in_place(), ..BuildOptions::default() };
        let output_folder = job.target.as_deref().and_then(Path::parent);
        if self.source_map {
            options.map_from = Some(absolute(output_folder.unwrap_or(Path::new(""))));
        }
        // A device, such as /dev/stdout, has no folder that URLs could count from.
        options.output_folder = output_folder.filter(|folder| !folder.starts_with("/dev")).map(Path::to_owned);
        let file = files.get(&job.input.path)?;
        let output = build::build(&file, &job.input.project, files, &options)?;
        Ok(BuiltJob { job, file, output })
    }

    fn is_in_place(&self) -> bool {
        self.destination == Destination::InPlace
    }

    /// Refuses results that would replace a file which an input imports. Only the build has shown which those are.
    pub(super) fn refuse_replacing_imports(
        &self,
        jobs: &[&Job],
        built: &[BuiltJob<'_>],
        files: &Files,
    ) -> Result<(), Error> {
        if matches!(self.destination, Destination::InPlace | Destination::StandardOutput) {
            return Ok(());
        }
        let mut read: Vec<PathBuf> = Vec::new();
        for BuiltJob { job, file, output } in built {
            read.extend_from_slice(&output.dependencies);
            read.extend(load::imports_of(&job.input.project, output.stylesheet(file), files));
        }
        refuse_replacing(jobs.iter().copied(), &read, files)
    }

    /// Writes the results that go to files, and returns the paths of those that changed. Inputs are replaced all
    /// together or not at all.
    pub(super) fn write_files(&self, built: &[BuiltJob<'_>], files: &Files) -> Result<Vec<PathBuf>, Error> {
        let system = &*files.system;
        let mut results = Vec::new();
        let mut maps = Vec::new();
        for one in built {
            let Some(path) = one.job.target.clone() else { continue };
            let Some(bytes) = one.bytes() else { continue };
            if let (Some(path), Some(map)) = (one.job.map_target(), &one.output.map)
                && !already_holds(system, &path, map.as_bytes())
            {
                maps.push(Pending { path, bytes: map.as_bytes().into(), old: None });
            }
            let old = if self.is_in_place() { Some(one.file.source.bytes()) } else { None };
            // An unchanged file keeps its time, so that watchers downstream stay quiet.
            let is_unchanged = match old {
                Some(old) => old == &*bytes,
                None => already_holds(system, &path, &bytes),
            };
            if !is_unchanged {
                refuse_other_type(&path, files)?;
                results.push(Pending { path, bytes, old });
            }
        }

        let mut replacements = Vec::new();
        let mut outputs = Vec::new();
        for pending in maps.iter().chain(&results) {
            match pending.old {
                Some(old) => replacements.push(Replacement { path: &pending.path, old, new: &pending.bytes }),
                None => outputs.push(pending),
            }
        }
        if !replacements.is_empty() {
            system.replace_all(&replacements)?;
        }
        outputs.par_iter().try_for_each(|pending| system.write(&pending.path, &pending.bytes))?;
        Ok(results.into_iter().map(|pending| pending.path).collect())
    }
}

/// False for a file that cannot be read. Writing it is then tried, and reports what is wrong.
fn already_holds(system: &dyn System, path: &Path, bytes: &[u8]) -> bool {
    system.is_file(path) && system.read(path).is_ok_and(|old| old == bytes)
}

impl BuiltJob<'_> {
    /// The result, ending in the link to its map. `None` if it has errors.
    pub(super) fn bytes(&self) -> Option<Cow<'_, [u8]>> {
        self.output.bytes(&self.file, self.map_url().as_deref())
    }

    fn map_url(&self) -> Option<String> {
        let map = self.output.map.as_ref()?;
        let target = self.job.map_target();
        Some(match target.as_deref().and_then(Path::file_name) {
            Some(name) => url_path(&name.to_string_lossy()),
            None => format!("data:application/json;base64,{}", base64::prelude::BASE64_STANDARD.encode(map)),
        })
    }
}
