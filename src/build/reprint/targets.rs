//! The browsers to compile for.
//! Source: the README of Browserslist, "Queries" and "Configuring for Different Environments".
//!
//! browserslist-rs resolves the queries. They are found here, as its own search hides which file it took them from, and
//! would run a package's code for `extends` without being asked.

use std::path::Path;

use lightningcss::targets::Browsers;
use serde_json::Value;

use crate::settings::Settings;
use crate::source::{Error, System, absolute, display_path, read_text};

/// The value of `targets` that asks for the project's own list.
const FROM_PROJECT: &str = "browserslist";
const CONFIGURATION_FILES: [&str; 3] = [".browserslistrc", "browserslist", "package.json"];

/// Browserslist queries, and where they were written.
struct Queries {
    list: Vec<String>,
    /// A file or a variable, in words. `None` for huelint's own setting.
    origin: Option<String>,
}

/// The browsers that the settings name, or else those of the browserslist configuration for `folder`.
/// `None` if there is neither, or lightningcss knows none of them.
pub(super) fn browsers(system: &dyn System, settings: &Settings, folder: &Path) -> Result<Option<Browsers>, Error> {
    let queries = match settings.targets.as_deref() {
        Some(FROM_PROJECT) => configured_queries(system, folder)
            .ok_or_else(|| Error::new("found no .browserslistrc, and no `browserslist` in a package.json"))?,
        Some(query) => Queries { list: vec![query.to_owned()], origin: None },
        None => match configured_queries(system, folder) {
            Some(queries) => queries,
            None => return Ok(None),
        },
    };
    let query = if queries.list.is_empty() { "defaults".to_owned() } else { queries.list.join(", ") };
    match resolve(&query, settings) {
        Ok(releases) => Ok(oldest_versions(&releases)),
        Err(cause) => {
            let origin = queries.origin.map(|origin| format!("{origin}: ")).unwrap_or_default();
            Err(Error::new(format!(
                "{origin}cannot read the targets `{query}`: {cause}; name the browsers with --targets, as in \
                 `--targets 'chrome 110, safari 16'`"
            )))
        }
    }
}

/// # Errors
/// Why the query is refused or cannot be read.
fn resolve(query: &str, settings: &Settings) -> Result<Vec<browserslist::Distrib>, String> {
    let has_word = |wanted: &str| query.split([' ', '\t', ',']).any(|word| word.eq_ignore_ascii_case(wanted));
    if has_word("stats") {
        return Err("huelint reads no usage statistics of your own".to_owned());
    }
    if has_word("extends") && settings.no_project_tools {
        return Err("`extends` runs a package's code, and project tools are off".to_owned());
    }
    if has_word("extends") && settings.targets.is_none() {
        return Err("`extends` runs a package's code, which takes `--targets browserslist`".to_owned());
    }
    browserslist::resolve([query], &browserslist::Opts::default()).map_err(|cause| cause.to_string())
}

/// The oldest version of each browser that lightningcss has data on.
fn oldest_versions(releases: &[browserslist::Distrib]) -> Option<Browsers> {
    let mut browsers = Browsers::default();
    for release in releases {
        let oldest = match release.name() {
            "android" => &mut browsers.android,
            "chrome" | "and_chr" => &mut browsers.chrome,
            "edge" => &mut browsers.edge,
            "firefox" | "and_ff" => &mut browsers.firefox,
            "ie" => &mut browsers.ie,
            "ios_saf" => &mut browsers.ios_saf,
            "opera" | "op_mob" => &mut browsers.opera,
            "safari" => &mut browsers.safari,
            "samsung" => &mut browsers.samsung,
            _ => continue,
        };
        if let Some(version) = packed_version(release.version())
            && oldest.is_none_or(|so_far| version < so_far)
        {
            *oldest = Some(version);
        }
    }
    if browsers == Browsers::default() { None } else { Some(browsers) }
}

/// A version, or the start of a range such as `15.2-15.3`, with a byte for each of its three parts, as lightningcss
/// takes it. `None` for one without a number, such as Safari's `TP`.
fn packed_version(version: &str) -> Option<u32> {
    let mut parts = version.split('-').next()?.split('.');
    let mut next_number = || parts.next()?.parse::<u8>().ok();
    let major = next_number()?;
    let minor = next_number().unwrap_or(0);
    let patch = next_number().unwrap_or(0);
    Some(u32::from_be_bytes([0, major, minor, patch]))
}

/// What Browserslist itself would take for a stylesheet in `folder`.
fn configured_queries(system: &dyn System, folder: &Path) -> Option<Queries> {
    // A variable that is empty, or is not text, counts as unset.
    let variable = |name: &str| system.variable(name)?.into_string().ok().filter(|value| !value.is_empty());
    if let Some(query) = variable("BROWSERSLIST") {
        return Some(Queries { list: vec![query], origin: Some("the variable BROWSERSLIST".to_owned()) });
    }
    let environment = variable("BROWSERSLIST_ENV").or_else(|| variable("NODE_ENV"));
    let environment = environment.as_deref().unwrap_or("production");

    let named = variable("BROWSERSLIST_CONFIG").map(|path| absolute(Path::new(&path)));
    let nearby = folder.ancestors().flat_map(|above| CONFIGURATION_FILES.map(|name| above.join(name)));
    for path in named.into_iter().chain(nearby) {
        // Most of these files do not exist.
        let Ok(text) = read_text(system, &path) else { continue };
        let found = if path.ends_with("package.json") {
            queries_in_manifest(&text, environment)
        } else {
            Some(queries_in_list(&text, environment))
        };
        if let Some(list) = found {
            return Some(Queries { list, origin: Some(display_path(&path)) });
        }
    }
    None
}

/// `None` if a `package.json` has no `browserslist` key. One that is not JSON has none.
fn queries_in_manifest(text: &str, environment: &str) -> Option<Vec<String>> {
    let manifest: Value = serde_json::from_str(text).ok()?;
    let setting = manifest.get("browserslist")?;
    Some(match setting.get(environment).or(setting.get("defaults")).unwrap_or(setting) {
        Value::Array(queries) => queries.iter().filter_map(Value::as_str).map(str::to_owned).collect(),
        Value::String(query) => vec![query.clone()],
        _ => Vec::new(),
    })
}

/// The queries under `[environment]`, or else those under `[defaults]` or before any section.
fn queries_in_list(text: &str, environment: &str) -> Vec<String> {
    let mut defaults = Vec::new();
    let mut for_environment = Vec::new();
    let mut section = "defaults";
    for line in text.lines() {
        let line = line.split_once('#').map_or(line, |(before_comment, _)| before_comment).trim();
        if let Some(names) = line.strip_prefix('[') {
            section = names.trim_end_matches(']');
        } else if !line.is_empty() {
            if section.split_whitespace().any(|name| name == "defaults") {
                defaults.push(line.to_owned());
            }
            if section.split_whitespace().any(|name| name == environment) {
                for_environment.push(line.to_owned());
            }
        }
    }
    if for_environment.is_empty() { defaults } else { for_environment }
}
