//! What an application's code and settings say about its templates. They are searched as text, and never run.

pub(super) mod blade_classes;
pub(super) mod django_tags;
pub(super) mod jekyll_config;
pub(super) mod rails_controllers;
mod search;
pub(super) mod shopify_json;
