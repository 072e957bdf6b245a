//! The grammar of a measure. From loosest to tightest, it has `||`, `&&`, one comparison, `+` and `-`,
//! `*`, `/` and `%`, a leading `-` or `!`, and `^`.

use super::expression::{Expression, Name};
use super::fields::FIELDS;
use posetbench_text::{printable, suggest};
use std::fmt;
use winnow::Parser;
use winnow::ascii::{digit1, multispace0};
use winnow::combinator::{alt, opt, preceded, repeat, separated};
use winnow::error::ParserError;
use winnow::stream::{LocatingSlice, Location};
use winnow::token::{any, none_of, one_of, take_while};

/// The parser recurses, so this also limits how deep a measure nests.
const MAX_LENGTH: usize = 500;

type Unary = fn(f64) -> f64;
type Binary = fn(f64, f64) -> f64;

/// `libm` computes in software, so a measure is the same on any machine.
const UNARY: &[(&str, Unary)] = &[
    ("log2", libm::log2),
    ("log10", libm::log10),
    ("ln", libm::log),
    ("sqrt", f64::sqrt),
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("round", f64::round),
    ("abs", f64::abs),
];
const BINARY: &[(&str, Binary)] = &[("min", f64::min), ("max", f64::max), ("pow", libm::pow)];

/// Of two signs that begin alike, the longer comes first.
const COMPARISONS: &[(&str, Binary)] = &[
    ("<=", |a, b| (a <= b).into()),
    (">=", |a, b| (a >= b).into()),
    ("<", |a, b| (a < b).into()),
    (">", |a, b| (a > b).into()),
];
const SUMS: &[(&str, Binary)] = &[("+", |a, b| a + b), ("-", |a, b| a - b)];
const PRODUCTS: &[(&str, Binary)] =
    &[("*", |a, b| a * b), ("/", |a, b| a / b), ("%", f64::rem_euclid)];

/// Habits from other languages.
const HINTS: &[(&str, &str)] = &[
    ("//", "division is never of integers; write floor(a / b)"),
    ("**", "write a power as a ^ b"),
    ("'", "write text in \"double quotes\""),
    ("and ", "write && for `and`"),
    ("or ", "write || for `or`"),
    ("=", "write == to compare"),
    (".", "only `params` and `options` take a dot"),
    ("&", "write && for `and`"),
    ("|", "write || for `or`"),
];
const UNMATCHED: &str = "this bracket or quote has no partner";

/// What is wrong with a measure, and where.
#[derive(Debug)]
pub struct Mistake {
    text: String,
    /// In characters.
    pub at: usize,
    pub why: String,
}

impl Mistake {
    pub(super) fn new(text: &str, byte: usize, why: String) -> Self {
        Self { text: text.replace(['\n', '\r', '\t'], " "), at: text[..byte].chars().count(), why }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = printable(&String::from_iter(self.text.chars().take(MAX_LENGTH)));
        write!(f, "{}\n  {shown}\n  {:2$}^", self.why, "", self.at)
    }
}

impl std::error::Error for Mistake {}

type Input<'a> = LocatingSlice<&'a str>;

/// At a byte of the text. Without a reason, another rule may still fit.
struct Wrong(usize, Option<String>);

impl ParserError<Input<'_>> for Wrong {
    type Inner = Self;

    fn from_input(input: &Input) -> Self {
        Self(input.current_token_start(), None)
    }

    fn is_backtrack(&self) -> bool {
        self.1.is_none()
    }

    fn into_inner(self) -> Result<Self, Self> {
        Ok(self)
    }
}

type Parsed<T> = Result<T, Wrong>;
/// With the byte at which it starts.
type Placed = (usize, Expression);

fn wrong<T>(at: usize, why: impl Into<String>) -> Parsed<T> {
    Err(Wrong(at, Some(why.into())))
}

pub fn parse(text: &str) -> Result<Expression, Mistake> {
    let input = &mut Input::new(text.trim_end());
    let mut whole = || {
        if text.trim_end().chars().count() > MAX_LENGTH {
            return wrong(0, format!("a measure may have {MAX_LENGTH} characters"));
        }
        let (_, expression) = either(input)?;
        if input.is_empty() {
            Ok(expression)
        } else {
            stray(input, "this does not belong here; is an operator or a name missing?")
        }
    };
    whole().map_err(|Wrong(at, why)| Mistake::new(text, at, why.unwrap_or_default()))
}

/// Passes over spaces, and returns the byte after them.
fn here(input: &mut Input) -> usize {
    let _: Parsed<_> = multispace0.parse_next(input);
    input.current_token_start()
}

/// Takes `sign` if it comes next.
fn takes(input: &mut Input, mut sign: &str) -> bool {
    here(input);
    let taken: Parsed<_> = sign.parse_next(input);
    taken.is_ok()
}

/// What comes next fits no rule.
fn stray<T>(input: &mut Input, otherwise: &str) -> Parsed<T> {
    let (at, hint) = (here(input), HINTS.iter().find(|hint| input.starts_with(hint.0)));
    wrong(
        at,
        hint.map_or(
            if input.starts_with(')') && !otherwise.contains("is missing") {
                UNMATCHED
            } else {
                otherwise
            },
            |hint| hint.1,
        ),
    )
}

/// Where only a number will do.
fn numeric((at, expression): Placed) -> Parsed<Expression> {
    match expression {
        Expression::Text(..) => wrong(at, "text can only be compared, with == or !="),
        Expression::Name(Name::Field(field), _) if field.is_text => wrong(
            at,
            format!("`{}` is text, which can only be compared, with == or !=", field.name),
        ),
        other => Ok(other),
    }
}

fn numbers(left: Placed, right: Placed) -> Parsed<Box<[Expression; 2]>> {
    Ok([numeric(left)?, numeric(right)?].into())
}

fn not(inner: Expression) -> Expression {
    Expression::Unary(|number| (number == 0.0).into(), inner.into())
}

fn either(input: &mut Input) -> Parsed<Placed> {
    logic(input, "||", |input| logic(input, "&&", comparison))
}

fn logic(
    input: &mut Input,
    sign: &str,
    operand: fn(&mut Input) -> Parsed<Placed>,
) -> Parsed<Placed> {
    let mut left = operand(input)?;
    while takes(input, sign) {
        left = (left.0, Expression::Logic(sign == "||", numbers(left, operand(input)?)?));
    }
    Ok(left)
}

fn operator(input: &mut Input, table: &[(&str, Binary)]) -> Option<Binary> {
    here(input);
    let is_foreign = input.starts_with("//") || input.starts_with("**");
    table.iter().find(|(sign, _)| !is_foreign && takes(input, sign)).map(|(_, function)| *function)
}

fn comparison(input: &mut Input) -> Parsed<Placed> {
    let (at, left) = sum(input)?;
    let compared = if takes(input, "==") {
        Expression::Equal([left, sum(input)?.1].into())
    } else if takes(input, "!=") {
        not(Expression::Equal([left, sum(input)?.1].into()))
    } else if let Some(function) = operator(input, COMPARISONS) {
        Expression::Binary(function, numbers((at, left), sum(input)?)?)
    } else {
        return Ok((at, left));
    };
    let next = here(input);
    let is_chained = ["==", "!=", "<", ">"].iter().any(|sign| input.starts_with(sign));
    if is_chained { wrong(next, "join two comparisons with &&") } else { Ok((at, compared)) }
}

fn sum(input: &mut Input) -> Parsed<Placed> {
    from_the_left(input, SUMS, |input| from_the_left(input, PRODUCTS, signed))
}

fn from_the_left(
    input: &mut Input,
    table: &[(&str, Binary)],
    operand: fn(&mut Input) -> Parsed<Placed>,
) -> Parsed<Placed> {
    let mut left = operand(input)?;
    while let Some(function) = operator(input, table) {
        left = (left.0, Expression::Binary(function, numbers(left, operand(input)?)?));
    }
    Ok(left)
}

fn signed(input: &mut Input) -> Parsed<Placed> {
    let at = here(input);
    if takes(input, "-") {
        return Ok((at, Expression::Unary(|number| -number, numeric(signed(input)?)?.into())));
    } else if takes(input, "!") {
        return Ok((at, not(numeric(signed(input)?)?)));
    }
    let base = (at, atom(input)?);
    Ok(if takes(input, "^") {
        (at, Expression::Binary(libm::pow, numbers(base, signed(input)?)?))
    } else {
        base
    })
}

fn word<'a>(input: &mut Input<'a>) -> Parsed<&'a str> {
    take_while(1.., |sign: char| sign.is_alphanumeric() || sign == '_').parse_next(input)
}

fn number(input: &mut Input) -> Parsed<f64> {
    let digits = || (digit1, take_while(0.., ('0'..='9', '_')));
    let mantissa = alt(((digits(), opt(('.', opt(digits())))).void(), ('.', digits()).void()));
    let exponent = opt((one_of(['e', 'E']), opt(one_of(['+', '-'])), digit1));
    (mantissa, exponent)
        .take()
        .verify_map(|text: &str| text.replace('_', "").parse().ok())
        .parse_next(input)
}

/// What follows an opening quote.
fn quoted(input: &mut Input) -> Parsed<String> {
    let escaped = preceded('\\', any).map(|sign| match sign {
        'n' => '\n',
        't' => '\t',
        'r' => '\r',
        other => other,
    });
    let code = take_while(1..=6, |sign: char| sign.is_ascii_hexdigit());
    let by_code = ("\\u{", code, '}')
        .verify_map(|(_, code, _)| char::from_u32(u32::from_str_radix(code, 16).ok()?));
    repeat(0.., alt((by_code, escaped, none_of(['"'])))).parse_next(input)
}

fn closed<T>(input: &mut Input, opening: usize, sign: &str, inside: T) -> Parsed<T> {
    match takes(input, sign) {
        true => Ok(inside),
        false if input.is_empty() => wrong(opening, UNMATCHED),
        false => stray(input, "this does not belong here; is an operator or a name missing?"),
    }
}

fn atom(input: &mut Input) -> Parsed<Expression> {
    let at = here(input);
    if takes(input, "(") {
        let (_, inner) = either(input)?;
        return closed(input, at, ")", inner);
    } else if takes(input, "\"") {
        let text = quoted(input)?;
        return closed(input, at, "\"", Expression::Text(text, at));
    } else if let Some(value) = opt(number).parse_next(input)? {
        let is_glued = opt(word).parse_next(input)?.is_some();
        return if is_glued {
            wrong(at, "write * between a number and a name")
        } else {
            Ok(Expression::Number(value))
        };
    }
    let Some(name) = opt(word).parse_next(input)? else {
        return stray(input, "a number or a name is missing");
    };
    let opening = here(input);
    if takes(input, "(") {
        let arguments = if input.trim_start().starts_with(')') {
            Vec::new()
        } else {
            separated(1.., either, (multispace0, ',')).parse_next(input)?
        };
        return call(at, name, closed(input, opening, ")", arguments)?);
    }
    let name = match (name, opt(preceded('.', word)).parse_next(input)?) {
        ("params", Some(inner)) => Name::Parameter(inner.into()),
        ("options", Some(inner)) => Name::Option(inner.into()),
        (_, Some(_)) => return wrong(at, "only `params` and `options` take a dot"),
        ("unlimited", _) => return Ok(Expression::Number(f64::INFINITY)),
        ("true" | "false", _) => return Ok(Expression::Number((name == "true").into())),
        _ => FIELDS
            .iter()
            .find(|field| field.name == name)
            .map_or(Name::Either(name.into()), Name::Field),
    };
    Ok(Expression::Name(name, at))
}

fn call(at: usize, name: &str, arguments: Vec<Placed>) -> Parsed<Expression> {
    let fields = || FIELDS.iter().filter(|field| field.is_of_strategy && !field.is_text);
    let (count, mut arguments) = (arguments.len(), arguments.into_iter());
    let unary = UNARY.iter().find(|known| known.0 == name).map(|known| known.1);
    let binary = BINARY.iter().find(|known| known.0 == name).map(|known| known.1);
    match (fields().find(|field| field.name == name), unary, binary, arguments.next()) {
        (Some(field), .., Some((_, Expression::Text(label, at)))) if count == 1 => {
            Ok(Expression::Rival(field, label, at))
        }
        (Some(_), ..) => {
            wrong(at, format!("write the label of a strategy in quotes, as in {name}(\"exact\")"))
        }
        (_, Some(function), _, Some(only)) if count == 1 => {
            Ok(Expression::Unary(function, numeric(only)?.into()))
        }
        (_, Some(_), ..) => wrong(at, format!("{name} takes one number")),
        (.., Some(function), Some(first)) if count == 2 || count > 2 && name != "pow" => arguments
            .try_fold(numeric(first)?, |so_far, next| {
                Ok(Expression::Binary(function, [so_far, numeric(next)?].into()))
            }),
        (.., Some(_), _) => wrong(at, format!("{name} takes two numbers")),
        _ => {
            let known = UNARY.iter().map(|known| known.0).chain(BINARY.iter().map(|known| known.0));
            wrong(
                at,
                suggest::unknown("function", name, known.chain(fields().map(|field| field.name))),
            )
        }
    }
}
