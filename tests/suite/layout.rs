//! The modules form layers, as `docs/architecture.md` lists them, and no files import each other in a circle.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The path of a module or an item from the crate's root, such as `["judge", "walk"]`.
type ItemPath = Vec<String>;

fn source_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("src")
}

/// The code of each file by its module's path, without comments and tests.
fn modules() -> BTreeMap<ItemPath, String> {
    let mut modules = BTreeMap::new();
    for entry in walkdir::WalkDir::new(source_folder()) {
        let file = entry.unwrap().into_path();
        if file.extension().is_none_or(|extension| extension != "rs") || file.ends_with("tests.rs") {
            continue;
        }
        let name = file.strip_prefix(source_folder()).unwrap().with_extension("");
        let path = name.iter().map(|part| part.to_str().unwrap().to_owned()).filter(|part| part != "mod").collect();
        let text = std::fs::read_to_string(&file).unwrap().replace('\r', "");
        let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let lines: Vec<_> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
        modules.insert(path, lines.join("\n"));
    }
    modules
}

/// The paths in a `use` tree. rustfmt has written it, and this crate nests no braces.
fn paths_in(tree: &str) -> Vec<ItemPath> {
    let split = |path: &str| path.split("::").map(|part| part.trim().to_owned()).collect();
    let Some((prefix, names)) = tree.split_once('{') else { return vec![split(tree)] };
    let names = names.trim_end_matches('}').split(',').map(str::trim).filter(|name| !name.is_empty());
    names.map(|name| split(&format!("{prefix}{name}"))).collect()
}

/// What a module's `use` declarations name, whether they are public or not. Paths into other crates lead nowhere.
fn imports(module: &ItemPath, code: &str) -> Vec<ItemPath> {
    let mut found = Vec::new();
    for statement in code.split(';') {
        let Some((before, tree)) = statement.split_once("use ") else { continue };
        let line_start = before.rsplit('\n').next().unwrap();
        if !line_start.is_empty() && !line_start.starts_with("pub") {
            continue;
        }
        for written in paths_in(tree) {
            let mut path = module.clone();
            for part in written {
                match part.as_str() {
                    "crate" => path.clear(),
                    "super" => path.truncate(path.len() - 1),
                    "self" => {}
                    _ => path.push(part),
                }
            }
            found.push(path);
        }
    }
    found
}

/// The file that defines an item. Re-exports are followed.
fn defining_file(item: &ItemPath, modules: &BTreeMap<ItemPath, String>) -> Option<ItemPath> {
    let length = (1..=item.len()).rev().find(|&length| modules.contains_key(&item[..length]))?;
    let file = item[..length].to_vec();
    let Some(name) = item.get(length) else { return Some(file) };
    let is_reexport = |other: &ItemPath| other.last() == Some(name) && other != item && other.len() > length + 1;
    match imports(&file, &modules[&file]).into_iter().find(is_reexport) {
        Some(origin) if modules.contains_key(&origin[..=length]) => defining_file(&origin, modules),
        _ => Some(file),
    }
}

/// The folders in the table of `docs/architecture.md`, from the top.
fn documented_order() -> Vec<&'static str> {
    let rows = include_str!("../../docs/architecture.md").lines().filter_map(|line| line.strip_prefix("| `"));
    rows.filter_map(|row| row.split_once("/` |")).map(|(folder, _)| folder).filter(|name| !name.contains('/')).collect()
}

#[test]
fn each_module_uses_only_those_above_it() {
    let order = documented_order();
    for (module, code) in modules() {
        if ["api", "lib", "main"].contains(&module[0].as_str()) {
            continue;
        }
        let position = order.iter().position(|folder| *folder == module[0]);
        let position = position.unwrap_or_else(|| panic!("docs/architecture.md does not list {}", module[0]));
        let imported = imports(&module, &code);
        for later in &order[position + 1..] {
            let uses_it = code.contains(&format!("crate::{later}::")) || imported.iter().any(|path| path[0] == *later);
            assert!(!uses_it, "{} uses {later}, which comes after it", module.join("::"));
        }
    }
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let modules = modules();
    let mut waiting: BTreeMap<&ItemPath, BTreeSet<ItemPath>> = BTreeMap::new();
    for (module, code) in &modules {
        let used = imports(module, code).into_iter().filter_map(|item| defining_file(&item, &modules));
        waiting.insert(module, used.filter(|file| file != module).collect());
    }
    assert!(waiting[&vec!["judge".to_owned(), "page".to_owned()]].iter().any(|file| file == &["judge", "walk"]));

    // Taking away the files that import nothing leaves only circles, and what leads to them.
    while let Some(done) = waiting.iter().find(|(_, used)| used.is_empty()).map(|(&module, _)| module) {
        waiting.remove(done);
        for used in waiting.values_mut() {
            used.remove(done);
        }
    }
    let Some(&start) = waiting.keys().next() else { return };
    let way = std::iter::successors(Some(start), |file| waiting[file].first());
    panic!("a circle: {}", way.take(12).map(|file| file.join("::")).collect::<Vec<_>>().join(" -> "));
}
