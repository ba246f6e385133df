//! The dialects of templates, and the delimiters of their tags.

use crate::markup::known::helpers::{
    Conventions, Vocabulary, dialects, express, hugo, jinja, laravel, liquid, php, rails,
};

/// A syntax of templates. Several engines may share one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TemplateDialect {
    /// Also Django, Nunjucks and Twig, whose syntaxes do not contradict it.
    Jinja,
    Liquid,
    Go,
    /// Also Mustache.
    Handlebars,
    Erb,
    Ejs,
    Php,
    Blade,
}

/// What a tag is for, as far as its delimiters tell.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TagRole {
    Print,
    PrintUnescaped,
    /// In Go and Handlebars, this may print too.
    Statement,
    Comment,
    /// Shows the tag itself, which a script may then fill in.
    Escape,
}

/// The texts that open and close one kind of tag.
#[derive(Clone, Copy)]
pub(super) struct Delimiters {
    pub opener: &'static str,
    pub closer: &'static str,
    pub role: TagRole,
}

const fn tag(opener: &'static str, closer: &'static str, role: TagRole) -> Delimiters {
    Delimiters { opener, closer, role }
}

const JINJA: &[Delimiters] =
    &[tag("{{", "}}", TagRole::Print), tag("{%", "%}", TagRole::Statement), tag("{#", "#}", TagRole::Comment)];

const LIQUID: &[Delimiters] = &[tag("{{", "}}", TagRole::Print), tag("{%", "%}", TagRole::Statement)];

const GO: &[Delimiters] = &[tag("{{", "}}", TagRole::Statement)];

const HANDLEBARS: &[Delimiters] = &[
    tag("\\{{", "}}", TagRole::Escape),
    tag("{{!--", "--}}", TagRole::Comment),
    tag("{{~!--", "--~}}", TagRole::Comment),
    tag("{{!", "}}", TagRole::Comment),
    tag("{{~!", "}}", TagRole::Comment),
    tag("{{{{", "}}}}", TagRole::Comment),
    tag("{{{", "}}}", TagRole::PrintUnescaped),
    tag("{{&", "}}", TagRole::PrintUnescaped),
    tag("{{", "}}", TagRole::Statement),
];

const ERB: &[Delimiters] = &[
    tag("<%%", "%>", TagRole::Escape),
    tag("<%#", "%>", TagRole::Comment),
    tag("<%==", "%>", TagRole::PrintUnescaped),
    tag("<%=", "%>", TagRole::Print),
    tag("<%", "%>", TagRole::Statement),
];

const EJS: &[Delimiters] = &[
    tag("<%%", "%>", TagRole::Escape),
    tag("<%#", "%>", TagRole::Comment),
    tag("<%-", "%>", TagRole::PrintUnescaped),
    tag("<%=", "%>", TagRole::Print),
    tag("<%", "%>", TagRole::Statement),
];

const PHP: &[Delimiters] = &[
    tag("<?php", "?>", TagRole::Statement),
    tag("<?PHP", "?>", TagRole::Statement),
    tag("<?=", "?>", TagRole::Print),
    tag("<?xml", "?>", TagRole::Comment),
    tag("<?", "?>", TagRole::Statement),
];

const BLADE: &[Delimiters] = &[
    tag("@{{", "}}", TagRole::Escape),
    tag("{{--", "--}}", TagRole::Comment),
    tag("{!!", "!!}", TagRole::PrintUnescaped),
    tag("{{", "}}", TagRole::Print),
    tag("<?php", "?>", TagRole::Statement),
    tag("<?=", "?>", TagRole::Print),
];

impl TemplateDialect {
    /// Longer openers come before those that they start with.
    pub(super) fn delimiters(self) -> &'static [Delimiters] {
        match self {
            Self::Jinja => JINJA,
            Self::Liquid => LIQUID,
            Self::Go => GO,
            Self::Handlebars => HANDLEBARS,
            Self::Erb => ERB,
            Self::Ejs => EJS,
            Self::Php => PHP,
            Self::Blade => BLADE,
        }
    }

    /// The names that are known in a file that is sure to be of this dialect.
    pub(super) fn vocabulary(self) -> &'static Vocabulary {
        match self {
            Self::Jinja => &dialects::JINJA,
            Self::Liquid => &dialects::LIQUID,
            Self::Go => &dialects::GO,
            Self::Handlebars => &dialects::HANDLEBARS,
            Self::Erb => &dialects::ERB,
            Self::Ejs => &dialects::EJS,
            Self::Php => &dialects::PHP,
            Self::Blade => &dialects::BLADE,
        }
    }

    pub(super) fn conventions(self) -> &'static Conventions {
        match self {
            Self::Jinja => &jinja::CONVENTIONS,
            Self::Liquid => &liquid::CONVENTIONS,
            Self::Go => &hugo::CONVENTIONS,
            Self::Handlebars => &express::HANDLEBARS_CONVENTIONS,
            Self::Erb => &rails::CONVENTIONS,
            Self::Ejs => &express::EJS_CONVENTIONS,
            Self::Php => &php::CONVENTIONS,
            Self::Blade => &laravel::CONVENTIONS,
        }
    }

    /// Whether the code in its tags is PHP.
    pub(super) fn is_php(self) -> bool {
        matches!(self, Self::Php | Self::Blade)
    }

    /// Whether only null and `false` fail a condition.
    pub(super) fn has_true_empty_values(self) -> bool {
        matches!(self, Self::Erb | Self::Liquid)
    }

    /// Whether calls are written `f a b`.
    pub(super) fn has_prefix_calls(self) -> bool {
        matches!(self, Self::Go | Self::Handlebars)
    }
}
