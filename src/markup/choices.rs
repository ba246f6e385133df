//! The branches of a template or a component, taken one consistent way at a time.
//!
//! A reader renders its markup several times, and asks [`Choices`] whenever it meets a condition that it cannot decide.
//! Such a condition is a *fork*. It is named by any value that is the same for it in every rendering. Forks are found
//! only by rendering, as one may lie in a branch of another.
//!
//! # Guarantees
//!
//! 1. Within one rendering a fork has one answer, so branches are never mixed.
//! 2. The first rendering says that every condition holds.
//! 3. Every branch of every fork that the first phase meets is taken, or else [`each_rendering`] fails.
//! 4. If those forks have at most [`FEW_COMBINATIONS`] combinations, all are rendered.
//! 5. Otherwise, any two yes-or-no forks that every rendering meets get all four pairs of answers, in a number of
//!    renderings that grows with the logarithm of the number of forks.
//!
//! # The two phases
//!
//! The first phase *covers branches*. While some branch has not been taken, it repeats the answers that first led to
//! that branch's fork, takes the branch, and from there on gives each fork the branch that it has taken least.
//!
//! The second phase *combines* them, by 4 or by 5. For 5, think of a table with a row for each rendering and a column
//! for each fork: a pairwise covering array. Two different column numbers differ in some bit. So for each bit, there is
//! a rendering in which the forks with that bit clear say yes and the others no, and one with the opposite answers.
//!
//! With five conditions, in columns 0 to 4, the renderings are:
//!
//! ```text
//!                  0  1  2  3  4
//! first phase      y  y  y  y  y
//!                  n  n  n  n  n
//! bit 0            y  n  y  n  y     and its opposite
//! bit 1            y  y  n  n  y     and its opposite
//! bit 2            y  y  y  y  n     and its opposite
//! ```

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::source::{Fingerprint, Limit};

/// With no more combinations than this, all are rendered.
const FEW_COMBINATIONS: usize = 16;

/// What names a fork.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Question {
    /// Does this condition hold? Branch 0 is yes, and branch 1 is no.
    Holds(Fingerprint),
    /// Which literal is this value? Branch 0 is none of them, and branch `n + 1` is the `n`th of [`Fork::literals`].
    WhichLiteral(Fingerprint),
}

/// An index into [`Choices::forks`], which is also the fork's column in the pairwise covering array.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct ForkId(usize);

/// A question that some rendering has asked.
struct Fork {
    /// How many renderings took each branch.
    visits: Vec<u32>,
    /// The literals that its value has been compared with so far, if it asks [`Question::WhichLiteral`].
    literals: Vec<Literal>,
    first_met: PointInHistory,
}

/// A literal that an unknown value is compared with.
struct Literal {
    id: Fingerprint,
    first_compared: PointInHistory,
    /// Whether a rendering has been told that the two are equal. Taking the literal's branch is not enough, as other
    /// answers may lead past the comparison.
    has_matched: bool,
}

/// A moment in one of the renderings.
#[derive(Clone, Copy)]
struct PointInHistory {
    rendering: usize,
    /// How many answers that rendering had given by then.
    answers_given: usize,
}

/// The branch that a rendering took at a fork.
#[derive(Clone, Copy)]
struct Answer {
    fork: ForkId,
    branch: usize,
}

/// How a rendering picks a branch at the forks for which none is prescribed.
#[derive(Clone, Copy, Default)]
enum Strategy {
    /// The first of the branches that were taken least.
    #[default]
    LeastTaken,
    /// The combination with this number. Each fork is one digit of it, with the first fork as the lowest.
    Combination(usize),
    /// Splits the forks by one bit of their column. The two halves take different branches.
    Split { bit: u32, is_flipped: bool },
}

/// The forks of one template, or of one value in a component, and the answers of its renderings.
#[derive(Default)]
pub(crate) struct Choices {
    /// In the order in which they were first met.
    forks: Vec<Fork>,
    fork_ids: FxHashMap<Question, ForkId>,
    /// The answers of each finished rendering, in the order in which they were given.
    history: Vec<Vec<Answer>>,

    // The rest is about the rendering in progress.
    answers: Vec<Answer>,
    /// The same answers, by fork.
    taken: FxHashMap<ForkId, usize>,
    /// The branches that lead to one which no rendering has taken.
    prescribed: FxHashMap<ForkId, usize>,
    strategy: Strategy,
}

impl Choices {
    /// Whether a condition holds in this rendering.
    pub(crate) fn holds(&mut self, condition: impl Hash) -> bool {
        let fork = self.fork_for(Question::Holds(Fingerprint::of(&condition)));
        self.answer(fork, 2) == 0
    }

    /// Whether an unknown value equals a literal. It equals at most one of those that it is compared with.
    pub(crate) fn equals(&mut self, subject: impl Hash, literal: impl Hash) -> bool {
        let fork = self.fork_for(Question::WhichLiteral(Fingerprint::of(&subject)));
        let id = Fingerprint::of(&literal);
        let first_compared = self.now();
        let literals = &mut self.forks[fork.0].literals;
        let index = literals.iter().position(|other| other.id == id).unwrap_or(literals.len());
        if index == literals.len() {
            literals.push(Literal { id, first_compared, has_matched: false });
        }
        let branch = index + 1;
        let is_equal = self.answer(fork, branch + 1) == branch;
        self.forks[fork.0].literals[index].has_matched |= is_equal;
        is_equal
    }

    fn now(&self) -> PointInHistory {
        PointInHistory { rendering: self.history.len(), answers_given: self.answers.len() }
    }

    /// Whether every branch has been taken, and the rendering in progress only adds pairs of answers.
    pub(crate) fn is_pairing(&self) -> bool {
        matches!(self.strategy, Strategy::Split { .. })
    }

    /// How many forks the renderings have met so far.
    pub(crate) fn fork_count(&self) -> usize {
        self.forks.len()
    }

    fn fork_for(&mut self, question: Question) -> ForkId {
        let first_met = self.now();
        *self.fork_ids.entry(question).or_insert_with(|| {
            self.forks.push(Fork { visits: Vec::new(), literals: Vec::new(), first_met });
            ForkId(self.forks.len() - 1)
        })
    }

    /// The branch that this rendering takes at a fork, which is now known to have at least `branch_count` of them.
    fn answer(&mut self, id: ForkId, branch_count: usize) -> usize {
        let fork = &mut self.forks[id.0];
        if fork.visits.len() < branch_count {
            fork.visits.resize(branch_count, 0);
        }
        if let Some(&branch) = self.taken.get(&id) {
            return branch;
        }
        let branch = match self.prescribed.get(&id) {
            Some(&branch) => branch,
            None => self.branch_by_strategy(id),
        };
        self.forks[id.0].visits[branch] += 1;
        self.taken.insert(id, branch);
        self.answers.push(Answer { fork: id, branch });
        branch
    }

    fn branch_by_strategy(&self, id: ForkId) -> usize {
        let visits = &self.forks[id.0].visits;
        match self.strategy {
            Strategy::LeastTaken => (0..visits.len()).min_by_key(|&branch| visits[branch]).unwrap_or(0),
            Strategy::Combination(combination) => self.branch_in_combination(id, combination),
            Strategy::Split { bit, is_flipped } => {
                let has_bit = (id.0 >> bit) & 1 == 1;
                let half = usize::from(has_bit != is_flipped);
                // A fork with more than two branches moves on with each rendering, so that they all get their turn.
                let rotation = if visits.len() > 2 { self.history.len() } else { 0 };
                (half + rotation) % visits.len()
            }
        }
    }

    fn branch_in_combination(&self, id: ForkId, combination: usize) -> usize {
        let place_value = count_combinations(&self.forks[..id.0]);
        combination / place_value % self.forks[id.0].visits.len()
    }

    /// Has the reader render once. Returns whether to go on.
    fn render(&mut self, strategy: Strategy, render: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        self.strategy = strategy;
        let goes_on = render(self);
        if self.forks.is_empty() {
            // Most values of a component have no condition, and should not allocate.
            return false;
        }
        self.history.push(std::mem::take(&mut self.answers));
        self.taken.clear();
        self.prescribed.clear();
        goes_on
    }

    /// The first branch that no rendering has taken, in the earliest fork that has one.
    fn untaken_branch(&self) -> Option<Answer> {
        self.forks.iter().enumerate().find_map(|(index, fork)| {
            let unmatched = || Some(fork.literals.iter().position(|literal| !literal.has_matched)? + 1);
            let branch = fork.visits.iter().position(|&count| count == 0).or_else(unmatched)?;
            Some(Answer { fork: ForkId(index), branch })
        })
    }

    /// Makes the next rendering repeat the way to a fork, and then take a certain branch of it.
    fn prescribe(&mut self, goal: Answer) {
        let fork = &mut self.forks[goal.fork.0];
        let mut start = fork.first_met;
        if let Some(literal) = goal.branch.checked_sub(1).and_then(|index| fork.literals.get_mut(index)) {
            start = literal.first_compared;
            literal.has_matched = true;
        }
        let way = &self.history[start.rendering][..start.answers_given];
        for answer in way.iter().chain([&goal]) {
            self.prescribed.insert(answer.fork, answer.branch);
        }
        // It counts as taken even if that rendering misses the fork, or else it would be tried for ever.
        fork.visits[goal.branch] = 1;
    }

    /// Whether an earlier rendering agrees with a combination at every fork that it met.
    fn has_rendered(&self, combination: usize) -> bool {
        let agrees = |answer: &Answer| self.branch_in_combination(answer.fork, combination) == answer.branch;
        self.history.iter().any(|answers| answers.iter().all(agrees))
    }

    fn render_all_combinations(&mut self, render: &mut dyn FnMut(&mut Self) -> bool) {
        for combination in 0..count_combinations(&self.forks) {
            if self.has_rendered(combination) {
                continue;
            }
            if !self.render(Strategy::Combination(combination), render) {
                return;
            }
        }
    }

    fn render_pairs(&mut self, render: &mut dyn FnMut(&mut Self) -> bool) {
        for bit in 0..self.forks.len().next_power_of_two().trailing_zeros() {
            for is_flipped in [false, true] {
                if !self.render(Strategy::Split { bit, is_flipped }, render) {
                    return;
                }
            }
        }
    }
}

fn count_combinations(forks: &[Fork]) -> usize {
    forks.iter().map(|fork| fork.visits.len().max(1)).fold(1, usize::saturating_mul)
}

/// Calls `render` for each rendering that is needed, or until it returns false.
///
/// # Errors
/// If some branches are still not taken when the renderings reach `limit`.
pub(crate) fn each_rendering(limit: Limit, render: &mut dyn FnMut(&mut Choices) -> bool) -> Result<(), Limit> {
    let mut choices = Choices::default();
    loop {
        if !choices.render(Strategy::LeastTaken, render) {
            return Ok(());
        }
        let Some(untaken) = choices.untaken_branch() else { break };
        choices.prescribe(untaken);
        limit.check(choices.history.len() + 1)?;
    }
    if count_combinations(&choices.forks) <= FEW_COMBINATIONS {
        choices.render_all_combinations(render);
    } else {
        choices.render_pairs(render);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// What `reader` returns for each rendering.
    fn renderings<T>(mut reader: impl FnMut(&mut Choices) -> T) -> Vec<T> {
        let mut results = Vec::new();
        each_rendering(Limit::Renderings, &mut |choices| {
            results.push(reader(choices));
            true
        })
        .unwrap();
        results
    }

    fn ask_each(choices: &mut Choices, count: usize) -> Vec<bool> {
        (0..count).map(|condition| choices.holds(condition)).collect()
    }

    fn has_all_pairs(rows: &[Vec<bool>], one: usize, other: usize) -> bool {
        rows.iter().map(|row| (row[one], row[other])).collect::<BTreeSet<_>>().len() == 4
    }

    #[test]
    fn markup_without_conditions_is_rendered_once() {
        assert_eq!(renderings(|_| ()).len(), 1);
    }

    #[test]
    fn a_condition_has_one_answer_in_a_rendering() {
        for (first, again) in renderings(|choices| (ask_each(choices, 9), ask_each(choices, 9))) {
            assert_eq!(first, again);
        }
    }

    #[test]
    fn five_conditions_are_rendered_as_the_overview_shows() {
        let spell = |answers: Vec<bool>| answers.iter().map(|&yes| if yes { 'y' } else { 'n' }).collect::<String>();
        let rows = renderings(|choices| spell(ask_each(choices, 5)));
        assert_eq!(rows, ["yyyyy", "nnnnn", "ynyny", "nynyn", "yynny", "nnyyn", "yyyyn", "nnnny"]);
    }

    #[test]
    fn every_arm_of_a_long_chain_is_taken() {
        let arms = renderings(|choices| (0..30).position(|condition| choices.holds(condition)));
        assert_eq!(arms.into_iter().collect::<BTreeSet<_>>().len(), 31);
    }

    #[test]
    fn a_value_is_each_of_its_literals_in_turn_and_never_two() {
        let literals = ["solid", "soft", "ghost", "link", "plain"];
        let matches = renderings(|choices| {
            literals.into_iter().filter(|literal| choices.equals("variant", literal)).collect::<Vec<_>>()
        });
        assert!(matches.iter().all(|matched| matched.len() <= 1));
        assert_eq!(matches.into_iter().collect::<BTreeSet<_>>().len(), literals.len() + 1);
    }

    #[test]
    fn few_combinations_are_each_rendered_once() {
        let rows = renderings(|choices| ask_each(choices, 4));
        assert_eq!(rows.len(), FEW_COMBINATIONS);
        assert_eq!(rows.into_iter().collect::<BTreeSet<_>>().len(), FEW_COMBINATIONS);
    }

    #[test]
    fn many_conditions_are_paired_in_few_renderings() {
        for (count, bits) in [(5, 3), (8, 3), (9, 4), (100, 7)] {
            let rows = renderings(|choices| ask_each(choices, count));
            assert_eq!(rows.len(), 2 + 2 * bits);
            for one in 0..count {
                assert!((0..one).all(|other| has_all_pairs(&rows, one, other)), "{one} of {count}");
            }
        }
    }

    #[test]
    fn a_literal_is_matched_that_only_some_answers_lead_to() {
        for unrelated in 0..8 {
            let results = renderings(|choices| {
                ask_each(choices, unrelated);
                if choices.equals("status", 3) {
                    return 3;
                }
                if choices.holds("is missing") {
                    return 0;
                }
                [1, 2].into_iter().find(|literal| choices.equals("status", literal)).unwrap_or(4)
            });
            assert!((0..=4).all(|status| results.contains(&status)), "{unrelated}: {results:?}");
        }
    }

    #[test]
    fn the_reader_can_stop_in_either_phase() {
        for conditions in [4, 9] {
            for last in 1..=4 {
                let mut count = 0;
                let ended = each_rendering(Limit::Renderings, &mut |choices| {
                    ask_each(choices, conditions);
                    count += 1;
                    count < last
                });
                assert_eq!((ended, count), (Ok(()), last));
            }
        }
    }

    #[test]
    fn branches_beyond_the_limit_are_an_error() {
        let mut count = 0;
        let ended = each_rendering(Limit::Renderings, &mut |choices| {
            for literal in 0..Limit::Renderings.max() {
                choices.equals("subject", literal);
            }
            count += 1;
            true
        });
        assert_eq!((ended, count), (Err(Limit::Renderings), Limit::Renderings.max()));
    }
}
