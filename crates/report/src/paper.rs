//! A report arranged by the claims of Eisel, McMullen and Muth.

use crate::figures::Drawn;
use crate::findings::{self, PUBLISHED};
use crate::markdown::{closing, table, view};
use crate::table::Table;
use anyhow::Result;
use posetbench_results::text::markdown_text;
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_results::{Results, Row, k_text, published};
use posetbench_views::{Rows, best_worst, figure, row_of};

/// The rows of one poset and k.
type Game<'a> = &'a [Row];

struct Paper<'a> {
    results: &'a Results,
    rows: Rows<'a>,
}

pub(crate) fn render(results: &Results, plots: &[&Drawn]) -> Result<String> {
    let paper = Paper { results, rows: Rows::all(results) };
    let or_lacking =
        |text: Option<String>, lack: &str| text.unwrap_or(format!("These results have no {lack}."));
    let is_gap = |game| {
        paper
            .recursion(game)
            .is_some_and(|row| row.message.is_none() && row.worst > best_worst(game))
    };
    let parts = [
        "# The paper, by claim".into(),
        "Eisel, McMullen and Muth, arXiv:2505.07604. q_k is the optimum: proven where it is one number, and otherwise \
         an interval or a dash. ℓ is the degree and n the height. A worst case marked † is a bound.".into(),
        "## The worked example".into(),
        "Section 3.1 plays Strategy 3.1 on a poset of 34 nodes. It does not say how ties are broken, and they matter.".into(),
        or_lacking(paper.figures(|game| &*game[0].poset == "worked-example"), "poset `worked-example`"),
        "## Theorem A".into(),
        "Strategy 3.1 needs at most f queries on any pointed poset.".into(),
        markdown_text(&findings::theorem_a(results).unwrap_or_default()),
        or_lacking(paper.theorem_a()?, "Strategy 3.1 on a pointed poset with a limited k"),
        "## Theorem B".into(),
        "On complete trees, q_k grows in step with ℓ^(n/k). The paper leaves the constant open; the last columns show it.".into(),
        or_lacking(paper.theorem_b()?, "complete tree with a limited k"),
        Vec::from_iter(plots.iter().map(|plot| view(plot, ""))).join("\n"),
        "## The recursion's gap".into(),
        "The recursion of section 1.3 queries only remaining nodes. These are the games where that costs a query.".into(),
        or_lacking(paper.figures(is_gap), "game in which `exact` with `queries = \"remaining\"` is beaten"),
        closing(results),
    ];
    Ok(parts.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join("\n\n"))
}

fn worst(row: Option<&Row>) -> String {
    let figure =
        |row: &Row| Some(format!("{}{}", if row.message.is_some() { "†" } else { "" }, row.worst?));
    row.and_then(figure).unwrap_or("-".into())
}

fn optimum(game: Game) -> String {
    match (game[0].proven_bound, best_worst(game)) {
        (bound, Some(best)) if best == bound => bound.to_string(),
        (bound, best) => {
            format!("{bound}–{}", best.map(|best| best.to_string()).unwrap_or_default())
        }
    }
}

impl<'a> Paper<'a> {
    fn label(&self, name: &str, option: &str, value: &str) -> Option<&'a str> {
        let mut strategies = self.results.strategies.iter();
        let own = strategies.find(|strategy| {
            strategy.name == name && strategy.options.get(option).is_some_and(|set| set == value)
        });
        own.map(|own| &*own.label)
    }

    fn ties(&self, game: Game<'a>, tie_break: &str) -> Option<&'a Row> {
        row_of(game, self.label(PUBLISHED, "tie_break", tie_break)?)
    }

    fn recursion(&self, game: Game<'a>) -> Option<&'a Row> {
        row_of(game, self.label("exact", "queries", "remaining")?)
    }

    /// No view can give these, as they mark each figure that is only a bound.
    fn figures(&self, is_shown: impl Fn(Game<'a>) -> bool) -> Option<String> {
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
        for &game in self.rows.games.iter().filter(|game| is_shown(game)).take(40) {
            let row = &game[0];
            let facts =
                [row.poset.to_string(), k_text(row.k), row.nodes.to_string(), optimum(game)];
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
        (!table.rows.is_empty()).then(|| self::table(&table))
    }

    fn tabulated(&self, x: Vec<Curve>, y: Vec<Curve>, filter: String) -> Result<Option<String>> {
        let view = View {
            kind: Kind::Table,
            x,
            y,
            filter: Some(filter),
            by: Some(Vec::new()),
            ..View::default()
        };
        let own =
            Some(Drawn::new(figure(&view, &self.rows)?)?).filter(|own| !own.figure.is_empty());
        Ok(own.and_then(|own| {
            Some(
                format!("{}\n\n{}", table(&own.table?), markdown_text(&own.notes.join(" ")))
                    .trim_end()
                    .into(),
            )
        }))
    }

    fn theorem_a(&self) -> Result<Option<String>> {
        let played = ["worst", "first"]
            .into_iter()
            .find_map(|ties| Some((ties, self.label(PUBLISHED, "tie_break", ties)?)));
        let Some((ties, label)) = played else { return Ok(None) };
        let column = |measure, label: &str, summary| Curve {
            summary: Some(summary),
            ..Curve::labelled(measure, label)
        };
        let y = vec![
            column("1", "games", Summary::Sum),
            column("worst > f", &format!("{ties} ties above f"), Summary::Sum),
            column("worst == f", "equal to f", Summary::Sum),
            column(
                "worst / max(proven_bound, 1)",
                &format!("most {ties} ties / proven bound"),
                Summary::Max,
            ),
        ];
        self.tabulated(
            vec![Curve::of("family")],
            y,
            format!("strategy == {label:?} && pointed && k < unlimited && batch == 1"),
        )
    }

    fn theorem_b(&self) -> Result<Option<String>> {
        let played = self
            .label(PUBLISHED, "tie_break", "first")
            .map(|label| (format!("worst({label:?})"), "Strategy 3.1"));
        let figures = Vec::from_iter([("optimum".into(), "q_k")].into_iter().chain(played));
        let scaled = figures.iter().map(|(measure, label)| {
            Curve::labelled(
                &format!("{measure} / degree ^ (height / k)"),
                &format!("{label} / ℓ^(n/k)"),
            )
        });
        let y = figures
            .iter()
            .map(|(measure, label)| Curve::labelled(measure, label))
            .chain(scaled)
            .collect();
        let x = [("degree", "ℓ"), ("k", "k"), ("height", "n")]
            .map(|(measure, label)| Curve::labelled(measure, label));
        self.tabulated(
            x.into(),
            y,
            "family == \"tree\" && pointed && degree > 1 && k < unlimited".into(),
        )
    }
}
