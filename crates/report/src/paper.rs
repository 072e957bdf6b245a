//! A report arranged by the claims of Eisel, McMullen and Muth.

use crate::findings::{self, PUBLISHED};
use crate::group::grouped;
use crate::lines::{best_worst, row_of};
use crate::markdown::{closing, escaped, table};
use crate::table::Table;
use posetbench_results::{Results, Row, k_text, published};

/// The rows of one poset and k.
type Game<'a> = &'a [Row];

struct Paper<'a> {
    results: &'a Results,
    games: Vec<Game<'a>>,
}

pub(crate) fn render(results: &Results, plots: &[&str]) -> String {
    let paper = Paper { results, games: results.rows.chunk_by(Row::same_game).collect() };
    let images: Vec<_> =
        plots.iter().map(|file| format!("![The worst case against ℓ^(n/k)]({file})")).collect();
    let parts = [
        "# The paper, by claim".into(),
        "Eisel, McMullen and Muth, arXiv:2505.07604. q_k is the optimum: proven where it is one number, and otherwise \
         an interval. ℓ is the degree and n the height. A worst case marked † is a bound.".into(),
        "## The worked example".into(),
        "Section 3.1 plays Strategy 3.1 on a poset of 34 nodes. It does not say how ties are broken, and they matter.".into(),
        table(&paper.figures(|game| &*game[0].poset == "worked-example")),
        "## Theorem A".into(),
        "Strategy 3.1 needs at most f queries on any pointed poset.".into(),
        escaped(&findings::theorem_a(results).unwrap_or_default()),
        table(&paper.theorem_a()),
        "## Theorem B".into(),
        "On complete trees, q_k grows in step with ℓ^(n/k). The paper leaves the constant open; the last columns show it.".into(),
        table(&paper.theorem_b()),
        images.join("\n"),
        "## The recursion's gap".into(),
        "The recursion of section 1.3 queries only remaining nodes. These are the games where that costs a query.".into(),
        table(&paper.figures(|game| paper.recursion(game).is_some_and(|row| row.message.is_none() && row.worst > best_worst(game)))),
        closing(results),
    ];
    parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n")
}

fn worst(row: Option<&Row>) -> String {
    let figure =
        |row: &Row| Some(format!("{}{}", if row.message.is_some() { "†" } else { "" }, row.worst?));
    row.and_then(figure).unwrap_or("-".into())
}

/// The optimum, with both ends put through `shown`.
fn optimum(game: Game, shown: impl Fn(u32) -> String) -> String {
    match (game[0].proven_bound, best_worst(game)) {
        (bound, Some(best)) if best == bound => shown(bound),
        (bound, best) => format!("{}–{}", shown(bound), best.map_or(String::new(), shown)),
    }
}

impl<'a> Paper<'a> {
    fn row(&self, game: Game<'a>, name: &str, option: &str, value: &str) -> Option<&'a Row> {
        let mut strategies = self.results.strategies.iter();
        let own = strategies.find(|own| {
            own.name == name && own.options.get(option).is_some_and(|set| set == value)
        });
        row_of(game, &own?.label)
    }

    fn ties(&self, game: Game<'a>, tie_break: &str) -> Option<&'a Row> {
        self.row(game, PUBLISHED, "tie_break", tie_break)
    }

    fn recursion(&self, game: Game<'a>) -> Option<&'a Row> {
        self.row(game, "exact", "queries", "remaining")
    }

    fn figures(&self, is_shown: impl Fn(Game<'a>) -> bool) -> Table {
        let names = [
            "poset",
            ">k",
            ">nodes",
            ">q_k",
            ">recursion",
            ">best ties",
            ">first ties",
            ">worst ties",
            ">f",
        ];
        let mut table = Table::new("", 2, &names);
        for &game in self.games.iter().filter(|game| is_shown(game)).take(40) {
            let row = &game[0];
            let facts = [
                row.poset.to_string(),
                k_text(row.k),
                row.nodes.to_string(),
                optimum(game, |q| q.to_string()),
            ];
            let played = [
                self.recursion(game),
                self.ties(game, "best"),
                self.ties(game, "first"),
                self.ties(game, "worst"),
            ];
            table.push(
                facts
                    .into_iter()
                    .chain(played.map(worst))
                    .chain([published::brief(row.f.as_deref().unwrap_or("-"), 7)]),
            );
        }
        table
    }

    fn theorem_a(&self) -> Table {
        let names = [
            "family",
            ">games",
            ">worst ties above f",
            ">equal to f",
            ">most worst ties / proven bound",
        ];
        let mut table = Table::new("", 1, &names);
        let rows = self
            .games
            .iter()
            .filter_map(|game| self.ties(game, "worst"))
            .filter(|row| row.worst.is_some() && row.f.is_some());
        for rows in grouped(rows, |row| &row.family) {
            let count =
                |holds: fn(&Row) -> bool| rows.iter().filter(|row| holds(row)).count().to_string();
            let ratios = rows
                .iter()
                .filter_map(|row| Some(f64::from(row.worst?) / f64::from(row.proven_bound.max(1))));
            table.push([
                rows[0].family.to_string(),
                rows.len().to_string(),
                count(Row::exceeds_f),
                count(|row| {
                    row.worst.map(|worst| worst.to_string()).as_deref() == row.f.as_deref()
                }),
                format!("{:.2}", ratios.fold(0.0, f64::max)),
            ]);
        }
        table
    }

    fn theorem_b(&self) -> Table {
        let names = [
            ">ℓ",
            ">k",
            ">n",
            ">q_k",
            ">Strategy 3.1",
            ">q_k / ℓ^(n/k)",
            ">Strategy 3.1 / ℓ^(n/k)",
        ];
        let mut table = Table::new("", 3, &names);
        let trees = self
            .games
            .iter()
            .filter(|game| &*game[0].family == "tree" && game[0].pointed && game[0].degree > 1);
        for &game in grouped(trees, |game| (game[0].degree, game[0].k)).into_iter().flatten() {
            let (&Row { degree, height, k: Some(k), .. }, played) =
                (&game[0], self.ties(game, "first"))
            else {
                continue;
            };
            let scaled = |queries: u32| {
                format!(
                    "{:.3}",
                    f64::from(queries) / f64::from(degree).powf(f64::from(height) / f64::from(k))
                )
            };
            let figures = [
                optimum(game, |q| q.to_string()),
                worst(played),
                optimum(game, scaled),
                played.and_then(|row| row.worst).map_or("-".into(), scaled),
            ];
            table.push(
                [degree, k, height].map(|number| number.to_string()).into_iter().chain(figures),
            );
        }
        table
    }
}
