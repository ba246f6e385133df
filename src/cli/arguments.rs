//! The commands and their flags. clap shows the doc comments of variants and fields as `--help`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Arg, Args, CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};

use crate::color::{BlendSpace, Gamut, Intent, MixSpace, Notation};
use crate::project::Overrides;
use crate::report::Format;
use crate::settings::{Choice, Level};
use crate::source::{Error, Excludes, System, absolute, open_press};

/// Reads a command line. The error may also be the help or the version, if those were asked for.
pub(super) fn parse(arguments: Vec<OsString>, system: &Arc<dyn System>) -> Result<Command, clap::Error> {
    let mut cli = Cli::command().mut_subcommands(|command| command.mut_args(|flag| with_file_check(flag, system)));
    let arguments = arguments.into_iter().map(|argument| protect_file_name(argument, &**system));
    let mut matches = cli.try_get_matches_from_mut(arguments)?;
    match Cli::from_arg_matches_mut(&mut matches) {
        Ok(parsed) => Ok(parsed.command),
        Err(error) => Err(error.format(&mut cli)),
    }
}

/// Has `--cmyk-profile` open its file, so that a bad one is a mistake in the usage. An attribute has no system to ask.
fn with_file_check(flag: Arg, system: &Arc<dyn System>) -> Arg {
    if flag.get_id() != "cmyk_profile" {
        return flag;
    }
    let system = system.clone();
    flag.value_parser(move |written: &str| -> Result<PathBuf, Error> {
        let path = absolute(Path::new(written));
        open_press(&*system, &path, Intent::default())?;
        Ok(path)
    })
}

/// Hook runners append file names with no `--` before them, and a name such as `-x.css` would be taken for a flag.
fn protect_file_name(argument: OsString, system: &dyn System) -> OsString {
    let path = Path::new(&argument);
    let looks_like_flag = argument.len() > 1 && argument.as_encoded_bytes().starts_with(b"-");
    if looks_like_flag && path.extension().is_some() && system.is_file(&absolute(path)) {
        return Path::new(".").join(path).into();
    }
    argument
}

fn exclusion(glob: &str) -> Result<String, ignore::Error> {
    Excludes::new(Path::new("/"), &[glob.to_owned()])?;
    Ok(glob.to_owned())
}

/// Parses a flag that takes one of the words which the settings file takes.
fn choice<T: Choice + Clone + Send + Sync + 'static>() -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(T::words()).try_map(|word| T::choose(&word))
}

/// A CSS color preprocessor and contrast linter.
#[derive(Parser)]
#[command(
    name = "huelint",
    version,
    after_help = "Exit status: 0 no errors, 1 errors in the input, 2 bad usage, settings or I/O."
)]
pub(super) struct Cli {
    #[command(subcommand)]
    command: Command,
}

/// One command, with its flags.
#[derive(Subcommand)]
pub(super) enum Command {
    /// Report contrast failures and broken colors
    Check(Box<Check>),
    /// Rewrite stylesheets into CSS that browsers read
    Build(Build),
    /// Show a color in every notation
    Color(ShowColor),
    /// Describe a rule, reason or assumption, or show how the text at FILE:LINE gets its colors
    Explain(Explain),
    /// Write a first huelint.toml for the project in this folder
    Init,
    /// Run the language server on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// Accepted because editors pass it; the server ends when its input does
        #[arg(long = "clientProcessId", value_name = "PID")]
        client_process_id: Option<String>,
        /// Never run the project's own Tailwind, Less or Sass
        #[arg(long)]
        no_project_tools: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
    /// Print the JSON schema of huelint.toml
    Schema,
    /// Answer the npm package's requests on standard input and output
    #[command(hide = true)]
    Serve,
    /// Compile Sass for another huelint process
    #[command(hide = true, name = crate::compile::SASS_COMMAND)]
    SassWorker,
}

/// The flags that `check`, `build` and `color` share.
#[derive(Args)]
pub(super) struct Common {
    /// Read the settings from this file instead of the nearest huelint.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// How to map wide-gamut colors into sRGB [default: perceptual]
    #[arg(long, value_parser = choice::<Gamut>(), ignore_case = true)]
    gamut: Option<Gamut>,
    /// The default color space of mix() [default: oklab]
    #[arg(long, value_name = "SPACE", value_parser = choice::<MixSpace>(), ignore_case = true)]
    mix_space: Option<MixSpace>,
    /// The default color space of blend() [default: srgb]
    #[arg(long, value_name = "SPACE", value_parser = choice::<BlendSpace>(), ignore_case = true)]
    blend_space: Option<BlendSpace>,
    /// The ICC profile for device-cmyk() and cmyk(), where no @color-profile rule names one
    #[arg(long, value_name = "FILE")]
    cmyk_profile: Option<PathBuf>,
}

impl Common {
    /// What the flags change in the settings.
    pub(super) fn overrides(&self) -> Overrides {
        Overrides {
            config: self.config.clone(),
            gamut: self.gamut,
            mix_space: self.mix_space,
            blend_space: self.blend_space,
            cmyk_profile: self.cmyk_profile.clone(),
            ..Overrides::default()
        }
    }
}

/// The flags of `huelint check`.
#[derive(Args)]
pub(super) struct Check {
    /// Stylesheets, token files, pages, components, folders or URLs; `-` is standard input [default: .]
    #[arg(value_name = "PATH|URL")]
    pub paths: Vec<PathBuf>,
    /// WCAG level: aa requires 4.5:1 (large text 3:1), aaa 7:1 (large text 4.5:1) [default: aa]
    #[arg(long, value_parser = choice::<Level>(), ignore_case = true)]
    pub level: Option<Level>,
    /// How to print the findings
    #[arg(long, value_enum, default_value_t)]
    pub format: Format,
    /// Write the report to this file, and print the usual one
    #[arg(long, value_name = "FILE", conflicts_with = "diff")]
    pub output_file: Option<PathBuf>,
    /// Print only the causes of the failures, by token or color pair
    #[arg(long, conflicts_with_all = ["format", "all", "max_findings"])]
    pub statistics: bool,
    /// Print this many findings in full, and a digest of all; 0 prints every finding [default: what fits in 150 lines]
    #[arg(long, value_name = "N")]
    pub max_findings: Option<usize>,
    /// Report only what is worse than at this Git revision, or where this branch left it
    #[arg(long, value_name = "REV", conflicts_with_all = ["update_baseline", "prune_baseline", "fixing"])]
    pub since: Option<String>,
    /// Skip the files that match this pattern, in .gitignore syntax; can be repeated
    #[arg(long, value_name = "GLOB", value_parser = exclusion)]
    pub exclude: Vec<String>,
    /// Check the stylesheets as one cascade, in the given order
    #[arg(long)]
    pub together: bool,
    /// Also check the project's files that use the named ones
    #[arg(long, conflicts_with = "together")]
    pub dependents: bool,
    /// Read Git's index instead of the working tree; with --dependents, check what the commit affects
    #[arg(long)]
    pub staged: bool,
    /// Without paths, check only what the commit's deletions and settings affect; for hook runners that filter files
    #[arg(long, requires_all = ["staged", "dependents"])]
    pub only_named: bool,
    /// Also list the pairs that pass and those that cannot be decided
    #[arg(long)]
    pub all: bool,
    /// Also check field borders, focus indicators and icons (3:1), and focus in forced-colors mode
    #[arg(long)]
    pub non_text: bool,
    /// Also check that links in text differ from it by 3:1, or by more than color
    #[arg(long)]
    pub links: bool,
    /// Print errors only
    #[arg(long, conflicts_with = "all")]
    pub quiet: bool,
    /// Fix errors, unless the fix would make other text worse
    #[arg(long, group = "fixing")]
    pub fix: bool,
    /// Print what --fix would change, as a diff
    #[arg(long, group = "fixing", conflicts_with_all = ["format", "update_baseline", "prune_baseline"])]
    pub diff: bool,
    /// With --fix or --diff: also fix warnings, which depend on an assumption
    #[arg(long, requires = "fixing")]
    pub unsafe_fixes: bool,
    /// Suppress the findings that this file lists
    #[arg(long, value_name = "FILE")]
    pub baseline: Option<PathBuf>,
    /// Write the current findings to the baseline
    #[arg(long)]
    pub update_baseline: bool,
    /// Remove the fixed findings from the baseline, and add none
    #[arg(long, conflicts_with = "update_baseline")]
    pub prune_baseline: bool,
    /// Exit with 1 on warnings too
    #[arg(long)]
    pub deny_warnings: bool,
    /// Exit with 1 if there are more warnings than this
    #[arg(long, value_name = "N")]
    pub max_warnings: Option<usize>,
    /// Never run the project's own Tailwind, Less or Sass
    #[arg(long)]
    pub no_project_tools: bool,
    /// The name to give standard input, for its language, settings and imports
    #[arg(long, value_name = "NAME")]
    pub stdin_filename: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
    #[command(flatten)]
    pub browsing: Browsing,
}

/// The flags of `huelint check` for running pages.
#[derive(Args)]
#[command(next_help_heading = "Options for URLs")]
pub(super) struct Browsing {
    /// The Chromium, Chrome or Edge to start [default: the first that is installed]
    #[arg(long, value_name = "PATH")]
    pub browser: Option<PathBuf>,
    /// Wait until this selector matches, as well as until the page has settled
    #[arg(long, value_name = "SELECTOR")]
    pub wait_for: Option<String>,
    /// Log in with the cookies and local storage in this file, as Playwright saves them
    #[arg(long, value_name = "FILE")]
    pub storage_state: Option<PathBuf>,
    /// Follow links within the origin, up to this many pages in all
    #[arg(long, value_name = "N")]
    pub crawl: Option<usize>,
    /// Check every story of the Storybook at the URL
    #[arg(long, conflicts_with = "crawl")]
    pub storybook: bool,
    /// How long a page may take to load and settle
    #[arg(long, value_name = "SECONDS", default_value_t = 30, value_parser = clap::value_parser!(u64).range(1..=3600))]
    pub timeout: u64,
}

/// The flags of `huelint explain`.
#[derive(Args)]
pub(super) struct Explain {
    /// A name such as `contrast` or `overlap`, or a place such as `app.css:12`; without one, lists the names
    #[arg(value_name = "NAME|FILE:LINE")]
    pub subject: Option<String>,
    /// Never run the project's own Tailwind, Less or Sass
    #[arg(long)]
    pub no_project_tools: bool,
    #[command(flatten)]
    pub common: Common,
}

/// The flags of `huelint build`.
#[derive(Args)]
pub(super) struct Build {
    /// Stylesheets, pages, components or folders; `-` is standard input [default: -]
    #[arg(value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// Write the one result to this file instead of standard output
    #[arg(short, long, value_name = "FILE", group = "destination")]
    pub output: Option<PathBuf>,
    /// Write the results into this folder, mirroring the tree of the inputs
    #[arg(long, value_name = "DIR", group = "destination")]
    pub out_dir: Option<PathBuf>,
    /// Replace the inputs
    #[arg(long, group = "destination")]
    pub write: bool,
    /// Rewrite every constant color in this notation
    #[arg(long, value_name = "NOTATION", value_parser = choice::<Notation>(), ignore_case = true)]
    pub to: Option<Notation>,
    /// Minify the result
    #[arg(long)]
    pub minify: bool,
    /// Compile down for these browsers; `browserslist` takes the project's list
    #[arg(long, value_name = "BROWSERSLIST")]
    pub targets: Option<String>,
    /// Inline the imported stylesheets
    #[arg(long)]
    pub bundle: bool,
    /// Write a source map beside the result, or inline on standard output
    #[arg(long)]
    pub source_map: bool,
    /// Keep running, and rebuild what a change affects
    #[arg(long, requires = "destination")]
    pub watch: bool,
    /// Run check as well, and fail on its errors
    #[arg(long)]
    pub check: bool,
    /// Never run the project's own Tailwind, Less or Sass
    #[arg(long)]
    pub no_project_tools: bool,
    /// The name to give standard input, for its language, settings and imports
    #[arg(long, value_name = "NAME")]
    pub stdin_filename: Option<PathBuf>,
    #[command(flatten)]
    pub common: Common,
}

/// The formats of `huelint color`.
#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub(super) enum ColorFormat {
    #[default]
    Pretty,
    Json,
}

/// The flags of `huelint color`.
#[derive(Args)]
pub(super) struct ShowColor {
    /// Colors or expressions; `-` reads one a line from standard input
    #[arg(value_name = "EXPR", required = true)]
    pub expressions: Vec<String>,
    /// Also give the contrast on this background
    #[arg(long, value_name = "BG")]
    pub on: Option<String>,
    /// How to print each color
    #[arg(long, value_enum, default_value_t)]
    pub format: ColorFormat,
    /// The notation of the `css` result
    #[arg(long, value_name = "NOTATION", value_parser = choice::<Notation>(), ignore_case = true)]
    pub to: Option<Notation>,
    #[command(flatten)]
    pub common: Common,
}
