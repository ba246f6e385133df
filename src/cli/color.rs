//! `huelint color`.

use std::path::Path;
use std::sync::Arc;

use super::arguments::{ColorFormat, ShowColor};
use super::{Status, terminal};
use crate::project::{Overrides, Workspace};
use crate::report::{ColorReport, printable};
use crate::source::{Error, Language, Os, Source, absolute, read_bounded};

pub(super) fn run(arguments: &ShowColor) -> Result<Status, Error> {
    let mut workspace = Workspace::new(Arc::new(Os), Overrides { to: arguments.to, ..arguments.common.overrides() });
    let project = workspace.project_in(&absolute(Path::new("")))?;
    let on = arguments.on.as_ref().map(|text| ColorReport::background(text, &project, &workspace.files)).transpose();
    let on = on.map_err(|error| Error::new(format!("--on: {error}")))?;
    let mut expressions = Vec::new();
    for expression in &arguments.expressions {
        if expression == "-" {
            let name = Path::new("<stdin>");
            let input = Source::from_bytes(name.into(), Language::Css, read_bounded(std::io::stdin().lock(), name)?)?;
            expressions.extend(input.text().lines().map(str::to_owned));
        } else {
            expressions.push(expression.clone());
        }
    }

    let (mut output, mut status) = (String::new(), Status::Clean);
    for expression in &expressions {
        let report = ColorReport::new(expression, on, &project, &workspace.files);
        status = status.max(if report.is_ok() { Status::Clean } else { Status::Findings });
        match (&report, arguments.format) {
            (_, ColorFormat::Json) => output += &format!("{}\n", ColorReport::json(expression, &report)),
            (Ok(report), _) => output += &report.pretty(terminal::wants_color(&std::io::stdout())),
            (Err(error), _) => {
                let help = error.help.as_ref().map(|help| format!("; {help}")).unwrap_or_default();
                terminal::tell(
                    &(printable(&format!(
                        "error: `{}`: {error}{help}",
                        expression.chars().take(200).collect::<String>()
                    )) + "\n"),
                );
            }
        }
    }
    terminal::print(output.as_bytes()).map(|()| status)
}
