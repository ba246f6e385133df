//! The declaration that wins each longhand on a box. Source: CSS Cascade 5, "Cascading" and "Defaulting".

use smallvec::SmallVec;

use super::ink::Ink;
use crate::cascade::name_filter::NameFilter;
use crate::cascade::options::StyleOptions;
use crate::cascade::order::{Block, Blocks, Origin};
use crate::cascade::properties::{Longhand, Longhands, WideKeyword};
use crate::cascade::sheet::Declared;
use crate::cascade::variables::{Environment, Value, ValueId, Values};
use crate::color::Color;
use crate::source::{Limit, Span};
use crate::syntax::Token;
use crate::value::{Context, Unresolved};

/// The cascaded value of one longhand.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Winner {
    /// No declaration, or `unset`.
    Unset,
    Inherit,
    Initial,
    Value(ValueId),
    /// A declaration whose value cannot be known, such as one with a variable that some other stylesheet may set.
    Unknown(ValueId),
}

/// The cascaded values of one box.
pub(crate) struct Winners {
    /// Indexed by [`Longhand`].
    pub(super) each: [Winner; Longhands::COUNT],
    /// The longhands that some declaration has won.
    pub declared: Longhands,
    /// The variables that the winners for colors read.
    pub(super) paint_reads: NameFilter,
    /// The variables that the winners for the font's size and weight read.
    pub(super) font_reads: NameFilter,
    /// The first winning value that went over a limit.
    pub refusal: Option<(Span, Limit)>,
}

impl Winners {
    /// Cascades `blocks`, which come the weakest first. Only the winning declarations have their variables resolved.
    pub(crate) fn find<'a>(
        blocks: &[&'a Block],
        environment: Environment,
        values: &mut Values<'a>,
        options: &StyleOptions,
    ) -> Self {
        let mut winners = Self {
            each: [Winner::Unset; Longhands::COUNT],
            declared: Longhands::NONE,
            paint_reads: NameFilter::EMPTY,
            font_reads: NameFilter::EMPTY,
            refusal: None,
        };
        let mut with_important = Blocks::new();
        for &block in blocks {
            if block.rule.has_important {
                with_important.push(block);
            }
        }
        with_important.sort_by_key(|block| block.important_rank());

        // From the strongest declaration down, so that the first valid one for a longhand wins it.
        let mut search = Search { winners: &mut winners, values, environment, options, rollbacks: SmallVec::new() };
        for block in with_important.iter().rev() {
            search.add_block(block, Importance::Important);
        }
        for block in blocks.iter().rev() {
            search.add_block(block, Importance::Normal);
        }
        winners
    }

    /// Makes it as if no declaration set these longhands.
    pub(crate) fn unset(&mut self, longhands: Longhands) {
        self.set(longhands, Winner::Unset);
    }

    fn set(&mut self, longhands: Longhands, winner: Winner) {
        for longhand in longhands.indices() {
            self.each[longhand] = winner;
        }
        self.declared |= longhands;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Importance {
    Important,
    Normal,
}

/// A `revert` or `revert-layer` that would have won some longhands, and passes them on to weaker declarations.
struct Rollback<'a> {
    longhands: Longhands,
    keyword: WideKeyword,
    block: &'a Block,
}

impl Rollback<'_> {
    /// Whether it also passes over the declarations of a weaker block.
    fn skips(&self, other: &Block) -> bool {
        if other.origin == Origin::Browser {
            return false;
        }
        // An important `revert-layer` also passes over all that lies between its layer's two places in the order.
        self.keyword == WideKeyword::Revert || (other.origin, other.layer) >= (self.block.origin, self.block.layer)
    }
}

/// The state of [`Winners::find`].
struct Search<'s, 'a> {
    winners: &'s mut Winners,
    values: &'s mut Values<'a>,
    environment: Environment,
    options: &'s StyleOptions,
    rollbacks: SmallVec<[Rollback<'a>; 1]>,
}

impl<'a> Search<'_, 'a> {
    fn add_block(&mut self, block: &'a Block, importance: Importance) {
        if block.rule.sets.without(self.winners.declared).is_empty() {
            return;
        }
        let is_important = importance == Importance::Important;
        for declared in block.rule.declarations.iter().rev() {
            if declared.written.important != is_important {
                continue;
            }
            let mut open = declared.sets().without(self.winners.declared);
            for rollback in &self.rollbacks {
                if rollback.skips(block) {
                    open = open.without(rollback.longhands);
                }
            }
            if !open.is_empty() && declared.is_valid(&block.rule.source) {
                self.add_winner(block, declared, open);
            }
        }
    }

    fn add_winner(&mut self, block: &'a Block, declared: &'a Declared, longhands: Longhands) {
        let id = self.values.of(&block.rule, declared, block.origin, self.environment);
        let value = &self.values[id];
        let draws_edge = self.options.with_edges && longhands.meets(Longhands::EDGES);
        if draws_edge || longhands.meets(Longhands::PAINT | Longhands::RARE_PAINT) {
            self.winners.paint_reads |= value.reads;
        }
        if longhands.meets(Longhands::SIZE) {
            self.winners.font_reads |= value.reads;
        }
        let winner = match value.tokens.as_deref().map(WideKeyword::of) {
            Ok(None) => Winner::Value(id),
            Ok(Some(WideKeyword::Initial)) => Winner::Initial,
            Ok(Some(WideKeyword::Inherit)) => Winner::Inherit,
            Ok(Some(keyword @ (WideKeyword::Revert | WideKeyword::RevertLayer))) => {
                self.rollbacks.push(Rollback { longhands, keyword, block });
                return;
            }
            Ok(Some(WideKeyword::Unset)) | Err(Unresolved::Invalid) => Winner::Unset,
            Err(Unresolved::Undefined(_)) if self.options.sees_everything => Winner::Unset,
            Err(Unresolved::Undefined(_) | Unresolved::Unknowable) => Winner::Unknown(id),
            Err(&Unresolved::Over(limit)) => {
                self.winners.refusal.get_or_insert((declared.written.value, limit));
                Winner::Unknown(id)
            }
        };
        self.winners.set(longhands, winner);
    }
}

/// The winners of one box, with the values that they refer to.
#[derive(Clone, Copy)]
pub(crate) struct CascadedValues<'s, 'a> {
    pub winners: &'s Winners,
    pub values: &'s Values<'a>,
}

impl<'s, 'a> CascadedValues<'s, 'a> {
    pub(super) fn winner(self, longhand: Longhand) -> Winner {
        self.winners.each[longhand as usize]
    }

    /// `None` unless a declaration with a value, known or not, has won the longhand.
    pub(super) fn value_id(self, longhand: Longhand) -> Option<ValueId> {
        match self.winner(longhand) {
            Winner::Value(id) | Winner::Unknown(id) => Some(id),
            Winner::Unset | Winner::Inherit | Winner::Initial => None,
        }
    }

    pub(super) fn value(self, longhand: Longhand) -> Option<&'s Value<'a>> {
        Some(&self.values[self.value_id(longhand)?])
    }

    pub(super) fn is_unknown(self, longhand: Longhand) -> bool {
        matches!(self.winner(longhand), Winner::Unknown(_))
    }

    /// The specified tokens: empty for the initial value, and `None` if it is inherited, unset or unknown.
    pub(crate) fn tokens(self, longhand: Longhand) -> Option<&'s [Token]> {
        match self.winner(longhand) {
            Winner::Initial => Some(&[]),
            Winner::Value(id) => self.values[id].part(longhand),
            Winner::Unset | Winner::Inherit | Winner::Unknown(_) => None,
        }
    }

    pub(super) fn first_token(self, longhand: Longhand) -> Option<&'s Token> {
        self.tokens(longhand)?.first()
    }

    /// Whether one of the specified tokens is `keyword`.
    pub(super) fn has_keyword(self, longhand: Longhand, keyword: &str) -> bool {
        self.tokens(longhand).is_some_and(|tokens| tokens.iter().any(|token| token.is(keyword)))
    }

    /// Whether the whole value is `currentcolor`.
    pub(super) fn is_current_color(self, longhand: Longhand) -> bool {
        matches!(self.tokens(longhand), Some([only]) if only.is("currentcolor"))
    }

    /// The color of a longhand, if a declaration on this box gives it one. `depth` is that of the box.
    pub(super) fn own_ink(self, longhand: Longhand, context: &Context, depth: u16) -> Option<Ink> {
        let id = self.value_id(longhand)?;
        let color = match self.tokens(longhand) {
            Some([token]) => self.values[id].color(token, context),
            // A shorthand without a color.
            Some(_) => Some(Color::TRANSPARENT),
            None => None,
        };
        Some(Ink { color, value: Some(id), depth })
    }
}
