//! Keeps a project tool's answer in `node_modules/.cache/huelint`, for as long as all that the tool read is unchanged.
//!
//! The runner notes every file, folder and environment variable that the tool or the project's code asks for. An entry
//! holds that list, and one hash over their contents, the request and the answer. So a damaged entry is a miss too.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3;

use super::node::SCRIPTS;
use super::protocol::{Answer, Import, ToolInputs};
use super::response::Response;
use super::tools::Tools;
use crate::compile::job::Job;
use crate::source::{Descend, Source, System};

/// One file of the cache. It borrows its parts to be written, and owns them when it has been read.
#[derive(Deserialize, Serialize)]
struct Entry<Imports, ToolAnswer> {
    hash: String,
    /// The stylesheets that the tool asked us for.
    imports: Imports,
    answer: ToolAnswer,
}

/// A hash that is the same on every platform and in every release of Rust.
#[derive(Default)]
struct Hasher(Xxh3);

impl Hasher {
    /// The length keeps one field from running into the next.
    fn add(&mut self, bytes: impl AsRef<[u8]>) {
        self.0.update(&(bytes.as_ref().len() as u64).to_le_bytes());
        self.0.update(bytes.as_ref());
    }

    fn add_optional(&mut self, bytes: Option<impl AsRef<[u8]>>) {
        self.add([u8::from(bytes.is_some())]);
        if let Some(bytes) = bytes {
            self.add(bytes);
        }
    }

    fn add_path(&mut self, path: &Path) {
        self.add(path.as_os_str().as_encoded_bytes());
    }

    fn add_inputs(&mut self, system: &dyn System, inputs: &ToolInputs) {
        for file in &inputs.files {
            // That a file cannot be read is a state like any other.
            self.add_optional(system.read(file).ok());
        }
        for path in &inputs.probes {
            self.add([u8::from(system.is_file(path)), u8::from(system.is_folder(path))]);
        }
        for folder in &inputs.folders {
            system.walk(folder, &mut |entry| {
                self.add_path(&entry.path);
                if entry.path == *folder { Descend::Yes } else { Descend::No }
            });
        }
        for name in &inputs.variables {
            self.add_optional(system.variable(name).map(std::ffi::OsString::into_encoded_bytes));
        }
        if inputs.lists_variables {
            for name in system.variable_names() {
                self.add(name.as_encoded_bytes());
            }
        }
    }

    fn finish(&self) -> String {
        format!("{:032x}", self.0.digest128())
    }
}

/// The place in the cache for one stylesheet and tool, so that the folder does not grow with every edit.
pub(super) struct CacheSlot<'a> {
    job: Job<'a>,
    request: &'a Value,
    path: PathBuf,
}

impl<'a> CacheSlot<'a> {
    /// `None` if the project has no `node_modules`.
    pub(super) fn new(job: Job<'a>, tools: Tools<'_>, tool: &str, request: &'a Value) -> Option<Self> {
        let packages = tools.package_folders(&job.source.path).find(|folder| job.system.is_folder(folder))?;
        let mut name = Hasher::default();
        name.add_path(&job.source.path);
        name.add(tool);
        // One run may ask a tool several things about one file.
        name.add(request["purpose"].as_str().unwrap_or_default());
        Some(Self { job, request, path: packages.join(format!(".cache/huelint/{}.json", name.finish())) })
    }

    /// `None` if there is no entry, or it is damaged or out of date.
    pub(super) fn read(&self) -> Option<Response> {
        let bytes = self.job.system.read(&self.path).ok()?;
        let entry: Entry<Vec<Import>, Answer> = serde_json::from_slice(&bytes).ok()?;
        let imported = self.load(&entry.imports);
        if self.hash(&entry.imports, &imported, &entry.answer).ok()? != entry.hash {
            return None;
        }
        Some(Response { answer: entry.answer, imported: imported.into_iter().flatten().collect(), not_found: None })
    }

    /// Keeps an answer if it has CSS or data, and all that went into it is known.
    pub(super) fn write(&self, imports: &[Import], answer: &Answer) {
        if (answer.css.is_none() && answer.data.is_none()) || answer.inputs.is_untracked {
            return;
        }
        // A cache that cannot be written only costs time.
        if let Ok(hash) = self.hash(imports, &self.load(imports), answer)
            && let Ok(bytes) = serde_json::to_vec(&Entry { hash, imports, answer })
        {
            let _ = self.job.system.write(&self.path, &bytes);
        }
    }

    /// What each import leads to now.
    fn load(&self, imports: &[Import]) -> Vec<Option<Arc<Source>>> {
        imports.iter().map(|import| (self.job.load)(&import.url, &import.from)).collect()
    }

    fn hash(
        &self,
        imports: &[Import],
        imported: &[Option<Arc<Source>>],
        answer: &Answer,
    ) -> serde_json::Result<String> {
        let mut hasher = Hasher::default();
        hasher.add(env!("CARGO_PKG_VERSION"));
        for (_, text) in SCRIPTS {
            hasher.add(text);
        }
        hasher.add(self.request.to_string());
        hasher.add(serde_json::to_vec(&(imports, answer))?);
        hasher.add_inputs(self.job.system, &answer.inputs);
        for source in imported {
            hasher.add_optional(source.as_ref().map(|source| source.path.as_os_str().as_encoded_bytes()));
            hasher.add_optional(source.as_ref().map(|source| source.text()));
        }
        Ok(hasher.finish())
    }
}
