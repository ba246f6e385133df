//! What huelint knows about frameworks and packages, as tables.

pub(super) mod helpers;
