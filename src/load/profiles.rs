//! `@color-profile` rules, and which of them are in force. Source: CSS Color 5, "Specifying a Color Profile".

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::cascade::Import;
use crate::color::{DEVICE_CMYK, Intent, NamedProfile, Profile, Profiles};
use crate::diagnostic::Diagnostic;
use crate::project::{Cached, File, Files, Project};
use crate::source::{Language, Limit, Link, Place, open_press, open_profile, suggest};
use crate::syntax::{Kind, Node, Rule, Token, tokenize};
use crate::value::Fault;

/// What this file keeps for a project until one of its files changes.
#[derive(Default)]
struct Cache {
    profiles: Cached<Vec<ProfileRule>>,
}

/// One rule, with its profile opened.
#[derive(Clone)]
pub(super) struct ProfileRule {
    named: NamedProfile,
    path: Option<PathBuf>,
    trouble: Option<Diagnostic>,
}

/// The profiles for some stylesheets.
pub(crate) struct InForce {
    pub profiles: Profiles,
    /// An error at each rule whose profile cannot be used.
    pub troubles: Vec<Diagnostic>,
    /// The files of the profiles, found or not.
    pub paths: Vec<PathBuf>,
}

fn collect<'t>(text: &str, nodes: &'t [Node], found: &mut Vec<&'t Rule>) {
    for node in nodes {
        match node {
            Node::Rule(rule) if rule.is_at(text, "color-profile") => found.push(rule),
            Node::Rule(rule) if rule.at_name.is_some() => collect(text, rule.children(), found),
            _ => {}
        }
    }
}

/// The value of the last descriptor with this name.
fn descriptor(text: &str, rule: &Rule, name: &str) -> Option<Vec<Token>> {
    let last = rule.declarations().filter(|found| text[found.name.range()].eq_ignore_ascii_case(name)).last()?;
    Some(tokenize(text, last.value))
}

fn intent_of(text: &str, rule: &Rule) -> Result<Intent, Fault> {
    let Some(tokens) = descriptor(text, rule, "rendering-intent") else { return Ok(Intent::default()) };
    let word = tokens.first().and_then(Token::ident).unwrap_or_default();
    Intent::from_keyword(word).filter(|_| tokens.len() == 1).ok_or_else(|| {
        let span = tokens.first().map_or(rule.prelude, |first| first.span);
        let message = format!("expected a rendering intent, such as `{}`", Intent::default().keyword());
        Fault::invalid(span, message).help(suggest(word, Intent::KEYWORDS))
    })
}

impl ProfileRule {
    fn read(file: &File, rule: &Rule, project: &Project) -> Self {
        let text = file.source.text();
        let name = match tokenize(text, rule.prelude).as_slice() {
            [only] if only.is(DEVICE_CMYK) => DEVICE_CMYK.to_owned(),
            [only] => only.ident().filter(|name| name.starts_with("--")).unwrap_or_default().to_owned(),
            _ => String::new(),
        };
        let listed = descriptor(text, rule, "components").unwrap_or_default();
        let components = listed.iter().filter_map(Token::ident).map(str::to_ascii_lowercase).collect();
        let mut own = Self { named: NamedProfile { name, profile: None, components }, path: None, trouble: None };
        match own.open(file, rule, project) {
            Ok(profile) => own.named.profile = Some(profile),
            Err(fault) => own.trouble = Some(Diagnostic::of_fault(Place::new(&file.source, fault.span), fault)),
        }
        own
    }

    fn open(&mut self, file: &File, rule: &Rule, project: &Project) -> Result<&'static Profile, Fault> {
        let (text, from) = (file.source.text(), file.source.path.as_path());
        if self.named.name.is_empty() {
            let fault = Fault::invalid(rule.prelude, "this is not a name for a color profile");
            return Err(fault.help("write `device-cmyk`, or a name that starts with `--`"));
        }
        let source = descriptor(text, rule, "src").unwrap_or_default();
        let [Token { kind: Kind::Url(url), span }] = source.as_slice() else {
            let fault = Fault::invalid(rule.prelude, "this color profile names no file");
            return Err(fault.help("write `src: url(profile.icc)`"));
        };
        let Link::Local(path) = project.resolve_link(url, from.parent().unwrap_or(from)) else {
            let fault = Fault::invalid(*span, "this color profile is not a local file, and huelint fetches nothing");
            return Err(fault.help("save it in the project, and name it by its path"));
        };
        self.path = Some(path.clone());
        let intent = intent_of(text, rule)?;
        let opened = if self.named.name == DEVICE_CMYK {
            open_press(&*project.system, &path, intent)
        } else {
            open_profile(&*project.system, &path, intent)
        };
        let profile = opened.map_err(|error| Fault::invalid(*span, format!("cannot use the color profile {error}")))?;
        let (listed, channels) = (self.named.components.len(), profile.channels());
        if listed > 0 && listed != channels {
            let message = format!("`components` names {listed} channels, and the profile has {channels}");
            return Err(Fault::invalid(rule.prelude, message));
        }
        Ok(profile)
    }
}

fn profile_rules(project: &Project, file: &File) -> Vec<ProfileRule> {
    let (text, mut rules) = (file.source.text(), Vec::new());
    if file.profile_use()[0] {
        file.parts().iter().for_each(|part| collect(text, &part.tree.nodes, &mut rules));
    }
    rules.into_iter().map(|rule| ProfileRule::read(file, rule, project)).collect()
}

/// The rules that the project's stylesheets agree on.
fn agreed_profiles(project: &Project, files: &Files) -> Arc<Vec<ProfileRule>> {
    project.derived::<Cache>().profiles.get(|| {
        let members = project.members();
        let sheets = members.iter().filter(|(_, language)| *language == Language::Css);
        let all: Vec<_> = sheets
            .filter_map(|(path, _)| files.get(path).ok())
            .flat_map(|file| profile_rules(project, &file))
            .collect();
        let is_agreed =
            |one: &&ProfileRule| all.iter().all(|other| other.named.name != one.named.name || other.named == one.named);
        all.iter().filter(|one| !one.named.name.is_empty()).filter(is_agreed).cloned().collect()
    })
}

/// The profiles for stylesheets that load in this order. Their own rules outrank the default CMYK profile, and
/// that outranks the rules in the rest of the project, which is read only if the stylesheets may `borrow` from it.
pub(crate) fn profiles(project: &Project, loaded: &[Arc<File>], borrow: bool, files: &Files) -> InForce {
    let default = project.settings.cmyk_profile.as_ref().map(|path| ProfileRule {
        named: NamedProfile::press(open_press(&*project.system, path, Intent::default()).ok()),
        path: Some(path.clone()),
        trouble: None,
    });
    let mut rules: Vec<_> =
        default.into_iter().chain(loaded.iter().flat_map(|file| profile_rules(project, file))).collect();
    if borrow {
        for other in agreed_profiles(project, files).iter() {
            if rules.iter().all(|own| own.named.name != other.named.name) {
                rules.push(other.clone());
            }
        }
    }
    let paths: Vec<_> = rules.iter().filter_map(|rule| rule.path.clone()).collect();
    // A profile is no text, but the cache notices changes only to the files that it was asked for.
    paths.iter().for_each(|path| drop(files.get(path)));
    let troubles = rules.iter().filter_map(|rule| rule.trouble.clone()).collect();
    InForce { profiles: Profiles::new(rules.into_iter().map(|rule| rule.named).collect()), troubles, paths }
}

/// The profiles for one stylesheet with its imports.
pub(crate) fn profiles_of(project: &Project, file: &Arc<File>, files: &Files) -> InForce {
    let mut loaded = Vec::new();
    add_with_imports(project, file, 0, files, &mut FxHashSet::from_iter([file.source.path.clone()]), &mut loaded);
    profiles(project, &loaded, true, files)
}

fn add_with_imports(
    project: &Project,
    file: &Arc<File>,
    depth: usize,
    files: &Files,
    seen: &mut FxHashSet<PathBuf>,
    loaded: &mut Vec<Arc<File>>,
) {
    for import in file.parts().iter().flat_map(|part| Import::all(file.source.text(), &part.tree)) {
        if let Link::Local(path) = project.resolve_import(&import.url, &file.source.path, Language::Css, files)
            && Limit::ImportDepth.check(depth).is_ok()
            && seen.insert(path.clone())
            && let Ok(imported) = files.get(&path)
        {
            add_with_imports(project, &imported, depth + 1, files, seen, loaded);
        }
    }
    loaded.push(file.clone());
}
