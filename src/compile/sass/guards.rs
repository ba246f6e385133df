//! Stops endless Sass where it is written.
//!
//! A call to a function of ours, a guard, is put at the start of each mixin, function and loop. It stops a recursion
//! before the stack is full, and a loop when its time is up, and the compiler's error then has the place.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use cpu_time::ThreadTime;
use rustc_hash::FxHashMap;
use sasso::Options;

use super::budget::SharedBudget;

const GUARD: &str = "huelint-guard";
const WHILE_GUARD: &str = "huelint-while-guard";

/// The stack of the compiler's thread. It leaves room for what runs between two guards.
pub(super) const STACK_BYTES: usize = 64 << 20;
const MAX_RECURSION_BYTES: usize = 16 << 20;
/// Bootstrap makes about a hundredth of these calls.
const MAX_CALLS: u32 = 3_000_000;
/// Reading the clock costs more than a call does.
const CALLS_PER_CLOCK_READING: u32 = 64;
/// `sasso` stops a `@while` loop after this many iterations, with an error that has no place.
const SASSO_MAX_ITERATIONS: u32 = 100_000;
/// Sass's `null`, as `sasso` encodes it.
const NULL: [u8; 1] = [0];

/// The Sass expression that calls a guard.
pub(super) fn guard_call() -> String {
    format!("{GUARD}()")
}

/// The Sass expression that calls the guard of a `@while` loop. The number is passed in a string, where
/// [`loop_number`] can find it without knowing how `sasso` encodes arguments.
pub(super) fn while_guard_call(number: usize) -> String {
    format!("{WHILE_GUARD}(\"loop-{number}-\")")
}

fn loop_number(encoded_argument: &[u8]) -> Option<usize> {
    let text = String::from_utf8_lossy(encoded_argument);
    let (_, rest) = text.split_once("loop-")?;
    let (digits, _) = rest.split_once('-')?;
    digits.parse().ok()
}

/// What the guard calls of one compilation have seen.
pub(super) struct Guards {
    budget: SharedBudget,
    started: ThreadTime,
    stack_start: usize,
    calls: Cell<u32>,
    /// How often each `@while` loop has run, by the encoded argument of its guard.
    iterations: RefCell<FxHashMap<Vec<u8>, u32>>,
    has_stopped: Cell<bool>,
}

/// An address near the top of this thread's stack.
fn stack_position() -> usize {
    let local = 0_u8;
    std::ptr::from_ref(std::hint::black_box(&local)).addr()
}

impl Guards {
    /// Must be called on the thread that compiles.
    pub(super) fn new(budget: SharedBudget) -> Self {
        Self {
            budget,
            started: ThreadTime::now(),
            stack_start: stack_position(),
            calls: Cell::new(0),
            iterations: RefCell::default(),
            has_stopped: Cell::new(false),
        }
    }

    /// Defines the guard functions for the compiler.
    pub(super) fn install(self: Rc<Self>, options: Options<'_>) -> Options<'_> {
        let for_loops = self.clone();
        let count_iteration = move |argument: &[u8]| {
            *for_loops.iterations.borrow_mut().entry(argument.to_vec()).or_default() += 1;
            for_loops.check()
        };
        options
            .with_function(&format!("{GUARD}()"), Rc::new(move |_| self.check()))
            .with_function(&format!("{WHILE_GUARD}($loop)"), Rc::new(count_iteration))
    }

    fn check(&self) -> Result<Vec<u8>, String> {
        let calls = self.calls.get() + 1;
        self.calls.set(calls);
        let is_too_deep = self.stack_start.abs_diff(stack_position()) > MAX_RECURSION_BYTES;
        let is_late =
            calls.is_multiple_of(CALLS_PER_CLOCK_READING) && self.budget.is_exceeded_by(self.started.elapsed());
        if is_too_deep || is_late || calls > MAX_CALLS {
            self.has_stopped.set(true);
            return Err("stopped by huelint".to_owned());
        }
        Ok(NULL.to_vec())
    }

    pub(super) fn have_stopped_compiler(&self) -> bool {
        self.has_stopped.get()
    }

    /// The number of the `@while` loop that `sasso` has stopped. The loops inside that one have run more often.
    pub(super) fn endless_loop(&self) -> Option<usize> {
        let iterations = self.iterations.borrow();
        let too_long = iterations.iter().filter(|(_, count)| **count >= SASSO_MAX_ITERATIONS);
        let (argument, _) = too_long.min_by_key(|(_, count)| **count)?;
        loop_number(argument)
    }
}
