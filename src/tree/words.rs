//! Splits the name of a class or an attribute into words, whether it is in kebab-case, snake_case or camelCase.

/// Whether a word of a camelCase name starts at an offset.
pub(crate) fn starts_hump(name: &str, at: usize) -> bool {
    matches!(name.as_bytes().get(at.wrapping_sub(1)..=at), Some([b'a'..=b'z' | b'0'..=b'9', b'A'..=b'Z']))
}

/// The words of a name: `btn-primary__closeIcon` has four.
pub(crate) fn words(name: &str) -> impl DoubleEndedIterator<Item = &str> + Clone {
    Words(name)
}

/// Holds the part of a name that has not been given out yet.
#[derive(Clone)]
struct Words<'n>(&'n str);

/// Whether a byte separates the words of a name.
pub(crate) fn is_joint(byte: u8) -> bool {
    byte == b'-' || byte == b'_'
}

impl<'n> Iterator for Words<'n> {
    type Item = &'n str;

    fn next(&mut self) -> Option<&'n str> {
        let name = self.0;
        let bytes = name.as_bytes();
        let start = bytes.iter().position(|&byte| !is_joint(byte))?;
        let ends = |&at: &usize| is_joint(bytes[at]) || (bytes[at].is_ascii_uppercase() && starts_hump(name, at));
        let end = (start + 1..bytes.len()).find(ends).unwrap_or(bytes.len());
        self.0 = &name[end..];
        Some(&name[start..end])
    }
}

impl DoubleEndedIterator for Words<'_> {
    fn next_back(&mut self) -> Option<Self::Item> {
        let name = self.0;
        let bytes = name.as_bytes();
        let end = bytes.iter().rposition(|&byte| !is_joint(byte))? + 1;
        let start = (1..end).rfind(|&at| is_joint(bytes[at - 1]) || starts_hump(name, at)).unwrap_or(0);
        self.0 = &name[..start];
        Some(&name[start..end])
    }
}
