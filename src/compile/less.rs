//! Less, through the project's own package.

use serde_json::{Value, json};

use super::error::CompileError;
use super::job::Job;
use super::runner::run_tool;
use crate::source::{Limit, Source};

pub(super) fn compile(job: Job<'_>, bundler_options: &Value) -> Result<Source, CompileError> {
    let tools = job.tools.ok_or(CompileError::ToolsOff)?;
    let options = json!({
        "javascript": tools.less_javascript,
        "lessOptions": bundler_options,
        "limits": { "seconds": Limit::PreprocessorTime.max(), "mebibytes": Limit::CompileMemory.max() },
    });
    run_tool(job, "less", options)?.into_source(job)
}
