//! The helpers of template engines, by dialect.
