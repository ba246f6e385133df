//! Judges components, each once for each context that can affect it.
//!
//! The trees of an application share their parts and hold all branches (see `markup::fragment`), so a page that they
//! stand for may be far too large to write out. Instead, the walk keeps only the way from the root to one element in a
//! document. It puts each child there in turn, and takes it out again afterwards. The cascade and the judge see that
//! document as they see any page.
//!
//! Before the walk enters an element, it makes a key of the element's shape and its `Context`. If the key is known,
//! all that lies in the element has had its verdicts.
//!
//! ```text
//! body                       dark on white
//!   div.row     > Price      judged
//!   li          > Price      known: nothing that Price could see has changed
//!   div.night   > Price      judged: it lies on another surface
//! ```
//!
//! Most elements are put into the document alone. Some need more:
//!
//! | If a rule | Then the document gets |
//! | --- | --- |
//! | Asks about siblings, or may move a box over one | The siblings, in each row that their choices can make |
//! | Asks what a small element holds, with `:has()` | All that the element holds, for each way through its choices |
//! | Asks that of a large element | Stand-ins for the descendants that the selector names |
//!
//! | File | Job |
//! | --- | --- |
//! | `summary` | What is in a fragment, wherever it is put |
//! | `context`, `influences`, `element_rules` | What a place does to whatever is put there |
//! | `unfolded` | The document |
//! | `anchors` | The elements that need their content in the document |
//! | `walk`, `rows`, `row_plan`, `planned_row` | The order of the visits |
//! | `visits` | Which visits are new |
//! | `budget` | The bound on the work |

mod anchors;
mod budget;
mod context;
mod element_rules;
mod influences;
mod planned_row;
mod row_plan;
mod rows;
mod summary;
mod unfolded;
mod visits;
mod walk;
