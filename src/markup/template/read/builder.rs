//! Puts the tags of any dialect together into nested statements.
//!
//! A block is opened under a *label*, by which its end finds it: the name of its tag, or `{` for a brace.

use std::ops::Range;

use smol_str::SmolStr;

use crate::markup::ReadFailure;
use crate::markup::known::helpers::Helper;
use crate::markup::template::expression::{Argument, Expression};
use crate::markup::template::statement::{Branch, Exit, NamedBody, ParsedTemplate, Statement, StatementKind};
use crate::source::Limit;

/// A block whose end has not come yet.
struct OpenBlock {
    label: SmolStr,
    /// Holds the branches that have ended.
    statement: Statement,
    /// The condition of the branch that is being read.
    condition: Expression,
    /// The content of that branch so far.
    body: Vec<Statement>,
    /// In a switch, what the cases are compared with.
    subject: Option<Expression>,
}

impl OpenBlock {
    fn new(label: &str, statement: Statement, condition: Expression) -> Self {
        Self { label: label.into(), statement, condition, body: Vec::new(), subject: None }
    }

    fn is_loop(&self) -> bool {
        matches!(self.statement.kind, StatementKind::Loop { .. })
    }

    fn is_switch(&self) -> bool {
        self.subject.is_some()
    }
}

/// The statements of a file so far, and the blocks that are open around the next one.
pub(super) struct Builder<'a> {
    text: &'a str,
    pub parsed: ParsedTemplate,
    /// From the outermost to the innermost.
    open_blocks: Vec<OpenBlock>,
    /// The tag that is being read, which is the place of each statement that is added.
    pub current_tag: Range<usize>,
    /// Whether the limit on nesting has been met, so that reading must stop.
    pub is_too_deep: bool,
}

impl<'a> Builder<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { text, parsed: ParsedTemplate::default(), open_blocks: Vec::new(), current_tag: 0..0, is_too_deep: false }
    }

    /// The list that statements are being added to.
    fn body(&mut self) -> &mut Vec<Statement> {
        match self.open_blocks.last_mut() {
            Some(block) => &mut block.body,
            None => &mut self.parsed.body,
        }
    }

    /// Notes a syntax error, unless the file already has a problem.
    pub(super) fn report(&mut self, at: Range<usize>, message: String) {
        self.parsed.problem.get_or_insert((at, ReadFailure::Syntax(message)));
    }

    /// A string that is not in the file, and stands for the current tag.
    pub(super) fn generated_text(&self, text: &str) -> Expression {
        Expression::Text(text.into(), self.current_tag.clone())
    }

    /// Adds a range of the file as text.
    pub(super) fn text(&mut self, at: Range<usize>) {
        if !at.is_empty() {
            self.body().push(Statement { kind: StatementKind::Text, at, branches: Vec::new() });
        }
    }

    /// Makes a statement for the current tag, and notes the files that it names.
    fn statement(&mut self, kind: StatementKind) -> Statement {
        match &kind {
            StatementKind::Print(value)
            | StatementKind::Run(value)
            | StatementKind::Set(_, value)
            | StatementKind::Declare(_, value)
            | StatementKind::Wrap(value) => value.add_included(&mut self.parsed.included),
            StatementKind::Extends(layout) => layout.add_file_names(&mut self.parsed.extended),
            _ => {}
        }
        Statement { kind, at: self.current_tag.clone(), branches: Vec::new() }
    }

    /// Adds a statement that is no block.
    pub(super) fn add(&mut self, kind: StatementKind) {
        let statement = self.statement(kind);
        self.body().push(statement);
    }

    pub(super) fn print(&mut self, value: Expression) {
        self.add(StatementKind::Print(value));
    }

    pub(super) fn set(&mut self, name: &str, value: Expression) {
        self.add(StatementKind::Set(name.into(), value));
    }

    pub(super) fn declare(&mut self, name: &str, value: Expression) {
        self.add(StatementKind::Declare(name.into(), value));
    }

    /// Stands for the templates that the application puts in the place of a tag, if it puts any.
    pub(super) fn placed_templates(&mut self, tag: &str) -> Expression {
        if !self.parsed.placing_tags.iter().any(|known| known == tag) {
            self.parsed.placing_tags.push(tag.into());
        }
        Expression::builtin(Helper::PlacedTemplates, [self.generated_text(tag)])
    }

    /// Adds an assignment such as `name += operand`.
    pub(super) fn update(&mut self, name: &str, operator: Helper, operand: Expression) {
        self.set(name, Expression::builtin(operator, [Expression::Variable(name.into()), operand]));
    }

    /// Makes a variable unknown, after something that may have changed it.
    pub(super) fn forget(&mut self, name: &str) {
        self.set(name, Expression::opaque("#changed", [Expression::Variable(name.into())]));
    }

    /// Opens a block whose first branch has a condition.
    pub(super) fn open_when(&mut self, label: &str, kind: StatementKind, condition: Expression) {
        if let Err(limit) = Limit::BlockNesting.check(self.open_blocks.len() + 1) {
            self.is_too_deep = true;
            self.parsed.problem = Some((self.current_tag.clone(), ReadFailure::OverLimit(limit)));
            return;
        }
        let statement = self.statement(kind);
        self.open_blocks.push(OpenBlock::new(label, statement, condition));
    }

    pub(super) fn open(&mut self, label: &str, kind: StatementKind) {
        self.open_when(label, kind, Expression::Bool(true));
    }

    pub(super) fn open_if(&mut self, label: &str, condition: Expression) {
        self.open_when(label, StatementKind::If, condition);
    }

    /// Opens a block that only runs its content.
    pub(super) fn open_transparent(&mut self, label: &str) {
        self.open(label, StatementKind::If);
    }

    /// Opens an `If` whose first branch, the text before the first case, is never run.
    pub(super) fn open_switch(&mut self, label: &str, subject: Expression) {
        self.open_if(label, Expression::Bool(false));
        if let Some(block) = self.open_blocks.last_mut() {
            block.subject = Some(subject);
        }
    }

    pub(super) fn is_in_switch(&self) -> bool {
        self.open_blocks.iter().any(|block| block.subject.is_some())
    }

    /// Empty outside all blocks.
    pub(super) fn innermost_label(&self) -> &str {
        self.open_blocks.last().map_or("", |block| block.label.as_str())
    }

    /// Starts the next branch of the innermost block.
    pub(super) fn branch(&mut self, condition: Expression) {
        if let Some(block) = self.open_blocks.last_mut() {
            let condition = std::mem::replace(&mut block.condition, condition);
            block.statement.branches.push(Branch { condition, body: std::mem::take(&mut block.body).into() });
        }
    }

    pub(super) fn else_branch(&mut self) {
        self.branch(Expression::Bool(true));
    }

    /// Starts the case of a switch for any of `values`.
    pub(super) fn case(&mut self, values: Vec<Argument>) {
        let Some(block) = self.open_blocks.last() else { return };
        let condition = match &block.subject {
            // In Ruby's bare `case` and in `switch (true)`, the values are conditions.
            Some(Expression::Null | Expression::Bool(true)) | None => Expression::builtin_with(Helper::Or, values),
            Some(subject) => Expression::builtin(Helper::In, [subject.clone(), Expression::List(values)]),
        };
        self.branch(condition);
    }

    /// As [`Self::case`], in a language in which a case without content falls through to the next.
    pub(super) fn case_with_fallthrough(&mut self, mut values: Vec<Argument>) {
        if let Some(block) = self.open_blocks.last_mut()
            && block.body.iter().all(|statement| statement.is_blank(self.text))
            && let Expression::Call(test) = &mut block.condition
            && let Some(Argument { value: Expression::List(earlier_values), .. }) = test.arguments.last_mut()
        {
            earlier_values.append(&mut values);
        } else {
            self.case(values);
        }
    }

    /// Adds a `continue`, or a `break` in a language in which that never means a switch.
    pub(super) fn leave_turn(&mut self) {
        if self.open_blocks.iter().any(OpenBlock::is_loop) {
            self.add(StatementKind::Leave(Exit::Turn));
        } else {
            self.add_empty_statement();
        }
    }

    /// Adds a `break`, which ends the innermost loop or switch.
    pub(super) fn leave_loop_or_switch(&mut self) {
        match self.open_blocks.iter().rfind(|block| block.is_loop() || block.is_switch()) {
            Some(block) if !block.is_switch() => self.add(StatementKind::Leave(Exit::Turn)),
            _ => self.add_empty_statement(),
        }
    }

    /// Does nothing when it is run, but gives a case content, so that it does not fall through.
    fn add_empty_statement(&mut self) {
        self.add(StatementKind::Run(Expression::Null));
    }

    /// Goes on with the `if` that has just been closed, for an `else` after its brace.
    pub(super) fn reopen_if(&mut self, label: &str, condition: Expression) {
        let text = self.text;
        let body = self.body();
        while body.last().is_some_and(|statement| statement.is_blank(text)) {
            body.pop();
        }
        match body.pop_if(|statement| matches!(statement.kind, StatementKind::If)) {
            Some(statement) => self.open_blocks.push(OpenBlock::new(label, statement, condition)),
            None => self.open_if(label, condition),
        }
    }

    pub(super) fn close_innermost(&mut self) {
        let Some(OpenBlock { mut statement, condition, body, .. }) = self.open_blocks.pop() else { return };
        statement.branches.push(Branch { condition, body: body.into() });
        if let Some(definition) = self.definition_by(&statement) {
            self.parsed.definitions.push(definition);
        }
        self.body().push(statement);
    }

    /// Closes the innermost block, for as long as it has this label.
    pub(super) fn close_while(&mut self, label: &str) {
        while self.innermost_label() == label {
            self.close_innermost();
        }
    }

    /// Closes the innermost block with this label, if there is one, and gives it.
    pub(super) fn close(&mut self, label: &str) -> Option<&Statement> {
        let depth = self.open_blocks.iter().rposition(|block| block.label == label)?;
        self.close_unclosed(depth + 1);
        self.close_innermost();
        self.body().last()
    }

    /// What a block that has just been closed defines for its file.
    fn definition_by(&self, statement: &Statement) -> Option<NamedBody> {
        let body = &statement.branches.first()?.body;
        match &statement.kind {
            StatementKind::Block(name) if !self.is_in_embed() => {
                Some(NamedBody { name: name.clone(), parameters: Vec::new(), body: body.clone(), is_block: true })
            }
            StatementKind::Define { name, parameters } => Some(NamedBody {
                name: name.clone(),
                parameters: parameters.clone(),
                body: body.clone(),
                is_block: false,
            }),
            _ => None,
        }
    }

    /// The blocks in an `embed` replace those of the embedded file, not those of this file's layout.
    fn is_in_embed(&self) -> bool {
        match self.open_blocks.last().map(|block| &block.statement.kind) {
            Some(StatementKind::Wrap(Expression::Include(include))) => !include.is_isolated,
            _ => false,
        }
    }

    /// Reports and closes all but the `kept` outermost blocks.
    fn close_unclosed(&mut self, kept: usize) {
        while let Some(block) = self.open_blocks[kept..].last() {
            self.report(block.statement.at.clone(), "this block of the template is never closed".to_owned());
            self.close_innermost();
        }
    }

    pub(super) fn finish(mut self) -> ParsedTemplate {
        self.close_unclosed(0);
        self.parsed
    }
}
