//! What the costs of some rows count.

use crate::row::Row;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    #[default]
    Queries,
    /// A round costs 1, and a query nothing.
    Rounds,
    Cost,
}

impl Unit {
    /// A plain row fits any unit, since each of its queries is a round, and costs 1.
    pub fn of<'a>(rows: impl IntoIterator<Item = &'a Row>) -> Self {
        let counts_rounds = |row: &Row| {
            row.params.get("costs").is_none() && row.worst_cost == row.worst_rounds.map(f64::from)
        };
        let priced = rows.into_iter().filter(|row| row.is_priced());
        priced
            .map(|row| if counts_rounds(row) { Self::Rounds } else { Self::Cost })
            .max()
            .unwrap_or_default()
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Queries => "queries",
            Self::Rounds => "rounds",
            Self::Cost => "cost",
        }
    }
}
