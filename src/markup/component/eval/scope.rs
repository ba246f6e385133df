//! Finds what a name means: a variable in a frame, an import, an export of another file, or a global.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use super::evaluator::{Evaluator, ModuleRun, Undo};
use super::frame::Frame;
use super::value::{FrameId, Provenance, Value, unknown};
use crate::markup::component::app::{AppFileId, Target};
use crate::markup::component::ir::RequestId;
use crate::markup::component::lower::FileKind;
use crate::markup::component::range::ByteRange;
use crate::markup::known::functions::{GLOBALS, name_of_default_export};
use crate::source::SortedSet;
use crate::tree::Scope;

/// A variable, with the frame that has it.
pub(super) struct Variable<'a> {
    pub frame: FrameId,
    pub name: &'a str,
    pub value: Value<'a>,
}

impl<'a> Evaluator<'a> {
    pub(super) fn child_frame(&mut self, parent: FrameId) -> FrameId {
        let Frame { file, activation, style_scope, deferred_count, .. } = self.frames[parent];
        let variables = FxHashMap::default();
        self.frames.push(Frame {
            parent: Some(parent),
            file,
            variables,
            instance: None,
            activation,
            style_scope,
            deferred_count,
        })
    }

    /// The frame with a file's top-level variables. The first call runs the file's statements.
    pub(super) fn module_frame(&mut self, file: AppFileId) -> FrameId {
        if let Some(run) = self.modules.get(&file) {
            self.knowledge.read_again(&run.subjects);
            return run.frame;
        }
        let lowered = self.lowered(file);
        let style_scope = if lowered.is_scoped { Some(Scope::of_file(&self.app.files[file].path)) } else { None };
        let variables = FxHashMap::default();
        let frame = self.frames.push(Frame {
            parent: None,
            file,
            variables,
            instance: None,
            activation: None,
            style_scope,
            deferred_count: 0,
        });
        // It is listed before it runs, as files may import each other in a circle.
        self.modules.insert(file, ModuleRun { frame, subjects: SortedSet::default() });
        let read_count = self.knowledge.read_count();
        self.run(&lowered.statements, frame);
        if self.knowledge.read_count() > read_count {
            self.modules.insert(file, ModuleRun { frame, subjects: self.knowledge.reads_since(read_count) });
            self.undo_log.push(Undo::Module(file));
        }
        frame
    }

    pub(super) fn define(&mut self, frame: FrameId, name: &'a str, value: Value<'a>) {
        self.garbage.note_changed_frame(frame);
        self.frames[frame].variables.insert(name, value);
    }

    /// The nearest variable with a name, unless that is at the top of a module.
    pub(super) fn declaration(&self, name: &str, frame: FrameId) -> Option<Variable<'a>> {
        self.nearest_variable(name, frame).filter(|variable| self.frames[variable.frame].parent.is_some())
    }

    pub(super) fn nearest_variable(&self, name: &str, frame: FrameId) -> Option<Variable<'a>> {
        let mut outwards = std::iter::successors(Some(frame), |&inner| self.frames[inner].parent);
        outwards.find_map(|frame| {
            let (&name, &value) = self.frames[frame].variables.get_key_value(name)?;
            Some(Variable { frame, name, value })
        })
    }

    /// Assigns to the nearest variable with a name, if there is one.
    pub(super) fn reassign(&mut self, frame: FrameId, name: &str, value: Value<'a>) {
        if let Some(variable) = self.nearest_variable(name, frame) {
            self.define(variable.frame, variable.name, value);
        }
    }

    /// The value of a name, which may be a global.
    pub(super) fn look_up(&mut self, name: &str, frame: FrameId) -> Value<'a> {
        match self.find_declared(name, frame) {
            Some(value) => value,
            None if GLOBALS.contains(&name) => self.package_export(Provenance::Global, name),
            None => unknown(("global", name)),
        }
    }

    /// The value of a name that the file declares or imports.
    pub(super) fn find_declared(&mut self, name: &str, frame: FrameId) -> Option<Value<'a>> {
        let mut outwards = std::iter::successors(Some(frame), |&inner| self.frames[inner].parent);
        let found = outwards.find_map(|id| self.find_in_frame(name, id));
        found.or_else(|| self.find_imported(self.frames[frame].file, name))
    }

    /// The value of a name that is declared in a function, and not at the top of its module.
    pub(super) fn find_local(&self, name: &str, mut frame: FrameId) -> Option<Value<'a>> {
        while let Some(parent) = self.frames[frame].parent {
            if let Some(found) = self.find_in_frame(name, frame) {
                return Some(found);
            }
            frame = parent;
        }
        None
    }

    fn find_in_frame(&self, name: &str, frame: FrameId) -> Option<Value<'a>> {
        let frame = &self.frames[frame];
        frame.variables.get(name).copied().or_else(|| Some(self.field(frame.instance?, name)?.value))
    }

    fn find_imported(&mut self, file: AppFileId, local_name: &str) -> Option<Value<'a>> {
        let import = self.lowered(file).imports.get(local_name)?;
        let request = &self.lowered(file).requests[import.request];
        let name = import.name.as_str();
        let module = self.requested_module(file, import.request);
        Some(match module {
            Value::Namespace(other) if name != "*" => self.export(other, name),
            Value::Package(_) => {
                // An export that is only passed on has a dot before its local name.
                let own_name = local_name.trim_start_matches('.');
                let path = match name {
                    "*" => own_name,
                    "default" => name_of_default_export(&request.specifier).unwrap_or(own_name),
                    _ => name,
                };
                self.package_export(Provenance::Import(&request.specifier), path)
            }
            Value::Stylesheet(_) if name != "*" && name != "default" => {
                let frame = self.module_frame(file);
                self.member(module, name, self.site(frame, request.at))
            }
            _ => module,
        })
    }

    /// The whole of what a request of a file leads to.
    pub(super) fn requested_module(&mut self, file: AppFileId, request: RequestId) -> Value<'a> {
        let app = self.app;
        match app.files.target(file, request) {
            Target::File(other) => Value::Namespace(*other),
            Target::Stylesheet(path) => Value::Stylesheet(path),
            Target::External | Target::Unreadable(_) => {
                self.package_export(Provenance::Import(&self.lowered(file).requests[request].specifier), "")
            }
        }
    }

    /// What a file exports under a name. If that cannot be found, it is unknown.
    pub(super) fn export(&mut self, file: AppFileId, name: &str) -> Value<'a> {
        let export = (file, SmolStr::from(name));
        // Files that pass a name on in a circle give it no value.
        if self.open_exports.contains(&export) {
            return unknown(export);
        }
        self.open_exports.push(export);
        let found = self.deeper(|this| this.find_export(file, name));
        self.open_exports.pop();
        found.flatten().unwrap_or_else(|| unknown((file, name)))
    }

    fn find_export(&mut self, file: AppFileId, name: &str) -> Option<Value<'a>> {
        let lowered = self.lowered(file);
        if name == "default" && lowered.template.is_some() {
            return Some(Value::FileComponent(file));
        }
        if let Some(local_name) = lowered.exports.get(name) {
            let frame = self.module_frame(file);
            return self.find_declared(local_name, frame);
        }
        if self.file_kind(file) == FileKind::Json {
            let frame = self.module_frame(file);
            let data = self.find_declared("default", frame)?;
            return Some(self.member(data, name, self.site(frame, ByteRange::default())));
        }
        if let Some(owner) = self.app.files.star_export(file, name) {
            return Some(self.export(owner, name));
        }
        // What is left can only come from a package that the file passes on with `export *`.
        let files = &self.app.files;
        let &request =
            lowered.star_exports.iter().find(|&&request| matches!(files.target(file, request), Target::External))?;
        Some(self.package_export(Provenance::Import(&lowered.requests[request].specifier), name))
    }
}
