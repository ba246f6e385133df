//! How much text stands between two tags, without the text itself.

/// The length of some text once its white space is collapsed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct TextRun {
    /// Without the space at its ends.
    pub length: u16,
    starts_with_space: bool,
    ends_with_space: bool,
}

impl TextRun {
    pub(crate) fn of(text: &str) -> Self {
        // A longer text is longer than any link in it too.
        const MOST_BYTES_COUNTED: usize = 256;
        let trimmed = text.trim_ascii();
        let words = trimmed[..trimmed.floor_char_boundary(MOST_BYTES_COUNTED)].split_ascii_whitespace();
        Self {
            length: words.map(|word| word.chars().count() + 1).sum::<usize>().saturating_sub(1) as u16,
            starts_with_space: text.starts_with(|first: char| first.is_ascii_whitespace()),
            ends_with_space: text.ends_with(|last: char| last.is_ascii_whitespace()),
        }
    }

    /// Some text of which this is the run.
    pub(crate) fn to_sample(self) -> String {
        let space = |is_there: bool| if is_there { " " } else { "" };
        [space(self.starts_with_space), &"x".repeat(self.length.into()), space(self.ends_with_space)].concat()
    }

    pub(crate) fn append(&mut self, next: Self) {
        let has_gap = self.ends_with_space || next.starts_with_space;
        if next.length == 0 {
            self.starts_with_space |= self.length == 0 && has_gap;
            self.ends_with_space = has_gap;
        } else if self.length == 0 {
            *self = Self { starts_with_space: has_gap, ..next };
        } else {
            self.length = self.length.saturating_add(next.length).saturating_add(has_gap.into());
            self.ends_with_space = next.ends_with_space;
        }
    }
}
