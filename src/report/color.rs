//! Everything about one color, for `huelint color`.

use serde_json::{Value, json};

use super::json::object;
use super::pretty::swatch;
use super::printable;
use crate::color::{Color, DEVICE_CMYK, DeviceChannels, Notation, number};
use crate::diagnostic::Pair;
use crate::load;
use crate::project::{Files, Project, may_use_profiles};
use crate::settings::Level;
use crate::value::{ColorError, ColorOptions, color_token};

pub(crate) struct ColorReport {
    input: String,
    color: Color,
    /// In sRGB.
    mapped: Color,
    css: String,
    on: Option<Pair>,
    proof: Option<Proof>,
}

/// What the press of the CMYK profile makes of a color.
struct Proof {
    inks: DeviceChannels,
    printed: Color,
    is_faithful: bool,
}

impl Proof {
    /// In Oklab: the difference that is just noticeable.
    const TOLERANCE: f64 = 0.02;

    fn new(color: Color, options: ColorOptions) -> Option<Self> {
        let press = options.profiles.get(DEVICE_CMYK)?.profile?;
        let inks = press.separate(color)?;
        let printed = press.color(inks);
        Some(Self { inks, printed, is_faithful: printed.distance(color) <= Self::TOLERANCE })
    }

    fn json(&self) -> Value {
        json!({ "inks": self.inks, "printable": self.is_faithful, "hex": self.printed.to_hex() })
    }

    fn rows(&self) -> [(&'static str, String); 2] {
        let inks = self.inks.map(|ink| number(ink * 100.0, 1) + "%").join(" ");
        let total = number(self.inks.iter().sum::<f64>() * 100.0, 0);
        let verdict =
            if self.is_faithful { "yes".to_owned() } else { format!("no, it prints as {}", self.printed.to_hex()) };
        [("inks", format!("device-cmyk({inks}), {total}% in all")), ("printable", verdict)]
    }
}

/// The project's options, with the profiles that an expression may use.
fn options_for(expression: &str, project: &Project, files: &Files) -> ColorOptions {
    let profiles = load::profiles(project, &[], may_use_profiles(expression), files).profiles;
    ColorOptions { profiles, ..project.settings.colors }
}

impl ColorReport {
    /// A color to show others on.
    pub(crate) fn background(input: &str, project: &Project, files: &Files) -> Result<Color, ColorError> {
        Color::parse(input, options_for(input, project, files))
    }

    pub(crate) fn new(input: &str, on: Option<Color>, project: &Project, files: &Files) -> Result<Self, ColorError> {
        let options = options_for(input, project, files);
        let color = Color::parse(input, options)?;
        let css = crate::build::print(&color_token(input)?, options, project.settings.to)?;
        let mapped = color.to_gamut(options.gamut);
        let painted = |background: Color| {
            let background = background.to_gamut(crate::color::Gamut::Clip).over(Color::WHITE);
            // As a browser would paint what `build` writes.
            let text = css.parse().unwrap_or(mapped).to_gamut(crate::color::Gamut::Clip);
            Pair::new(text.over(background).to_rgb8(), background.to_rgb8())
        };
        Ok(Self { input: input.to_owned(), color, mapped, on: on.map(painted), css, proof: Proof::new(color, options) })
    }

    pub(crate) fn json(input: &str, report: &Result<Self, ColorError>) -> Value {
        let report = match report {
            Ok(report) => report,
            Err(error) => {
                return object([
                    ("input", input.into()),
                    ("error", error.message.as_str().into()),
                    ("help", error.help.clone().into()),
                ]);
            }
        };
        let verdicts = |pair: Pair| {
            let passes = |required: f64| pair.ratio >= required;
            let [(aa, aa_large), (aaa, aaa_large)] = [Level::Aa, Level::Aaa].map(Level::ratios);
            json!({ "background": pair.hex()[1], "ratio": pair.shown_ratio(), "aa": passes(aa), "aaLarge": passes(aa_large), "aaa": passes(aaa), "aaaLarge": passes(aaa_large) })
        };
        object([
            ("input", input.into()),
            ("srgb", json!(report.color.to_srgb())),
            ("alpha", report.color.alpha().into()),
            ("hex", report.mapped.to_hex().into()),
            ("css", report.css.as_str().into()),
            ("contrast", report.on.map(verdicts).into()),
            ("print", report.proof.as_ref().map(Proof::json).into()),
        ])
    }

    pub(crate) fn pretty(&self, in_color: bool) -> String {
        let shown = self.mapped.over(Color::WHITE);
        let readable = shown.readable(&[Color::WHITE, Color::BLACK], Level::Aa.ratios().0).unwrap_or(Color::BLACK);
        let mut rows = vec![("css", self.css.clone())];
        let name = self.color.name().map_or_else(|| format!("{} (nearest)", self.mapped.nearest_name()), str::to_owned);
        rows.push(("name", name));
        for notation in Notation::KEYWORDS.iter().filter_map(|keyword| Notation::from_keyword(keyword)) {
            let color = if notation.is_wide() { self.color } else { self.mapped };
            match notation {
                Notation::Name => {}
                // The plain formula's inks would give another color on this press.
                Notation::Cmyk | Notation::DeviceCmyk if self.proof.is_some() => {}
                Notation::Color => {
                    let spaces = crate::color::Space::KEYWORDS
                        .iter()
                        .filter_map(|keyword| crate::color::Space::from_keyword(keyword));
                    rows.extend(
                        spaces
                            .filter(|space| space.is_predefined())
                            .map(|space| ("color", color.to_space(space).format(notation))),
                    );
                }
                _ => rows.push((notation.keyword(), color.format(notation))),
            }
        }
        rows.extend(self.proof.iter().flat_map(Proof::rows));
        rows.extend([
            ("hue", self.mapped.hue_family().unwrap_or("none (grey)").to_owned()),
            ("luminance", number(self.mapped.luminance(), 4)),
            (
                "brightness",
                format!(
                    "{} ({})",
                    number(self.mapped.brightness(), 1),
                    if self.mapped.is_dark() { "dark" } else { "light" }
                ),
            ),
            (
                "text on it",
                format!(
                    "{} ({:.2})",
                    readable.nearest_name(),
                    Pair::new(readable.to_rgb8(), shown.to_rgb8()).shown_ratio()
                ),
            ),
        ]);
        if let Some(pair) = self.on {
            let sample = if in_color {
                format!("  {}", swatch(" Sample text ", pair.foreground, pair.background))
            } else {
                String::new()
            };
            rows.push(("contrast", format!("{:.2} on {}{sample}", pair.shown_ratio(), pair.hex()[1])));
            let verdict = |required: f64| if pair.ratio >= required { "pass" } else { "fail" };
            for (name, (normal, large)) in [("AA", Level::Aa.ratios()), ("AAA", Level::Aaa.ratios())] {
                rows.push((name, format!("{} (large text: {})", verdict(normal), verdict(large))));
            }
        }
        let patch = if in_color { swatch("        ", shown.to_rgb8(), shown.to_rgb8()) + " " } else { String::new() };
        let table: String = rows.into_iter().map(|(label, value)| format!("  {label:<12}{value}\n")).collect();
        format!("{patch}{}\n{table}", printable(&self.input))
    }
}
