//! A measure: an expression over one row, such as `worst / optimum`.
//!
//! Every number is a float, and a value that is not known is missing,
//! with the reason, and so is whatever is computed from it.

mod expression;
mod fields;
mod parse;
mod vocabulary;

pub use fields::{Cell, Missing, Value, best_cost, best_expected_cost, best_worst, row_of};
pub use parse::Mistake;
pub use vocabulary::Vocabulary;

use expression::{Expression, Name};
use posetbench_results::{Row, StrategyInfo, invariant};

pub struct Measure {
    pub text: String,
    expression: Expression,
}

impl Measure {
    /// Checks the form. Only [`Measure::check`] knows which names exist.
    pub fn parse(text: &str) -> Result<Self, Mistake> {
        Ok(Self { text: text.into(), expression: parse::parse(text)? })
    }

    /// Refuses a name for an invariant that a measure could not read.
    pub fn check_new_name(name: &str) -> anyhow::Result<()> {
        let is_free = invariant(name).is_none()
            && matches!(parse::parse(name), Ok(Expression::Name(Name::Either(word), _)) if word == name);
        anyhow::ensure!(
            is_free,
            "`{name}` cannot name an invariant; choose a word that measures do not have yet"
        );
        Ok(())
    }

    pub fn checked(text: &str, vocabulary: &Vocabulary) -> Result<Self, Mistake> {
        let measure = Self::parse(text)?;
        measure.check(vocabulary).map(|()| measure)
    }

    pub fn check(&self, vocabulary: &Vocabulary) -> Result<(), Mistake> {
        let mut parts = self.expression.parts().into_iter();
        parts
            .try_for_each(|part| vocabulary.check(part))
            .map_err(|(at, why)| Mistake::new(&self.text, at, why))
    }

    pub(crate) fn value<'a>(&'a self, cell: Cell<'a>) -> Result<Value<'a>, Missing<'a>> {
        self.expression.value(cell)
    }

    /// A finite number.
    pub fn number<'a>(&'a self, cell: Cell<'a>) -> Result<f64, Missing<'a>> {
        Some(self.expression.number(cell)?)
            .filter(|number| number.is_finite())
            .ok_or(Missing::NotFinite)
    }

    pub fn holds<'a>(&'a self, cell: Cell<'a>) -> Result<bool, Missing<'a>> {
        Ok(self.expression.number(cell)? != 0.0)
    }

    /// Whether it holds of a game that is yet to be played. `None` if that depends on the play.
    pub fn holds_unplayed(&self, row: &Row) -> Option<bool> {
        const OF_THE_GAME: [&str; 7] = ["batch", "k", "f", "tau", "family", "group", "poset"];
        let is_known = |name: &Name| match name {
            Name::Field(field) => {
                OF_THE_GAME.contains(&field.name) || invariant(field.name).is_some()
            }
            other => {
                row.params.get(other.word()).is_some() || row.invariants.get(other.word()).is_some()
            }
        };
        let cell =
            Cell { row, game: std::slice::from_ref(row), strategy: &StrategyInfo::default() };
        (self.rivals().is_empty() && self.names().all(is_known))
            .then(|| self.holds(cell) == Ok(true))
    }

    fn names(&self) -> impl Iterator<Item = &Name> {
        self.expression.parts().into_iter().filter_map(|part| match part {
            Expression::Name(name, _) => Some(name),
            _ => None,
        })
    }

    /// Whether it reads this field, parameter or option of the row itself.
    pub fn reads(&self, word: &str) -> bool {
        self.names().any(|name| name.word() == word)
    }

    /// Whether it reads nothing that `other` does not.
    pub(crate) fn follows(&self, other: &Self) -> bool {
        self.rivals().is_empty() && self.names().all(|name| other.reads(name.word()))
    }

    /// Whether it can differ between the strategies of one game.
    pub(crate) fn is_of_strategy(&self, is_option: impl Fn(&str) -> bool) -> bool {
        self.names().any(|name| match name {
            Name::Field(field) => field.is_of_strategy,
            Name::Parameter(_) => false,
            Name::Option(word) | Name::Either(word) => is_option(word),
        })
    }

    /// The labels of the other strategies that it reads.
    pub fn rivals(&self) -> Vec<&str> {
        let parts = self.expression.parts().into_iter();
        parts
            .filter_map(|part| {
                if let Expression::Rival(_, label, _) = part { Some(&**label) } else { None }
            })
            .collect()
    }
}
