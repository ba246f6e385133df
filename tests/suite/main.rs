//! The tests that run huelint as its users do. They form one program, which links once.
//!
//! Expected colors come from the CSS specifications' formulas, or from Chromium.
#![allow(clippy::unwrap_used, reason = "a failed unwrap is a failed test")]

mod adoption;
mod baseline;
mod build;
mod cascade;
mod cases;
mod colors;
mod components;
mod design_systems;
mod explain;
mod files;
mod fix;
mod fix_safety;
mod hosts;
mod icc;
mod layout;
mod limits;
mod links;
mod lsp;
mod lsp_client;
mod lsp_languages;
mod mistakes;
mod non_text;
mod pages;
mod palettes;
mod profiles;
mod properties;
mod pull_requests;
mod reasons;
mod released;
mod rendering;
mod reprint;
mod running;
mod sass;
mod sharing;
mod site;
mod snapshots;
mod staged;
mod templates;
mod themed;
mod token_files;
mod trust;
mod watch;
mod whole_pages;
