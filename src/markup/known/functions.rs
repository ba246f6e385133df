//! The functions of packages and of JavaScript itself that can decide markup or classes.

use Does::*;

use super::rows::Exports::{All, Member, Named};
use super::rows::Package::{Any, Exact, Global, Project, Scope};
use super::rows::{ExportPath, Origin, README, Row, Word, find, find_word, row, word};

/// What a function does, as far as markup can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Does {
    /// Joins its arguments into a list of classes, as `clsx` does.
    JoinClasses,
    /// Joins classes so that a later Tailwind utility replaces an earlier one for the same property.
    MergeClasses,
    /// Makes a function that picks classes by variants, and joins them.
    Variants,
    /// Makes a function that picks classes by variants, and merges them.
    MergedVariants,
    /// Returns a configured copy of the function with this name.
    Configure(&'static str),
    /// Gives classes that choose a typeface and nothing else. So do its members.
    Font,
    /// Makes a piece of CSS, from a template literal or from objects.
    Css,
    /// Starts a styled component, as `styled(Base)` or as `styled.div`.
    Styled,
    /// Makes a component that adds a global stylesheet.
    GlobalStyle,
    /// Has a member for each tag, which renders that element: `motion.div`.
    TagMembers,
    /// Returns the theme of the nearest theme provider.
    UseTheme,
    /// Returns the classes of the Vue file's own `<style module>`.
    UseCssModule,
    CreateContext,
    /// `createElement(type, props, ...children)`.
    CreateElement,
    /// `cloneElement(element, props)`.
    CloneElement,
    /// Tells whether its argument is markup.
    IsElement,
    ToBoolean,
    /// Returns its argument. As a value, it is the type of a string prop in Vue.
    ToString,
    /// Returns its first argument.
    PassOn,
    /// Calls its second argument for each item of the first.
    MapChildren,
    /// Calls its last argument for each item of the first.
    Map,
    /// Calls its second or its third argument, depending on the first.
    When,
    /// Returns markup that shows one of the routes in its argument.
    UseRoutes,
    /// Returns a function that joins classes, which it looks up in the CSS module that it is given.
    BindClasses,
    ObjectAssign,
    ObjectEntries,
    ObjectKeys,
    ObjectValues,
}

/// What a function does, if that is known. `path` is its name with any owners before it, such as `Children.map`.
pub(crate) fn function(origin: Origin<'_>, path: &str) -> Option<Does> {
    find(FUNCTIONS, origin, &ExportPath::new(path))
}

/// Sorted by package.
#[rustfmt::skip]
pub(super) const FUNCTIONS: &[Row<Does>] = &[
    row(Any, Member("Children", "map"), MapChildren, "react.dev/reference/react/Children"),
    row(Any, Named(&["Boolean"]), ToBoolean, "ECMAScript"),
    row(Any, Named(&["String"]), ToString, "ECMAScript"),
    row(Any, Named(&["classNames", "classcat", "classnames", "clsx"]), JoinClasses, "the packages with these names"),
    row(Any, Named(&["cloneElement"]), CloneElement, "react.dev/reference/react/cloneElement"),
    row(Any, Named(&["cn"]), MergeClasses, "ui.shadcn.com/docs/installation/manual"),
    row(Any, Named(&["createBrowserRouter", "createHashRouter", "createMemoryRouter"]), PassOn, "reactrouter.com"),
    row(Any, Named(&["createFileRoute", "createLazyFileRoute"]), Configure("createRoute"), "tanstack.com/router"),
    row(Any, Named(&["createRootRoute", "createRoute", "lazyRouteComponent"]), PassOn, "tanstack.com/router"),
    row(Any, Named(&["createRootRouteWithContext"]), Configure("createRoute"), "tanstack.com/router"),
    row(Any, Named(&["createRoutesFromChildren", "createRoutesFromElements"]), PassOn, "reactrouter.com"),
    row(Any, Named(&["useRoutes"]), UseRoutes, "reactrouter.com"),
    row(Any, Named(&["createContext"]), CreateContext, "react.dev/reference/react/createContext"),
    row(Any, Named(&["createElement", "h"]), CreateElement, "react.dev, vuejs.org/api/render-function"),
    row(Any, Named(&["createGlobalStyle"]), GlobalStyle, "styled-components.com/docs/api"),
    row(Any, Named(&["createTV"]), Configure("tv"), "tailwind-variants.org"),
    row(Any, Named(&["createTailwindMerge", "extendTailwindMerge"]), Configure("twMerge"), "tailwind-merge's README"),
    row(Any, Named(&["css"]), Css, "styled-components.com/docs/api, emotion.sh, lit.dev"),
    row(Any, Named(&["cva"]), Variants, "cva.style"),
    row(Any, Named(&["cx"]), JoinClasses, "cva.style, emotion.sh"),
    row(Any, Named(&["from", "map", "repeat"]), Map, "ECMAScript's Array.from, lit.dev/docs/templates/directives"),
    row(Any, Named(&["isValidElement"]), IsElement, "react.dev/reference/react/isValidElement"),
    row(Any, Named(&["normalizeClass"]), JoinClasses, "Vue's source, in @vue/shared"),
    row(Any, Named(&["only", "toArray"]), PassOn, "react.dev/reference/react/Children"),
    row(Any, Named(&["resolveDynamicComponent"]), PassOn, "Vue's source, in @vue/runtime-core"),
    row(Any, Named(&["styled"]), Styled, "styled-components.com/docs/api, emotion.sh/docs/styled"),
    row(Any, Named(&["tv"]), MergedVariants, "tailwind-variants.org"),
    row(Any, Named(&["twJoin"]), JoinClasses, "tailwind-merge's README"),
    row(Any, Named(&["twMerge"]), MergeClasses, "tailwind-merge's README"),
    row(Any, Named(&["useCssModule"]), UseCssModule, "vuejs.org/api/sfc-css-features"),
    row(Any, Named(&["useTheme"]), UseTheme, "styled-components.com/docs/api, emotion.sh/docs/theming"),
    row(Global, Member("Object", "assign"), ObjectAssign, "ECMAScript"),
    row(Global, Member("Object", "entries"), ObjectEntries, "ECMAScript"),
    row(Global, Member("Object", "keys"), ObjectKeys, "ECMAScript"),
    row(Global, Member("Object", "values"), ObjectValues, "ECMAScript"),
    // Whatever a project defines under these names joins classes, however it does so.
    row(Project, Named(&["classNames", "classnames", "clsx"]), JoinClasses, "the packages with these names"),
    row(Exact("@next/font"), All, Font, "nextjs.org/docs"),
    row(Scope("@react-spring"), Named(&["animated"]), TagMembers, "react-spring.dev"),
    row(Exact("classcat"), All, JoinClasses, README),
    row(Exact("classnames"), All, JoinClasses, README),
    row(Exact("classnames/bind"), Named(&["bind"]), BindClasses, README),
    row(Exact("clsx"), All, JoinClasses, README),
    row(Exact("framer-motion"), Named(&["m", "motion"]), TagMembers, "motion.dev"),
    row(Exact("geist/font"), All, Font, README),
    row(Exact("lit"), Named(&["when"]), When, "lit.dev/docs/templates/directives"),
    row(Exact("lit-html"), Named(&["when"]), When, "lit.dev/docs/templates/directives"),
    row(Exact("motion"), Named(&["m", "motion"]), TagMembers, "motion.dev"),
    row(Exact("motion-v"), Named(&["m", "motion"]), TagMembers, "motion.dev"),
    row(Exact("next/font"), All, Font, "nextjs.org/docs"),
    row(Exact("react-spring"), Named(&["animated"]), TagMembers, "react-spring.dev"),
    row(Exact("tailwind-variants/lite"), Named(&["tv"]), Variants, "tailwind-variants.org"),
];

/// A function with one of these names gives the text of a message, unless it is handed markup to put in it. Source:
/// i18next, Vue I18n, gettext, FormatJS and Lit's localize.
pub(crate) const TRANSLATION_FUNCTIONS: &[&str] = &["$t", "__", "_t", "formatMessage", "gettext", "msg", "t"];

/// The member of a function with [`Does::TagMembers`] that is no tag: `motion.create(Component)`.
pub(crate) const TAG_MEMBERS_FACTORY: &str = "create";

/// The names that a script may use without declaring them, and that lead to a row.
pub(crate) const GLOBALS: &[&str] = &["Array", "Boolean", "Object", "React", "String", "h", "useCssModule"];

/// The name under which the tables know a package's default export, whatever the importing file calls it.
pub(crate) fn name_of_default_export(specifier: &str) -> Option<&'static str> {
    find_word(DEFAULT_EXPORTS, specifier)
}

pub(super) const DEFAULT_EXPORTS: &[Word<&str>] = &[
    word("@emotion/styled", "styled", "emotion.sh/docs/styled"),
    word("styled-components", "styled", "styled-components.com/docs/api"),
];

/// A method of an object that a framework makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FrameworkMethod {
    /// Gives a styled component more props.
    AddAttributes,
    /// Configures a styled component, and changes none of its styles.
    ConfigureStyled,
    /// Takes the name of one of Astro's slots, and stands for its content.
    ReadSlot,
}

pub(crate) fn framework_method(name: &str) -> Option<FrameworkMethod> {
    find_word(FRAMEWORK_METHODS, name)
}

pub(super) const FRAMEWORK_METHODS: &[Word<FrameworkMethod>] = &[
    word("attrs", FrameworkMethod::AddAttributes, "styled-components.com/docs/api"),
    word("has", FrameworkMethod::ReadSlot, "docs.astro.build, Astro.slots"),
    word("render", FrameworkMethod::ReadSlot, "docs.astro.build, Astro.slots"),
    word("withConfig", FrameworkMethod::ConfigureStyled, "styled-components.com/docs/api"),
];
