//! A quick search for the bytes that mean something to a reader.

/// Whether each byte is one of `marks`.
pub(super) const fn mark_table(marks: &[u8]) -> [bool; 256] {
    let (mut table, mut at) = ([false; 256], 0);
    while at < marks.len() {
        table[marks[at] as usize] = true;
        at += 1;
    }
    table
}
