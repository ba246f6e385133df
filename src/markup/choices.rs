//! The branches of a template or a component, taken one consistent way at a time.
//!
//! A reader renders its markup several times, and asks here whenever it meets a condition that it cannot decide. Within
//! one rendering a condition has one answer, so branches are never mixed. The renderings take every branch, and then
//! pair the outcomes of any two conditions.

use rustc_hash::FxHashMap;
use smol_str::SmolStr;

use crate::source::Limit;

/// With no more combinations than this, all are rendered.
const FEW_COMBINATIONS: usize = 16;

struct Fork {
    /// How often each branch was taken.
    visits: Vec<u32>,
    /// For a value that is compared with literals: branch `n + 1` stands for the `n`th, and branch 0 for any other.
    literals: Vec<SmolStr>,
    /// The rendering that first met it, and how many answers that had given by then.
    way: (usize, usize),
    /// Tells it from the forks around it. Those in components that stand side by side need not be paired, and share ranks.
    rank: usize,
}

#[derive(Default)]
enum Aim {
    /// The branches that were taken least.
    #[default]
    Rarest,
    /// The combination with this number.
    Combination(usize),
    /// Splits the forks by one bit of their rank; the halves take different branches.
    Split { bit: u32, is_flipped: bool },
}

/// Conditions are named by a hash of whatever tells them apart.
#[derive(Default)]
pub(crate) struct Choices {
    numbers: FxHashMap<u64, usize>,
    forks: Vec<Fork>,
    /// The answers of the earlier renderings and of this one, in order: a fork's number and its branch.
    history: Vec<Vec<(usize, usize)>>,
    answers: Vec<(usize, usize)>,
    given: FxHashMap<usize, usize>,
    replayed: FxHashMap<usize, usize>,
    aim: Aim,
    next_rank: usize,
}

impl Choices {
    /// Whether a condition holds. The first rendering says yes.
    pub(crate) fn holds(&mut self, condition: u64) -> bool {
        self.pick(condition, 2) == 0
    }

    /// Whether an unknown value equals a literal. It equals at most one of those that it is compared with.
    pub(crate) fn equals(&mut self, subject: u64, literal: &str) -> bool {
        let number = self.number(subject.rotate_left(1) ^ 1);
        let literals = &mut self.forks[number].literals;
        let known = literals.iter().position(|other| other == literal);
        let at = known.unwrap_or(literals.len());
        literals.extend(known.is_none().then(|| literal.into()));
        self.answer(number, at + 2) == at + 1
    }

    /// One of `count` alternatives.
    pub(crate) fn pick(&mut self, key: u64, count: usize) -> usize {
        if count < 2 {
            return 0;
        }
        let number = self.number(key);
        self.answer(number, count).min(count - 1)
    }

    /// A component starts. The result is for [`Self::leave`], when it ends.
    pub(crate) fn enter(&self) -> usize {
        self.next_rank
    }

    pub(crate) fn leave(&mut self, entered: usize) {
        self.next_rank = entered;
    }

    fn number(&mut self, key: u64) -> usize {
        *self.numbers.entry(key).or_insert_with(|| {
            let way = (self.history.len(), self.answers.len());
            self.forks.push(Fork { visits: Vec::new(), literals: Vec::new(), way, rank: self.next_rank });
            self.forks.len() - 1
        })
    }

    fn answer(&mut self, number: usize, count: usize) -> usize {
        self.next_rank = self.next_rank.max(self.forks[number].rank + 1);
        let visits = &mut self.forks[number].visits;
        visits.resize(visits.len().max(count), 0);
        if let Some(&branch) = self.given.get(&number) {
            return branch;
        }
        let branch = self.replayed.get(&number).copied().unwrap_or_else(|| self.aimed(number));
        self.forks[number].visits[branch] += 1;
        self.given.insert(number, branch);
        self.answers.push((number, branch));
        branch
    }

    fn aimed(&self, number: usize) -> usize {
        let visits = &self.forks[number].visits;
        match self.aim {
            Aim::Rarest => (0..visits.len()).min_by_key(|&branch| visits[branch]).unwrap_or(0),
            Aim::Combination(combination) => combination / combinations(&self.forks[..number]) % visits.len(),
            Aim::Split { bit, is_flipped } => {
                let half = usize::from((self.forks[number].rank >> bit & 1 == 1) != is_flipped);
                (half + if visits.len() > 2 { self.history.len() } else { 0 }) % visits.len()
            }
        }
    }

    fn render(&mut self, aim: Aim, render: &mut dyn FnMut(&mut Self) -> bool) -> bool {
        (self.aim, self.next_rank) = (aim, 0);
        let goes_on = render(self);
        self.history.push(std::mem::take(&mut self.answers));
        self.given.clear();
        self.replayed.clear();
        goes_on
    }

    /// Sets the next rendering on the way to a branch that none has taken, if there is one.
    fn head_for_new_branch(&mut self) -> bool {
        let untaken =
            |(number, fork): (usize, &Fork)| Some((number, fork.visits.iter().position(|&count| count == 0)?));
        let Some((number, branch)) = self.forks.iter().enumerate().find_map(untaken) else { return false };
        let (rendering, answers) = self.forks[number].way;
        self.replayed.extend(self.history[rendering][..answers].iter().copied().chain([(number, branch)]));
        self.forks[number].visits[branch] = 1;
        true
    }

    fn has_rendered(&self, combination: usize) -> bool {
        let fits = |&(number, branch): &(usize, usize)| {
            combination / combinations(&self.forks[..number]) % self.forks[number].visits.len() == branch
        };
        self.history.iter().any(|answers| answers.iter().all(fits))
    }
}

fn combinations(forks: &[Fork]) -> usize {
    forks.iter().map(|fork| fork.visits.len().max(1)).fold(1, usize::saturating_mul)
}

/// Calls `render` for each rendering that is needed, or until it returns false.
///
/// # Errors
/// If some branches are still not taken at the limit.
pub(crate) fn each_rendering(render: &mut dyn FnMut(&mut Choices) -> bool) -> Result<(), Limit> {
    let mut choices = Choices::default();
    loop {
        if !choices.render(Aim::Rarest, render) {
            return Ok(());
        }
        if !choices.head_for_new_branch() {
            break;
        }
        Limit::Renderings.check(choices.history.len() + 1)?;
    }
    let ranks = choices.forks.iter().map(|fork| fork.rank + 1).max().unwrap_or(0);
    let (count, bits) = (combinations(&choices.forks), ranks.next_power_of_two().trailing_zeros());
    if count <= FEW_COMBINATIONS {
        (0..count).all(|one| choices.has_rendered(one) || choices.render(Aim::Combination(one), render));
    } else {
        let mut splits = (0..bits).flat_map(|bit| [false, true].map(|is_flipped| Aim::Split { bit, is_flipped }));
        splits.all(|aim| choices.render(aim, render));
    }
    Ok(())
}
