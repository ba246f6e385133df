//! Everything about one color, for `huelint color`.

use serde_json::{Value, json};

use super::json::object;
use super::text::{Coloring, painted, printable, shortened};
use crate::color::{Color, DEVICE_CMYK, DeviceChannels, Gamut, Notation, Space, number};
use crate::diagnostic::Pair;
use crate::project::{Files, Project, may_use_profiles};
use crate::settings::Level;
use crate::value::{ColorError, ColorOptions, color_token};
use crate::{build, load};

/// One color expression, evaluated.
pub(crate) struct ColorReport {
    input: String,
    color: Color,
    in_srgb: Color,
    /// What `build` would write for the expression.
    css: String,
    /// The color as text on the background that was asked for.
    contrast: Option<Pair>,
    proof: Option<Proof>,
}

impl ColorReport {
    /// Evaluates a color to show others on.
    pub(crate) fn background(input: &str, project: &Project, files: &Files) -> Result<Color, ColorError> {
        Color::parse(input, options_for(input, project, files))
    }

    pub(crate) fn new(
        input: &str,
        background: Option<Color>,
        project: &Project,
        files: &Files,
    ) -> Result<Self, ColorError> {
        let options = options_for(input, project, files);
        let color = Color::parse(input, options.clone())?;
        let css = build::print(&color_token(input)?, options.clone(), project.settings.to)?;
        let in_srgb = color.to_gamut(options.gamut);
        let contrast = background.map(|background| {
            // A browser paints what `build` writes. Where that is no single color, the evaluated one stands in.
            let text = css.parse().unwrap_or(in_srgb).to_gamut(Gamut::Clip);
            let background = background.to_gamut(Gamut::Clip).over(Color::WHITE);
            Pair::new(text.over(background).to_rgb8(), background.to_rgb8())
        });
        Ok(Self { input: input.to_owned(), color, in_srgb, css, contrast, proof: Proof::new(color, options) })
    }

    /// The JSON for an expression, whether or not it could be evaluated.
    pub(crate) fn json(input: &str, result: &Result<Self, ColorError>) -> Value {
        match result {
            Ok(report) => object([
                ("input", input.into()),
                ("srgb", json!(report.color.to_srgb())),
                ("alpha", report.color.alpha().into()),
                ("hex", report.in_srgb.to_hex().into()),
                ("css", report.css.as_str().into()),
                ("contrast", report.contrast.map(contrast_json).into()),
                ("print", report.proof.as_ref().map(Proof::json).into()),
            ]),
            Err(error) => object([
                ("input", input.into()),
                ("error", error.message.as_str().into()),
                ("help", error.help.clone().into()),
            ]),
        }
    }

    /// The line that tells a person why an expression could not be evaluated.
    pub(crate) fn error_line(input: &str, error: &ColorError) -> String {
        const LONGEST_INPUT: usize = 200;
        let mut line = format!("error: `{}`: {error}", shortened(input, LONGEST_INPUT));
        if let Some(help) = &error.help {
            line += &format!("; {help}");
        }
        printable(&line) + "\n"
    }

    /// The expression, and below it a table.
    pub(crate) fn pretty(&self, coloring: Coloring) -> String {
        let on_white = self.in_srgb.over(Color::WHITE);
        let mut table = Table::default();
        self.add_notations(&mut table);
        if let Some(proof) = &self.proof {
            proof.add_rows(&mut table);
        }
        self.add_properties(on_white, &mut table);
        if let Some(pair) = self.contrast {
            add_contrast(pair, coloring, &mut table);
        }
        let patch = match coloring {
            Coloring::Ansi => painted("        ", on_white.to_rgb8(), on_white.to_rgb8()) + " ",
            Coloring::Plain => String::new(),
        };
        format!("{patch}{}\n{}", printable(&self.input), table.0)
    }

    fn add_notations(&self, table: &mut Table) {
        table.add("css", &self.css);
        match self.color.name() {
            Some(name) => table.add("name", name),
            None => table.add("name", &format!("{} (nearest)", self.in_srgb.nearest_name())),
        }
        for notation in Notation::KEYWORDS.iter().filter_map(|keyword| Notation::from_keyword(keyword)) {
            let color = if notation.is_wide() { self.color } else { self.in_srgb };
            match notation {
                Notation::Name => {}
                // The plain formula's inks would give another color on this press.
                Notation::Cmyk | Notation::DeviceCmyk if self.proof.is_some() => {}
                Notation::Color => {
                    let spaces = Space::KEYWORDS.iter().filter_map(|keyword| Space::from_keyword(keyword));
                    for space in spaces.filter(|space| space.is_predefined()) {
                        table.add("color", &color.to_space(space).format(notation));
                    }
                }
                _ => table.add(notation.keyword(), &color.format(notation)),
            }
        }
    }

    fn add_properties(&self, on_white: Color, table: &mut Table) {
        let color = self.in_srgb;
        table.add("hue", color.hue_family().unwrap_or("none (grey)"));
        table.add("luminance", &number(color.luminance(), 4));
        let tone = if color.is_dark() { "dark" } else { "light" };
        table.add("brightness", &format!("{} ({tone})", number(color.brightness(), 1)));

        let required = Level::Aa.normal_text_ratio();
        let text = on_white.readable(&[Color::WHITE, Color::BLACK], required).unwrap_or(Color::BLACK);
        let ratio = Pair::new(text.to_rgb8(), on_white.to_rgb8()).shown_ratio();
        table.add("text on it", &format!("{} ({ratio:.2})", text.nearest_name()));
    }
}

/// The project's options, with the profiles that an expression may use.
fn options_for(expression: &str, project: &Project, files: &Files) -> ColorOptions {
    let profiles = load::profiles(project, &[], may_use_profiles(expression), files).profiles;
    ColorOptions { profiles, ..project.settings.colors }
}

fn contrast_json(pair: Pair) -> Value {
    json!({
        "background": pair.background_hex(),
        "ratio": pair.shown_ratio(),
        "aa": pair.ratio >= Level::Aa.normal_text_ratio(),
        "aaLarge": pair.ratio >= Level::Aa.large_text_ratio(),
        "aaa": pair.ratio >= Level::Aaa.normal_text_ratio(),
        "aaaLarge": pair.ratio >= Level::Aaa.large_text_ratio(),
    })
}

fn add_contrast(pair: Pair, coloring: Coloring, table: &mut Table) {
    let mut measured = format!("{:.2} on {}", pair.shown_ratio(), pair.background_hex());
    if coloring == Coloring::Ansi {
        measured += &format!("  {}", painted(" Sample text ", pair.foreground, pair.background));
    }
    table.add("contrast", &measured);
    let verdict = |required: f64| if pair.ratio >= required { "pass" } else { "fail" };
    for level in [Level::Aa, Level::Aaa] {
        let normal = verdict(level.normal_text_ratio());
        let large = verdict(level.large_text_ratio());
        table.add(&level.keyword().to_uppercase(), &format!("{normal} (large text: {large})"));
    }
}

/// Lines with a label and a value.
#[derive(Default)]
struct Table(String);

impl Table {
    fn add(&mut self, label: &str, value: &str) {
        self.0 += &format!("  {label:<12}{value}\n");
    }
}

/// What the press of the CMYK profile makes of a color.
struct Proof {
    inks: DeviceChannels,
    printed: Color,
    /// Whether the printed color looks like the one that was asked for.
    is_faithful: bool,
}

impl Proof {
    /// The difference in Oklab that is just noticeable.
    const TOLERANCE: f64 = 0.02;

    /// `None` without a CMYK profile.
    fn new(color: Color, options: ColorOptions) -> Option<Self> {
        let press = options.profiles.get(DEVICE_CMYK)?.profile.as_ref()?;
        let inks = press.separate(color)?;
        let printed = press.color(inks);
        Some(Self { inks, printed, is_faithful: printed.distance(color) <= Self::TOLERANCE })
    }

    fn json(&self) -> Value {
        json!({ "inks": self.inks, "printable": self.is_faithful, "hex": self.printed.to_hex() })
    }

    fn add_rows(&self, table: &mut Table) {
        let inks = self.inks.map(|ink| number(ink * 100.0, 1) + "%").join(" ");
        let total = number(self.inks.iter().sum::<f64>() * 100.0, 0);
        table.add("inks", &format!("device-cmyk({inks}), {total}% in all"));
        if self.is_faithful {
            table.add("printable", "yes");
        } else {
            table.add("printable", &format!("no, it prints as {}", self.printed.to_hex()));
        }
    }
}
