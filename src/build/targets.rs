//! The browsers to compile for. Source: the README of Browserslist, "Queries" and "Configuring for Different Environments".

use std::path::Path;

use lightningcss::targets::Browsers;
use serde_json::Value;

use crate::settings::Settings;
use crate::source::{Error, System, display_path, read_text};

/// The query that asks for the project's own list.
const FROM_PROJECT: &str = "browserslist";

/// Queries, and where they were written.
struct Listed {
    queries: Vec<String>,
    origin: String,
}

/// The browsers that the settings name, or else those of the browserslist configuration for `folder`.
pub(super) fn browsers(system: &dyn System, settings: &Settings, folder: &Path) -> Result<Option<Browsers>, Error> {
    let Listed { queries, origin } = match settings.targets.as_deref() {
        Some(query) if query != FROM_PROJECT => Listed { queries: vec![query.to_owned()], origin: String::new() },
        asked => match configured(system, folder) {
            Some(listed) => listed,
            None if asked.is_none() => return Ok(None),
            None => return Err(Error::new("found no .browserslistrc, and no `browserslist` in a package.json")),
        },
    };
    let all = if queries.is_empty() { "defaults".to_owned() } else { queries.join(", ") };
    let refuse = |cause: &str| {
        let place = if origin.is_empty() { String::new() } else { format!("{origin}: ") };
        Error::new(format!(
            "{place}cannot read the targets `{all}`: {cause}; name the browsers with --targets, as in \
             `--targets 'chrome 110, safari 16'`"
        ))
    };
    let has_word = |wanted: &str| all.split([' ', '\t', ',']).any(|word| word.eq_ignore_ascii_case(wanted));
    if has_word("stats") {
        return Err(refuse("huelint reads no usage statistics of your own"));
    }
    if has_word("extends") && settings.no_project_tools {
        return Err(refuse("`extends` runs a package's code, and project tools are off"));
    }
    if has_word("extends") && settings.targets.is_none() {
        return Err(refuse("`extends` runs a package's code, which takes `--targets browserslist`"));
    }
    let found = browserslist::resolve([&all], &browserslist::Opts::default());
    Ok(oldest(&found.map_err(|cause| refuse(&cause.to_string()))?))
}

/// The oldest version of each browser that lightningcss has data on.
fn oldest(releases: &[browserslist::Distrib]) -> Option<Browsers> {
    let mut browsers = Browsers::default();
    for release in releases {
        let slot = match release.name() {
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
        *slot = (*slot).into_iter().chain(packed(release.version())).min();
    }
    (browsers != Browsers::default()).then_some(browsers)
}

/// A version, or the start of a range such as `15.2-15.3`, with a byte for each of its three parts.
fn packed(version: &str) -> Option<u32> {
    let mut parts = version.split('-').next()?.split('.').map(|part| part.parse::<u8>().ok());
    let major = parts.next().flatten()?;
    Some(u32::from_be_bytes([0, major, parts.next().flatten().unwrap_or(0), parts.next().flatten().unwrap_or(0)]))
}

fn configured(system: &dyn System, folder: &Path) -> Option<Listed> {
    let variable = |name: &str| system.variable(name)?.into_string().ok().filter(|value| !value.is_empty());
    if let Some(query) = variable("BROWSERSLIST") {
        return Some(Listed { queries: vec![query], origin: "the variable BROWSERSLIST".to_owned() });
    }
    let environment = variable("BROWSERSLIST_ENV").or_else(|| variable("NODE_ENV"));
    let environment = environment.as_deref().unwrap_or("production");
    let named = variable("BROWSERSLIST_CONFIG").map(|path| crate::source::absolute(Path::new(&path)));
    let near = folder.ancestors().flat_map(|above| {
        [".browserslistrc", "browserslist", "package.json"].into_iter().map(move |name| above.join(name))
    });
    named.into_iter().chain(near).find_map(|path| {
        let text = read_text(system, &path).ok()?;
        let queries = if path.ends_with("package.json") {
            from_manifest(&text, environment)?
        } else {
            from_list(&text, environment)
        };
        Some(Listed { queries, origin: display_path(&path) })
    })
}

fn from_manifest(text: &str, environment: &str) -> Option<Vec<String>> {
    let manifest: Value = serde_json::from_str(text).ok()?;
    let all = manifest.get("browserslist")?;
    Some(match all.get(environment).or(all.get("defaults")).unwrap_or(all) {
        Value::Array(queries) => queries.iter().filter_map(Value::as_str).map(str::to_owned).collect(),
        other => other.as_str().map(str::to_owned).into_iter().collect(),
    })
}

/// The queries under `[environment]`, or else those under `[defaults]` or before any section.
fn from_list(text: &str, environment: &str) -> Vec<String> {
    let (mut general, mut own, mut section) = (Vec::new(), Vec::new(), "defaults");
    for line in text.lines().filter_map(|line| line.split('#').next()).map(str::trim).filter(|line| !line.is_empty()) {
        if let Some(names) = line.strip_prefix('[') {
            section = names.trim_end_matches(']');
            continue;
        }
        let under = |wanted: &str| section.split_whitespace().any(|name| name == wanted).then(|| line.to_owned());
        general.extend(under("defaults"));
        own.extend(under(environment));
    }
    if own.is_empty() { general } else { own }
}
