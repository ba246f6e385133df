//! `@color-profile` rules, and which of them are in force. Source: CSS Color 5, "Specifying a Color Profile".

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::context::LoadContext;
use super::references::css_imports;
use crate::color::{DEVICE_CMYK, Intent, NamedProfile, Profile, Profiles};
use crate::diagnostic::Diagnostic;
use crate::project::{Cached, File};
use crate::source::{Language, Limit, Link, Place, open_press, open_profile, suggest};
use crate::syntax::{Kind, Node, Rule, Token, tokenize};
use crate::value::Fault;

/// One `@color-profile` rule, with its profile opened.
#[derive(Clone)]
struct ProfileRule {
    /// Its name is empty if the rule has no valid one.
    named: NamedProfile,
    /// The profile's file, found or not.
    path: Option<PathBuf>,
    /// Why the profile cannot be used.
    error: Option<Diagnostic>,
}

/// The color profiles that hold for some stylesheets.
pub(crate) struct InForce {
    pub profiles: Profiles,
    /// An error at each rule whose profile cannot be used.
    pub errors: Vec<Diagnostic>,
    /// The files of the profiles, found or not.
    pub paths: Vec<PathBuf>,
}

/// Where `@color-profile` rules are looked for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ProfileScope {
    LoadedSheets,
    /// Also in the rest of the project, which has to be read for that.
    Project,
}

/// Adds the `@color-profile` rules among some nodes, and those inside other at-rules.
fn find_rules<'t>(text: &str, nodes: &'t [Node], found: &mut Vec<&'t Rule>) {
    for node in nodes {
        match node {
            Node::Rule(rule) if rule.is_at(text, "color-profile") => found.push(rule),
            Node::Rule(rule) if rule.at_name.is_some() => find_rules(text, rule.children(), found),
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
    if tokens.len() == 1
        && let Some(intent) = Intent::from_keyword(word)
    {
        return Ok(intent);
    }
    let span = tokens.first().map_or(rule.prelude, |first| first.span);
    let message = format!("expected a rendering intent, such as `{}`", Intent::default().keyword());
    Err(Fault::invalid(span, message).help(suggest(word, Intent::KEYWORDS)))
}

impl ProfileRule {
    fn read(context: LoadContext<'_>, file: &File, rule: &Rule) -> Self {
        let text = file.source.text();
        let name = match tokenize(text, rule.prelude).as_slice() {
            [only] if only.is(DEVICE_CMYK) => DEVICE_CMYK.to_owned(),
            [only] => only.ident().filter(|name| name.starts_with("--")).unwrap_or_default().to_owned(),
            _ => String::new(),
        };
        let listed = descriptor(text, rule, "components").unwrap_or_default();
        let components = listed.iter().filter_map(Token::ident).map(str::to_ascii_lowercase).collect();
        let mut own = Self { named: NamedProfile { name, profile: None, components }, path: None, error: None };
        match own.open(context, file, rule) {
            Ok(profile) => own.named.profile = Some(profile),
            Err(fault) => own.error = Some(Diagnostic::of_fault(Place::new(&file.source, fault.span), fault)),
        }
        own
    }

    /// Also notes the profile's path, as a dependency even if it cannot be opened.
    fn open(&mut self, context: LoadContext<'_>, file: &File, rule: &Rule) -> Result<Arc<Profile>, Fault> {
        let text = file.source.text();
        let from = file.source.path.as_path();
        if self.named.name.is_empty() {
            let fault = Fault::invalid(rule.prelude, "this is not a name for a color profile");
            return Err(fault.help("write `device-cmyk`, or a name that starts with `--`"));
        }
        let source = descriptor(text, rule, "src").unwrap_or_default();
        let [Token { kind: Kind::Url(url), span }] = source.as_slice() else {
            let fault = Fault::invalid(rule.prelude, "this color profile names no file");
            return Err(fault.help("write `src: url(profile.icc)`"));
        };
        let Link::Local(path) = context.project.resolve_link(url, from.parent().unwrap_or(from)) else {
            let fault = Fault::invalid(*span, "this color profile is not a local file, and huelint fetches nothing");
            return Err(fault.help("save it in the project, and name it by its path"));
        };
        self.path = Some(path.clone());
        let intent = intent_of(text, rule)?;
        let system = context.files.watched();
        let opened = if self.named.name == DEVICE_CMYK {
            open_press(system, &path, intent)
        } else {
            open_profile(system, &path, intent)
        };
        let profile = opened.map_err(|error| Fault::invalid(*span, format!("cannot use the color profile {error}")))?;
        let listed = self.named.components.len();
        let channels = profile.channels();
        if listed > 0 && listed != channels {
            let message = format!("`components` names {listed} channels, and the profile has {channels}");
            return Err(Fault::invalid(rule.prelude, message));
        }
        Ok(profile)
    }
}

fn rules_in_file(context: LoadContext<'_>, file: &File) -> Vec<ProfileRule> {
    if !file.profile_use().may_declare {
        return Vec::new();
    }
    let mut rules = Vec::new();
    for part in file.parts() {
        find_rules(file.source.text(), &part.tree.nodes, &mut rules);
    }
    rules.into_iter().map(|rule| ProfileRule::read(context, file, rule)).collect()
}

/// The rules of a project's stylesheets, without the names that two of them give to different profiles.
fn agreed_rules(context: LoadContext<'_>) -> Arc<Vec<ProfileRule>> {
    context.project.derived::<Cached<Vec<ProfileRule>>>().get(|| {
        let mut all = Vec::new();
        for (path, language) in context.project.members().iter() {
            if *language == Language::Css
                && let Some(file) = context.files.get_for_search(path)
            {
                all.extend(rules_in_file(context, &file));
            }
        }
        let is_agreed =
            |one: &&ProfileRule| all.iter().all(|other| other.named.name != one.named.name || other.named == one.named);
        all.iter().filter(|one| !one.named.name.is_empty()).filter(is_agreed).cloned().collect()
    })
}

/// The CMYK profile that the settings or a flag name.
fn default_cmyk_rule(context: LoadContext<'_>) -> Option<ProfileRule> {
    let path = context.project.settings.cmyk_profile.as_ref()?;
    // A profile that cannot be opened is reported where the settings or the flag are read.
    let profile = open_press(context.files.watched(), path, Intent::default()).ok();
    Some(ProfileRule { named: NamedProfile::press(profile), path: Some(path.clone()), error: None })
}

/// The profiles for stylesheets that load in this order. Their own rules outrank the default CMYK profile, and
/// that outranks the rules in the rest of the project.
pub(super) fn profiles_in_force(context: LoadContext<'_>, loaded: &[Arc<File>], scope: ProfileScope) -> InForce {
    let mut rules = Vec::from_iter(default_cmyk_rule(context));
    for file in loaded {
        rules.extend(rules_in_file(context, file));
    }
    if scope == ProfileScope::Project {
        for other in agreed_rules(context).iter() {
            if rules.iter().all(|own| own.named.name != other.named.name) {
                rules.push(other.clone());
            }
        }
    }
    let paths = rules.iter().filter_map(|rule| rule.path.clone()).collect();
    let errors = rules.iter().filter_map(|rule| rule.error.clone()).collect();
    InForce { profiles: Profiles::new(rules.into_iter().map(|rule| rule.named).collect()), errors, paths }
}

/// The profiles for one stylesheet with its imports.
pub(super) fn profiles_for_entry(context: LoadContext<'_>, entry: &Arc<File>) -> InForce {
    let mut order = LoadOrder { seen: FxHashSet::from_iter([entry.source.path.clone()]), files: Vec::new() };
    order.add(context, entry, 0);
    profiles_in_force(context, &order.files, ProfileScope::Project)
}

/// Stylesheets in the order in which their rules apply: each after those that it imports.
struct LoadOrder {
    seen: FxHashSet<PathBuf>,
    files: Vec<Arc<File>>,
}

impl LoadOrder {
    fn add(&mut self, context: LoadContext<'_>, file: &Arc<File>, depth: usize) {
        for import in css_imports(file) {
            if depth <= Limit::ImportDepth.max()
                && let Some(path) = context.imported_path(&import.url, &file.source.path, Language::Css)
                && self.seen.insert(path.clone())
                && let Some(imported) = context.files.get_for_search(&path)
            {
                self.add(context, &imported, depth + 1);
            }
        }
        self.files.push(file.clone());
    }
}
