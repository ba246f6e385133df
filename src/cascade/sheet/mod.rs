//! One stylesheet, compiled from its syntax tree into a flat list of style rules.
//!
//! A [`Sheet`] is made once for each file, knows nothing about other files, and is shared by all pages and threads.
//! Nesting is resolved, and each [`StyleRule`] carries the layer, the condition and the scope that were around it.
//! Only the declarations that bear on contrast are kept, and a rule without any is dropped. Values are tokenized, and
//! most selectors parsed, only when they are first asked for.
//!
//! # Example
//!
//! ```css
//! @layer base {
//!   .card { cursor: pointer; color: #333; @media (width < 600px) { a { --link: navy } } }
//! }
//! ```
//!
//! This gives two rules in the layer `base`. The first is `.card` with `color`, as `cursor` does not matter. The second
//! is `:is(.card) a` with the variable `--link`, under the condition `width < 600px`.

mod compiler;
mod composition;
mod declared;
mod imports;
mod registration;
mod rule;
mod rule_list;
mod scope;
mod stylesheet;
mod theme_detection;

pub(crate) use compiler::RULES_WORTH_THREADS;
pub(super) use compiler::browser_sheet;
pub(crate) use composition::ComposedFrom;
pub(crate) use declared::Declared;
pub(crate) use imports::Import;
pub(super) use registration::Registration;
pub(crate) use rule::StyleRule;
pub(super) use rule_list::Rules;
pub(super) use scope::ScopeProximity;
pub(crate) use stylesheet::Sheet;
