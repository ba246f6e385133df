//! The cascade: an element's computed style, with the declaration that each value came from.
//!
//! A [`Sheet`] is compiled once per file, and a [`Cascade`] orders and indexes several. A [`Styler`]
//! computes styles and shares equal ones. A [`Scene`] joins it to a document, in any [`Situation`].

mod anchors;
mod background;
mod box_traits;
mod builder;
mod candidates;
mod composition;
mod computer;
mod condition;
mod edges;
mod effects;
mod font;
mod imports;
mod index;
mod kinship;
mod longhand;
mod media;
mod node;
mod order;
mod presentational;
mod property;
mod registration;
mod repeats;
mod rule;
mod rule_selector;
mod scene;
mod scope;
mod sheet;
mod shipping;
mod situation;
mod style;
mod styler;
mod variables;

pub(crate) use anchors::{Classes, Rules};
pub(crate) use background::Image;
pub(crate) use box_traits::Traits;
pub(crate) use builder::{CascadeBuilder, Placement};
pub(crate) use composition::ComposedFrom;
pub(crate) use condition::Query;
pub(crate) use edges::Mark;
pub(crate) use imports::Import;
pub(crate) use longhand::{Longhand, Longhands};
pub(crate) use media::Media;
pub(crate) use order::{Block, Cascade, Origin, RULES_WORTH_THREADS};
pub(crate) use presentational::{StyleAttribute, attribute_span, element_rules, style_attributes};
pub(crate) use property::{Properties, is_templated};
pub(crate) use rule::{Declared, StyleRule};
pub(crate) use rule_selector::RuleSelector;
pub(crate) use scene::Scene;
pub(crate) use sheet::Sheet;
pub(crate) use situation::{Situation, Trigger};
pub(crate) use style::{Effects, Ink, Role, Style, StyleId};
pub(crate) use styler::{StyleOptions, Styler};
pub(crate) use variables::{Misreading, ValueId, Values};
