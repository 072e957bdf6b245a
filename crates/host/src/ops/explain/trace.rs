//! One hidden ideal in the decision tree of one cell, as text and as a drawing.

use super::Step;
use super::regret::{conclusion, costliest};
use anyhow::Result;
use posetbench_formats::Labelled;
use posetbench_plugin::referee::{Branch, DecisionTree};
use posetbench_poset::{Node, after_positive};
use posetbench_report::{Table, hasse, plain_table};
use posetbench_results::{k_text, limited};
use posetbench_rules::Rules;
use posetbench_text::{Lines, counted, decimals, wrap};

/// The middle of a longer search is left out.
const MAX_STEPS: usize = 1000;

pub struct Trace<'a> {
    pub labelled: &'a Labelled,
    pub rules: &'a Rules,
    pub tree: &'a DecisionTree,
    pub ideal: Branch,
    pub title: String,
    /// The queries on the way to `ideal`.
    pub steps: &'a [Step],
}

impl Trace<'_> {
    fn top(&self) -> Option<Node> {
        if let Branch::Ideal(v) = self.ideal { Some(v) } else { None }
    }

    pub fn text(&self) -> String {
        let mut text = Lines::default();
        let Self { labelled, rules, tree, title, .. } = self;
        let (path, score, top) = (tree.path_to(self.ideal), tree.score(), self.top());
        let (nodes, ideals) = (labelled.poset.len(), labelled.poset.len() + 1);
        let (expected, share) = rules.weights.as_ref().map_or_else(Default::default, |_| {
            let share = rules.mean(rules.weight(top.unwrap_or(nodes as Node)).into(), nodes);
            (
                format!(", expected {:.2} under its weights", tree.expected(rules, nodes)),
                format!(" has {:.3}% of the weight, and", 100.0 * share),
            )
        });
        text.line(wrap(
            &format!(
                "{title}: worst {}, average {:.2} over {}{expected}.",
                score.worst(),
                score.total() as f64 / ideals as f64,
                counted(ideals, "ideal")
            ),
            0,
        ));
        if rules.costs.is_some() {
            let prices = tree.prices(rules, nodes);
            let (worst, mean) =
                (rules.amount(prices.worst as f64), rules.amount(rules.mean(prices.total, nodes)));
            text.line(wrap(
                &format!(
                    "It costs {worst} at worst and {mean:.*} on average, and takes at most {}.",
                    decimals([[mean]], 2),
                    counted(prices.worst_rounds as usize, "round")
                ),
                0,
            ));
        }
        let name =
            top.map(|v| labelled.describe(v)).or(labelled.known_root.clone().map(|root| root.1));
        let which = name.map_or("The empty ideal".into(), |name| format!("The ideal of {name}"));
        text.line(wrap(
            &format!(
                "{which}{share} takes {}. The optimum is the least worst case before each, and the regret is what the query adds to that. The last three columns show what is left after it.",
                counted(path.len(), "query")
            ),
            0,
        ));
        text.line(format_args!(
            "\n{}",
            plain_table(&steps(labelled, tree, &tree.ideals_below(), &path, self.steps, rules))
        ));
        if self.steps.iter().any(|step| !step.proven) {
            text.line("~ marks the figures of the best plans known, which are not proven; --effort may prove them.");
        }
        text.line(format_args!("\n{}", wrap(&conclusion(self.steps), 0)));
        text.joined()
    }

    pub fn diagram(&self) -> Result<String> {
        let poset = &self.labelled.poset;
        let node = |v: Node| hasse::Node {
            label: self.labelled.name(v),
            height: poset.heights()[v as usize],
            lower_covers: poset.lower_covers(v),
            upper_covers: poset.upper_covers(v),
            in_ideal: self.top().is_some_and(|top| poset.principal_upset(v).contains(&top)),
        };
        let asked =
            |(index, positive): (u32, bool)| (self.tree.queries[index as usize].node, positive);
        let queries: Vec<_> = self.tree.path_to(self.ideal).into_iter().map(asked).collect();
        hasse::draw(
            &poset.nodes().map(node).collect::<Vec<_>>(),
            &queries,
            &self.title,
            costliest(self.steps).map(|at| (queries[at].0, conclusion(self.steps))),
        )
    }
}

fn steps(
    labelled: &Labelled,
    tree: &DecisionTree,
    sizes: &[u32],
    path: &[(u32, bool)],
    figures: &[Step],
    rules: &Rules,
) -> Table {
    let (mut k, mut round, mut paid, marked) = (rules.k, 0, 0, costliest(figures));
    let mut table = Table::new(
        "",
        2,
        &[
            ">step",
            "query",
            "answer",
            ">round",
            ">paid",
            ">optimum",
            ">regret",
            "better",
            ">positives",
            ">candidates",
            "which",
        ],
    );
    for (step, &(index, positive)) in path.iter().enumerate() {
        let query = tree.queries[index as usize];
        k = if positive { after_positive(k) } else { k };
        round += u32::from(!tree.is_joined(index));
        paid += rules.costs.as_ref().map_or(0, |costs| {
            costs.query(query.node, positive) + costs.round * u64::from(!tree.is_joined(index))
        });
        if step.min(path.len() - 1 - step) >= MAX_STEPS / 2 && Some(step) != marked {
            if step == MAX_STEPS / 2 {
                table.push(
                    ["...", "(see tree.json)", "", "", "", "", "", "", "", "", ""]
                        .map(String::from),
                );
            }
            continue;
        }
        let Step { optimum, regret, better_round, proven, .. } = &figures[step];
        let doubt = if *proven { "" } else { "~" };
        let left = query.branch(positive).ideals(sizes);
        let mut names = Vec::new();
        if left <= 6 {
            tree.for_each_ideal(query.branch(positive), |ideal, _, _| {
                names.push(if let Branch::Ideal(v) = ideal {
                    labelled.name(v)
                } else {
                    labelled.known_root.as_ref().map_or("∅", |root| &root.0)
                })
            });
        }
        table.push([
            (step + 1).to_string(),
            labelled.describe(query.node),
            if positive { "yes" } else { "no" }.into(),
            round.to_string(),
            rules.amount(paid as f64).to_string(),
            if tree.is_joined(index) { String::new() } else { format!("{doubt}{optimum}") },
            if *regret > 0.0 {
                format!("{}{doubt}{regret}", if Some(step) == marked { "-> " } else { "" })
            } else {
                String::new()
            },
            if *regret > 0.0 && better_round.is_empty() {
                "stop".into()
            } else {
                posetbench_text::listed(better_round, 3)
            },
            k_text(limited(k)),
            left.to_string(),
            Some(names.join(", ")).filter(|names| names.chars().count() <= 30).unwrap_or_default(),
        ]);
    }
    table.select(|column| rules.costs.is_some() || !["round", "paid"].contains(&&*column.name))
}
