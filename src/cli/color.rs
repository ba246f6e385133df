//! `huelint color`.

use std::path::Path;

use super::arguments::{ColorFormat, ShowColor};
use super::host::{Host, Status};
use super::paths::{STANDARD_INPUT, STANDARD_INPUT_NAME};
use crate::project::{Overrides, Workspace};
use crate::report::ColorReport;
use crate::source::{Error, Language, Source, absolute};

pub(super) fn run(arguments: &ShowColor, host: &mut Host<'_>) -> Result<Status, Error> {
    let overrides = Overrides { to: arguments.to, ..arguments.common.overrides() };
    let mut workspace = Workspace::new(host.system.clone(), overrides);
    let project = workspace.project_in(&absolute(Path::new("")))?;
    let background = arguments.on.as_ref().map(|text| ColorReport::background(text, &project, &workspace.files));
    let background = background.transpose().map_err(|error| Error::new(format!("--on: {error}")))?;

    let coloring = host.output_coloring();
    let mut output = String::new();
    let mut status = Status::Clean;
    for expression in expressions(arguments, host)? {
        let result = ColorReport::new(&expression, background, &project, &workspace.files);
        if result.is_err() {
            status = Status::Findings;
        }
        match (arguments.format, &result) {
            (ColorFormat::Json, _) => output += &format!("{}\n", ColorReport::json(&expression, &result)),
            (ColorFormat::Pretty, Ok(report)) => output += &report.pretty(coloring),
            (ColorFormat::Pretty, Err(error)) => host.tell(&ColorReport::error_line(&expression, error)),
        }
    }
    host.print(output.as_bytes())?;
    Ok(status)
}

/// The arguments, with the lines of standard input in place of `-`.
fn expressions(arguments: &ShowColor, host: &mut Host<'_>) -> Result<Vec<String>, Error> {
    let mut expressions = Vec::new();
    for argument in &arguments.expressions {
        if argument == STANDARD_INPUT {
            let name = Path::new(STANDARD_INPUT_NAME);
            let input = Source::from_bytes(name.into(), Language::Css, host.read_input(name)?)?;
            expressions.extend(input.text().lines().map(str::to_owned));
        } else {
            expressions.push(argument.clone());
        }
    }
    Ok(expressions)
}
