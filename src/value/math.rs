//! `calc()` and the other math functions. Source: CSS Values 4, "Mathematical Expressions".

use std::f64::consts::{E, PI};

use smallvec::SmallVec;

use super::fault::{Fault, Need, describe};
use super::recognize::{is_color_function, is_math_function};
use super::units::{ANGLE, LENGTH, Lengths, NUMBER, PERCENT, Quantity, Unit, UnitSize};
use crate::source::Span;
use crate::syntax::{Call, Kind, Token, split_commas};

/// Evaluates numbers, dimensions and math functions.
#[derive(Clone, Copy, Default)]
pub(super) struct Math<'a> {
    /// The channel keywords of a relative color, with their values.
    pub keywords: &'a [(&'a str, f64)],
    /// `None` if relative lengths cannot be resolved. A percentage then stays one.
    pub lengths: Option<Lengths>,
}

/// A length in pixels; `None` for any other token. Of a `clamp()` that follows the viewport, it is the smallest.
pub(crate) fn length(token: &Token, lengths: Lengths) -> Option<f64> {
    if matches!(token.kind, Kind::Ident(_)) {
        return None;
    }
    let found = Math { keywords: &[], lengths: Some(lengths) }.value(token).ok()?;
    let is_bare_zero = found.unit == NUMBER && found.value == 0.0;
    if found.unit == LENGTH || is_bare_zero { Some(found.value) } else { None }
}

/// A number, or a percentage as a fraction; `None` for any other token.
pub(crate) fn number_or_percentage(token: &Token) -> Option<f64> {
    match Math::default().value(token).ok()? {
        Quantity { value, unit: NUMBER } => Some(value),
        Quantity { value, unit: PERCENT } => Some(value / 100.0),
        _ => None,
    }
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
            Kind::Dimension(value, unit) => match (UnitSize::of(unit), self.lengths) {
                (Some(UnitSize::Absolute(one)), _) => Ok(Quantity { value: value * one.value, unit: one.unit }),
                (Some(UnitSize::Relative(pixels)), Some(lengths)) => {
                    Ok(Quantity { value: value * pixels(lengths), unit: LENGTH })
                }
                (Some(UnitSize::Relative(_)), None) => Err(Fault::needs(token.span, Need::Outside)),
                (None, _) => Err(expected_number(token)),
            },
            Kind::Ident(_) => {
                let keyword = self.keywords.iter().find(|(name, _)| token.is(name));
                keyword.map(|&(_, value)| Quantity { value, unit: NUMBER }).ok_or_else(|| expected_number(token))
            }
            Kind::Call(call) if call.name.is_empty() || is_math_function(&call.name) => self.function(call, token.span),
            Kind::Call(call) if !is_color_function(&call.name) => Err(Fault::needs(token.span, Need::Outside)),
            Kind::Variable(reference) => Err(Fault::needs(token.span, Need::Variable(reference.name.clone()))),
            _ => Err(expected_number(token)),
        }
    }

    /// An operand inside a calculation, where the constants are allowed too.
    fn factor(&self, token: &Token) -> Result<Quantity, Fault> {
        let constants =
            [("e", E), ("pi", PI), ("infinity", f64::INFINITY), ("-infinity", f64::NEG_INFINITY), ("nan", f64::NAN)];
        match constants.iter().find(|(name, _)| token.is(name)) {
            Some(&(_, value)) => Ok(Quantity { value, unit: NUMBER }),
            None => self.operand(token),
        }
    }

    /// The inside of `calc()`: operands with `+`, `-`, `*` and `/` between them.
    fn sum(&self, tokens: &[Token], span: Span) -> Result<Quantity, Fault> {
        let malformed = || Fault::invalid(span, "this calculation is incomplete").help("put spaces around `+` and `-`");
        let add = |total: Option<Quantity>, term: Quantity| match total {
            Some(total) if total.unit != term.unit => Err(mismatch(span)),
            _ => Ok(Quantity { value: total.map_or(term.value, |total| total.value + term.value), ..term }),
        };
        let (first, rest) = tokens.split_first().ok_or_else(malformed)?;
        // `term` is the product that is being read, and `total` the sum of those before it.
        let mut total = None;
        let mut term = self.factor(first)?;
        for step in rest.chunks(2) {
            let [Token { kind: Kind::Delim(operator), .. }, operand] = step else { return Err(malformed()) };
            let next = self.factor(operand)?;
            term = match operator {
                '*' => term.times(next),
                '/' => term.divided_by(next),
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
                [word] if name == "clamp" && at == 0 && word.is("none") => values.push(f64::NEG_INFINITY),
                [word] if name == "clamp" && at >= 2 && word.is("none") => values.push(f64::INFINITY),
                _ => {
                    let found = self.sum(argument, span)?;
                    if *unit.get_or_insert(found.unit) != found.unit {
                        return Err(mismatch(span));
                    }
                    values.push(found.value);
                }
            }
        }
        apply(call, &values, unit.unwrap_or(NUMBER), strategy)
            .ok_or_else(|| Fault::invalid(span, format!("{name}() does not take these arguments")))
    }
}

/// Computes a math function from its arguments, which all have one unit. `None` if it does not take them.
fn apply(call: &Call, values: &[f64], unit: Unit, strategy: Option<&Token>) -> Option<Quantity> {
    let name = call.name.as_str();
    let radians = |value: f64| if unit == ANGLE { value.to_radians() } else { value };
    let (value, unit) = match (name, values, unit) {
        (_, all, _) if all.iter().any(|value| value.is_nan()) && matches!(name, "min" | "max" | "clamp") => {
            (f64::NAN, unit)
        }
        ("min", all, _) => (all.iter().copied().fold(f64::INFINITY, f64::min), unit),
        ("max", all, _) => (all.iter().copied().fold(f64::NEG_INFINITY, f64::max), unit),
        // A fluid size is judged at its smallest.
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
        _ => return None,
    };
    Some(Quantity { value, unit })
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
