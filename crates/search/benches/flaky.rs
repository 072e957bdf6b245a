//! How often a search is right under a test that errs, and how many runs it takes. `just flaky` prints this table.

#[path = "../tests/common/mod.rs"]
mod common;

use posetbench_families::{Family, Stream};
use posetbench_poset::{Node, UNLIMITED};
use posetbench_rules::Rules;
use posetbench_search::Stage;

const NODES: usize = 200;
const SEARCHES: usize = 2000;
const ERRORS: [[f64; 2]; 6] =
    [[0.0, 0.0], [0.2, 0.0], [0.0, 0.05], [0.2, 0.02], [0.1, 0.1], [0.5, 0.0]];

fn main() {
    let chain = Family::Chain { nodes: NODES as _ }.generate(1).poset;
    let merges = common::history(NODES, &mut Stream::new(1, "history"));
    println!(
        "| Poset | k | Misses | False alarms | Right | Wrong | Not confirmed | Mean runs |\n|---|--:|--:|--:|--:|--:|--:|--:|"
    );
    for (name, poset, k) in [
        ("chain", &chain, UNLIMITED),
        ("merges", &merges, UNLIMITED),
        ("chain", &chain, 12),
        ("chain", &chain, 8),
    ] {
        let subject = common::subject(poset.clone(), Rules::plain(k), None);
        for errors in ERRORS {
            let (mut stream, mut outcomes, mut runs) = (Stream::new(1, "flaky"), [0; 3], 0);
            for number in 0..SEARCHES {
                let (mut search, hidden) = (common::open(&subject, 0.98), (number % NODES) as Node);
                common::simulate(&mut search, hidden, errors, &mut stream);
                let status = search.status();
                outcomes[if status.stage == Stage::Found {
                    usize::from(status.suspects != [Some(hidden)])
                } else {
                    2
                }] += 1;
                runs += search.runs().len();
            }
            let [right, wrong, unsure] =
                outcomes.map(|count| 100.0 * f64::from(count) / SEARCHES as f64);
            let ([misses, false_alarms], runs) =
                (errors.map(|chance| 100.0 * chance), runs as f64 / SEARCHES as f64);
            let k = if k == UNLIMITED { "∞".into() } else { k.to_string() };
            println!(
                "| {name} | {k} | {misses:.0}% | {false_alarms:.0}% | {right:.1}% | {wrong:.1}% | {unsure:.1}% | {runs:.1} |"
            );
        }
    }
}
