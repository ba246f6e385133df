//! Laravel: Blade's directives and components, and the framework's helpers.

use super::conventions::Conventions;
use super::meanings::{Directive, DirectiveTest, Helper, SpecialStatement, SpecialVariable};
use super::table::{Framework, Table};

pub(crate) static CONVENTIONS: Conventions = Conventions {
    partial_folders: &["/views/", "/"],
    layout_folders: &["/views/", "/"],
    names_have_dots: true,
    ..Conventions::USUAL
};

/// The variable in which a component gets all the attributes of its tag.
pub(crate) const ATTRIBUTES_VARIABLE: &str = "$attributes";

/// The views that `<x-name>` may stand for, in the order in which they are tried.
pub(crate) fn component_views(name: &str) -> [String; 2] {
    [format!("components.{name}"), format!("components.{name}.index")]
}

pub(super) static BLADE: Framework = Framework {
    variables: Table::exact(&[("$loop", SpecialVariable::Loop), ("$slot", SpecialVariable::Content)]),
    directives: Table::exact(&[
        ("append", Directive::EndSection),
        ("auth", Directive::If(DirectiveTest::FunctionHolds("auth"))),
        ("aware", Directive::Aware),
        ("break", Directive::Break),
        ("can", Directive::If(DirectiveTest::FunctionHolds("can"))),
        ("canany", Directive::If(DirectiveTest::FunctionHolds("canany"))),
        ("cannot", Directive::If(DirectiveTest::FunctionFails("can"))),
        ("case", Directive::Case),
        ("checked", Directive::BooleanAttribute),
        ("choice", Directive::Function),
        ("class", Directive::ListAttribute),
        ("component", Directive::Component),
        ("continue", Directive::Continue),
        ("csrf", Directive::Silent),
        ("default", Directive::Default),
        ("disabled", Directive::BooleanAttribute),
        ("each", Directive::Include),
        ("else", Directive::Else),
        ("elseauth", Directive::ElseIf(DirectiveTest::FunctionHolds("auth"))),
        ("elsecan", Directive::ElseIf(DirectiveTest::FunctionHolds("can"))),
        ("elseguest", Directive::ElseIf(DirectiveTest::FunctionFails("auth"))),
        ("elseif", Directive::ElseIf(DirectiveTest::Holds)),
        ("empty", Directive::Empty),
        ("env", Directive::If(DirectiveTest::FunctionHolds("env"))),
        ("error", Directive::If(DirectiveTest::FunctionHolds("error"))),
        ("extends", Directive::Extends),
        ("for", Directive::Loop),
        ("foreach", Directive::Loop),
        ("forelse", Directive::Loop),
        ("fragment", Directive::Transparent),
        ("guest", Directive::If(DirectiveTest::FunctionFails("auth"))),
        ("hasSection", Directive::If(DirectiveTest::HasSection)),
        ("if", Directive::If(DirectiveTest::Holds)),
        ("include", Directive::Include),
        ("includeFirst", Directive::Include),
        ("includeIf", Directive::Include),
        ("includeUnless", Directive::IncludeUnless),
        ("includeWhen", Directive::IncludeWhen),
        ("inject", Directive::Silent),
        ("isset", Directive::If(DirectiveTest::FunctionHolds("isset"))),
        ("js", Directive::Function),
        ("json", Directive::Function),
        ("lang", Directive::Function),
        ("method", Directive::Silent),
        ("once", Directive::Transparent),
        ("overwrite", Directive::EndSection),
        ("parent", Directive::Helper(Helper::InheritedSection)),
        ("php", Directive::Php),
        ("prepend", Directive::Push),
        ("prependOnce", Directive::PushOnce),
        ("production", Directive::If(DirectiveTest::FunctionHolds("production"))),
        ("props", Directive::Props),
        ("push", Directive::Push),
        ("pushOnce", Directive::PushOnce),
        ("readonly", Directive::BooleanAttribute),
        ("required", Directive::BooleanAttribute),
        ("section", Directive::Section),
        ("sectionMissing", Directive::If(DirectiveTest::LacksSection)),
        ("selected", Directive::BooleanAttribute),
        ("session", Directive::If(DirectiveTest::FunctionHolds("session"))),
        ("show", Directive::Show),
        ("slot", Directive::Slot),
        ("stack", Directive::Helper(Helper::Yield)),
        ("stop", Directive::EndSection),
        ("style", Directive::ListAttribute),
        ("switch", Directive::Switch),
        ("unless", Directive::If(DirectiveTest::Fails)),
        ("use", Directive::Silent),
        ("verbatim", Directive::Verbatim),
        ("vite", Directive::Function),
        ("viteReactRefresh", Directive::Silent),
        ("while", Directive::Loop),
        ("yield", Directive::Helper(Helper::Yield)),
    ]),
    ..Framework::EMPTY
};

/// The global helpers, and the methods of collections, strings and a component's attributes.
pub(super) static HELPERS: Framework = Framework {
    functions: Table::exact(&[
        ("append", Helper::Add),
        ("class", Helper::AddClasses),
        ("csrf_field", Helper::UnknownMarkup),
        ("e", Helper::Unchanged),
        ("filled", Helper::IsTruthy),
        ("get", Helper::Index),
        ("isEmpty", Helper::Not),
        ("isNotEmpty", Helper::IsTruthy),
        ("merge", Helper::MergeAttributes),
        ("mix", Helper::Address),
        ("prepend", Helper::Prepend),
        ("secure_asset", Helper::Address),
        ("squish", Helper::Unchanged),
        ("vite", Helper::ViteLinks),
    ]),
    ..Framework::EMPTY
};

/// Packages for Laravel.
pub(super) static PACKAGES: Framework = Framework {
    statements: Table::exact(&[
        ("layout", SpecialStatement::Layout), // Livewire's Volt
    ]),
    directives: Table::exact(&[
        ("inertia", Directive::UnknownMarkup),  // Inertia
        ("inertiaHead", Directive::Silent),     // Inertia
        ("livewire", Directive::UnknownMarkup), // Livewire
        ("livewireScripts", Directive::Silent), // Livewire
        ("livewireStyles", Directive::Silent),  // Livewire
        ("routes", Directive::Silent),          // Ziggy
    ]),
    ..Framework::EMPTY
};
