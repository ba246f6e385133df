//! Numbers with units, and the math functions. Source: CSS Values 4, "Mathematical Expressions".

use std::f64::consts::{E, PI};

use smallvec::SmallVec;

use super::fault::{Fault, Need, describe};
use crate::source::Span;
use crate::syntax::{Call, Kind, Token, split_commas};

/// The powers of percent, degree, pixel and second.
pub(super) type Unit = [i32; 4];
pub(super) const NUMBER: Unit = [0; 4];
pub(super) const PERCENT: Unit = [1, 0, 0, 0];
pub(super) const ANGLE: Unit = [0, 1, 0, 0];
const LENGTH: Unit = [0, 0, 1, 0];
const TIME: Unit = [0, 0, 0, 1];

#[derive(Clone, Copy, Debug)]
pub(super) struct Quantity {
    pub value: f64,
    pub unit: Unit,
}

/// What relative lengths refer to, in pixels.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lengths {
    pub em: f64,
    pub rem: f64,
    pub viewport: [f64; 2],
    /// What 100% is.
    pub whole: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Math<'a> {
    /// The channel keywords of a relative color.
    pub keywords: &'a [(&'a str, f64)],
    pub lengths: Option<Lengths>,
}

/// A length in pixels. Of a `clamp()` it is the smallest that it can be.
pub(crate) fn length(token: &Token, lengths: Lengths) -> Option<f64> {
    if matches!(token.kind, Kind::Ident(_)) {
        return None;
    }
    let found = Math { keywords: &[], lengths: Some(lengths) }.value(token).ok()?;
    (found.unit == LENGTH || found.unit == NUMBER && found.value == 0.0).then_some(found.value)
}

/// A number, or a percentage as a fraction.
pub(crate) fn number_or_percentage(token: &Token) -> Option<f64> {
    match Math::default().value(token).ok()? {
        Quantity { value, unit: NUMBER } => Some(value),
        Quantity { value, unit: PERCENT } => Some(value / 100.0),
        _ => None,
    }
}

pub(super) fn is_math_function(name: &str) -> bool {
    matches!(
        name,
        "calc"
            | "-webkit-calc"
            | "min"
            | "max"
            | "clamp"
            | "round"
            | "mod"
            | "rem"
            | "sin"
            | "cos"
            | "tan"
            | "asin"
            | "acos"
            | "atan"
            | "atan2"
            | "pow"
            | "sqrt"
            | "hypot"
            | "log"
            | "exp"
            | "abs"
            | "sign"
    )
}

impl Math<'_> {
    /// A whole value: NaN becomes 0 and infinities become the largest number, as in CSS.
    pub(super) fn value(&self, token: &Token) -> Result<Quantity, Fault> {
        let found = match &token.kind {
            Kind::Call(call) if call.name.is_empty() => Err(expected_number(token)),
            _ => self.operand(token),
        }?;
        let largest = f64::from(f32::MAX);
        Ok(Quantity { value: if found.value.is_nan() { 0.0 } else { found.value.clamp(-largest, largest) }, ..found })
    }

    fn operand(&self, token: &Token) -> Result<Quantity, Fault> {
        match &token.kind {
            Kind::Number(value) => Ok(Quantity { value: *value, unit: NUMBER }),
            Kind::Percentage(value) => Ok(match self.lengths {
                Some(lengths) => Quantity { value: value / 100.0 * lengths.whole, unit: LENGTH },
                None => Quantity { value: *value, unit: PERCENT },
            }),
            Kind::Dimension(value, unit) => {
                self.unit(unit, token).map(|(size, unit)| Quantity { value: value * size, unit })
            }
            Kind::Ident(_) => {
                let keyword = self.keywords.iter().find(|(name, _)| token.is(name));
                keyword.map(|&(_, value)| Quantity { value, unit: NUMBER }).ok_or_else(|| expected_number(token))
            }
            Kind::Call(call) if call.name.is_empty() || is_math_function(&call.name) => self.function(call, token.span),
            Kind::Call(call) if !super::is_color_function(&call.name) => Err(Fault::needs(token.span, Need::Outside)),
            Kind::Variable(reference) => Err(Fault::needs(token.span, Need::Variable(reference.name.clone()))),
            _ => Err(expected_number(token)),
        }
    }

    fn unit(&self, name: &str, token: &Token) -> Result<(f64, Unit), Fault> {
        let relative = |size: fn(Lengths) -> f64| match self.lengths {
            Some(lengths) => Ok((size(lengths), LENGTH)),
            None => Err(Fault::needs(token.span, Need::Outside)),
        };
        match name {
            "deg" => Ok((1.0, ANGLE)),
            "grad" => Ok((0.9, ANGLE)),
            "rad" => Ok((180.0 / PI, ANGLE)),
            "turn" => Ok((360.0, ANGLE)),
            "s" => Ok((1.0, TIME)),
            "ms" => Ok((0.001, TIME)),
            "px" => Ok((1.0, LENGTH)),
            "pt" => Ok((4.0 / 3.0, LENGTH)),
            "pc" => Ok((16.0, LENGTH)),
            "in" => Ok((96.0, LENGTH)),
            "cm" => Ok((96.0 / 2.54, LENGTH)),
            "mm" => Ok((9.6 / 2.54, LENGTH)),
            "q" => Ok((2.4 / 2.54, LENGTH)),
            "em" | "ic" | "lh" => relative(|lengths| lengths.em),
            "ex" | "ch" | "cap" => relative(|lengths| lengths.em / 2.0),
            "rem" | "rlh" => relative(|lengths| lengths.rem),
            _ => match name.trim_start_matches(['s', 'l', 'd']).trim_start_matches("cq").trim_start_matches('v') {
                "w" | "i" => relative(|lengths| lengths.viewport[0] / 100.0),
                "h" | "b" => relative(|lengths| lengths.viewport[1] / 100.0),
                "min" => relative(|lengths| lengths.viewport[0].min(lengths.viewport[1]) / 100.0),
                "max" => relative(|lengths| lengths.viewport[0].max(lengths.viewport[1]) / 100.0),
                _ => Err(expected_number(token)),
            },
        }
    }

    fn factor(&self, token: &Token) -> Result<Quantity, Fault> {
        let constants =
            [("e", E), ("pi", PI), ("infinity", f64::INFINITY), ("-infinity", f64::NEG_INFINITY), ("nan", f64::NAN)];
        match constants.iter().find(|(name, _)| token.is(name)) {
            Some(&(_, value)) => Ok(Quantity { value, unit: NUMBER }),
            None => self.operand(token),
        }
    }

    fn sum(&self, tokens: &[Token], span: Span) -> Result<Quantity, Fault> {
        let malformed = || Fault::invalid(span, "this calculation is incomplete").help("put spaces around `+` and `-`");
        let add = |total: Option<Quantity>, term: Quantity| match total {
            Some(total) if total.unit != term.unit => Err(mismatch(span)),
            _ => Ok(Quantity { value: total.map_or(term.value, |total| total.value + term.value), ..term }),
        };
        let (first, rest) = tokens.split_first().ok_or_else(malformed)?;
        let (mut total, mut term) = (None, self.factor(first)?);
        for step in rest.chunks(2) {
            let [Token { kind: Kind::Delim(operator), .. }, operand] = step else { return Err(malformed()) };
            let next = self.factor(operand)?;
            let unit =
                |sign: i32| [0, 1, 2, 3].map(|at| term.unit[at].saturating_add(next.unit[at].saturating_mul(sign)));
            term = match operator {
                '*' => Quantity { value: term.value * next.value, unit: unit(1) },
                '/' => Quantity { value: term.value / next.value, unit: unit(-1) },
                '+' | '-' => {
                    total = Some(add(total, term)?);
                    Quantity { value: if *operator == '-' { -next.value } else { next.value }, ..next }
                }
                _ => return Err(malformed()),
            };
        }
        add(total, term)
    }

    fn function(&self, call: &Call, span: Span) -> Result<Quantity, Fault> {
        let name = call.name.as_str();
        if matches!(name, "" | "calc" | "-webkit-calc") {
            return self.sum(&call.arguments, span);
        }
        let mut strategy = None;
        let mut unit = None;
        let mut values = SmallVec::<[f64; 3]>::new();
        for (at, argument) in split_commas(&call.arguments).enumerate() {
            match argument {
                [word] if name == "round" && at == 0 && word.is_any(&["nearest", "up", "down", "to-zero"]) => {
                    strategy = Some(word)
                }
                [word] if name == "clamp" && at != 1 && word.is("none") => {
                    values.push((at as f64 - 1.0) * f64::INFINITY)
                }
                _ => {
                    let found = self.sum(argument, span)?;
                    if *unit.get_or_insert(found.unit) != found.unit {
                        return Err(mismatch(span));
                    }
                    values.push(found.value);
                }
            }
        }
        let unit = unit.unwrap_or(NUMBER);
        let radians = |value: f64| if unit == ANGLE { value.to_radians() } else { value };
        let (value, unit) = match (name, values.as_slice(), unit) {
            (_, all, _) if all.iter().any(|value| value.is_nan()) && matches!(name, "min" | "max" | "clamp") => {
                (f64::NAN, unit)
            }
            ("min", all, _) => (all.iter().copied().fold(f64::INFINITY, f64::min), unit),
            ("max", all, _) => (all.iter().copied().fold(f64::NEG_INFINITY, f64::max), unit),
            ("clamp", &[low, _, _], LENGTH) if low.is_finite() && follows_viewport(&call.arguments) => (low, unit),
            ("clamp", &[low, value, high], _) => (value.min(high).max(low), unit),
            ("round", &[value], NUMBER) => (round(value, 1.0, strategy), unit),
            ("round", &[value, step], _) => (round(value, step.abs(), strategy), unit),
            ("mod", &[a, b], _) => (a - b * (a / b).floor(), unit),
            ("rem", &[a, b], _) => (a % b, unit),
            ("sin", &[a], NUMBER | ANGLE) => (radians(a).sin(), NUMBER),
            ("cos", &[a], NUMBER | ANGLE) => (radians(a).cos(), NUMBER),
            ("tan", &[a], NUMBER | ANGLE) => (radians(a).tan(), NUMBER),
            ("asin", &[a], NUMBER) => (a.asin().to_degrees(), ANGLE),
            ("acos", &[a], NUMBER) => (a.acos().to_degrees(), ANGLE),
            ("atan", &[a], NUMBER) => (a.atan().to_degrees(), ANGLE),
            ("atan2", &[a, b], _) => (a.atan2(b).to_degrees(), ANGLE),
            ("pow", &[a, b], NUMBER) => (a.powf(b), NUMBER),
            ("sqrt", &[a], NUMBER) => (a.sqrt(), NUMBER),
            ("hypot", all, _) => (all.iter().copied().fold(0.0, f64::hypot), unit),
            ("log", &[a], NUMBER) => (a.ln(), NUMBER),
            ("log", &[a, base], NUMBER) => (a.log(base), NUMBER),
            ("exp", &[a], NUMBER) => (a.exp(), NUMBER),
            ("abs", &[a], _) => (a.abs(), unit),
            ("sign", &[a], _) => (if a == 0.0 { a } else { a.signum() }, NUMBER),
            _ => return Err(Fault::invalid(span, format!("{name}() does not take these arguments"))),
        };
        Ok(Quantity { value, unit })
    }
}

fn follows_viewport(tokens: &[Token]) -> bool {
    tokens.iter().any(|token| match &token.kind {
        Kind::Dimension(_, unit) => unit.contains('v') || unit.starts_with("cq"),
        _ => follows_viewport(token.children()),
    })
}

fn round(value: f64, step: f64, strategy: Option<&Token>) -> f64 {
    let steps = value / step;
    step * match strategy {
        Some(word) if word.is("up") => steps.ceil(),
        Some(word) if word.is("down") => steps.floor(),
        Some(word) if word.is("to-zero") => steps.trunc(),
        _ => (steps + 0.5).floor(),
    }
}

fn expected_number(token: &Token) -> Fault {
    Fault::invalid(token.span, format!("expected a number, found {}", describe(token)))
}

fn mismatch(span: Span) -> Fault {
    Fault::invalid(span, "this calculation mixes units that cannot be added or compared")
}
