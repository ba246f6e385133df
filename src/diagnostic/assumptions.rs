//! What a warning assumes, and how to settle it. JSON and `huelint explain` give the keys, so they are stable.
//!
//! Each meaning completes "This assumes that".

use super::reasons::{CHECK_MARKUP, CHECK_URL, DECLARE_BACKGROUND, Topic, topics};
use super::verdict::Assumption;

const FIX_OR_DISABLE: &str = "fix the colors, or add a `huelint-disable-line` comment if users never see them";
const NAME_STYLESHEETS: &str = "name the markup's stylesheets under `[template-stylesheets]` in huelint.toml";

topics!(ASSUMPTIONS, topic_of(Assumption) {
    Assumption::GuessedMarkup => "guessed-markup", "some markup matches the selector", CHECK_MARKUP;
    Assumption::PageBackground => "page-background", "the text lies on the page background", CHECK_MARKUP;
    Assumption::PageTextColor => "page-text-color", "the text inherits the page's text color",
        "check the markup that uses the rule too, or set `color` in the same rule";
    Assumption::WithoutFamily => "without-base-class", "the class is used without its base class", CHECK_MARKUP;
    Assumption::WithoutModifier => "without-modifier", "the class is used here without a modifier that sets another text color", CHECK_MARKUP;
    Assumption::BrowserColor => "browser-color", "no class on the element replaces the browser's default color", CHECK_MARKUP;
    Assumption::VariantKeepsBackground => "variant-background", "the variant keeps this background", CHECK_MARKUP;
    Assumption::RuleIsUsed => "rule-is-used", "this rule is used, though no use was found in the project's markup",
        "delete the rule if it is dead; list a copied library under `exclude` in huelint.toml";
    Assumption::NotOverOtherContent => "no-overlap", "the text is not positioned over something else", DECLARE_BACKGROUND;
    Assumption::GradientUnderText => "gradient", "this part of the gradient lies under the text", CHECK_URL;
    Assumption::NotHiddenOnPurpose => "not-hidden", "the text is not hidden on purpose", FIX_OR_DISABLE;
    Assumption::TemplateAddsNoStyles => "outer-template", "the template around this markup adds no styles", NAME_STYLESHEETS;
    Assumption::ProjectStylesheets => "project-stylesheets", "this markup is used with the project's stylesheets", NAME_STYLESHEETS;
    Assumption::Unincluded => "unused-markup", "this markup, for which no use was found, lies directly on the page",
        "check the whole project, so that its uses are found, or delete it if it has none";
    Assumption::MissingStylesheet => "unloaded-stylesheet", "the stylesheet that was not loaded does not override these colors",
        "build or install that stylesheet first, or run `huelint check URL`";
    Assumption::OtherStylesheets => "other-stylesheets", "no other stylesheet overrides these colors",
        "list the stylesheets that load together under `bundles` in huelint.toml";
    Assumption::ScriptSwitches => "script-switches", "a script switches the page to this theme or state",
        "list the theme under `[[themes]]` in huelint.toml to make this an error, or add `ignore = true` there if you do not ship it";
    Assumption::ScriptLoadsStylesheet => "alternate-stylesheet", "a script swaps the stylesheet in", FIX_OR_DISABLE;
    Assumption::SameMarkup => "same-markup", "the scripts render the same page in this color scheme", FIX_OR_DISABLE;
    Assumption::ContainerWidth => "container-width", "the container can be this wide", CHECK_URL;
    Assumption::UserState => "user-state", "the element is hovered, focused, visited or otherwise in use", FIX_OR_DISABLE;
    Assumption::EmptyField => "empty-field", "the field is empty, so that its placeholder shows", FIX_OR_DISABLE;
    Assumption::Selection => "selection", "the user selects the text", FIX_OR_DISABLE;
    Assumption::NotDisabled => "not-disabled", "the element is in use, though its class or its style marks it as disabled",
        "add `disabled` or `aria-disabled=\"true\"` if it is disabled";
    Assumption::WrapperPaintsNothing(_) => "unknown-component", "a component from a package has no background of its own",
        "describe the component under `[components]` in huelint.toml, or run `huelint check URL`";
    Assumption::UnknownClasses(_) => "unknown-classes", "the classes or styles that an element gets at run time do not change these colors",
        "write its classes out in full, or run `huelint check URL`";
    Assumption::LinkInText => "link-in-text", "the link stands in running text", CHECK_URL;
    Assumption::ForcedColors => "forced-colors-mode", "the user has turned on forced colors",
        "write `outline: 2px solid transparent` in place of `outline: none`";
    Assumption::TokenPair(_) => "paired-by-name", "two tokens go together, as their names suggest",
        "list the pair under `[[token-pairs]]` in huelint.toml to make this an error or to set its ratio";
});
