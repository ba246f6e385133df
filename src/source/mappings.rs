//! The `mappings` field of a source map, which is all that huelint takes from the map of a compiler that it has run.

use oxc_sourcemap::{JSONSourceMap, SourceMap};

/// A line and column of generated text (`dst`), with the source, line and column (`src`) that it comes from, if any.
/// All count from 0, and columns count UTF-16 units.
pub(crate) type Mapping = oxc_sourcemap::Token;

/// The mappings into `source_count` sources, sorted by their generated place.
///
/// # Errors
/// If the field is damaged, has a source index of `source_count` or more, or has an index into the map's `names`.
pub(crate) fn decode_mappings(mappings: String, source_count: usize) -> Result<Vec<Mapping>, oxc_sourcemap::Error> {
    let map = SourceMap::from_json(JSONSourceMap {
        version: 3,
        mappings,
        sources: vec![None; source_count],
        file: None,
        source_root: None,
        sources_content: None,
        names: Vec::new(),
        debug_id: None,
        ignore_list: None,
        scopes: None,
        ranges: None,
    })?;
    Ok(map.into_parts().tokens.into_vec())
}
