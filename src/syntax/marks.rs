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

/// Most bytes are none, and eight are looked up with one branch.
pub(super) fn next_mark(bytes: &[u8], table: &[bool; 256]) -> Option<usize> {
    let is_mark = |byte: &u8| table[usize::from(*byte)];
    let is_plain = |eight: &&[u8; 8]| !eight.iter().fold(false, |found, byte| found | is_mark(byte));
    let skipped = 8 * bytes.as_chunks().0.iter().take_while(is_plain).count();
    Some(skipped + bytes[skipped..].iter().position(is_mark)?)
}
