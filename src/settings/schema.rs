//! The JSON schema of `huelint.toml`.

use serde_json::Value;

/// What a rule can be set to under `[rules]`.
pub(crate) const SEVERITY_WORDS: [&str; 3] = ["error", "warning", "off"];

/// The schema with an empty `rules` table. The rules come after the settings, so `report` fills them in.
pub(crate) fn schema_without_rules() -> Value {
    serde_json::from_str(include_str!("schema.json")).expect("schema.json is valid JSON")
}
