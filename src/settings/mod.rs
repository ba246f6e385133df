//! `huelint.toml`.

mod check_options;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::Deserialize;
use toml::Spanned;

use crate::cascade::StyleOptions;
use crate::color::{BlendSpace, Color, Gamut, Intent, MixSpace, NamedProfile, Notation, Profiles, keyword_enum};
use crate::diagnostic::{Diagnostic, Rule, Severity};
use crate::source::{Error, Excludes, Language, Os, Source, System, Unit, absolute, open_press, read_text, suggest};
use crate::syntax::Name;
use crate::tree::{Selector, parse_selectors};
use crate::value::ColorOptions;
pub(crate) use check_options::CheckOptions;

pub(crate) const SCHEMA: &str = include_str!("schema.json");
const VERSION: u32 = 1;

keyword_enum! {
    /// A WCAG conformance level.
    #[derive(Default)]
    pub enum Level {
        /// asks for 4.5, and 3 of large text.
        #[default]
        Aa = "aa",
        /// asks for 7, and 4.5 of large text.
        Aaa = "aaa",
    }
}

impl Level {
    /// The ratios for normal and for large text.
    pub(crate) fn ratios(self) -> (f64, f64) {
        if self == Self::Aaa { (7.0, 4.5) } else { (4.5, 3.0) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct TokenPair {
    pub foreground: Name,
    pub background: Name,
    pub ratio: Option<f64>,
}

/// How to build and check. Start from the default, or read a `huelint.toml` with [`Settings::load`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Settings {
    /// The level that `check` holds text to.
    pub level: Level,
    /// How colors are mixed, blended and brought into sRGB.
    pub colors: ColorOptions,
    /// The notation in which `build` rewrites every constant color.
    pub to: Option<Notation>,
    /// Whether `build` minifies.
    pub minify: bool,
    /// A browserslist query for `build` to compile down to.
    pub targets: Option<String>,
    pub(crate) keep_device_cmyk: bool,
    pub(crate) cmyk_profile: Option<PathBuf>,
    pub(crate) keep_variables: bool,
    pub(crate) excludes: Excludes,
    pub(crate) bundles: Vec<Vec<PathBuf>>,
    pub(crate) page_background: Option<Color>,
    pub(crate) root_font_size: Option<f64>,
    pub(crate) ignored_selectors: Vec<Selector>,
    pub(crate) include_disabled: bool,
    pub(crate) non_text: bool,
    pub(crate) site_root: Option<PathBuf>,
    pub(crate) baseline: Option<PathBuf>,
    pub(crate) deny_warnings: bool,
    /// `None` turns a rule off.
    pub(crate) severities: BTreeMap<Rule, Option<Severity>>,
    pub(crate) token_pairs: Vec<TokenPair>,
    pub(crate) load_paths: Vec<PathBuf>,
    /// The starts of imports, each with the path that it stands for.
    pub(crate) aliases: Vec<(String, PathBuf)>,
    pub(crate) no_project_tools: bool,
    pub(crate) less_javascript: bool,
    /// Folders of templates, each with the stylesheets that they are used with.
    pub(crate) template_stylesheets: Vec<(PathBuf, Vec<PathBuf>)>,
    /// The files and folders that a check needs, each with what to say if it is not there.
    pub(crate) needed_paths: Vec<(PathBuf, Error)>,
}

type Word = Spanned<String>;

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
    rules: BTreeMap<Word, Word>,
    token_pairs: Vec<WrittenPair>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenPair {
    foreground: Word,
    background: Word,
    ratio: Option<Spanned<f64>>,
}

/// An offset into the file, and what is wrong there.
type Mistake = (usize, String);

/// A setting that is one of a few words, in the file or as a flag.
pub(crate) trait Choice: Sized {
    /// What a message calls one of the words.
    const NOUN: &str;

    fn read(word: &str) -> Option<Self>;
    fn words() -> Vec<&'static str>;

    fn choose(word: &str) -> Result<Self, String> {
        Self::read(word.trim())
            .ok_or_else(|| format!("unknown {} `{word}`; {}", Self::NOUN, suggest(word, &Self::words())))
    }
}

macro_rules! choices {
    ($($kind:ty, $noun:literal => $words:expr),+ $(,)?) => {$(
        impl Choice for $kind {
            const NOUN: &str = $noun;

            fn read(word: &str) -> Option<Self> {
                Self::from_keyword(word).filter(|_| Self::words().iter().any(|known| word.eq_ignore_ascii_case(known)))
            }

            fn words() -> Vec<&'static str> {
                $words.to_vec()
            }
        }
    )+};
}

choices! {
    Level, "value" => Level::KEYWORDS,
    Gamut, "value" => Gamut::KEYWORDS,
    BlendSpace, "value" => BlendSpace::KEYWORDS,
    MixSpace, "value" => MixSpace::keywords(),
    Notation, "value" => Notation::FOR_BROWSERS.map(Notation::keyword),
    // A refusal cannot be turned off: a check that was cut short must not look like a pass.
    Rule, "rule" => Rule::KEYWORDS.iter().copied().filter(|&rule| rule != Rule::Limit.keyword()).collect::<Vec<_>>(),
}

fn chosen<T: Choice>(word: &Word) -> Result<T, Mistake> {
    T::choose(word.get_ref()).map_err(|message| (word.span().start, message))
}

fn optional<T: Choice>(word: Option<Word>) -> Result<Option<T>, Mistake> {
    word.as_ref().map(chosen).transpose()
}

fn within(number: Option<Spanned<f64>>, low: f64, high: f64) -> Result<Option<f64>, Mistake> {
    match number {
        Some(number) if !(low..=high).contains(number.get_ref()) => {
            Err((number.span().start, format!("expected a number from {low} to {high}")))
        }
        number => Ok(number.map(Spanned::into_inner)),
    }
}

fn severity(word: &Word) -> Result<Option<Severity>, Mistake> {
    match word.get_ref().to_ascii_lowercase().as_str() {
        "error" => Ok(Some(Severity::Error)),
        "warning" | "warn" => Ok(Some(Severity::Warning)),
        "off" => Ok(None),
        other => Err((
            word.span().start,
            format!("unknown severity `{other}`; {}", suggest(other, &["error", "warning", "off"])),
        )),
    }
}

fn token_name(word: &Word) -> Result<Name, Mistake> {
    let is_name = word.get_ref().starts_with("--");
    is_name
        .then(|| word.get_ref().as_str().into())
        .ok_or((word.span().start, "expected a custom property, such as `--text`".to_owned()))
}

/// Turns serde's list of expected keys into a suggestion, and names a character that only looks right.
fn explain(error: &toml::de::Error, text: &str) -> Mistake {
    let offset = error.span().map_or(0, |span| span.start);
    let quoted: Vec<_> = error.message().split('`').skip(1).step_by(2).collect();
    let line = text.get(offset..).and_then(|rest| rest.lines().next()).unwrap_or_default();
    let odd = line
        .chars()
        .find(|&character| !character.is_ascii() && character.is_whitespace() || "“”‘’".contains(character));
    let message = match (quoted.split_first(), odd) {
        (Some((key, known)), _) if error.message().starts_with("unknown field") => {
            format!("unknown key `{key}`; {}", suggest(key, known))
        }
        (_, Some(odd)) => format!(
            "{}: this line has U+{:04X} where TOML needs a plain space or quote",
            error.message(),
            u32::from(odd)
        ),
        _ => error
            .message()
            .replace("expected f64", "expected a number")
            .replace("expected u32", "expected a whole number"),
    };
    (offset, message)
}

impl Settings {
    /// Reads a settings file. The paths in it count from its folder.
    ///
    /// # Errors
    /// If it cannot be read, or has an unknown key or a bad value.
    pub fn load(path: &Path) -> Result<Self, Error> {
        Self::read(&Os, path)
    }

    /// Whether a settings file turns the project's tools off. One that cannot be read may do so.
    pub(crate) fn forbids_project_tools(system: &dyn System, path: &Path) -> bool {
        let Ok(text) = read_text(system, path) else { return true };
        let Ok(table) = text.parse::<toml::Table>() else { return true };
        table.get("project-tools").is_some_and(|value| value.as_bool() != Some(true))
    }

    pub(crate) fn read(system: &dyn System, path: &Path) -> Result<Self, Error> {
        let path = absolute(path);
        let source = Source::from_text(path.clone(), Language::Css, read_text(system, &path)?);
        let written = toml::from_str(source.text()).map_err(|error| explain(&error, source.text()));
        let located = |(offset, message): Mistake| {
            let (line, column) = source.position(offset, Unit::Character);
            Error::new(format!("{}:{}:{}: {message}", crate::source::display_path(&path), line + 1, column + 1))
        };
        let (written, folder): (Written, _) = (written.map_err(located)?, path.parent().unwrap_or(&path));
        let needed = |word: &Word| {
            let absent =
                (word.span().start, format!("`{}` does not exist; fix the path, or build it first", word.get_ref()));
            (absolute(&folder.join(word.get_ref())), located(absent))
        };
        let of_templates =
            written.template_stylesheets.iter().flat_map(|(folder, sheets)| [folder].into_iter().chain(sheets));
        let of_imports = written.load_paths.iter().chain(written.aliases.values());
        let named =
            written.site_root.iter().chain(written.bundles.iter().flatten()).chain(of_imports).chain(of_templates);
        let needed_paths = named.map(needed).collect();
        Ok(Self { needed_paths, ..Self::from_written(system, written, folder).map_err(located)? })
    }

    fn from_written(system: &dyn System, written: Written, folder: &Path) -> Result<Self, Mistake> {
        if let Some(version) = written.version.filter(|version| *version.get_ref() != VERSION) {
            return Err((
                version.span().start,
                format!("this huelint reads settings of version {VERSION}; upgrade it"),
            ));
        }
        let resolve = |path: PathBuf| absolute(&folder.join(path));
        let path = |word: &Word| resolve(word.get_ref().into());
        let excludes = |globs: Spanned<Vec<String>>| {
            Excludes::new(folder, globs.get_ref()).map_err(|error| (globs.span().start, error.to_string()))
        };
        let member = |word: &Word| match word.get_ref() {
            glob if glob.contains('*') => {
                Err((word.span().start, "a bundle takes no globs; list its files in their order".to_owned()))
            }
            path => Ok(resolve(path.into())),
        };
        let color = |word: Word| word.get_ref().parse::<Color>().map_err(|error| (word.span().start, error.message));
        let selectors = |word: &Word| {
            parse_selectors(word.get_ref(), None).ok_or((word.span().start, "this is not a selector".to_owned()))
        };
        let token_pair = |pair: WrittenPair| {
            let (foreground, background) = (token_name(&pair.foreground)?, token_name(&pair.background)?);
            Ok(TokenPair { foreground, background, ratio: within(pair.ratio, 1.0, 21.0)? })
        };
        let press = |word: &Word| match open_press(system, &path(word), Intent::default()) {
            Ok(profile) => Ok(Profiles::new(vec![NamedProfile::press(Some(profile))])),
            Err(error) => Err((word.span().start, error.to_string())),
        };
        let ignored = written.ignore_selectors.iter().map(selectors).collect::<Result<Vec<_>, _>>()?;
        Ok(Self {
            level: optional(written.level)?.unwrap_or_default(),
            colors: ColorOptions {
                gamut: optional(written.gamut)?.unwrap_or_default(),
                mix_space: optional(written.mix_space)?.unwrap_or_default(),
                blend_space: optional(written.blend_space)?.unwrap_or_default(),
                profiles: written.cmyk_profile.as_ref().map(press).transpose()?.unwrap_or_default(),
            },
            to: optional(written.to)?,
            minify: written.minify,
            targets: written.targets,
            keep_device_cmyk: written.keep_device_cmyk,
            cmyk_profile: written.cmyk_profile.as_ref().map(path),
            keep_variables: written.fold_variables == Some(false),
            excludes: written.exclude.map(excludes).transpose()?.unwrap_or_default(),
            bundles: written
                .bundles
                .iter()
                .map(|bundle| bundle.iter().map(member).collect())
                .collect::<Result<_, _>>()?,
            page_background: written.page_background.map(color).transpose()?,
            root_font_size: within(written.root_font_size, 1.0, 200.0)?,
            ignored_selectors: ignored.iter().flat_map(|list| list.slice().iter().cloned()).collect(),
            include_disabled: written.include_disabled,
            non_text: written.non_text,
            site_root: written.site_root.as_ref().map(path),
            baseline: written.baseline.map(resolve),
            deny_warnings: written.deny_warnings,
            severities: written
                .rules
                .iter()
                .map(|(rule, level)| Ok((chosen(rule)?, severity(level)?)))
                .collect::<Result<_, _>>()?,
            load_paths: written.load_paths.iter().map(path).collect(),
            aliases: written
                .aliases
                .iter()
                .map(|(start, target)| (start.trim_end_matches('/').to_owned(), path(target)))
                .collect(),
            no_project_tools: written.project_tools == Some(false),
            less_javascript: written.less_javascript,
            template_stylesheets: written
                .template_stylesheets
                .iter()
                .map(|(folder, sheets)| (path(folder), sheets.iter().map(path).collect()))
                .collect(),
            needed_paths: Vec::new(),
            token_pairs: written.token_pairs.into_iter().map(token_pair).collect::<Result<_, _>>()?,
        })
    }

    pub(crate) fn style_options(&self) -> StyleOptions {
        let medium_size = self.root_font_size.unwrap_or(16.0);
        StyleOptions {
            colors: self.colors,
            builds_to_srgb: self.to.is_some_and(|notation| !notation.is_wide()),
            medium_size,
            sees_everything: false,
            skips_repeated_themes: false,
            with_edges: false,
        }
    }

    /// The severity that the settings give a finding; `None` if they turn it off.
    /// Only `unchecked` speaks for input that was not checked, so that no other setting hides it by accident.
    pub(crate) fn severity_of(&self, found: &Diagnostic) -> Option<Severity> {
        if !found.is_unchecked {
            return self.severity(found.rule, found.severity);
        }
        match self.severity(Rule::Unchecked, found.severity) {
            None if found.rule == Rule::Limit => Some(Severity::Warning),
            severity => severity,
        }
    }

    /// What the settings make of a finding's severity; `None` if its rule is off.
    pub(crate) fn severity(&self, rule: Rule, found: Severity) -> Option<Severity> {
        match self.severities.get(&rule) {
            Some(&set) => set.map(|set| if found <= Severity::Warning { set } else { found }),
            None => Some(found),
        }
    }
}
