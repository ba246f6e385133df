//! Goes through the declarations of one file, and decides for each color whether and how it is replaced.

use std::cell::OnceCell;
use std::slice;
use std::sync::Arc;

use super::constant::{print, spaced};
use crate::build::output::Output;
use crate::cascade::is_templated;
use crate::color::Notation;
use crate::compile::value_definitions;
use crate::diagnostic::{Diagnostic, Severity};
use crate::load;
use crate::load::{Constants, InForce};
use crate::project::{File, Files, Project, declares_profiles};
use crate::settings::Settings;
use crate::source::{Edit, Place};
use crate::syntax::{Call, Declaration, Rule, Token, tokenize, walk};
use crate::value::{
    ColorFinder, Fault, FaultKind, Need, Unresolved, is_own_syntax, looks_like_color, profile_name, written_notation,
};

/// Evaluates the colors of one file. The methods for colors that only a browser can compute are in `live.rs`.
pub(crate) struct Rewriter<'a> {
    pub(super) file: &'a Arc<File>,
    pub(super) settings: &'a Settings,
    pub(super) variables: Constants<'a>,
    /// The notation for all constant colors. If there is none, only huelint's own functions are replaced.
    to: Option<Notation>,
    project: &'a Project,
    files: &'a Files,
    /// The stylesheet that loads this one, or this one itself.
    entry: &'a Arc<File>,
    /// Looked up only for a stylesheet that has a use for them.
    profiles: OnceCell<InForce>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

/// What a color has in it, at any depth.
#[derive(Default)]
struct Contents {
    /// A function that browsers cannot read, and we can.
    own_function: bool,
    /// The keyword `none`, for a missing channel.
    missing_channel: bool,
    /// A color that the settings leave to a print engine.
    kept_for_print: bool,
}

impl<'a> Rewriter<'a> {
    pub(crate) fn new(file: &'a Arc<File>, project: &'a Project, files: &'a Files) -> Self {
        Self {
            file,
            settings: &project.settings,
            variables: Constants::new(file, file, project, files),
            to: project.settings.to,
            project,
            files,
            entry: file,
            profiles: OnceCell::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Takes the variables and the color profiles of the whole bundle.
    pub(in crate::build) fn in_bundle(self, entry: &'a Arc<File>) -> Self {
        Self { entry, variables: Constants::new(self.file, entry, self.project, self.files), ..self }
    }

    /// Touches only huelint's own functions, whatever the settings ask.
    pub(crate) fn own_syntax_only(self) -> Self {
        Self { to: None, ..self }
    }

    /// The edits for the whole file, with the errors and what they depend on.
    pub(crate) fn rewrite(mut self) -> Output {
        let file = self.file;
        let text = file.source.text();
        if let Some(refusal) = file.parts().iter().find_map(|part| part.tree.refusal) {
            return Output::of_error(Diagnostic::refusal(&file.source, refusal));
        }
        if file.parts().iter().any(|part| declares_profiles(file.source.slice(part.span))) {
            // A broken `@color-profile` rule is reported whether or not a color uses it.
            self.profiles();
        }

        let converts_all_colors = self.to.is_some();
        let mut edits = Vec::new();
        for part in file.parts() {
            let finder = if converts_all_colors { ColorFinder::new(text, &part.tree) } else { ColorFinder::default() };
            part.tree.each_declaration(&mut |declaration, around| {
                let may_change = declaration.may_need_building
                    || (converts_all_colors && !around.last().is_some_and(|rule| registers_names(text, rule)));
                if !may_change {
                    return;
                }
                let tokens = tokenize(text, declaration.value);
                if !(part.is_templated && is_templated(&tokens)) {
                    self.rewrite_value(&finder, &text[declaration.name.range()], &tokens, &mut edits);
                }
            });
            // The `@value` of a CSS module may hold anything, as a custom property may.
            for value in value_definitions(text, &part.tree) {
                self.rewrite_value(&finder, "--value", &value, &mut edits);
            }
        }
        edits.sort_by_key(|edit| edit.range.start);
        self.into_output(edits)
    }

    fn into_output(self, edits: Vec<Edit>) -> Output {
        let mut output = Output {
            edits,
            dependencies: self.variables.dependencies(),
            reads_project: self.variables.reads_project(),
            diagnostics: self.diagnostics,
            ..Output::default()
        };
        if let Some(InForce { errors, paths, .. }) = self.profiles.into_inner() {
            // A print engine may be able to fetch a profile that we cannot.
            let severity = if self.settings.keep_device_cmyk { Severity::Warning } else { Severity::Error };
            output.diagnostics.extend(errors.into_iter().map(|error| Diagnostic { severity, ..error }));
            output.dependencies.extend(paths);
            output.reads_project = true;
        }
        output
    }

    /// The constant that a color comes to, with its variables folded. `None` if it is not a valid constant.
    pub(crate) fn value_of(&mut self, token: &Token) -> Option<String> {
        let folded = self.variables.fold(slice::from_ref(token)).ok()?;
        self.print(folded.first()?, None).ok()
    }

    fn rewrite_value(&mut self, finder: &ColorFinder, property: &str, tokens: &[Token], edits: &mut Vec<Edit>) {
        for token in finder.find(property, tokens) {
            // This passes over a `var()`. The colors in its fallback are found on their own.
            if looks_like_color(token) {
                self.rewrite_color(token, edits);
            }
        }
    }

    /// Adds the edit for a color, or else those for the colors inside it.
    pub(super) fn rewrite_color(&mut self, token: &Token, edits: &mut Vec<Edit>) {
        let contents = self.contents_of(token);
        if !contents.own_function && self.to.is_none() {
            return;
        }
        if let Some(call) = token.call() {
            if call.name == "device-cmyk" && contents.kept_for_print {
                let replacement = self.with_spaces(call);
                self.replace(token, replacement, edits);
                return;
            }
            if self.is_own(call) {
                let replacement = self.evaluate_own_function(token);
                self.replace(token, replacement, edits);
                return;
            }
        }
        // Only the browser can fill in a missing channel from its neighbour in a gradient.
        if !contents.own_function && (contents.missing_channel || self.is_in_target_notation(token)) {
            return;
        }
        let must_stay_a_call = token.call().is_some_and(|call| call.name == "light-dark" || contents.kept_for_print);
        // Standard CSS that cannot be evaluated is left to the browser, without an error.
        if !must_stay_a_call
            && looks_like_color(token)
            && let Ok(constant) = self.print(token, self.to)
        {
            self.replace(token, Some(constant), edits);
            return;
        }
        for inner in token.children() {
            self.rewrite_color(inner, edits);
        }
    }

    /// Adds an edit, unless there is no replacement or it is the same text.
    fn replace(&self, token: &Token, replacement: Option<String>, edits: &mut Vec<Edit>) {
        let source = &self.file.source;
        if let Some(text) = replacement
            && source.slice(token.span) != text
        {
            edits.push(Edit { range: token.span.range(), text: spaced(source.text(), token.span, text) });
        }
    }

    fn contents_of(&self, token: &Token) -> Contents {
        let mut contents = Contents::default();
        walk(slice::from_ref(token), &mut |inner| {
            contents.missing_channel |= inner.is("none");
            if let Some(call) = inner.call() {
                contents.own_function |= self.is_own(call);
                contents.kept_for_print |= self.settings.keep_device_cmyk && is_for_print(call);
            }
        });
        contents
    }

    /// Whether browsers cannot read the call, and we can.
    fn is_own(&self, call: &Call) -> bool {
        let is_defined = |name: &str| self.profiles().profiles.get(name).is_some();
        is_own_syntax(call) || (!self.settings.keep_device_cmyk && profile_name(call).is_some_and(is_defined))
    }

    /// Whether a color can stay as it is written, so that its numbers are not rounded.
    fn is_in_target_notation(&self, token: &Token) -> bool {
        // These have several spellings, which are made one.
        if matches!(self.to, Some(Notation::Hex | Notation::Rgb)) {
            return false;
        }
        let has_only_numbers = token.children().iter().all(|inner| inner.call().is_none() && inner.ident().is_none());
        has_only_numbers && written_notation(token) == self.to
    }

    /// The CSS for one of our functions. `None`, with a diagnostic, if there is none.
    fn evaluate_own_function(&mut self, token: &Token) -> Option<String> {
        let mut folded = None;
        if token.has_variable() {
            match self.variables.fold(slice::from_ref(token)) {
                Ok(mut tokens) => folded = tokens.pop(),
                Err(Unresolved::Over(limit)) => {
                    self.diagnostics.push(Diagnostic::refusal(&self.file.source, (token.span, limit)));
                    return None;
                }
                // The variable stays, and printing then says that it needs a browser.
                Err(_) => {}
            }
        }
        match self.print(folded.as_ref().unwrap_or(token), self.to) {
            Ok(text) => Some(text),
            // The rule of the profile gets the error.
            Err(Fault { kind: FaultKind::Needs(Need::Outside), .. }) if self.has_broken_profile() => None,
            Err(Fault { kind: FaultKind::Needs(need), .. }) => self.keep_live(token, &need),
            Err(fault) => {
                self.report(token, fault);
                None
            }
        }
    }

    fn print(&self, token: &Token, to: Option<Notation>) -> Result<String, Fault> {
        let mut options = self.settings.colors.clone();
        walk(slice::from_ref(token), &mut |inner| {
            if inner.call().and_then(profile_name).is_some() {
                options.profiles = self.profiles().profiles.clone();
            }
        });
        print(token, options, to)
    }

    fn profiles(&self) -> &InForce {
        self.profiles.get_or_init(|| load::profiles_of(self.project, self.entry, self.files))
    }

    fn has_broken_profile(&self) -> bool {
        !self.settings.keep_device_cmyk && self.profiles.get().is_some_and(|in_force| !in_force.errors.is_empty())
    }

    /// Reports a fault in a color. One that lies in a variable's definition is shown at the color.
    pub(super) fn report(&mut self, token: &Token, fault: Fault) {
        let span = if token.span.contains(fault.span) { fault.span } else { token.span };
        self.diagnostics.push(Diagnostic::of_fault(Place::new(&self.file.source, span), fault));
    }
}

/// Whether a print engine reads the call by itself.
fn is_for_print(call: &Call) -> bool {
    call.name != "cmyk" && profile_name(call).is_some()
}

/// Whether this is an `@property` whose initial value, such as `red`, is a name and no color.
fn registers_names(text: &str, rule: &Rule) -> bool {
    let takes_names = |descriptor: &Declaration| text[descriptor.value.range()].contains("<custom-ident>");
    rule.is_at(text, "property") && rule.declarations().any(takes_names)
}
