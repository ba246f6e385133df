//! Decides for each color whether and how it is replaced.

use std::cell::OnceCell;
use std::slice;
use std::sync::Arc;

use lightningcss::targets::Browsers;

use super::constant::{Form, Printed, Printer, spaced};
use super::support::ColorSyntax;
use super::themed::{Obstacle, Solver, UseSite, with_scheme_as_variable};
use crate::color::{Color, Notation};
use crate::diagnostic::{Diagnostic, Rule as RuleName, Severity};
use crate::load;
use crate::load::{Constants, InForce, RuleHead};
use crate::project::{File, Files, Project};
use crate::settings::Settings;
use crate::source::{Edit, Place};
use crate::syntax::{Call, Declaration, Rule, Token, walk};
use crate::value::{
    Context, Fault, FaultKind, Need, Shortfall, Unresolved, is_legacy_function, is_own_syntax, looks_like_color,
    profile_name, written_notation,
};

/// Evaluates the colors of one file. The methods for colors that only a browser can compute are in `live.rs`.
pub(crate) struct Rewriter<'a> {
    pub(super) file: &'a Arc<File>,
    pub(super) settings: &'a Settings,
    pub(super) variables: Constants<'a>,
    /// The notation for all constant colors. If there is none, only huelint's own functions are replaced.
    pub(super) to: Option<Notation>,
    project: &'a Project,
    files: &'a Files,
    /// The stylesheet that loads this one, or this one itself.
    entry: &'a Arc<File>,
    /// Looked up only for a stylesheet that has a use for them.
    pub(super) profiles: OnceCell<InForce>,
    /// The browsers to add fallbacks for.
    pub(super) targets: Option<Browsers>,
    pub(super) solver: Solver,
    /// The declaration that is being rewritten, if its own rule may set the variables in it.
    pub(super) site: Option<UseSite<'a>>,
    /// Whether only the diagnostics are wanted.
    pub(super) is_only_checking: bool,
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
            targets: None,
            solver: Solver::default(),
            site: None,
            is_only_checking: false,
            diagnostics: Vec::new(),
        }
    }

    /// Takes the variables and the color profiles of the whole bundle.
    pub(in crate::build) fn in_bundle(self, entry: &'a Arc<File>) -> Self {
        Self { entry, variables: Constants::new(self.file, entry, self.project, self.files), ..self }
    }

    /// Touches only huelint's own functions, whatever the settings ask.
    pub(crate) fn own_syntax_only(self) -> Self {
        Self { to: None, is_only_checking: true, ..self }
    }

    /// Adds fallbacks for these browsers. They are nested rules, so the result has to be reprinted.
    pub(in crate::build) fn for_targets(self, targets: Option<Browsers>) -> Self {
        Self { targets, ..self }
    }

    /// `None` if the declaration has no variables, or its rule sets none.
    pub(super) fn use_site(&self, declaration: &Declaration, around: &[&Rule]) -> Option<UseSite<'a>> {
        let source = &*self.file.source;
        let sets_variable = |other: &Declaration| source.slice(other.name).starts_with("--");
        if !declaration.has_variable || !around.last()?.declarations().any(sets_variable) {
            return None;
        }
        let property = source.slice(declaration.name);
        Some(UseSite { source, heads: RuleHead::all_of(around), property, is_important: declaration.important })
    }

    /// The constant that a color comes to, with its variables folded. `None` if it is not a valid constant.
    pub(crate) fn value_of(&mut self, token: &Token) -> Option<String> {
        let folded = self.variables.fold(slice::from_ref(token)).ok()?;
        let color = folded.first()?;
        Some(self.printer(color, Form::AsAsked(None)).print(color).ok()?.css)
    }

    /// The color of a token, if its variables are constants and it is the same in both schemes.
    pub(super) fn constant_color(&mut self, token: &Token) -> Option<Color> {
        let folded = self.variables.fold(slice::from_ref(token)).ok()?;
        let color = folded.first()?;
        Some(self.printer(color, Form::Srgb).context.evaluate(color).ok()?.color)
    }

    /// Adds the edit for a color, or else those for the colors inside it.
    pub(super) fn rewrite_color(&mut self, token: &Token, edits: &mut Vec<Edit>) {
        let contents = self.contents_of(token);
        if (!contents.own_function && self.to.is_none()) || is_legacy_function(token) {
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
            && let Ok(Printed { css: constant, .. }) = self.printer(token, Form::AsAsked(self.to)).print(token)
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
    pub(super) fn is_own(&self, call: &Call) -> bool {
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
        if self.report_dollar_variable(token) {
            return None;
        }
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
        let color = folded.as_ref().unwrap_or(token);
        match self.printer(color, Form::AsAsked(self.to)).print(color) {
            Ok(printed) => Some(self.with_warning(token, printed)),
            // The rule of the profile gets the error.
            Err(Fault { kind: FaultKind::Needs(Need::Outside), .. }) if self.has_broken_profile() => None,
            Err(Fault { kind: FaultKind::Needs(need), .. }) => self.keep_live(token, &need),
            Err(fault) => {
                self.report(token, fault);
                None
            }
        }
    }

    /// The CSS of a result, after a warning if a `readable()` in it has missed its target.
    fn with_warning(&mut self, token: &Token, Printed { css, shortfall }: Printed) -> String {
        if let Some(Shortfall { background, reached, target }) = shortfall {
            let best = (reached * 100.0).floor() / 100.0;
            let message = format!("readable() reaches only {best:.2} on {}, below {target}", background.to_hex());
            let warning = Diagnostic::new(
                RuleName::InvalidColor,
                Severity::Warning,
                Place::new(&self.file.source, token.span),
                message,
            );
            self.diagnostics.push(warning.with_help("add a candidate, change the background, or lower the target"));
        }
        css
    }

    /// The CSS for one of our functions of themed variables.
    pub(super) fn evaluate_themed(&mut self, token: &Token) -> Result<String, Obstacle> {
        // The generated rules get no fallbacks of their own.
        let lacks = |syntax: ColorSyntax| self.targets.is_some_and(|targets| syntax.is_lacking(&targets));
        let mut printer =
            self.printer(token, if lacks(ColorSyntax::Oklab) { Form::Srgb } else { Form::AsAsked(self.to) });
        printer.resolves_schemes = lacks(ColorSyntax::LightDark);
        let call = if printer.resolves_schemes { with_scheme_as_variable(token) } else { token.clone() };
        let site = self.site.take();
        let printed = self.for_each_theme(&call, site.as_ref(), &printer);
        self.site = site;
        Ok(self.with_warning(token, printed?))
    }

    pub(super) fn for_each_theme(
        &mut self,
        token: &Token,
        site: Option<&UseSite<'_>>,
        printer: &Printer,
    ) -> Result<Printed, Obstacle> {
        if !token.has_variable() {
            return printer.print(token).map_err(Obstacle::Fault);
        }
        if self.settings.keep_variables {
            return Err(Obstacle::NotFolded);
        }
        self.solver.solve(token, site, &mut self.variables, printer)
    }

    pub(super) fn printer(&self, token: &Token, form: Form) -> Printer {
        let mut options = self.settings.colors.clone();
        walk(slice::from_ref(token), &mut |inner| {
            // A variable may hold a color of a profile.
            if inner.has_variable() || inner.call().and_then(profile_name).is_some() {
                options.profiles = self.profiles().profiles.clone();
            }
        });
        Printer { context: Context::new(options), form, resolves_schemes: false }
    }

    pub(super) fn profiles(&self) -> &InForce {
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
