//! An element tree, selectors, and matching the one against the other.
//!
//! Every kind of markup becomes a [`Document`]: a list of [`Element`]s in tree order, linked by their indexes. A
//! stylesheet that comes without markup is checked on *witnesses*, small documents that are made up to match one of
//! its selectors.
//!
//! Matching never changes a document. What a user or a script may switch on, such as `:hover` or `class="dark"`, is a
//! list of [`Toggle`]s that a [`Matcher`] lays over it. The `selectors` crate does the parsing and the matching, and
//! this module tells it what Chromium accepts and what our elements are.
//!
//! # Example
//!
//! `<html><body><a href="/">Home</a></body></html>` has the elements 0 (`html`), 1 (`body`) and 2 (`a`). For the
//! selector `.dark a:hover`:
//!
//! 1. [`Matcher::matches`] is false for element 2, as long as there are no toggles.
//! 2. [`theme_toggles`] reads from the selector that it needs the class `dark` on the root.
//! 3. With that toggle, [`Matcher::states_to_match`] finds that `:hover` on element 2 is still missing.
//! 4. With both toggles, the selector matches.

pub(crate) mod content_model;
mod document;
mod element;
mod element_view;
mod matching;
mod selector;
mod selector_parser;
mod selector_text;
mod shadow;
mod states;
mod style_scope;
mod switch;
mod text_run;
mod theme_hooks;
mod theme_names;
mod unknown;
mod words;

pub(crate) use document::{BODY_DEPTH, Document, Links, ROOT};
pub(crate) use element::{Element, ElementId, has_words};
pub(crate) use element_view::CAPTURED_STATE;
pub(crate) use matching::Matcher;
pub(crate) use selector::{
    ANY_ELEMENT, Component, Html, Pseudo, PseudoClass, Selector, SelectorList, compounds, visit_components,
};
pub(crate) use selector_parser::parse_selectors;
pub(crate) use selector_text::selector_text;
pub(crate) use states::{States, is_aria_state};
pub(crate) use style_scope::Scope;
pub(crate) use switch::{Switch, Toggle, Toggles, switch_for};
pub(crate) use text_run::TextRun;
pub(crate) use theme_hooks::{FoundThemes, ThemeHooks, names_page, theme_toggles};
pub(crate) use theme_names::is_theme_class;
pub(crate) use unknown::{ClassPattern, Unknown};
pub(crate) use words::{is_joint, starts_hump, words};
