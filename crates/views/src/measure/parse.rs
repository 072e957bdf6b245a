//! From text to the tree of a measure.

use super::expression::{Expression, Name};
use super::fields::FIELDS;
use posetbench_text::{printable, suggest};
use proc_macro2::{Delimiter, Group, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use std::fmt;
use syn::spanned::Spanned;
use syn::{BinOp, Expr, ExprCall, Lit, Member, UnOp};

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

/// What is wrong with a measure, and where.
#[derive(Debug)]
pub struct Mistake {
    text: String,
    /// In characters.
    pub at: usize,
    pub why: String,
}

impl Mistake {
    pub(super) fn new(text: &str, at: usize, why: String) -> Self {
        Self { text: text.into(), at, why }
    }
}

impl fmt::Display for Mistake {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let shown = printable(&String::from_iter(self.text.chars().take(MAX_LENGTH)));
        write!(f, "{}\n  {shown}\n  {:2$}^", self.why, "", self.at)
    }
}

impl std::error::Error for Mistake {}

type Parsed<T> = Result<T, (usize, String)>;

fn wrong<T>(span: Span, why: impl Into<String>) -> Parsed<T> {
    Err((span.start().column, why.into()))
}

pub fn parse(text: &str) -> Result<Expression, Mistake> {
    let text = &text.replace(['\n', '\r', '\t'], " ");
    let end = text.trim_end().chars().count();
    let read = || {
        if end > MAX_LENGTH {
            return Err((0, format!("a measure may have {MAX_LENGTH} characters")));
        }
        if let Some((at, hint)) = foreign_sign(text) {
            return Err((at, hint.into()));
        }
        let unmatched = |error: proc_macro2::LexError| {
            wrong(error.span(), "this bracket or quote has no partner, or this sign is unknown")
        };
        let tokens = text.parse().or_else(unmatched)?;
        let tree = syn::parse2(with_powers(tokens)?).or_else(|error| match error.to_string() {
            why if why.contains("end of input") => {
                Err((end, "a number or a name is missing".into()))
            }
            why if why.contains("chained") => wrong(error.span(), "join two comparisons with &&"),
            _ => {
                wrong(error.span(), "this does not belong here; is an operator or a name missing?")
            }
        })?;
        convert(&tree)
    };
    read().map_err(|(at, why)| Mistake::new(text, at, why))
}

/// Habits from other languages, some of which the parser would take for a comment.
fn foreign_sign(text: &str) -> Option<(usize, &'static str)> {
    const HINTS: &[(&str, &str)] = &[
        ("//", "division is never of integers; write floor(a / b)"),
        ("/*", "a number or a name is missing after /"),
        ("**", "write a power as a ^ b"),
        ("'", "write text in \"double quotes\""),
        (" and ", "write && for `and`"),
        (" or ", "write || for `or`"),
    ];
    let mut is_quoted = false;
    text.char_indices().enumerate().find_map(|(at, (byte, sign))| {
        is_quoted ^= sign == '"';
        let is_lone = sign == '='
            && !text[..byte].ends_with(['=', '!', '<', '>'])
            && !text[byte..].starts_with("==");
        let hint = HINTS.iter().find(|hint| text[byte..].starts_with(hint.0)).map(|hint| hint.1);
        hint.or(is_lone.then_some("write == to compare"))
            .filter(|_| !is_quoted)
            .map(|hint| (at, hint))
    })
}

/// Turns each `a ^ b` into `pow(a, b)`, last first. To the parser, `^` would bind looser than `+`.
fn with_powers(stream: TokenStream) -> Parsed<TokenStream> {
    let inner = |token| match token {
        TokenTree::Group(group) => {
            let mut new = Group::new(group.delimiter(), with_powers(group.stream())?);
            new.set_span(group.span());
            Ok(new.into())
        }
        other => Ok(other),
    };
    let mut tokens: Vec<TokenTree> = stream.into_iter().map(inner).collect::<Parsed<_>>()?;
    let is =
        |token: &TokenTree, sign| matches!(token, TokenTree::Punct(own) if own.as_char() == sign);
    let is_operand = |token: &&TokenTree| !matches!(token, TokenTree::Punct(_)) || is(token, '.');
    while let Some(at) = tokens.iter().rposition(|token| is(token, '^')) {
        let (span, sign) =
            (tokens[at].span(), tokens[at + 1..].iter().take_while(|own| is(own, '-')).count());
        let before = tokens[..at].iter().rev().take_while(is_operand).count();
        let after = tokens[at + 1 + sign..].iter().take_while(is_operand).count();
        if before == 0 || after == 0 {
            return wrong(span, "^ needs a number or a name on each side");
        }
        tokens[at] = Punct::new(',', Spacing::Alone).into();
        let arguments = tokens.drain(at - before..=at + sign + after).collect();
        let call =
            [Ident::new("pow", span).into(), Group::new(Delimiter::Parenthesis, arguments).into()];
        tokens.splice(at - before..at - before, call);
    }
    Ok(tokens.into_iter().collect())
}

fn word(tree: &Expr) -> Option<String> {
    if let Expr::Path(path) = tree { path.path.get_ident().map(Ident::to_string) } else { None }
}

/// Where only a number will do.
fn numeric(tree: &Expr) -> Parsed<Expression> {
    match convert(tree)? {
        Expression::Text(..) => wrong(tree.span(), "text can only be compared, with == or !="),
        Expression::Name(Name::Field(field), _) if field.is_text => wrong(
            tree.span(),
            format!("`{}` is text, which can only be compared, with == or !=", field.name),
        ),
        other => Ok(other),
    }
}

fn not(inner: Expression) -> Expression {
    Expression::Unary(|number| (number == 0.0).into(), inner.into())
}

fn convert(tree: &Expr) -> Parsed<Expression> {
    let at = tree.span().start().column;
    let unknown = || {
        wrong(tree.span(), "a measure has only numbers, names, \"text\", operators and functions")
    };
    let number = |digits: &str| digits.parse().map(Expression::Number).or_else(|_| unknown());
    Ok(match tree {
        Expr::Paren(inner) => convert(&inner.expr)?,
        Expr::Lit(literal) => match &literal.lit {
            Lit::Int(own) if own.suffix().is_empty() => number(own.base10_digits())?,
            Lit::Float(own) if own.suffix().is_empty() => number(own.base10_digits())?,
            Lit::Int(_) | Lit::Float(_) => {
                return wrong(tree.span(), "write * between a number and a name");
            }
            Lit::Bool(own) => Expression::Number(own.value.into()),
            Lit::Str(own) => Expression::Text(own.value(), at),
            _ => return unknown(),
        },
        Expr::Path(_) => match word(tree) {
            Some(word) if word == "unlimited" => Expression::Number(f64::INFINITY),
            Some(word) => {
                let field = FIELDS.iter().find(|field| field.name == word);
                Expression::Name(field.map_or(Name::Either(word), Name::Field), at)
            }
            None => return unknown(),
        },
        Expr::Field(own) => match (word(&own.base).as_deref(), &own.member) {
            (Some("params"), Member::Named(name)) => {
                Expression::Name(Name::Parameter(name.to_string()), at)
            }
            (Some("options"), Member::Named(name)) => {
                Expression::Name(Name::Option(name.to_string()), at)
            }
            _ => return wrong(tree.span(), "only `params` and `options` take a dot"),
        },
        Expr::Unary(own) => match own.op {
            UnOp::Neg(_) => Expression::Unary(|number| -number, numeric(&own.expr)?.into()),
            UnOp::Not(_) => not(numeric(&own.expr)?),
            _ => return wrong(tree.span(), "a number or a name is missing before this"),
        },
        Expr::Binary(own) => {
            let numbers = || Parsed::Ok(Box::new([numeric(&own.left)?, numeric(&own.right)?]));
            let equal =
                || Ok(Expression::Equal([convert(&own.left)?, convert(&own.right)?].into()));
            let function: Binary = match own.op {
                BinOp::Eq(_) => return equal(),
                BinOp::Ne(_) => return equal().map(not),
                BinOp::And(_) => return Ok(Expression::Logic(false, numbers()?)),
                BinOp::Or(_) => return Ok(Expression::Logic(true, numbers()?)),
                BinOp::Add(_) => |a, b| a + b,
                BinOp::Sub(_) => |a, b| a - b,
                BinOp::Mul(_) => |a, b| a * b,
                BinOp::Div(_) => |a, b| a / b,
                BinOp::Rem(_) => f64::rem_euclid,
                BinOp::Lt(_) => |a, b| (a < b).into(),
                BinOp::Le(_) => |a, b| (a <= b).into(),
                BinOp::Gt(_) => |a, b| (a > b).into(),
                BinOp::Ge(_) => |a, b| (a >= b).into(),
                _ => {
                    return wrong(
                        own.op.span(),
                        "the operators are + - * / % ^ == != < <= > >= && || and !",
                    );
                }
            };
            Expression::Binary(function, numbers()?)
        }
        Expr::Call(own) => call(own)?,
        _ => return unknown(),
    })
}

fn call(call: &ExprCall) -> Parsed<Expression> {
    let (name, span) = (word(&call.func).unwrap_or_default(), call.func.span());
    let fields = || FIELDS.iter().filter(|field| field.is_of_strategy && !field.is_text);
    let arguments = Vec::from_iter(&call.args);
    if let Some(field) = fields().find(|field| field.name == name) {
        return match (arguments.len(), arguments.first().map(|label| convert(label))) {
            (1, Some(Ok(Expression::Text(label, at)))) => Ok(Expression::Rival(field, label, at)),
            _ => wrong(
                span,
                format!("write the label of a strategy in quotes, as in {name}(\"exact\")"),
            ),
        };
    }
    let unary = UNARY.iter().find(|own| own.0 == name).map(|own| own.1);
    let binary = BINARY.iter().find(|own| own.0 == name).map(|own| own.1);
    match (unary, binary, &arguments[..]) {
        (Some(function), _, [only]) => Ok(Expression::Unary(function, numeric(only)?.into())),
        (Some(_), ..) => wrong(span, format!("{name} takes one number")),
        (_, Some(function), [first, rest @ ..])
            if rest.len() == 1 || name != "pow" && !rest.is_empty() =>
        {
            rest.iter().try_fold(numeric(first)?, |so_far, next| {
                Ok(Expression::Binary(function, [so_far, numeric(next)?].into()))
            })
        }
        (_, Some(_), _) => wrong(span, format!("{name} takes two numbers")),
        _ => {
            let known = UNARY.iter().map(|own| own.0).chain(BINARY.iter().map(|own| own.0));
            wrong(
                span,
                suggest::unknown("function", &name, known.chain(fields().map(|field| field.name))),
            )
        }
    }
}
