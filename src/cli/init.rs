//! `huelint init`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::host::{Host, Status};
use crate::project::{Files, Overrides, Project, Uneditable, Workspace, is_copied_library};
use crate::source::{Error, Language, SETTINGS_FILE, absolute, relative_path};

/// The folders at the top of a project that hold what a build or a test has written.
const OUTPUT_FOLDERS: [&str; 13] = [
    ".next",
    ".nuxt",
    ".output",
    ".svelte-kit",
    "_build",
    "_site",
    "build",
    "coverage",
    "dist",
    "htmlcov",
    "out",
    "staticfiles",
    "storybook-static",
];
/// The folders, at any depth, that hold other people's code.
const VENDOR_FOLDERS: [&str; 5] = ["bower_components", "third-party", "third_party", "vendor", "vendors"];

/// The npm packages that say what a project is made with.
const PACKAGES: [(&str, &str); 11] = [
    ("@angular/core", "Angular"),
    ("astro", "Astro"),
    ("less", "Less"),
    ("lit", "Lit"),
    ("next", "Next.js"),
    ("nuxt", "Nuxt"),
    ("react", "React"),
    ("svelte", "Svelte"),
    ("tailwindcss", "Tailwind"),
    ("unocss", "UnoCSS"),
    ("vue", "Vue"),
];

/// A tool whose pages come from files that huelint does not read, so that its output is what to check.
struct Generator {
    name: &'static str,
    marker: &'static str,
    output: &'static str,
}

const GENERATORS: [Generator; 7] = [
    Generator { name: "MkDocs", marker: "mkdocs.yml", output: "site" },
    Generator { name: "Sphinx", marker: "docs/conf.py", output: "docs/_build/html" },
    Generator { name: "Jekyll", marker: "_config.yml", output: "_site" },
    Generator { name: "Hugo", marker: "hugo.toml", output: "public" },
    Generator { name: "VitePress", marker: "docs/.vitepress", output: "docs/.vitepress/dist" },
    Generator { name: "Docusaurus", marker: "docusaurus.config.js", output: "build" },
    Generator { name: "mdBook", marker: "book.toml", output: "book" },
];

pub(super) fn run(host: &mut Host<'_>) -> Result<Status, Error> {
    let folder = absolute(Path::new(""));
    let settings_file = folder.join(SETTINGS_FILE);
    if host.system.exists(&settings_file) || host.system.link_target(&settings_file).is_some() {
        return Err(Error::at(&settings_file, "already exists, and was not changed"));
    }
    let mut workspace = Workspace::new(host.system.clone(), Overrides::default());
    let project = workspace.project_in(&folder)?;
    let found = project.discover(&folder);
    let generator = GENERATORS.iter().find(|generator| host.system.exists(&folder.join(generator.marker)));

    let mut excluded = BTreeSet::new();
    let mut stack = BTreeSet::new();
    for (path, language) in &found.files {
        match exclusion_for(path, *language, &folder, generator, &project, &workspace.files) {
            Some(glob) => excluded.insert(glob),
            None => stack.insert(name_of(*language)),
        };
    }
    // In a folder that holds nothing else, the output is what the user wants checked.
    if stack.is_empty() {
        excluded.clear();
    }
    let manifest = workspace.files.get_for_search(&folder.join("package.json"));
    let depends_on =
        |package: &str| manifest.as_ref().is_some_and(|file| file.source.text().contains(&format!("\"{package}\":")));
    stack.extend(PACKAGES.iter().filter(|(package, _)| depends_on(package)).map(|(_, name)| *name));
    stack.extend(generator.map(|generator| generator.name));
    stack.remove("");

    host.system.write(&settings_file, settings_text(&excluded).as_bytes())?;
    let needs_install = ["tailwindcss", "unocss", "less"].into_iter().any(depends_on);
    host.print(next_steps(&stack, excluded.len(), generator, needs_install).as_bytes())?;
    Ok(Status::Clean)
}

/// The glob that excludes a file, if it is build output or vendored.
fn exclusion_for(
    path: &Path,
    language: Language,
    folder: &Path,
    generator: Option<&Generator>,
    project: &Project,
    files: &Files,
) -> Option<String> {
    let inside = path.strip_prefix(folder).ok()?;
    let glob_for = |path: &Path| format!("/{}", glob::Pattern::escape(&relative_path(folder, &folder.join(path))));
    let outputs = OUTPUT_FOLDERS.into_iter().chain(generator.map(|generator| generator.output));
    if let Some(output) = outputs.into_iter().find(|output| inside.starts_with(output)) {
        return Some(format!("/{output}/"));
    }
    if let Some(depth) = inside.iter().position(|name| VENDOR_FOLDERS.iter().any(|vendor| name == *vendor)) {
        return Some(glob_for(&inside.iter().take(depth + 1).collect::<PathBuf>()) + "/");
    }
    if language != Language::Css {
        return None;
    }
    let source = &files.get_for_search(path)?.source;
    let why = project.why_uneditable(source, folder, files);
    let is_foreign = matches!(why, Some(Uneditable::Generated | Uneditable::Minified | Uneditable::Vendored));
    if is_foreign || is_copied_library(source) { Some(glob_for(inside)) } else { None }
}

/// Empty for a language that says nothing about a project.
fn name_of(language: Language) -> &'static str {
    match language {
        Language::Css => "CSS",
        Language::Scss | Language::Sass => "Sass",
        Language::Less => "Less",
        Language::Tokens => "design tokens",
        Language::Html => "HTML",
        Language::Template => "templates",
        Language::Component | Language::Script | Language::Unread | Language::Unknown => "",
    }
}

fn settings_text(excluded: &BTreeSet<String>) -> String {
    let mut text = "version = 1\n".to_owned();
    if !excluded.is_empty() {
        text += "\n# Build output and vendored code. Pages still load these stylesheets.\nexclude = [\n";
        text.extend(excluded.iter().map(|glob| format!("  {},\n", serde_json::Value::from(glob.as_str()))));
        text += "]\n";
    }
    text
}

fn next_steps(
    stack: &BTreeSet<&str>,
    excluded_count: usize,
    generator: Option<&Generator>,
    needs_install: bool,
) -> String {
    let mut text = format!("Wrote {SETTINGS_FILE}");
    if excluded_count > 0 {
        text += ", which excludes build output and vendored code";
    }
    if !stack.is_empty() {
        text += &format!(".\nFound: {}", stack.iter().copied().collect::<Vec<_>>().join(", "));
    }
    text += ".\n\nNext:\n";
    let mut steps = Vec::new();
    if needs_install {
        steps.push(
            "Install the project's packages, here and in CI: huelint runs its own Tailwind, UnoCSS or Less.".to_owned(),
        );
    }
    if let Some(Generator { output, .. }) = generator {
        steps.push(format!("Build the site, and see the findings:   huelint check {output}"));
        steps.push(format!("Accept today's findings:                huelint check {output} --update-baseline"));
        steps.push(format!("Commit both files, and run in CI:       huelint check {output}"));
    } else {
        steps.push("See the findings:              huelint check".to_owned());
        steps.push("Preview the fixes:             huelint check --diff".to_owned());
        steps.push(
            "Stop new failures in CI:       huelint check --since origin/main   (or your target branch)".to_owned(),
        );
    }
    text.extend(steps.iter().zip(1..).map(|(step, number)| format!("  {number}. {step}\n")));
    text
}
