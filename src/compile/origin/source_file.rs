//! The files that went into a compiler's CSS, and ranges in them.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use crate::compile::statements::Statements;
use crate::source::{FileId, Language, Place, Source};

/// A file as the user wrote it.
#[derive(Debug)]
pub(super) struct SourceFile {
    pub source: Arc<Source>,
    statements: OnceLock<Statements>,
    /// The language of the part that was compiled, which for a style block is not the file's.
    language: Language,
}

impl SourceFile {
    pub(super) fn statements(&self) -> &Statements {
        self.statements.get_or_init(|| Statements::in_language(self.source.text(), self.language))
    }

    pub(super) fn place(&self, range: Range<usize>) -> Place {
        Place::new(&self.source, self.source.span(range))
    }
}

/// Names one of the [`SourceFiles`].
#[derive(Clone, Copy, Debug)]
pub(super) struct FileIndex(u32);

/// An offset in one of the [`SourceFiles`].
#[derive(Clone, Copy, Debug)]
pub(super) struct FileOffset {
    pub file: FileIndex,
    pub offset: u32,
}

/// A range of one of the [`SourceFiles`].
#[derive(Clone, Debug)]
pub(super) struct FileRange {
    pub file: FileIndex,
    pub range: Range<usize>,
}

/// The files of one compilation.
#[derive(Debug, Default)]
pub(super) struct SourceFiles {
    files: Vec<SourceFile>,
    indices: FxHashMap<FileId, FileIndex>,
}

impl SourceFiles {
    /// Where an offset in a compiler's input was written, which adds that file if it is new. The input may itself be
    /// made from the user's text, as the excerpt of a style block is.
    pub(super) fn locate(&mut self, input: &Arc<Source>, offset: usize) -> FileOffset {
        let Place { source, span } = Place::new(input, input.span(offset..offset));
        let file = *self.indices.entry(source.id).or_insert_with(|| {
            let index = FileIndex(self.files.len() as u32);
            self.files.push(SourceFile { source, statements: OnceLock::new(), language: input.language });
            index
        });
        FileOffset { file, offset: span.start }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = (FileIndex, &SourceFile)> {
        self.files.iter().enumerate().map(|(index, file)| (FileIndex(index as u32), file))
    }
}

impl std::ops::Index<FileIndex> for SourceFiles {
    type Output = SourceFile;

    fn index(&self, index: FileIndex) -> &SourceFile {
        &self.files[index.0 as usize]
    }
}
