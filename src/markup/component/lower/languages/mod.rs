//! Lowers templates. One parser, `tags.rs`, finds the tags and blocks, and each language's file gives them their
//! meaning. `shared.rs` has what several languages do alike.
//!
//! A template becomes the same expressions as JSX does, so the evaluator need not know where they came from.
//!
//! # Example
//!
//! ```text
//! Vue       <b v-if="late" :class="{ dim: done }">Due</b>
//! Svelte    {#if late}<b class:dim={done}>Due</b>{/if}
//! Angular   @if (late) { <b [class.dim]="done">Due</b> }
//! ```
//!
//! Each of these is lowered to a conditional with one arm. Its test is `late`. Its result holds an element `b`, which
//! has words in it, and whose `class` is the object `{ dim: done }`.

pub(super) mod angular;
pub(super) mod astro;
pub(super) mod lit;
mod parsed;
pub(super) mod plain_html;
mod shared;
pub(super) mod svelte;
mod tags;
pub(super) mod vue;

pub(super) use shared::raw_html;
