//! Reads a settings file, and checks each of its values.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use super::choice::Choice;
use super::mistake::Mistake;
use super::schema::SEVERITY_WORDS;
use super::themes::{ListedTheme, WrittenTheme};
use super::tokens::{TokenOrColor, TokenPairs, WrittenPair};
use super::values::{RuleSetting, Settings};
use crate::color::{Color, Intent, NamedProfile, Profiles};
use crate::diagnostic::{Rule, Severity};
use crate::markup::DescribedComponent;
use crate::source::{Error, Excludes, Language, Os, Source, System, absolute, open_press, read_text, suggest};
use crate::tree::{Selector, parse_selectors};
use crate::value::ColorOptions;

/// The version of the file's format.
const VERSION: u32 = 1;

/// A string with its place in the file.
type Word = Spanned<String>;

/// The file as it is written. `schema.json` describes each key.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
struct Written {
    version: Option<Spanned<u32>>,
    level: Option<Word>,
    exclude: Option<Spanned<Vec<String>>>,
    bundles: Vec<Vec<Word>>,
    page_background: Option<Word>,
    root_font_size: Option<Spanned<f64>>,
    ignore_selectors: Vec<Word>,
    include_disabled: bool,
    non_text: bool,
    links: bool,
    site_root: Option<Word>,
    baseline: Option<PathBuf>,
    deny_warnings: bool,
    to: Option<Word>,
    gamut: Option<Word>,
    mix_space: Option<Word>,
    blend_space: Option<Word>,
    keep_device_cmyk: bool,
    cmyk_profile: Option<Word>,
    fold_variables: Option<bool>,
    minify: bool,
    targets: Option<String>,
    load_paths: Vec<Word>,
    aliases: BTreeMap<String, Word>,
    project_tools: Option<bool>,
    less_javascript: bool,
    template_stylesheets: BTreeMap<Word, Vec<Word>>,
    components: BTreeMap<String, WrittenComponent>,
    rules: BTreeMap<Word, Word>,
    token_pairs: Vec<WrittenPair>,
    themes: Vec<Spanned<WrittenTheme>>,
    locked: Vec<Word>,
}

/// One entry of `[components]`.
#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct WrittenComponent {
    from: Option<String>,
    element: Option<Word>,
    class: String,
    style: String,
}

impl Settings {
    /// Reads a settings file. The paths in it count from its folder.
    ///
    /// # Errors
    /// If it cannot be read, or has an unknown key or a bad value.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::read(&Os, path)
    }

    /// As [`Self::load`], from any system.
    pub(crate) fn read(system: &dyn System, path: &Path) -> Result<Self, Error> {
        let path = absolute(path);
        // The source only turns offsets into lines, so its language does not matter.
        let source = Source::from_text(path.clone(), Language::Unknown, read_text(system, &path)?);
        let reader = Reader { system, source: &source, folder: path.parent().unwrap_or(&path) };
        reader.settings().map_err(|mistake| mistake.in_file(&source))
    }

    /// Whether a settings file turns the project's tools off. One that cannot be read may do so.
    pub(crate) fn forbids_project_tools(system: &dyn System, path: &Path) -> bool {
        let Ok(text) = read_text(system, path) else { return true };
        let Ok(table) = text.parse::<toml::Table>() else { return true };
        table.get("project-tools").is_some_and(|value| value.as_bool() != Some(true))
    }
}

/// Turns the values of one file into settings.
struct Reader<'r> {
    system: &'r dyn System,
    source: &'r Source,
    /// The folder that the file's paths count from.
    folder: &'r Path,
}

impl Reader<'_> {
    fn settings(&self) -> Result<Settings, Mistake> {
        let text = self.source.text();
        let written: Written = toml::from_str(text).map_err(|error| Mistake::of_toml(&error, text))?;
        if let Some(version) = &written.version
            && *version.get_ref() != VERSION
        {
            return Err(Mistake::at(version, format!("this huelint reads settings of version {VERSION}; upgrade it")));
        }
        Ok(Settings {
            ignored_selectors: selectors(&written.ignore_selectors)?,
            level: optional_choice(&written.level)?.unwrap_or_default(),
            colors: self.color_options(&written)?,
            to: optional_choice(&written.to)?,
            minify: written.minify,
            targets: written.targets.clone(),
            keep_device_cmyk: written.keep_device_cmyk,
            cmyk_profile: written.cmyk_profile.as_ref().map(|word| self.path(word)),
            keep_variables: written.fold_variables == Some(false),
            excludes: self.excludes(&written.exclude)?,
            bundles: written.bundles.iter().map(|words| self.bundle(words)).collect::<Result<_, _>>()?,
            page_background: written.page_background.as_ref().map(color).transpose()?,
            root_font_size: number_in(&written.root_font_size, 1.0..=200.0)?,
            include_disabled: written.include_disabled,
            non_text: written.non_text,
            links: written.links,
            site_root: written.site_root.as_ref().map(|word| self.path(word)),
            baseline: written.baseline.as_ref().map(|path| absolute(&self.folder.join(path))),
            deny_warnings: written.deny_warnings,
            rules: rule_settings(&written.rules)?,
            load_paths: self.paths(&written.load_paths),
            aliases: self.aliases(&written.aliases),
            no_project_tools: written.project_tools == Some(false),
            less_javascript: written.less_javascript,
            template_stylesheets: self.template_stylesheets(&written.template_stylesheets),
            components: written
                .components
                .iter()
                .map(|(name, one)| described_component(name, one))
                .collect::<Result<_, _>>()?,
            needed_paths: self.needed_paths(&written),
            token_pairs: written.token_pairs.iter().map(|pair| self.token_pairs(pair)).collect::<Result<_, _>>()?,
            themes: written.themes.iter().map(ListedTheme::new).collect::<Result<_, _>>()?,
            locked: written.locked.iter().map(|word| TokenOrColor::new(word, self.source)).collect::<Result<_, _>>()?,
        })
    }

    fn token_pairs(&self, written: &WrittenPair) -> Result<TokenPairs, Mistake> {
        TokenPairs::new(written, number_in(&written.ratio, 1.0..=21.0)?, self.source)
    }

    fn path(&self, word: &Word) -> PathBuf {
        absolute(&self.folder.join(word.get_ref()))
    }

    fn paths(&self, words: &[Word]) -> Vec<PathBuf> {
        words.iter().map(|word| self.path(word)).collect()
    }

    fn color_options(&self, written: &Written) -> Result<ColorOptions, Mistake> {
        Ok(ColorOptions {
            gamut: optional_choice(&written.gamut)?.unwrap_or_default(),
            mix_space: optional_choice(&written.mix_space)?.unwrap_or_default(),
            blend_space: optional_choice(&written.blend_space)?.unwrap_or_default(),
            keeps_inks: written.keep_device_cmyk,
            profiles: self.profiles(&written.cmyk_profile)?,
        })
    }

    fn profiles(&self, cmyk_profile: &Option<Word>) -> Result<Profiles, Mistake> {
        let Some(word) = cmyk_profile else { return Ok(Profiles::default()) };
        match open_press(self.system, &self.path(word), Intent::default()) {
            Ok(profile) => Ok(Profiles::new(vec![NamedProfile::press(Some(profile))])),
            Err(error) => Err(Mistake::at(word, error)),
        }
    }

    fn excludes(&self, globs: &Option<Spanned<Vec<String>>>) -> Result<Excludes, Mistake> {
        let Some(globs) = globs else { return Ok(Excludes::default()) };
        Excludes::new(self.folder, globs.get_ref()).map_err(|error| Mistake::at(globs, error))
    }

    fn bundle(&self, words: &[Word]) -> Result<Vec<PathBuf>, Mistake> {
        if let Some(glob) = words.iter().find(|word| word.get_ref().contains('*')) {
            return Err(Mistake::at(glob, "a bundle takes no globs; list its files in their order"));
        }
        Ok(self.paths(words))
    }

    fn aliases(&self, table: &BTreeMap<String, Word>) -> Vec<(String, PathBuf)> {
        table.iter().map(|(start, target)| (start.trim_end_matches('/').to_owned(), self.path(target))).collect()
    }

    fn template_stylesheets(&self, table: &BTreeMap<Word, Vec<Word>>) -> Vec<(PathBuf, Vec<PathBuf>)> {
        table.iter().map(|(folder, stylesheets)| (self.path(folder), self.paths(stylesheets))).collect()
    }

    /// The paths are not looked for yet, as `build` may be about to write them. Only here are their places known.
    fn needed_paths(&self, written: &Written) -> Vec<(PathBuf, Error)> {
        let mut words = Vec::new();
        words.extend(&written.site_root);
        words.extend(written.bundles.iter().flatten());
        words.extend(&written.load_paths);
        words.extend(written.aliases.values());
        for (folder, stylesheets) in &written.template_stylesheets {
            words.push(folder);
            words.extend(stylesheets);
        }
        let with_error = |word: &Word| {
            let message = format!("`{}` does not exist; fix the path, or build it first", word.get_ref());
            (self.path(word), Mistake::at(word, message).in_file(self.source))
        };
        words.into_iter().map(with_error).collect()
    }
}

fn choice<T: Choice>(word: &Word) -> Result<T, Mistake> {
    T::choose(word.get_ref()).map_err(|message| Mistake::at(word, message))
}

fn optional_choice<T: Choice>(word: &Option<Word>) -> Result<Option<T>, Mistake> {
    word.as_ref().map(choice).transpose()
}

fn number_in(number: &Option<Spanned<f64>>, range: RangeInclusive<f64>) -> Result<Option<f64>, Mistake> {
    let Some(number) = number else { return Ok(None) };
    if !range.contains(number.get_ref()) {
        return Err(Mistake::at(number, format!("expected a number from {} to {}", range.start(), range.end())));
    }
    Ok(Some(*number.get_ref()))
}

fn color(word: &Word) -> Result<Color, Mistake> {
    word.get_ref().parse::<Color>().map_err(|error| Mistake::at(word, error.message))
}

fn selectors(words: &[Word]) -> Result<Vec<Selector>, Mistake> {
    let mut selectors = Vec::new();
    for word in words {
        let list = parse_selectors(word.get_ref(), None).ok_or_else(|| Mistake::at(word, "this is not a selector"))?;
        selectors.extend_from_slice(list.slice());
    }
    Ok(selectors)
}

fn rule_settings(table: &BTreeMap<Word, Word>) -> Result<BTreeMap<Rule, RuleSetting>, Mistake> {
    let mut settings = BTreeMap::new();
    for (rule, setting) in table {
        settings.insert(choice(rule)?, rule_setting(setting)?);
    }
    Ok(settings)
}

fn rule_setting(word: &Word) -> Result<RuleSetting, Mistake> {
    match word.get_ref().to_ascii_lowercase().as_str() {
        "error" => Ok(RuleSetting::ReportAs(Severity::Error)),
        // "warn" is ESLint's word, and stored files of version 1 may have it.
        "warning" | "warn" => Ok(RuleSetting::ReportAs(Severity::Warning)),
        "off" => Ok(RuleSetting::Off),
        other => Err(Mistake::at(word, format!("unknown severity `{other}`; {}", suggest(other, &SEVERITY_WORDS)))),
    }
}

fn described_component(name: &str, written: &WrittenComponent) -> Result<DescribedComponent, Mistake> {
    let element = match &written.element {
        None => Some("div".to_owned()),
        Some(word) if word.get_ref() == "none" && written.class.is_empty() && written.style.is_empty() => None,
        Some(word) if word.get_ref() == "none" => return Err(Mistake::at(word, "a class or a style needs an element")),
        Some(word)
            if !word.get_ref().is_empty()
                && word.get_ref().bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') =>
        {
            Some(word.get_ref().clone())
        }
        Some(word) => {
            return Err(Mistake::at(word, "expected the name of an HTML element, such as `section`, or `none`"));
        }
    };
    let WrittenComponent { from, class, style, .. } = written;
    Ok(DescribedComponent {
        name: name.to_owned(),
        package: from.clone(),
        element,
        class: class.clone(),
        style: style.clone(),
    })
}
