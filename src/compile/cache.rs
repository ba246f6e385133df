//! Keeps a project tool's answer in `node_modules/.cache/huelint`, for as long as all that the tool read is unchanged.
//!
//! The runner notes every file, folder and environment variable that the tool or the project's code asks for. An entry
//! holds that list, and one hash over their contents, the request and the answer. So a damaged entry is a miss too.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use xxhash_rust::xxh3::Xxh3;

use super::runner::{Answer, Import, SCRIPTS};
use super::{Job, Tools};
use crate::source::{Descend, System};

/// All that a tool read by itself.
#[derive(Default, Deserialize, Serialize)]
#[serde(default, rename_all = "camelCase")]
pub(super) struct ToolInputs {
    /// The files whose contents it read.
    pub files: Vec<PathBuf>,
    /// The paths at which it only looked whether something is there.
    pub probes: Vec<PathBuf>,
    /// The folders that it listed.
    folders: Vec<PathBuf>,
    variables: Vec<String>,
    lists_variables: bool,
    /// Whether it started a program or used the network, so that nobody knows what it read.
    is_untracked: bool,
}

/// One file of the cache.
#[derive(Deserialize, Serialize)]
struct Entry {
    hash: String,
    /// The imports that the tool asked us for.
    imports: Vec<Import>,
    answer: Answer,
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
            system.variable_names().iter().for_each(|name| self.add(name.as_encoded_bytes()));
        }
    }

    fn finish(&self) -> String {
        format!("{:032x}", self.0.digest128())
    }
}

/// The place in the cache for one stylesheet and tool, so that the folder does not grow with every edit.
pub(super) struct Slot<'a> {
    job: Job<'a>,
    request: &'a Value,
    path: PathBuf,
}

impl<'a> Slot<'a> {
    /// `None` if the project has no `node_modules`.
    pub(super) fn new(job: Job<'a>, tools: Tools<'_>, request: &'a Value) -> Option<Self> {
        let packages = tools.package_folders(&job.source.path).find(|folder| job.system.is_folder(folder))?;
        let mut name = Hasher::default();
        name.add_path(&job.source.path);
        name.add(request["tool"].to_string());
        Some(Self { job, request, path: packages.join(format!(".cache/huelint/{}.json", name.finish())) })
    }

    /// Also loads the imports into the answer.
    fn hash(&self, imports: &[Import], answer: &mut Answer) -> Option<String> {
        let mut hasher = Hasher::default();
        hasher.add(env!("CARGO_PKG_VERSION"));
        SCRIPTS.iter().for_each(|(_, text)| hasher.add(text));
        hasher.add(self.request.to_string());
        hasher.add(serde_json::to_vec(&(imports, &answer)).ok()?);
        hasher.add_inputs(self.job.system, &answer.inputs);
        answer.read.clear();
        for import in imports {
            let source = (self.job.load)(&import.url, &import.from);
            hasher.add_optional(source.as_ref().map(|source| source.path.as_os_str().as_encoded_bytes()));
            hasher.add_optional(source.as_ref().map(|source| source.text()));
            answer.read.extend(source);
        }
        Some(hasher.finish())
    }

    /// `None` if there is no entry, or it is damaged or out of date.
    pub(super) fn read(&self) -> Option<Answer> {
        let mut entry: Entry = serde_json::from_slice(&self.job.system.read(&self.path).ok()?).ok()?;
        let hash = self.hash(&entry.imports, &mut entry.answer)?;
        (hash == entry.hash).then_some(entry.answer)
    }

    pub(super) fn write(&self, imports: Vec<Import>, mut answer: Answer) -> Answer {
        if answer.inputs.is_untracked {
            return answer;
        }
        let Some(hash) = self.hash(&imports, &mut answer) else { return answer };
        let entry = Entry { hash, imports, answer };
        if let Ok(bytes) = serde_json::to_vec(&entry) {
            // A cache that cannot be written only costs time.
            let _ = self.job.system.write(&self.path, &bytes);
        }
        entry.answer
    }
}
