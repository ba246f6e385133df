//! Why a pair is undecided, and what to do about it. JSON and `huelint explain` give the keys, so they are stable.

use super::verdict::Doubt;

/// A reason or an assumption, in words.
pub(crate) struct Topic {
    pub key: &'static str,
    pub meaning: &'static str,
    pub help: &'static str,
}

/// Gives each variant of an enum a [`Topic`], and lists them all.
macro_rules! topics {
    ($list:ident, $of:ident($kind:ty) { $($pattern:pat => $key:literal, $meaning:literal, $help:expr;)* }) => {
        pub(crate) const $list: &[Topic] = &[$(Topic { key: $key, meaning: $meaning, help: $help }),*];

        pub(crate) fn $of(value: &$kind) -> &'static Topic {
            match value {
                $($pattern => &Topic { key: $key, meaning: $meaning, help: $help },)*
            }
        }
    };
}
pub(super) use topics;

pub(super) const DECLARE_BACKGROUND: &str = "declare the background with a comment such as `/* huelint-backdrop: #222 */` in the rule, or run `huelint check URL`";
pub(super) const CHECK_MARKUP: &str =
    "check the markup that uses the rule too, or declare the background with `/* huelint-backdrop: #222 */`";
pub(super) const CHECK_URL: &str = "check the running page with `huelint check URL`";
const CHECK_WHEN_SHOWN: &str = "check it while it is shown, with `huelint/testing` in a browser test";

topics!(REASONS, reason_for(Doubt) {
    Doubt::Image => "image", "the text lies on a background image", DECLARE_BACKGROUND;
    Doubt::Overlap => "overlap", "another element may lie behind the text", DECLARE_BACKGROUND;
    Doubt::Variable(_) => "unknown-variable", "a custom property has no value here",
        "define it, give the `var()` a fallback, or list the stylesheets that load together under `bundles` in huelint.toml";
    Doubt::Value => "unknown-value", "a color is filled in by the browser or by another tool",
        "check the compiled CSS, or run `huelint check URL`";
    Doubt::Filter => "filter", "an SVG filter, or one of unknown strength, changes the colors", CHECK_URL;
    Doubt::InsetShadow => "inset-shadow", "a box shadow may fill the background", CHECK_URL;
    Doubt::Blur => "blur", "the strongest mark is a blurred shadow", "add a solid outline or border";
    Doubt::GeneratedMark => "generated-mark", "the link's ::before or ::after may set it apart",
        "look at the link, and underline it if nothing but color sets it apart";
    Doubt::Rounding => "rounding", "the result depends on how a browser rounds translucent colors",
        "add a little contrast, or use opaque colors";
    Doubt::Outline => "text-shadow", "a shadow or outline may add contrast",
        "make the text pass without it, or run `huelint check URL`";
    Doubt::FontSize => "unknown-size", "the pair passes only if the text is large",
        "raise the contrast to that for normal text, or give the text a size in `px` or `rem`";
    Doubt::Animation => "animation", "the text is invisible until an animation runs", CHECK_URL;
    Doubt::OtherSurface => "other-surface", "the text is probably used on another background", CHECK_MARKUP;
    Doubt::OtherText => "other-text", "the background is probably used with another text color",
        "check the markup that uses the rule too, or set `color` in the same rule";
    Doubt::OtherStylesheet => "other-stylesheet", "a color is the browser's default, which another stylesheet overrides",
        "list the stylesheets that load together under `bundles` in huelint.toml, or check a page that links them";
    Doubt::Palette => "palette", "the class is one of many color utilities, which markup combines",
        "check the markup that uses the class too";
    Doubt::Graphic => "graphic", "the name suggests an icon or another graphic, not text",
        "if it holds text, check the markup too; `--non-text` checks icons";
    Doubt::OffScreen => "off-screen", "the text may be placed outside the page", CHECK_WHEN_SHOWN;
    Doubt::Closed => "closed", "the text is in a dialog, popover or details element that is not open", CHECK_WHEN_SHOWN;
    Doubt::HiddenAncestor => "hidden-ancestor", "the text shows only if a script reveals it", CHECK_WHEN_SHOWN;
    Doubt::Template => "template", "an element's classes or styles are known only at run time",
        "write its classes out in full, describe a package's component under `[components]` in huelint.toml, or run `huelint check URL`";
    Doubt::MissingStylesheet => "missing-stylesheet", "a stylesheet that was not loaded may change the colors",
        "build or install that stylesheet first, or run `huelint check URL`";
    Doubt::Unstyled => "no-styles", "the stylesheets for this markup were not found",
        "install the project's packages, or name the stylesheets under `[template-stylesheets]` in huelint.toml";
    Doubt::Condition => "condition", "the rule depends on a query that needs a browser", CHECK_URL;
    Doubt::Embedded => "embedded", "text in a frame, in MathML or in a <template> is not checked", CHECK_URL;
    Doubt::InjectedHtml => "injected-html", "the elements in this string are known only at run time", CHECK_URL;
    Doubt::Print => "print", "pages are checked for a screen, and this rule applies only on paper",
        "move the rule into a stylesheet file, whose print rules are checked";
    Doubt::LongList => "long-list", "only the first alternatives of this selector were tried", "split the `:is()` list";
    Doubt::OverBudget => "over-budget", "this use of a component was skipped because the check reached a limit",
        "see the `limit` error, which names the costliest files";
    Doubt::NoWitness => "no-witness", "no test page matches this selector",
        "check the markup that uses the rule too, or delete the rule if nothing can match it";
});
