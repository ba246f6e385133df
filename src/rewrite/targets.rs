//! The browsers to compile for.

use std::path::Path;

use lightningcss::targets::Browsers;
use serde_json::Value;

use crate::error::Error;
use crate::source::read_text;

/// The query that asks for the project's own list.
const FROM_PROJECT: &str = "browserslist";

/// The browsers of `query`, or else of the nearest browserslist configuration at or above `folder`.
pub(super) fn browsers(query: Option<&str>, folder: &Path) -> Result<Option<Browsers>, Error> {
    let queries = match (query, folder.ancestors().find_map(configured)) {
        (Some(FROM_PROJECT), None) => {
            return Err(Error::new("found no .browserslistrc, and no `browserslist` in a package.json"));
        }
        (Some(FROM_PROJECT) | None, Some(queries)) => queries,
        (Some(query), _) => vec![query.to_owned()],
        (None, None) => return Ok(None),
    };
    Browsers::from_browserslist(&queries)
        .map_err(|cause| Error::new(format!("cannot read the targets `{}`: {cause}", queries.join(", "))))
}

fn configured(folder: &Path) -> Option<Vec<String>> {
    let environment = ["BROWSERSLIST_ENV", "NODE_ENV"].into_iter().find_map(|name| std::env::var(name).ok());
    let environment = environment.as_deref().unwrap_or("production");
    let listed = [".browserslistrc", "browserslist"].into_iter().find_map(|name| read_text(&folder.join(name)).ok());
    listed.map(|text| from_list(&text, environment)).or_else(|| {
        let manifest: Value = serde_json::from_str(&read_text(&folder.join("package.json")).ok()?).ok()?;
        let all = manifest.get("browserslist")?;
        match all.get(environment).or(all.get("defaults")).unwrap_or(all) {
            Value::Array(queries) => Some(queries.iter().filter_map(Value::as_str).map(str::to_owned).collect()),
            other => Some(vec![other.as_str()?.to_owned()]),
        }
    })
}

/// The queries under `[environment]`, or else those before any section.
fn from_list(text: &str, environment: &str) -> Vec<String> {
    let (mut general, mut own, mut section) = (Vec::new(), Vec::new(), None);
    for line in text.lines().filter_map(|line| line.split('#').next()).map(str::trim).filter(|line| !line.is_empty()) {
        match (line.strip_prefix('['), section) {
            (Some(names), _) => {
                section = Some(names.trim_end_matches(']').split_whitespace().any(|name| name == environment))
            }
            (None, None) => general.push(line.to_owned()),
            (None, Some(is_ours)) => own.extend(is_ours.then(|| line.to_owned())),
        }
    }
    if own.is_empty() { general } else { own }
}
