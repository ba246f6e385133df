//! Finds the colors to replace in a file, and what to replace them with.

use std::cell::OnceCell;
use std::sync::Arc;

use super::Output;
use crate::color::{Gamut, Notation, Space};
use crate::diagnostic::{Diagnostic, Severity};
use crate::load;
use crate::load::{Constants, InForce};
use crate::project::{File, Files, Project, declares_profiles};
use crate::settings::Settings;
use crate::source::{Edit, Place, Span};
use crate::syntax::{Call, Declaration, Rule, Token, tokenize, walk};
use crate::value::{
    ColorFinder, ColorOptions, Context, Evaluated, Fault, FaultKind, Need, Scheme, Unresolved, is_own_syntax,
    looks_like_color, profile_name, written_notation,
};

pub(crate) struct Rewriter<'a> {
    pub(super) file: &'a Arc<File>,
    pub(super) settings: &'a Settings,
    pub(super) variables: Constants<'a>,
    /// Overrides the settings' `to`.
    to: Option<Notation>,
    project: &'a Project,
    files: &'a Files,
    /// The stylesheet that loads this one, or this one itself.
    entry: &'a Arc<File>,
    /// Looked up only for a stylesheet that has a use for them.
    profiles: OnceCell<InForce>,
    pub(super) diagnostics: Vec<Diagnostic>,
}

fn print_one(result: Evaluated, to: Option<Notation>, gamut: Gamut) -> String {
    let (stays_wide, srgb) =
        (result.wide_input && to.is_none_or(Notation::is_wide), result.color.to_space(Space::Srgb));
    let color = match srgb.in_srgb() {
        // Converted once here, as printing asks for sRGB several times.
        true if to.is_none() => srgb,
        fits if fits || stays_wide => result.color,
        _ => result.color.to_gamut(gamut),
    };
    to.map_or_else(|| color.to_css(), |notation| color.format(notation))
}

/// What `build` writes for a constant color. `light-dark()` in it is evaluated per branch.
pub(crate) fn print(token: &Token, options: ColorOptions, to: Option<Notation>) -> Result<String, Fault> {
    let in_scheme = |scheme: Scheme| Context { scheme: Some(scheme), ..Context::new(options) }.evaluate(token);
    let text = |result: Evaluated| print_one(result, to, options.gamut);
    match in_scheme(Scheme::Light)? {
        light if light.uses_scheme => Ok(format!("light-dark({}, {})", text(light), text(in_scheme(Scheme::Dark)?))),
        only => Ok(text(only)),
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

impl<'a> Rewriter<'a> {
    pub(crate) fn new(file: &'a Arc<File>, project: &'a Project, files: &'a Files) -> Self {
        let (settings, variables) = (&project.settings, Constants::new(file, file, project, files));
        Self {
            file,
            settings,
            variables,
            to: settings.to,
            project,
            files,
            entry: file,
            profiles: OnceCell::new(),
            diagnostics: Vec::new(),
        }
    }

    /// Takes the variables and the color profiles of the whole bundle.
    pub(super) fn in_bundle(self, entry: &'a Arc<File>) -> Self {
        Self { entry, variables: Constants::new(self.file, entry, self.project, self.files), ..self }
    }

    fn in_force(&self) -> &InForce {
        self.profiles.get_or_init(|| load::profiles_of(&self.project, self.entry, self.files))
    }

    /// Whether browsers cannot read the call, and we can.
    fn is_own(&self, call: &Call) -> bool {
        let is_defined = |name: &str| self.in_force().profiles.get(name).is_some();
        is_own_syntax(call) || !self.settings.keep_device_cmyk && profile_name(call).is_some_and(is_defined)
    }

    fn print(&self, token: &Token, to: Option<Notation>) -> Result<String, Fault> {
        let mut options = self.settings.colors;
        walk(std::slice::from_ref(token), &mut |inner| {
            if inner.call().and_then(profile_name).is_some() {
                options.profiles = self.in_force().profiles;
            }
        });
        print(token, options, to)
    }

    /// Touches only huelint's own functions, whatever the settings ask.
    pub(crate) fn own_syntax_only(self) -> Self {
        Self { to: None, ..self }
    }

    pub(crate) fn rewrite(mut self) -> Output {
        let (file, text) = (self.file, self.file.source.text());
        let parts = file.parts();
        if let Some(refusal) = parts.iter().find_map(|part| part.tree.refusal) {
            return Output { diagnostics: vec![Diagnostic::refusal(&file.source, refusal)], ..Output::default() };
        }
        if parts.iter().any(|part| declares_profiles(file.source.slice(part.span))) {
            // A broken rule is reported whether or not a color uses it.
            self.in_force();
        }
        let mut edits = Vec::new();
        for part in parts {
            let finder = if self.to.is_some() { ColorFinder::new(text, &part.tree) } else { ColorFinder::default() };
            part.tree.each_declaration(&mut |declaration: &Declaration, around| {
                let registers_names = || around.last().is_some_and(|rule| registers_names(text, rule));
                if !declaration.may_need_building && (self.to.is_none() || registers_names()) {
                    return;
                }
                let tokens = tokenize(text, declaration.value);
                if !(part.is_templated && crate::cascade::is_templated(&tokens)) {
                    let found = finder.find(&text[declaration.name.range()], &tokens);
                    // The colors in a fallback are found on their own.
                    found
                        .into_iter()
                        .filter(|token| looks_like_color(token))
                        .for_each(|token| self.color(token, &mut edits));
                }
            });
            for value in crate::compile::value_definitions(text, &part.tree) {
                finder
                    .find("--value", &value)
                    .into_iter()
                    .filter(|token| looks_like_color(token))
                    .for_each(|token| self.color(token, &mut edits));
            }
        }
        edits.sort_by_key(|edit| edit.range.start);
        let (mut dependencies, mut reads_project) = (self.variables.dependencies(), self.variables.reads_project());
        if let Some(InForce { troubles, paths, .. }) = self.profiles.take() {
            // A print engine may be able to fetch what we cannot.
            let severity = if self.settings.keep_device_cmyk { Severity::Warning } else { Severity::Error };
            self.diagnostics.extend(troubles.into_iter().map(|trouble| Diagnostic { severity, ..trouble }));
            dependencies.extend(paths);
            reads_project = true;
        }
        Output { edits, dependencies, reads_project, diagnostics: self.diagnostics, ..Output::default() }
    }

    /// The constant that a color comes to, with its variables folded.
    pub(crate) fn value_of(&mut self, token: &Token) -> Option<String> {
        let folded = self.variables.fold(std::slice::from_ref(token)).ok()?;
        self.print(folded.first()?, None).ok()
    }

    pub(super) fn color(&mut self, token: &Token, edits: &mut Vec<Edit>) {
        let (mut holds_own, mut holds_none, mut holds_kept) = (false, false, false);
        walk(std::slice::from_ref(token), &mut |inner| {
            holds_own |= inner.call().is_some_and(|call| self.is_own(call));
            holds_none |= inner.is("none");
            holds_kept |= self.settings.keep_device_cmyk && inner.call().is_some_and(is_for_print);
        });
        let replacement = match token.call() {
            _ if !holds_own && self.to.is_none() => return,
            Some(call) if call.name == "device-cmyk" && holds_kept => self.with_spaces(call),
            Some(call) if self.is_own(call) => self.own_function(token),
            // Only the browser can fill in a missing channel from its neighbour in a gradient.
            _ if !holds_own && (holds_none || self.is_in_target_notation(token)) => return,
            Some(call) if call.name == "light-dark" || holds_kept => return self.inside(token, edits),
            _ => match self.print(token, self.to).ok().filter(|_| looks_like_color(token)) {
                None => return self.inside(token, edits),
                printed => printed,
            },
        };
        edits.extend(replacement.and_then(|text| self.edit(token.span, text)));
    }

    fn inside(&mut self, token: &Token, edits: &mut Vec<Edit>) {
        token.children().iter().for_each(|inner| self.color(inner, edits));
    }

    fn is_in_target_notation(&self, token: &Token) -> bool {
        let is_plain = token.children().iter().all(|inner| inner.call().is_none() && inner.ident().is_none());
        is_plain && written_notation(token) == self.to && !matches!(self.to, Some(Notation::Hex | Notation::Rgb))
    }

    fn own_function(&mut self, token: &Token) -> Option<String> {
        let folded = match token.has_variable().then(|| self.variables.fold(std::slice::from_ref(token))) {
            Some(Ok(mut tokens)) => tokens.pop(),
            Some(Err(Unresolved::Over(limit))) => {
                self.diagnostics.push(Diagnostic::refusal(&self.file.source, (token.span, limit)));
                return None;
            }
            _ => None,
        };
        match self.print(folded.as_ref().unwrap_or(token), self.to) {
            Ok(text) => Some(text),
            // The rule of the profile gets the error.
            Err(Fault { kind: FaultKind::Needs(Need::Outside), .. }) if self.has_broken_profile() => None,
            Err(Fault { kind: FaultKind::Needs(need), .. }) => self.keep_live(token, &need),
            Err(fault) => self.fail(token, fault),
        }
    }

    fn has_broken_profile(&self) -> bool {
        !self.settings.keep_device_cmyk && self.profiles.get().is_some_and(|in_force| !in_force.troubles.is_empty())
    }

    pub(super) fn fail(&mut self, token: &Token, fault: Fault) -> Option<String> {
        let span = if token.span.contains(fault.span) { fault.span } else { token.span };
        self.diagnostics.push(Diagnostic::of_fault(Place::new(&self.file.source, span), fault));
        None
    }

    /// An edit whose text does not run into its neighbours; `None` if it would change nothing.
    fn edit(&self, span: Span, text: String) -> Option<Edit> {
        let source = &self.file.source;
        (source.slice(span) != text).then(|| Edit { range: span.range(), text: spaced(source.text(), span, text) })
    }
}

/// `text` as a replacement for `span`, with a space on each side where it would otherwise join the next token.
pub(crate) fn spaced(source: &str, span: Span, mut text: String) -> String {
    let continues_word =
        |character: char| character.is_alphanumeric() || !character.is_ascii() || "-_\\".contains(character);
    if source[span.end as usize..].starts_with(|next: char| continues_word(next) || next == '(') && !text.ends_with(')')
    {
        text.push(' ');
    }
    if source[..span.start as usize].ends_with(|before: char| continues_word(before) || "#@".contains(before))
        && !text.starts_with('#')
    {
        text.insert(0, ' ');
    }
    text
}
