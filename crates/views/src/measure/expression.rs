//! The tree of a measure, and its value.

use super::fields::{Cell, Field, Missing, Value, row_of};

pub enum Name {
    Field(&'static Field),
    Parameter(String),
    Option(String),
    /// A parameter, or else an option, or else an invariant.
    Either(String),
}

/// Each `usize` is a place in the text, in bytes.
pub enum Expression {
    Number(f64),
    Text(String, usize),
    Name(Name, usize),
    /// A field of another strategy's row in the same game.
    Rival(&'static Field, String, usize),
    Unary(fn(f64) -> f64, Box<Self>),
    Binary(fn(f64, f64) -> f64, Box<[Self; 2]>),
    Equal(Box<[Self; 2]>),
    /// `||` if true, and else `&&`. One side that decides it is enough.
    Logic(bool, Box<[Self; 2]>),
}

impl Name {
    pub fn word(&self) -> &str {
        match self {
            Self::Field(field) => field.name,
            Self::Parameter(word) | Self::Option(word) | Self::Either(word) => word,
        }
    }

    fn value<'a>(&'a self, cell: Cell<'a>) -> Result<Value<'a>, Missing<'a>> {
        let parameter = |word| {
            let value = cell.row.params.get(word)?;
            let number = value.as_f64().or(value.as_bool().map(f64::from));
            number.map(Value::Number).or(value.as_str().map(Value::Text))
        };
        let option = |word: &str| {
            let text = cell.strategy.options.get(word)?;
            Some(as_number(text).map_or(Value::Text(text), Value::Number))
        };
        let found = match self {
            Self::Field(field) => return field.value(cell),
            Self::Parameter(word) => parameter(word),
            Self::Option(word) => option(word),
            Self::Either(word) => parameter(word)
                .or_else(|| option(word))
                .or_else(|| cell.row.invariants.get(word).map(Value::Number)),
        };
        found.ok_or(Missing::Absent(self.word()))
    }
}

fn as_number(text: &str) -> Option<f64> {
    text.parse().ok().filter(|number: &f64| number.is_finite())
}

impl Expression {
    /// Itself and all that is within it.
    pub fn parts(&self) -> Vec<&Self> {
        let inner = match self {
            Self::Unary(_, inner) => std::slice::from_ref(&**inner),
            Self::Binary(_, sides) | Self::Equal(sides) | Self::Logic(_, sides) => &sides[..],
            _ => &[],
        };
        [self].into_iter().chain(inner.iter().flat_map(Self::parts)).collect()
    }

    pub fn number<'a>(&'a self, cell: Cell<'a>) -> Result<f64, Missing<'a>> {
        match self.value(cell)? {
            Value::Number(number) => Ok(number),
            Value::Text(text) => text.parse::<bool>().map(f64::from).map_err(|_| Missing::NoNumber),
        }
    }

    pub fn value<'a>(&'a self, cell: Cell<'a>) -> Result<Value<'a>, Missing<'a>> {
        let number = match self {
            Self::Number(number) => *number,
            Self::Text(text, _) => return Ok(Value::Text(text)),
            Self::Name(name, _) => return name.value(cell),
            Self::Rival(field, label, _) => {
                let row = row_of(cell.game, label).ok_or(Missing::NoRow(label))?;
                return field.value(Cell { row, ..cell });
            }
            Self::Unary(function, inner) => function(inner.number(cell)?),
            Self::Binary(function, sides) => {
                function(sides[0].number(cell)?, sides[1].number(cell)?)
            }
            Self::Equal(sides) => f64::from(match (sides[0].value(cell)?, sides[1].value(cell)?) {
                (Value::Number(a), Value::Number(b)) => a == b,
                (Value::Text(a), Value::Text(b)) => a == b,
                (Value::Number(number), Value::Text(text))
                | (Value::Text(text), Value::Number(number)) => {
                    as_number(text).or(text.parse::<bool>().ok().map(f64::from)) == Some(number)
                }
            }),
            Self::Logic(decisive, sides) => {
                let [a, b] =
                    [0, 1].map(|side| sides[side].number(cell).map(|number| number != 0.0));
                f64::from(if a == Ok(*decisive) || b == Ok(*decisive) {
                    *decisive
                } else {
                    a.and(b)?
                })
            }
        };
        if number.is_nan() { Err(Missing::NotFinite) } else { Ok(Value::Number(number)) }
    }
}
