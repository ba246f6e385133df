//! `huelint explain`.

use std::path::Path;

use super::arguments::Explain;
use super::host::{Host, Status};
use crate::check::{Selection, check};
use crate::findings::Baselines;
use crate::project::{Overrides, Workspace};
use crate::report::explanation;
use crate::settings::CheckOptions;
use crate::source::{Error, Unit, absolute, is_in_node_modules, suggest};

/// Text often stands a few lines below the start tag of its element.
const MOST_LINES_UP: usize = 8;

pub(super) fn run(arguments: &Explain, host: &mut Host<'_>) -> Result<Status, Error> {
    let text = match arguments.subject.as_deref() {
        None => explanation::index(),
        Some(subject) => match file_and_line(subject) {
            Some((path, line)) => explain_line(path, line, arguments, host)?,
            None => explain_name(subject)?,
        },
    };
    host.print(text.as_bytes())?;
    Ok(Status::Clean)
}

fn explain_name(name: &str) -> Result<String, Error> {
    let text = explanation::of_name(&name.to_lowercase().replace(' ', "-"));
    if text.is_empty() {
        let hint = suggest(name, &explanation::names());
        return Err(Error::new(format!("`{name}` is no rule, reason or assumption, and no FILE:LINE; {hint}")));
    }
    Ok(text)
}

/// A column after the line, as findings have, is left out.
fn file_and_line(subject: &str) -> Option<(&Path, usize)> {
    let (before, last) = subject.rsplit_once(':')?;
    let (file, line) =
        before.rsplit_once(':').filter(|(_, line)| line.parse::<usize>().is_ok()).unwrap_or((before, last));
    Some((Path::new(file), line.parse().ok()?))
}

fn explain_line(path: &Path, line: usize, arguments: &Explain, host: &Host<'_>) -> Result<String, Error> {
    let overrides = Overrides { no_project_tools: arguments.no_project_tools, ..arguments.common.overrides() };
    let mut workspace = Workspace::new(host.system.clone(), overrides);
    let mut paths = vec![path.to_owned()];
    // The pages of a built site are found only if its folder is named.
    let file = absolute(path);
    let project = workspace.project_in(file.parent().unwrap_or(&file))?;
    paths.extend(
        project.ignored_part(&file).filter(|part| *part != file && !is_in_node_modules(&file)).map(Path::to_owned),
    );
    let selection = Selection { paths: &paths, is_staged: false, with_dependents: true, takes_whole_commit: false };
    let inputs = selection.inputs(&mut workspace)?;
    let named = inputs.files.iter().find(|input| input.is_named);
    let source = workspace.files.get(named.map_or(&file, |input| &input.path))?.source.clone();
    let (last_line, _) = source.position(source.text().len(), Unit::Character);
    if line == 0 || line > last_line + 1 {
        return Err(Error::at(&source.path, format_args!("has no line {line}")));
    }

    let mut start = source.text().split_inclusive('\n').take(line - 1).map(str::len).sum();
    for _ in 0..MOST_LINES_UP {
        let range = source.line_around(start);
        let options = CheckOptions { all: true, line: Some(source.span(range.clone())), ..CheckOptions::default() };
        let mut findings = check(&workspace, &inputs, &Baselines::default(), options).report.diagnostics;
        findings.retain(|finding| {
            finding.details.required.is_some() || finding.details.doubt.is_some() || finding.is_unchecked
        });
        if !findings.is_empty() {
            return Ok(explanation::of_pairs(&findings));
        }
        // Only a line that holds no tag can continue an element.
        if range.start == 0
            || source.language.is_stylesheet()
            || source.text()[range.clone()].trim_start().starts_with('<')
        {
            break;
        }
        start = range.start - 1;
    }
    Ok("No visible text gets its colors from this line. Name the line of a start tag, a selector or a color.\n"
        .to_owned())
}
