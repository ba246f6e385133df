//! What the branch in hand takes its symbols to be, and which symbols have been looked at.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::identity::Identity;
use super::value::Value;
use crate::markup::fragment::{Claim, Fact, LiteralId, SubjectId};
use crate::source::SortedSet;

/// All that is taken to be true of one symbol.
#[derive(Default)]
pub(super) struct Known<'a> {
    pub is_truthy: Option<bool>,
    pub literal: Option<LiteralId>,
    /// That literal as a string, a boolean or a number, which the symbol is narrowed to.
    pub value: Option<Value<'a>>,
    pub denied: SmallVec<[LiteralId; 2]>,
}

/// A fact, with the literal that it is about as a value, if that is a string, a boolean or a number.
#[derive(Clone, Copy)]
pub(super) struct Learned<'a> {
    pub fact: Fact,
    pub value: Option<Value<'a>>,
}

/// The facts of all the branches that are open, and a log of the symbols that were looked up.
///
/// A result holds wherever the same is known of the symbols that were looked up while it was made.
#[derive(Default)]
pub(super) struct Knowledge<'a> {
    subject_ids: FxHashMap<Identity, SubjectId>,
    literal_ids: FxHashMap<Identity, LiteralId>,
    by_subject: Vec<Known<'a>>,
    /// In the order in which they were learned.
    facts: Vec<Learned<'a>>,
    reads: Vec<SubjectId>,
}

impl<'a> Knowledge<'a> {
    /// Notes that a symbol is looked up, and gives its id.
    pub(super) fn read(&mut self, symbol: Identity) -> SubjectId {
        let subject = *self.subject_ids.entry(symbol).or_insert_with(|| {
            self.by_subject.push(Known::default());
            SubjectId(self.by_subject.len() as u32 - 1)
        });
        self.reads.push(subject);
        subject
    }

    /// Replaces all facts, and returns the old ones.
    pub(super) fn replace_facts(&mut self, facts: &[Learned<'a>]) -> Vec<Learned<'a>> {
        let old = self.facts.clone();
        self.forget_since(0);
        for &Learned { fact, value } in facts {
            self.learn(fact.subject, fact.claim, value);
        }
        old
    }

    pub(super) fn about(&self, subject: SubjectId) -> &Known<'a> {
        &self.by_subject[subject.0 as usize]
    }

    pub(super) fn literal_id(&mut self, literal: Identity) -> LiteralId {
        let next = LiteralId(self.literal_ids.len() as u32);
        *self.literal_ids.entry(literal).or_insert(next)
    }

    /// `value` is as in [`Learned`].
    pub(super) fn learn(&mut self, subject: SubjectId, claim: Claim, value: Option<Value<'a>>) {
        let known = &mut self.by_subject[subject.0 as usize];
        match claim {
            Claim::Truthy | Claim::Falsy => known.is_truthy = Some(claim == Claim::Truthy),
            Claim::Is(literal) => {
                known.literal = Some(literal);
                known.value = value;
            }
            Claim::IsNot(literal) => known.denied.push(literal),
        }
        self.facts.push(Learned { fact: Fact { subject, claim }, value });
    }

    /// The values that the facts since the first `count` narrow their subjects to.
    pub(super) fn values_since(&self, count: usize) -> Vec<(SubjectId, Value<'a>)> {
        let narrowed = self.facts[count..].iter().filter(|learned| matches!(learned.fact.claim, Claim::Is(_)));
        narrowed.filter_map(|learned| Some((learned.fact.subject, learned.value?))).collect()
    }

    pub(super) fn fact_count(&self) -> usize {
        self.facts.len()
    }

    /// Forgets all but the first `count` facts. Returns those that it has forgotten, without any that another implies.
    pub(super) fn forget_since(&mut self, count: usize) -> Vec<Fact> {
        let is_implied =
            |fact: &Fact| matches!(fact.claim, Claim::IsNot(_)) && self.about(fact.subject).literal.is_some();
        let learned = self.facts[count..].iter().map(|learned| learned.fact).filter(|fact| !is_implied(fact)).collect();
        for Fact { subject, claim } in self.facts.drain(count..).rev().map(|learned| learned.fact) {
            let known = &mut self.by_subject[subject.0 as usize];
            match claim {
                Claim::Truthy | Claim::Falsy => known.is_truthy = None,
                Claim::Is(_) => {
                    known.literal = None;
                    known.value = None;
                }
                Claim::IsNot(_) => {
                    known.denied.pop();
                }
            }
        }
        learned
    }

    /// The facts about some subjects, sorted.
    pub(super) fn facts_about(&self, subjects: &SortedSet<SubjectId>) -> Vec<Fact> {
        if subjects.is_empty() {
            return Vec::new();
        }
        let mut facts: Vec<_> =
            self.facts.iter().map(|learned| learned.fact).filter(|fact| subjects.contains(&fact.subject)).collect();
        facts.sort_unstable();
        facts
    }

    /// The same, in the order in which they were learned.
    pub(super) fn learned_about(&self, subjects: &SortedSet<SubjectId>) -> Vec<Learned<'a>> {
        self.facts.iter().filter(|learned| subjects.contains(&learned.fact.subject)).copied().collect()
    }

    pub(super) fn count_about(&self, subjects: &SortedSet<SubjectId>) -> usize {
        self.facts.iter().filter(|learned| subjects.contains(&learned.fact.subject)).count()
    }

    /// Whether a fact cannot hold, by what is known.
    pub(super) fn contradicts(&self, fact: Fact) -> bool {
        let known = self.about(fact.subject);
        match fact.claim {
            Claim::Truthy => known.is_truthy == Some(false),
            Claim::Falsy => known.is_truthy == Some(true) || known.literal.is_some(),
            Claim::Is(literal) => known.literal.map_or(known.denied.contains(&literal), |other| other != literal),
            Claim::IsNot(literal) => known.literal == Some(literal),
        }
    }

    /// A point in the log, for [`Self::reads_since`].
    pub(super) fn read_count(&self) -> usize {
        self.reads.len()
    }

    /// The subjects that were looked up since a point in the log. They stay in it, each once.
    pub(super) fn reads_since(&mut self, count: usize) -> SortedSet<SubjectId> {
        let subjects = SortedSet::new(self.reads.split_off(count));
        self.read_again(&subjects);
        subjects
    }

    /// Notes that a result is used again, which had looked up these subjects.
    pub(super) fn read_again(&mut self, subjects: &SortedSet<SubjectId>) {
        self.reads.extend_from_slice(subjects.items());
    }

    /// Makes it as if nothing had been looked up since a point in the log.
    pub(super) fn drop_reads_since(&mut self, count: usize) {
        self.reads.truncate(count);
    }
}
