//! Goes through the declarations of one file, and collects the edits for their colors.

use super::fallbacks::fallbacks;
use super::rewriter::Rewriter;
use super::themed::Wrapper;
use crate::build::output::Output;
use crate::cascade::is_templated;
use crate::compile::value_definitions;
use crate::diagnostic::{Diagnostic, Severity};
use crate::load::InForce;
use crate::project::{Part, declares_profiles};
use crate::source::Edit;
use crate::syntax::{Declaration, Node, Rule, Token, tokenize, walk};
use crate::value::{ColorFinder, looks_like_color};

impl Rewriter<'_> {
    /// The edits for the whole file, with the errors and what they depend on.
    pub(crate) fn rewrite(mut self) -> Output {
        let file = self.file;
        if let Some(refusal) = file.parts().iter().find_map(|part| part.tree.refusal) {
            return Output::of_error(Diagnostic::refusal(&file.source, refusal));
        }
        if file.parts().iter().any(|part| declares_profiles(file.source.slice(part.span))) {
            // A broken `@color-profile` rule is reported whether or not a color uses it.
            self.profiles();
        }

        let edits = file.parts().iter().flat_map(|part| self.rewrite_part(part)).collect();
        self.into_output(edits)
    }

    /// The sorted edits for a stylesheet or a style block.
    fn rewrite_part(&mut self, part: &Part) -> Vec<Edit> {
        let source = &*self.file.source;
        let text = source.text();
        let converts_all_colors = self.to.is_some();
        let finder = if converts_all_colors { ColorFinder::new(text, &part.tree) } else { ColorFinder::default() };
        let mut edits = Vec::new();
        part.tree.each_declaration(&mut |declaration, around| {
            let may_change = declaration.may_need_building
                || (converts_all_colors && !around.last().is_some_and(|rule| registers_names(text, rule)));
            if !may_change {
                return;
            }
            let tokens = tokenize(text, declaration.value);
            if !(part.is_templated && is_templated(&tokens)) {
                self.site = self.use_site(declaration, around);
                self.rewrite_value(&finder, &text[declaration.name.range()], &tokens, &mut edits);
            }
        });
        self.site = None;
        // The `@value` of a CSS module may hold anything, as a custom property may.
        for value in value_definitions(text, &part.tree) {
            self.rewrite_value(&finder, "--value", &value, &mut edits);
        }
        self.rewrite_style_queries(&finder, &part.tree.nodes, &mut edits);
        let by_place = |edit: &Edit| (edit.range.start, edit.range.end);
        edits.sort_by_key(by_place);

        if let Some(targets) = self.targets {
            let added = fallbacks(self, targets, &part.tree.nodes, &edits);
            edits.extend(added);
        }
        let generated = std::mem::take(&mut self.solver.generated);
        // Only imports and their like have to come before the generated rules.
        if !generated.is_empty()
            && let Some(first) = part.tree.top_rules().find(|rule| rule.block.is_some())
        {
            let start = first.span.start as usize;
            edits.push(Edit { range: start..start, text: generated.into_css(Wrapper::at(source, first.span)) });
        }
        edits.sort_by_key(by_place);
        edits
    }

    /// A style query compares tokens, so its value has to be rewritten as that of its property is.
    fn rewrite_style_queries(&mut self, finder: &ColorFinder, nodes: &[Node], edits: &mut Vec<Edit>) {
        let text = self.file.source.text();
        for node in nodes {
            let Node::Rule(rule) = node else { continue };
            if rule.is_at(text, "container") {
                walk(&tokenize(text, rule.prelude), &mut |query| {
                    if let [name, colon, value @ ..] = query.children()
                        && let Some(property) = name.ident().filter(|name| name.starts_with("--"))
                        && colon.is_delim(':')
                    {
                        self.rewrite_value(finder, property, value, edits);
                    }
                });
            }
            self.rewrite_style_queries(finder, rule.children(), edits);
        }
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

    fn rewrite_value(&mut self, finder: &ColorFinder, property: &str, tokens: &[Token], edits: &mut Vec<Edit>) {
        self.report_legacy_functions(tokens);
        let mut own_edits = Vec::new();
        for token in finder.find(property, tokens) {
            // This passes over a `var()`. The colors in its fallback are found on their own.
            if looks_like_color(token) {
                self.rewrite_color(token, &mut own_edits);
            }
        }
        if let Some(to) = self.to {
            self.keep_interpolation(tokens, to, &mut own_edits);
        }
        edits.append(&mut own_edits);
    }
}

/// Whether this is an `@property` whose initial value, such as `red`, is a name and no color.
fn registers_names(text: &str, rule: &Rule) -> bool {
    let takes_names = |descriptor: &Declaration| text[descriptor.value.range()].contains("<custom-ident>");
    rule.is_at(text, "property") && rule.declarations().any(takes_names)
}
