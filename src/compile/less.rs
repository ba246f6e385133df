//! Less, through the project's own package.

use serde_json::json;

use super::{Job, Trouble};
use crate::source::{Limit, Source};

pub(super) fn compile(job: Job<'_>) -> Result<Source, Trouble> {
    let tools = job.tools.ok_or(Trouble::ToolsOff)?;
    let limits = json!({ "seconds": Limit::PreprocessorTime.max(), "mebibytes": Limit::CompileMemory.max() });
    let request = json!({ "tool": "less", "javascript": tools.less_javascript, "limits": limits });
    tools.run(job, request)?.into_source(job)
}
