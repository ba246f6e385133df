//! The `mappings` field of a source map. Source: ECMA-426, "Mappings structure".

/// A generated line and column; then a source, line and column, unless the text there comes from none.
pub(crate) type Mapping = ([u32; 2], Option<[u32; 3]>);

/// The value of each Base64 digit.
const DIGITS: [Option<u8>; 256] = {
    let (mut table, mut value) = ([None; 256], 0);
    while value < 64 {
        table[b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[value] as usize] = Some(value as u8);
        value += 1;
    }
    table
};

/// The mappings into `source_count` sources, sorted. `None` if the field is damaged.
pub(crate) fn decode_mappings(text: &str, source_count: usize) -> Option<Vec<Mapping>> {
    let mut mappings = Vec::with_capacity(text.len() / 4);
    let mut state = [0_i64; 5];
    for (line, segments) in text.split(';').enumerate() {
        state[0] = 0;
        for segment in segments.as_bytes().split(|&byte| byte == b',') {
            let (mut fields, mut value, mut shift) = (0, 0_i64, 0);
            for &byte in segment {
                let digit = i64::from(DIGITS[usize::from(byte)].filter(|_| shift < 35)?);
                (value, shift) = (value | (digit & 31) << shift, shift + 5);
                if digit & 32 == 0 {
                    *state.get_mut(fields)? += if value & 1 == 1 { -(value >> 1) } else { value >> 1 };
                    (fields, value, shift) = (fields + 1, 0, 0);
                }
            }
            let field = |at: usize| u32::try_from(state[at]).ok();
            if fields > 0 {
                let is_mapped = fields >= 4 && (field(1)? as usize) < source_count;
                let original = if is_mapped { Some([field(1)?, field(2)?, field(3)?]) } else { None };
                mappings.push(([line as u32, field(0)?], original));
            }
        }
    }
    mappings.sort_by_key(|(generated, _)| *generated);
    Some(mappings)
}
