//! Evaluates lowered components as far as that can be done without running them.
//!
//! It is an interpreter for the language of `ir.rs`, with three additions.
//!
//! **Lazy values.** A variable, an argument, a prop or an item of a list is not evaluated where it is written. It is a
//! thunk: the expression with its frame. A thunk is *forced* when its value is needed, and keeps the result. Only
//! emitting an element needs values, so code that never reaches markup is never evaluated, and its conditions cost no
//! branches. A *ref*, such as Vue's `computed`, is a box around a thunk. Forcing opens that box too.
//!
//! **Symbols.** What only a run could tell, such as state, fetched data or the props of a root, is a `Symbol`. It has
//! an `Identity`, which is made from where it comes from: a place in the source, or an operation and the identities of
//! its operands. So `user.isAdmin` is the same symbol wherever it is read. In a string, a
//! symbol leaves a *hole*.
//!
//! **Branches.** When a symbol is tested or compared, the value that is being emitted is evaluated once for each
//! answer. The answer holds for all that lies in that value, and is forgotten after it. A symbol whose type lists some
//! strings, or that is the key into a table, is *narrowed* in the same way: it becomes each of those strings in turn.
//! The answers that led to an element's classes are its *trail*, which a finding shows after `with`.
//!
//! # Example
//!
//! ```jsx
//! const Label = ({ lit }) => <b className={lit ? "white" : "black"}>Go</b>;
//! export const Tab = ({ active, user }) => {
//!   const title = user.isAdmin ? "All" : "Mine";
//!   return <p className={active ? "dark" : "light"}><Label lit={active} /></p>;
//! };
//! ```
//!
//! 1. Nothing uses `Tab`, so it is called with unknown props. `active`, `user` and `title` become thunks. The result is
//!    a `VNode` for the `<p>`, whose `className` and `children` are thunks too.
//! 2. Emitting the `<p>` forces `className`, and so `active`, which is a symbol. On the first branch it holds. The
//!    class is `dark`, and the trail is `active`.
//! 3. Emitting the children calls `Label`. Its `lit` is forced to the same symbol, so it holds too: `white`.
//! 4. `title` is never forced, so nothing is asked about `user.isAdmin`.
//!
//! The `<p>` is then emitted again with the other answer, which gives `light` and `black`. The result is a choice
//! between the two, and `white` never meets `light`.
//!
//! # Files
//!
//! All the work is done by methods of one `Evaluator`, which call each other across these files.
//!
//! | For | Files |
//! | --- | --- |
//! | Types and state | `identity`, `value`, `frame`, `content`, `evaluator`, `heap`, `heap_log`, `garbage`, `memos`, `budget` |
//! | The language | `scope`, `lazy`, `expression`, `member`, `iteration`, `call`, `statement`, `changes`, `deferred`, `method` |
//! | What is unknown | `condition`, `long_conditions`, `types`, `knowledge`, `branching` |
//! | Classes and CSS | `classes`, `recipe`, `inline_style`, `css`, `styled` |
//! | The project's components | `expansion`, `relevance`, `sharing`, `code`, `keys`, `call_cache`, `widening`, `instance`, `vue`, `class_component`, `host` |
//! | Packages | `package_function`, `package_component` |
//! | Components that are used as values | `routes`, `landing` |
//! | Values to elements | `document` is where it starts; then `emit`, `element`, `raw_html`, `mount` |

mod branching;
mod budget;
mod call;
mod call_cache;
mod changes;
mod class_component;
mod classes;
mod code;
mod condition;
mod content;
mod css;
mod deferred;
mod document;
mod element;
mod emit;
mod evaluator;
mod expansion;
mod expression;
mod frame;
mod garbage;
mod heap;
mod heap_log;
mod host;
mod identity;
mod inline_style;
mod instance;
mod iteration;
mod keys;
mod knowledge;
mod landing;
mod lazy;
mod long_conditions;
mod member;
mod memos;
mod method;
mod mount;
mod package_component;
mod package_function;
mod raw_html;
mod recipe;
mod relevance;
mod routes;
mod scope;
mod sharing;
mod statement;
mod styled;
mod types;
mod value;
mod vue;
mod widening;

pub(super) use evaluator::{Evaluator, Lasting};
