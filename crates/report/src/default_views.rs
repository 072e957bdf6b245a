//! The views that every run gets, chosen from what it swept.

use crate::varied::value_text;
use posetbench_results::text::{listed, paths::safe_name};
use posetbench_results::view::{Curve, Kind, Summary, View};
use posetbench_results::{RULE_PARAMS, Results, Row, Unit, claimant, k_text};
use posetbench_views::grouped;
use serde_json::Value;
use std::collections::{BTreeSet, HashSet};

/// Up to the first of these, every setting of the other parameters is plotted. Of more, the second are.
const ALL_SWEEPS: usize = 8;
const SWEEPS: usize = 4;
/// How many files are plotted against k. Of a generated family, only the largest poset is.
const FILES: usize = 6;

type Game<'a> = &'a [Row];

/// A view, and the games that it is about.
pub struct Chosen<'a> {
    pub view: View,
    /// Empty for a view of all families.
    pub family: &'a str,
    pub games: Vec<Game<'a>>,
}

fn view(name: &str, kind: Kind, title: &str, subtitle: String) -> View {
    View {
        name: name.into(),
        kind,
        title: Some(title.into()),
        subtitle: Some(subtitle),
        ..View::default()
    }
}

/// With a sentence for each family on what is left out.
pub fn all(results: &Results) -> (Vec<Chosen<'_>>, Vec<(&str, String)>) {
    let games = Vec::from_iter(results.rows.chunk_by(Row::same_game));
    let mut profile = view(
        "profile",
        Kind::Profile,
        "Performance profile",
        format!("over {} pairs of poset and k; higher is better", games.len()),
    );
    profile.y = vec![Curve::labelled("worst_cost", "worst case")];
    let mut all = vec![Chosen { view: profile, family: "", games: games.clone() }];
    let mut omissions = Vec::new();
    for games in grouped(games, |game| &game[0].family) {
        let largest = games.iter().rev().max_by_key(|game| (game[0].nodes, game[0].k != Some(1)));
        let distribution = largest.map(|&game| {
            (
                view(
                    "distribution",
                    Kind::Distribution,
                    "Queries over hidden ideals",
                    game[0].game(),
                ),
                vec![game],
            )
        });
        let family = &*games[0][0].family;
        let mut left_out = Vec::new();
        let own = against_parameter(&games, &mut left_out)
            .into_iter()
            .chain(against_k(&games, &mut left_out))
            .chain(against_options(results, &games))
            .chain(distribution);
        all.extend(own.map(|(view, games)| Chosen {
            view: View { name: format!("{family}-{}", view.name), ..view },
            family,
            games,
        }));
        let sentence = || {
            format!(
                "There are no plots {}. `posetbench view` draws any plot from the results.",
                left_out.join(", and none ")
            )
        };
        omissions.extend((!left_out.is_empty()).then(|| (family, sentence())));
    }
    let mut names: HashSet<_> = results.views.iter().map(|view| view.name.to_lowercase()).collect();
    for (index, Chosen { view, .. }) in all.iter_mut().enumerate() {
        view.name = safe_name(&view.name);
        view.name.extend((!names.insert(view.name.to_lowercase())).then(|| format!("-{index}")));
    }
    (all, omissions)
}

/// For each family, how good each strategy is against what it costs. Only the page shows these.
pub fn against_time(results: &Results) -> Vec<Chosen<'_>> {
    let families = grouped(results.rows.chunk_by(Row::same_game), |game| &game[0].family);
    let chosen = families.into_iter().map(|games| {
        let family = &*games[0][0].family;
        let view = View {
            x: vec![Curve::labelled("max(1000 * cpu_seconds, 0.001)", "CPU milliseconds")],
            y: vec![Curve::labelled("worst_cost / cost_bound", "worst case / proven bound")],
            summary: Some(Summary::Mean),
            ..view(
                "time",
                Kind::Scatter,
                if is_priced(&games) { "Cost against time" } else { "Queries against time" },
                format!("{family}: means over its cells; times depend on the machine"),
            )
        };
        Chosen { view, family, games }
    });
    chosen.collect()
}

fn is_priced(games: &[Game]) -> bool {
    games.iter().any(|game| game[0].is_priced())
}

fn is_read(row: &Row) -> bool {
    ["file", "git"].contains(&&*row.family)
}

/// The parameters that describe a poset, and do not only number it.
fn parameters(row: &Row) -> impl Iterator<Item = &(String, Value)> {
    let is_rule = |name: &str| RULE_PARAMS.contains(&name);
    let describes = move |(name, value): &&(String, Value)| {
        is_rule(name) || !is_read(row) && !value.is_array() && name != "sample" && name != "index"
    };
    row.params.0.iter().filter(describes)
}

/// Against the parameter with the most values; for posets without one, against their size.
fn against_parameter<'a>(
    games: &[Game<'a>],
    left_out: &mut Vec<String>,
) -> Vec<(View, Vec<Game<'a>>)> {
    let value = |row: &Row, key: Option<&str>| {
        key.map_or(Some(row.nodes.into()), |key| row.params.get(key)?.as_f64()).map(f64::to_bits)
    };
    let count = |games: &[Game], key| {
        games.iter().map(|game| value(&game[0], key)).collect::<HashSet<_>>().len()
    };
    let numeric = parameters(&games[0][0]).filter(|own| own.1.is_number()).map(|own| Some(&*own.0));
    let key = numeric
        .max_by_key(|&key| count(games, key))
        .flatten()
        .filter(|&key| count(games, Some(key)) > 1);
    let settings = |row: &Row| {
        let fixed = parameters(row)
            .filter(|own| Some(&*own.0) != key && (key.is_some() || !own.1.is_number()));
        let fixed = fixed.map(|(name, value)| format!("{name} = {}, ", value_text(value)));
        format!("{}k = {}", String::from_iter(fixed), k_text(row.k))
    };
    let is_a_sweep = |facet: &Vec<Game>| {
        count(facet, key) > 1
            && facet.iter().any(|game| game[0].group != facet[0][0].group || is_read(&game[0]))
    };
    let mut facets = grouped(games.iter().copied(), |game| settings(&game[0]));
    facets.retain(is_a_sweep);
    let x = key.map_or(Curve::of("nodes"), |key| Curve::labelled(&format!("params.{key}"), key));
    // Posets that no parameter orders are not on one curve.
    let kind = if key.is_some() { Kind::Lines } else { Kind::Scatter };
    let shown = if facets.len() <= ALL_SWEEPS { facets.len() } else { SWEEPS };
    let spaced =
        BTreeSet::from_iter((0..shown).map(|step| step * (facets.len() - 1) / (shown - 1).max(1)));
    let others = (0..facets.len())
        .filter(|at| !spaced.contains(at))
        .map(|at| format!("({})", settings(&facets[at][0][0])));
    left_out.extend(
        (shown < facets.len()).then(|| format!("against {} for {}", x.name(), listed(others, 8))),
    );
    let views = spaced.into_iter().flat_map(|at| {
        let (facet, settings) = (&facets[at], settings(&facets[at][0][0]));
        pair(facet, kind, &x, &settings)
            .into_iter()
            .chain(growth(facet, key))
            .map(|view| (view, facet.clone()))
    });
    views.collect()
}

fn against_k<'a>(games: &[Game<'a>], left_out: &mut Vec<String>) -> Vec<(View, Vec<Game<'a>>)> {
    let mut posets = grouped(games.iter().copied(), |game| &game[0].group);
    posets.retain(|poset| poset.iter().any(|game| game[0].k != poset[0][0].k));
    posets.sort_by_key(|poset| std::cmp::Reverse(poset[0][0].nodes));
    let others = posets.split_off(posets.len().min(if is_read(&games[0][0]) { FILES } else { 1 }));
    let names = || listed(others.iter().map(|poset| &*poset[0][0].group), 4);
    left_out.extend((!others.is_empty()).then(|| format!("against k for {}", names())));
    posets
        .iter()
        .flat_map(|poset| {
            pair(poset, Kind::Lines, &Curve::of("k"), &poset[0][0].group)
                .map(|view| (view, poset.clone()))
        })
        .collect()
}

/// Against each option of which one plugin has three or more numeric values.
fn against_options<'a>(results: &Results, games: &[Game<'a>]) -> Vec<(View, Vec<Game<'a>>)> {
    let set = results.strategies.iter().flat_map(|strategy| {
        strategy.options.iter().map(move |option| (&strategy.name, option.0, option.1))
    });
    let swept =
        grouped(set.filter(|own| own.2.parse::<f64>().is_ok()).collect::<BTreeSet<_>>(), |own| {
            (own.0, own.1)
        });
    let is_a_name = |name: &str| name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
    let views = swept
        .iter()
        .filter(|values| values.len() > 2 && is_a_name(values[0].1))
        .take(SWEEPS)
        .map(|values| {
            let (plugin, option, _) = values[0];
            let view = View {
                x: vec![Curve::labelled(&format!("options.{option}"), option)],
                y: vec![Curve::labelled("worst_cost / cost_bound", "worst case / proven bound")],
                filter: Some(format!("plugin == {plugin:?}")),
                ..view(
                    &format!("{plugin}-{option}"),
                    Kind::Lines,
                    &format!("Worst case against {option}"),
                    format!("{}: means over its posets and k", games[0][0].family),
                )
            };
            (view, games.to_vec())
        });
    views.collect()
}

fn references(games: &[Game]) -> Vec<Curve> {
    let mut curves = Vec::from_iter(
        (!is_priced(games) && games.iter().any(|game| game[0].f.is_some())).then(|| Curve::of("f")),
    );
    curves.push(Curve::labelled("cost_bound", "proven bound"));
    let claimants = BTreeSet::from_iter(
        games.iter().filter_map(|game| claimant(game)).filter(|_| !is_priced(games)),
    );
    curves.extend(
        (!claimants.is_empty()).then(|| {
            Curve::labelled("lower_bound", &format!("claimed by {}", listed(claimants, 2)))
        }),
    );
    curves
}

/// The worst case and the average.
fn pair(games: &[Game], kind: Kind, x: &Curve, settings: &str) -> [View; 2] {
    let is_weighted = games.iter().any(|game| game[0].weights_digest.is_some());
    let average = if is_weighted { "Weighted average" } else { "Average" };
    let floor = vec![Curve::labelled("expected_cost_bound", "proven bound")];
    [
        ("worst", "Worst case", "worst_cost", references(games)),
        ("average", average, "expected_cost", floor),
    ]
    .map(|(name, title, y, references)| {
        let name = format!("{name}-{}", settings.replace(" = ", "").replace(", ", "-"));
        View {
            x: vec![x.clone()],
            y: vec![Curve::labelled(y, Unit::of(games.iter().copied().flatten()).name())],
            references,
            ..view(
                &name,
                kind,
                &format!("{title} against {}", x.name()),
                format!("{}: {settings}", games[0][0].family),
            )
        }
    })
}

/// Theorem B: on complete trees, all of these grow in step with ℓ^(n/k).
fn growth(games: &[Game], key: Option<&str>) -> Option<View> {
    let row @ Row { degree, .. } = &games[games.len() - 1][0];
    let k = row.k.filter(|_| {
        &*row.family == "tree" && row.params.0.len() == 2 && key == Some("height") && *degree > 1
    })?;
    Some(View {
        x: vec![Curve::labelled("params.degree ^ (height / k)", "ℓ^(n/k)")],
        y: vec![Curve::labelled("worst", "queries")],
        references: [references(games), vec![Curve::labelled("tau", "τ")]].concat(),
        ..view(
            &format!("growth-degree{degree}-k{k}"),
            Kind::Lines,
            "Theorem B: worst case against ℓ^(n/k)",
            format!("complete trees: degree = {degree}, k = {k}"),
        )
    })
}
