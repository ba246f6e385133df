//! Expressions with operators between their operands: Jinja's family, Liquid, Ruby, JavaScript and PHP.

use super::calls::call;
use super::strings::string;
use super::tokens::{Class, Token, find_outside, head};
use crate::markup::template::dialect::{Dialect, is_among};
use crate::markup::template::tree::{Argument, Expr, key_of};

/// Past these an expression counts as unknown, which bounds the depth of its tree.
const MAX_DEPTH: usize = 32;
const MAX_OPERATORS: usize = 256;

const COMPARISON: u8 = 3;

/// What a file's expressions are read with.
#[derive(Clone, Copy)]
pub(super) struct Code<'a> {
    pub text: &'a str,
    pub dialect: Dialect,
    pub depth: usize,
}

pub(super) fn unknown(tokens: &[Token<'_>]) -> Expr {
    Expr::Unknown(tokens.iter().fold(0, |key, token| key_of((key, token.text))))
}

impl Code<'_> {
    pub(super) fn expression(self, tokens: &[Token<'_>]) -> Expr {
        let mut parser = Parser { code: self, rest: tokens, end: 0, operators: 0, has_failed: false };
        let found = parser.conditional();
        if parser.has_failed || !matches!(head(parser.rest), "" | ";") { unknown(tokens) } else { found }
    }

    /// Commas between them are optional.
    pub(super) fn arguments(self, tokens: &[Token<'_>]) -> Vec<Argument> {
        let mut parser = Parser { code: self, rest: tokens, end: 0, operators: 0, has_failed: false };
        parser.arguments("")
    }

    /// A level further in, unless that is too deep.
    pub(super) fn deeper(self) -> Option<Self> {
        (self.depth < MAX_DEPTH).then_some(Self { depth: self.depth + 1, ..self })
    }
}

struct Parser<'t> {
    code: Code<'t>,
    rest: &'t [Token<'t>],
    /// Where the last token ended.
    end: usize,
    operators: usize,
    has_failed: bool,
}

impl<'t> Parser<'t> {
    fn take(&mut self) -> Option<Token<'t>> {
        let (first, rest) = self.rest.split_first()?;
        self.rest = rest;
        self.end = first.end();
        Some(*first)
    }

    fn eat(&mut self, text: &str) -> bool {
        head(self.rest) == text && self.take().is_some()
    }

    fn touches(&self) -> bool {
        self.rest.first().is_some_and(|token| token.start == self.end)
    }

    fn fail(&mut self) -> Expr {
        self.has_failed = true;
        Expr::Unknown(key_of(self.end))
    }

    fn has_room(&mut self) -> bool {
        self.operators += 1;
        self.has_failed |= self.operators > MAX_OPERATORS;
        !self.has_failed
    }

    fn nested(&mut self, parse: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let outer = self.code;
        let Some(inner) = outer.deeper() else { return self.fail() };
        self.code = inner;
        let found = parse(self);
        self.code = outer;
        found
    }

    fn conditional(&mut self) -> Expr {
        let left = self.binary(0);
        if self.eat("?") {
            if self.eat(":") {
                return Expr::call("or", [left, self.nested(Self::conditional)]);
            }
            let yes = self.nested(Self::conditional);
            let no = if self.eat(":") { self.nested(Self::conditional) } else { Expr::Null };
            return Expr::call("?:", [left, yes, no]);
        }
        if self.code.dialect == Dialect::Jinja && self.eat("if") {
            let condition = self.binary(0);
            let no = if self.eat("else") { self.nested(Self::conditional) } else { Expr::Null };
            return Expr::call("?:", [condition, left, no]);
        }
        left
    }

    fn precedence(&self) -> Option<u8> {
        Some(match head(self.rest) {
            "or" | "||" | "??" => 1,
            "and" | "&&" => 2,
            "==" | "===" | "!=" | "!==" | "<>" | "<" | ">" | "<=" | ">=" | "in" | "is" | "not" | "contains" => {
                COMPARISON
            }
            "~" | "+" | "-" | ".." | "." => 4,
            "*" | "/" | "%" => 5,
            _ => return None,
        })
    }

    fn binary(&mut self, above: u8) -> Expr {
        let mut left = self.unary();
        while let Some(level) = self.precedence().filter(|&level| level > above)
            && self.has_room()
            && let Some(operator) = self.take()
        {
            let is_negated = operator.text == "not" && self.eat("in") || operator.text == "is" && self.eat("not");
            let right = self.binary(level);
            let found = match operator.text {
                "is" => test(left, right),
                "not" => Expr::call("in", [left, right]),
                sign => operation(sign, left, right),
            };
            left = if is_negated { found.negated() } else { found };
        }
        left
    }

    fn unary(&mut self) -> Expr {
        if self.eat("not") {
            self.nested(|parser| parser.binary(COMPARISON - 1)).negated()
        } else if self.eat("!") {
            self.nested(Self::unary).negated()
        } else if self.eat("-") {
            Expr::call("-", [self.nested(Self::unary)])
        } else if self.eat("@") || self.eat("await") {
            self.nested(Self::unary)
        } else {
            self.postfix(true)
        }
    }

    fn postfix(&mut self, takes_filters: bool) -> Expr {
        let dialect = self.code.dialect;
        let mut left = self.primary();
        loop {
            let sign = head(self.rest);
            let is_member = matches!(sign, "->" | "?->" | "::" | "?." | "&.") || sign == "." && !dialect.is_php();
            let is_filter = sign == "|" && takes_filters && matches!(dialect, Dialect::Jinja | Dialect::Liquid);
            if !(is_member || is_filter || sign == "[" && self.touches()) || !self.has_room() {
                return left;
            }
            self.take();
            if sign == "[" {
                left = match self.arguments("]").as_slice() {
                    [Argument { value: Expr::Text(field, _), .. }] => Expr::Member(Box::new(left), field.clone()),
                    keys => Expr::call("[]", [left].into_iter().chain(keys.iter().map(|key| key.value.clone()))),
                };
                continue;
            }
            let Some(name) = self.take() else { return self.fail() };
            let arguments = if is_filter { Some(self.filter_arguments()) } else { self.call_arguments() };
            left = match arguments {
                None => Expr::Member(Box::new(left), name.text.into()),
                Some(mut arguments) => {
                    arguments.insert(0, Argument::plain(left));
                    if is_filter {
                        Expr::Call(name.text.into(), arguments)
                    } else {
                        Expr::Method(name.text.into(), arguments)
                    }
                }
            };
        }
    }

    fn filter_arguments(&mut self) -> Vec<Argument> {
        let is_liquid = self.code.dialect == Dialect::Liquid;
        let mut arguments = Vec::new();
        if self.eat("(") {
            return self.arguments(")");
        }
        let mut goes_on = (is_liquid || self.touches()) && self.eat(":");
        while goes_on {
            let name = if is_liquid { self.argument_name() } else { None };
            arguments.push(Argument { name, value: self.nested(|parser| parser.postfix(false)) });
            goes_on = is_liquid && self.eat(",");
        }
        arguments
    }

    /// The arguments after a name, if it is called. Ruby needs no brackets.
    fn call_arguments(&mut self) -> Option<Vec<Argument>> {
        if self.eat("(") {
            return Some(self.arguments(")"));
        }
        let starts_argument = match self.rest {
            [colon, word, ..] if colon.text == ":" => colon.start > self.end && colon.end() == word.start,
            [next, ..] => next.class != Class::Sign && !is_among(next.text, "if unless and or do then in"),
            [] => false,
        };
        (self.code.dialect == Dialect::Erb && starts_argument).then(|| self.arguments(""))
    }

    fn argument_name(&mut self) -> Option<smol_str::SmolStr> {
        let [name, sign, ..] = self.rest else { return None };
        let is_name = name.class != Class::Sign
            && (matches!(sign.text, "=" | "=>")
                || sign.text == ":" && (self.code.dialect != Dialect::Erb || sign.start == name.end()));
        let text = name.text.trim_matches(['"', '\'']);
        is_name.then(|| {
            self.take();
            self.take();
            text.into()
        })
    }

    /// Up to and with `closer`. Without one, up to the end or a bracket that was opened before.
    fn arguments(&mut self, closer: &str) -> Vec<Argument> {
        let mut arguments = Vec::new();
        while !self.has_failed && self.rest.first().is_some_and(|token| token.nesting() >= 0) {
            if self.eat(",") {
                continue;
            }
            let mut name = self.argument_name();
            let start = self.rest;
            let mut value = self.nested(Self::conditional);
            if self.eat("=>") {
                name = value.literal().cloned();
                value = self.nested(Self::conditional);
            }
            // One argument that is not understood, such as a closure, does not spoil the others.
            if self.has_failed && self.operators <= MAX_OPERATORS {
                let length = find_outside(start, &[",", ")", "]", "}"]).unwrap_or(start.len());
                self.rest = &start[length..];
                self.has_failed = false;
                self.operators += 1;
                value = unknown(&start[..length]);
            }
            arguments.push(Argument { name, value });
        }
        self.has_failed |= !closer.is_empty() && !self.eat(closer);
        arguments
    }

    fn primary(&mut self) -> Expr {
        let Some(token) = self.take() else { return self.fail() };
        match (token.class, token.text) {
            (Class::Text, _) => string(self.code, token),
            (Class::Number, text) => Expr::Text(text.into(), token.start..token.end()),
            (_, "true" | "True" | "TRUE") => Expr::Bool(true),
            (_, "false" | "False" | "FALSE") => Expr::Bool(false),
            (_, "null" | "NULL" | "nil" | "none" | "None" | "undefined") => Expr::Null,
            (_, "blank" | "empty") if self.code.dialect == Dialect::Liquid => Expr::Null,
            (Class::Word, name) => match self.call_arguments() {
                Some(arguments) if name == "array" => Expr::List(arguments),
                Some(arguments) => call(self.code.dialect, name, arguments),
                None => Expr::Name(name.into()),
            },
            (_, "(") => {
                let mut items = self.arguments(")");
                if items.len() == 1 { items.remove(0).value } else { Expr::List(items) }
            }
            (_, "[") => Expr::List(self.arguments("]")),
            (_, "{") => Expr::List(self.arguments("}")),
            (_, ":") if self.touches() => match self.take() {
                Some(symbol) => Expr::Text(symbol.text.into(), symbol.start..symbol.end()),
                None => self.fail(),
            },
            _ => self.fail(),
        }
    }
}

/// Spells each operator one way, so that equal conditions get equal keys.
pub(super) fn operation(sign: &str, left: Expr, right: Expr) -> Expr {
    let (name, is_negated) = match sign {
        "||" => ("or", false),
        "??" => ("default", false),
        "&&" => ("and", false),
        "===" | "eq" => ("==", false),
        "!=" | "!==" | "<>" | "ne" => ("==", true),
        "lt" => ("<", false),
        "gt" => (">", false),
        "<=" | "le" => (">", true),
        ">=" | "ge" => ("<", true),
        "." => ("~", false),
        "contains" => return Expr::call("in", [right, left]),
        other => (other, false),
    };
    let found = match left {
        // A long concatenation stays flat.
        Expr::Call(earlier, mut parts) if name == "~" && earlier == "~" => {
            parts.push(Argument::plain(right));
            Expr::Call(earlier, parts)
        }
        left => Expr::call(name, [left, right]),
    };
    if is_negated { found.negated() } else { found }
}

/// Jinja's `subject is test`.
fn test(subject: Expr, test: Expr) -> Expr {
    match test {
        Expr::Name(name) if name == "odd" => Expr::call("even", [subject]).negated(),
        Expr::Name(name) => Expr::call(&name, [subject]),
        Expr::Null | Expr::Bool(_) => Expr::call("==", [subject, test]),
        other => Expr::call("is", [subject, other]),
    }
}
