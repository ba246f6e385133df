//! The cascade: an element's computed style in a situation, with the declaration that each value came from.
//!
//! It does what a browser's style engine does, with two differences. It knows only the properties that bear on
//! contrast. And it is asked about each text in many *situations* (themes, states such as `:hover`, and screens), so
//! it keeps the rules that *could* apply, and tells what it would take.
//!
//! # From a stylesheet to indexed rules
//!
//! 1. [`sheet`]: each file is compiled once into a [`Sheet`], a flat list of [`StyleRule`]s. It uses [`properties`] to
//!    pick the declarations, and [`conditions`] to read `@media` and its like.
//! 2. [`order`]: a [`CascadeBuilder`] takes the sheets of a page. It wraps each rule in a [`Block`], which adds the
//!    origin and the layer, and gives a [`Cascade`]. Threads share that, and do not change its rules.
//! 3. [`index`]: the cascade files each selector under a tag, id, class or attribute that its subject must have.
//!
//! # From an element to a style
//!
//! A [`Styler`] holds the styles that one thread has computed for one cascade. A [`Scene`] joins it to one document.
//! [`Scene::style`] goes through these steps for each box from the root down:
//!
//! 1. [`matching`], once for each element: the index gives a few selectors to try. The rules that match in some
//!    situation are the element's *candidates*. Each that needs something switched on leaves a [`Trigger`].
//! 2. For the given [`Situation`] (see [`situations`]), the candidates are narrowed to the blocks that apply.
//! 3. [`computed`]: one declaration wins each longhand, and [`variables`] substitutes its `var()`s. With the parent's
//!    style, that gives a [`Style`].
//!
//! The judge starts in the default situation, and goes on to those that the triggers lead to.
//!
//! # What is cached
//!
//! | What | By what key | Kept by |
//! | --- | --- | --- |
//! | A rule's parsed selectors, a declaration's tokens | Made on first use | The sheet |
//! | An element's candidates and triggers | The element | The scene |
//! | Candidates, for style sharing | The *signature*: all that selectors can ask about an element | The styler |
//! | The style of an ancestor or a pseudo-element | The box, and the situation | The scene |
//! | A style, before step 2 | The candidates, the parent's style, and what matters of the situation | The styler |
//! | A style, before step 3 | The parent's style, the box's [`Role`], and the blocks | The styler |
//! | A substituted value | The declaration, and the values of its variables | The styler |
//! | The [`Traits`] of a box | The winners that are no colors, the font size, and inherited traits | The styler |
//! | What a theme changes ([`repeated_themes`]) | The root's blocks without the theme, and with it | The cascade |
//!
//! All these keys are compared in full. Short hashes and Bloom filters only ever rule things out.
//!
//! # Example
//!
//! ```css
//! :root { --link: #06c }
//! .dark { --link: #9cf }
//! a { color: var(--link) }
//! a:hover { color: red }
//! ```
//!
//! For the first link in `<html><body><a href="/">One</a> <a href="/two">Two</a></body></html>`:
//!
//! - The root's candidates are `:root` and `.dark`, with the trigger "add the class `dark`", which sets `--link`. The
//!   link's are `a`, `a:hover` and the browser's rules for links, with the trigger "hover" among others.
//! - In the default situation, `a` wins `color`. `--link` is found on the root, so the color is `#06c`. Its [`Ink`]
//!   points to the declaration in `a`, and from there to the one in `:root`.
//! - The style has read `--link`, so the root's trigger matters. With `dark` on, the root has other blocks and so
//!   another style, and the link is computed anew below it, as `#9cf`.
//! - With the pointer on the link, the root and the body keep their styles, and only the link is computed, as `red`.
//!
//! The second link has the same signature, since no selector reads the value of `href`. It shares the candidates, and
//! finds all three styles in the cache.

mod ancestry;
mod computed;
mod conditions;
mod index;
mod matching;
mod name_filter;
mod options;
mod order;
mod properties;
mod repeated_themes;
mod scene;
mod sheet;
mod situations;
mod styler;
mod variables;

pub(crate) use ancestry::{Ancestry, ContextIndex, HasArguments, RowNeeds, SubjectKeys, TagProfile, may_hide};
pub(crate) use computed::{Effects, Flow, Ink, Mark, Role, Style, StyleId, Traits};
pub(crate) use conditions::{Media, Query};
pub(crate) use index::{Classes, RuleSelector};
pub(crate) use matching::{Candidate, Candidates};
pub(crate) use name_filter::NameFilter;
pub(crate) use options::StyleOptions;
pub(crate) use order::{
    Block, Cascade, CascadeBuilder, Origin, Placement, StyleAttribute, attribute_span, element_rules, style_attributes,
};
pub(crate) use properties::{Image, Longhand, Longhands, Properties, is_templated};
pub(crate) use scene::{PausedScene, Scene};
pub(crate) use sheet::{ComposedFrom, Declared, Import, RULES_WORTH_THREADS, Sheet, StyleRule};
pub(crate) use situations::{Situation, Trigger};
pub(crate) use styler::Styler;
pub(crate) use variables::{Misreading, ValueId, Values};
