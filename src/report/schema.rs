//! The JSON schema of `huelint.toml`, for `huelint schema`.

use serde_json::json;

use crate::rules;
use crate::settings::{SEVERITY_WORDS, schema_without_rules};

/// The schema of the settings, with an entry for each rule that they may name.
pub(crate) fn schema() -> String {
    let mut schema = schema_without_rules();
    let rule_table = &mut schema["properties"]["rules"]["properties"];
    for definition in rules::ALL.iter().filter(|definition| definition.rule.can_be_turned_off()) {
        rule_table[definition.rule.keyword()] = json!({ "enum": SEVERITY_WORDS });
    }
    format!("{schema:#}\n")
}
