//! Less, through the project's own package.

use serde_json::json;

use super::{Job, Trouble};
use crate::source::Source;

pub(super) fn compile(job: Job<'_>) -> Result<Source, Trouble> {
    let runner = job.runner.ok_or(Trouble::ToolsOff)?;
    runner.run(job, json!({ "tool": "less" }))?.into_source(job)
}
