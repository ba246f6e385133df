//! The calls, decorators and types that frameworks give a meaning to.
//!
//! They are known by their name alone. A file is lowered before its imports are resolved, and many of them are
//! compiler macros or are imported automatically.

use super::rows::Exports::All;
use super::rows::Package::{Exact, Scope};
use super::rows::{ExportPath, Origin, README, Row, Word, find, find_word, row, word};

const ANGULAR: &str = "angular.dev/api";
const DOM: &str = "dom.spec.whatwg.org, html.spec.whatwg.org";
const LIT: &str = "lit.dev/docs";
const NUXT: &str = "nuxt.com/docs/api";
const REACT: &str = "react.dev/reference";
const REACT_TYPES: &str = "@types/react";
const SOLID: &str = "docs.solidjs.com";
const SVELTE: &str = "svelte.dev/docs";
const TYPESCRIPT: &str = "typescriptlang.org/docs/handbook/utility-types.html";
const VUE: &str = "vuejs.org/api";

/// What a call evaluates to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Idiom {
    /// Its first argument, as far as markup can tell.
    Argument,
    /// Its first argument, which is a component. The second type argument is the type of that component's props.
    ForwardRef,
    /// The result of calling its first argument.
    ResultOfArgument,
    /// A ref that holds the result of its getter.
    Computed,
    /// A value that changes at run time.
    State,
    /// A ref that holds such a value.
    StateRef,
    /// Such a value and its setter, in an array.
    StateAndSetter,
    /// A ref that holds such a value, and its setter, in an array.
    RefAndSetter,
    /// Everything that the component was given.
    Props,
    Slots,
    /// What a Vue component was given and does not declare as props.
    Attributes,
    /// Vue's props, which its argument or its type argument declares.
    DefineProps,
    /// Vue's props, whose defaults are its second argument.
    WithDefaults,
    /// The module that its argument names.
    Require,
    /// Its first argument, shown at the end of the body.
    Portal,
    /// Its argument, shown as HTML.
    RawHtml,
}

/// The meaning of the call `name()`.
pub(crate) fn call(name: &str) -> Option<Idiom> {
    find_word(CALLS, name)
}

/// The meaning of the call `owner.name()`.
pub(crate) fn method_call(owner: &str, name: &str) -> Option<Idiom> {
    let own = find_word(METHODS, name).filter(|method| method.owner == owner);
    match own {
        Some(method) => Some(method.idiom),
        None if NAMESPACES.contains(&owner) => call(name),
        None => None,
    }
}

/// The owners whose methods mean the same as the plain calls: `React.memo` is `memo`.
pub(super) const NAMESPACES: &[&str] = &["Object", "React", "ReactDOM", "Vue"];

pub(super) const CALLS: &[Word<Idiom>] = &[
    word("$bindable", Idiom::Argument, SVELTE),
    word("$derived", Idiom::Argument, SVELTE),
    word("$props", Idiom::Props, SVELTE),
    word("$state", Idiom::State, SVELTE),
    word("classMap", Idiom::Argument, LIT),
    word("component$", Idiom::Argument, "qwik.dev/docs"),
    word("computed", Idiom::Computed, VUE),
    word("createMemo", Idiom::Computed, SOLID),
    word("createPortal", Idiom::Portal, REACT),
    word("createSignal", Idiom::RefAndSetter, SOLID),
    word("defineAsyncComponent", Idiom::ResultOfArgument, VUE),
    word("defineComponent", Idiom::Argument, VUE),
    word("defineModel", Idiom::StateRef, VUE),
    word("defineNuxtComponent", Idiom::Argument, NUXT),
    word("defineProps", Idiom::DefineProps, VUE),
    word("dynamic", Idiom::ResultOfArgument, "nextjs.org/docs"),
    word("forwardRef", Idiom::ForwardRef, REACT),
    word("freeze", Idiom::Argument, "ECMAScript"),
    word("ifDefined", Idiom::Argument, LIT),
    word("lazy", Idiom::ResultOfArgument, REACT),
    word("loadable", Idiom::ResultOfArgument, "loadable-components.com"),
    word("markRaw", Idiom::Argument, VUE),
    word("memo", Idiom::Argument, REACT),
    word("observer", Idiom::Argument, "mobx.js.org"),
    word("reactive", Idiom::State, VUE),
    word("readonly", Idiom::Argument, VUE),
    word("ref", Idiom::StateRef, VUE),
    word("require", Idiom::Require, "nodejs.org/api/modules.html"),
    word("shallowRef", Idiom::StateRef, VUE),
    word("signal", Idiom::StateRef, ANGULAR),
    word("styleMap", Idiom::Argument, LIT),
    word("toRaw", Idiom::Argument, VUE),
    word("toRefs", Idiom::Argument, VUE),
    word("unref", Idiom::Argument, VUE),
    word("unsafeCSS", Idiom::Argument, LIT),
    word("unsafeHTML", Idiom::RawHtml, LIT),
    word("useAttrs", Idiom::Attributes, VUE),
    word("useCallback", Idiom::Argument, REACT),
    word("useMemo", Idiom::ResultOfArgument, REACT),
    word("useReducer", Idiom::StateAndSetter, REACT),
    word("useRef", Idiom::State, REACT),
    word("useSignal", Idiom::StateRef, "preactjs.com/guide/v10/signals"),
    word("useSlots", Idiom::Slots, VUE),
    word("useState", Idiom::StateAndSetter, REACT),
    word("withDefaults", Idiom::WithDefaults, VUE),
    word("writable", Idiom::State, SVELTE),
];

/// An idiom that is a method of one owner only.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct OwnedIdiom {
    owner: &'static str,
    idiom: Idiom,
}

pub(super) const METHODS: &[Word<OwnedIdiom>] = &[
    word("by", OwnedIdiom { owner: "$derived", idiom: Idiom::ResultOfArgument }, SVELTE),
    word("extend", OwnedIdiom { owner: "Vue", idiom: Idiom::Argument }, "v2.vuejs.org/v2/api"),
    word("raw", OwnedIdiom { owner: "$state", idiom: Idiom::State }, SVELTE),
];

/// What a call tells about the file or the app, whatever it is called on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Clue {
    /// Its argument is the id of an element that the app may be mounted in.
    MountId,
    /// Its argument is a selector for such an element.
    MountSelector,
    /// It puts one of its arguments into the page.
    Mount,
    /// It is `MountSelector` if its first argument is a string, as in Vue, and else `Mount`, as in Svelte.
    MountOrSelector,
    /// `customElements.define(tag, Class)`.
    DefineElement,
    /// It makes a styled component, which extends its argument.
    Styled,
    /// It makes a component that adds a global stylesheet.
    GlobalStyle,
    /// Its argument is the app's routes, or has them under `routes`.
    Routes,
    /// Its argument is an Angular module, which may name the root component under `bootstrap`.
    AngularModule,
    /// It moves its argument into the element that it is called on.
    Append,
}

pub(crate) fn clue(name: &str) -> Option<Clue> {
    find_word(CLUES, name)
}

pub(super) const CLUES: &[Word<Clue>] = &[
    word("$mount", Clue::MountSelector, "v2.vuejs.org/v2/api"),
    word("NgModule", Clue::AngularModule, ANGULAR),
    word("append", Clue::Append, DOM),
    word("appendChild", Clue::Append, DOM),
    word("bootstrapApplication", Clue::Mount, ANGULAR),
    word("createApp", Clue::Mount, VUE),
    word("createGlobalStyle", Clue::GlobalStyle, "styled-components.com/docs/api"),
    word("createRouter", Clue::Routes, "router.vuejs.org/api"),
    word("createSSRApp", Clue::Mount, VUE),
    word("define", Clue::DefineElement, DOM),
    word("forChild", Clue::Routes, ANGULAR),
    word("forRoot", Clue::Routes, ANGULAR),
    word("getElementById", Clue::MountId, DOM),
    word("hydrate", Clue::Mount, REACT),
    word("hydrateRoot", Clue::Mount, REACT),
    word("mount", Clue::MountOrSelector, "vuejs.org/api, svelte.dev/docs"),
    word("provideRouter", Clue::Routes, ANGULAR),
    word("querySelector", Clue::MountSelector, DOM),
    word("render", Clue::Mount, REACT),
    word("styled", Clue::Styled, "styled-components.com/docs/api"),
];

/// What a call in a class says about the class or its member, as a decorator or as the member's first value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ClassIdiom {
    /// The class is an Angular component, with these options.
    AngularComponent,
    /// The class is an Angular directive, with these options.
    AngularDirective,
    /// The class is the custom element with this tag.
    CustomElement,
    /// The member is a prop. An argument is the prop's name.
    Prop,
    /// The member is bound to the host element, as the argument says.
    HostBinding,
    /// The member is a ref that holds a prop. An argument is its default.
    SignalInput,
    /// The same without a default: `input.required()`.
    RequiredSignalInput,
}

pub(crate) fn class_idiom(name: &str) -> Option<ClassIdiom> {
    find_word(CLASS_IDIOMS, name)
}

pub(super) const CLASS_IDIOMS: &[Word<ClassIdiom>] = &[
    word("Component", ClassIdiom::AngularComponent, ANGULAR),
    word("Directive", ClassIdiom::AngularDirective, ANGULAR),
    word("HostBinding", ClassIdiom::HostBinding, ANGULAR),
    word("Input", ClassIdiom::Prop, ANGULAR),
    word("customElement", ClassIdiom::CustomElement, LIT),
    word("input", ClassIdiom::SignalInput, ANGULAR),
    word("model", ClassIdiom::SignalInput, ANGULAR),
    word("property", ClassIdiom::Prop, LIT),
    word("required", ClassIdiom::RequiredSignalInput, ANGULAR),
];

/// What a generic type makes of its first argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Generic {
    /// An array of it.
    Array,
    /// A component that takes it as props.
    Component,
    /// A type with its members, or with some of them.
    Same,
}

pub(crate) fn generic(name: &str) -> Option<Generic> {
    find_word(GENERICS, name)
}

pub(super) const GENERICS: &[Word<Generic>] = &[
    word("Array", Generic::Array, TYPESCRIPT),
    word("Component", Generic::Component, SOLID),
    word("FC", Generic::Component, REACT_TYPES),
    word("FunctionComponent", Generic::Component, REACT_TYPES),
    word("NextPage", Generic::Component, "nextjs.org/docs"),
    word("NonNullable", Generic::Same, TYPESCRIPT),
    word("Omit", Generic::Same, TYPESCRIPT),
    word("ParentComponent", Generic::Component, SOLID),
    word("Partial", Generic::Same, TYPESCRIPT),
    word("Pick", Generic::Same, TYPESCRIPT),
    word("PropType", Generic::Same, VUE),
    word("PropsWithChildren", Generic::Same, REACT_TYPES),
    word("Readonly", Generic::Same, TYPESCRIPT),
    word("ReadonlyArray", Generic::Array, TYPESCRIPT),
    word("Required", Generic::Same, TYPESCRIPT),
    word("VFC", Generic::Component, REACT_TYPES),
];

/// The class that Lit's components extend.
pub(crate) const LIT_BASE_CLASS: &str = "LitElement";
/// Where SvelteKit puts the app in `app.html`.
pub(crate) const SVELTEKIT_OUTLET: &str = "%sveltekit.body%";

/// Whether an import shows that the file's `html` literals are Lit's, or in the same syntax.
pub(crate) fn is_lit_import(specifier: &str) -> bool {
    let is_listed = |package: &str| find(LIT_PACKAGES, Origin::Import(package), &ExportPath::new("")).is_some();
    let is_address = specifier.starts_with(['.', '/']) || specifier.contains("://");
    if !is_address {
        return is_listed(specifier);
    }
    // Pages without a build load it from a file or a CDN: `./lit-core.min.js`, `https://cdn.example/lit@3/index.js`.
    specifier.split('/').filter_map(|segment| segment.split(['.', '@', '?']).next()).any(is_listed)
}

pub(super) const LIT_PACKAGES: &[Row<()>] = &[
    row(Scope("@lit"), All, (), LIT),
    row(Scope("@lit-labs"), All, (), LIT),
    row(Exact("@polymer/lit-element"), All, (), README),
    row(Exact("haunted"), All, (), README),
    row(Exact("lit"), All, (), LIT),
    row(Exact("lit-all"), All, (), "lit.dev/docs/getting-started, the bundles"),
    row(Exact("lit-core"), All, (), "lit.dev/docs/getting-started, the bundles"),
    row(Exact("lit-element"), All, (), LIT),
    row(Exact("lit-html"), All, (), LIT),
    row(Exact("uhtml"), All, (), README),
];

/// A file that gives a router its routes has one of these. The last two are for Vue 2.
pub(crate) const SIGNS_OF_ROUTE_TABLE: &[&str] =
    &["createRouter(", "provideRouter(", "RouterModule.forRoot(", "new Router(", "new VueRouter("];

/// A file that may show a route has one of these.
pub(crate) const SIGNS_OF_OUTLET: &[&str] =
    &["NuxtPage", "Outlet", "RouterProvider", "RouterView", "nuxt-page", "router-outlet", "router-view"];
