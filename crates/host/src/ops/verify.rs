//! Holding a certificate to what it says.

use posetbench_checker::{
    Paid, Refusal, cost_bounds, free_total, plan_figures, proven_bounds, round_figures,
};
use posetbench_poset::{Node, Poset};
use posetbench_results::{Average, Certificate, k_text, limited};
use posetbench_runner::digest;
use posetbench_text::counted;
use std::path::Path;

/// Why a certificate does not count.
#[derive(Debug)]
pub enum Unverified {
    /// A plan or a proof in it is wrong.
    Wrong(String),
    /// It is no certificate, or its proof is too large to check.
    Unchecked(String),
}

/// Checks a certificate, and returns what it proves as a sentence.
pub fn verify(path: &Path) -> Result<String, Unverified> {
    let certificate =
        Certificate::load(path).map_err(|error| Unverified::Unchecked(format!("{error:#}")))?;
    match check(&certificate) {
        Ok(()) => Ok(statement(&certificate)),
        Err(Refusal::Wrong(why)) => Err(Unverified::Wrong(why)),
        Err(Refusal::TooLarge(why)) => {
            Err(Unverified::Unchecked(format!("its proof was not checked, as {why}")))
        }
    }
}

fn statement(certificate: &Certificate) -> String {
    let &Certificate { nodes, lower_bound, worst, ref covers, .. } = certificate;
    let rules = certificate.rules();
    let what = if rules.weights.is_some() { "weighted average" } else { "average" };
    let (what, sought) = match rules.costs {
        Some(_) => (format!("{what} cost"), "least worst cost"),
        None => (what.into(), "optimum"),
    };
    let [lower_bound, worst] = [lower_bound, worst].map(|units| rules.amount(units as f64));
    let average = certificate.average.as_ref().map_or(String::new(), |average| {
        let [low, high] = [average.lower_total, average.total]
            .map(|total| rules.amount(rules.mean(10_000 * total, nodes as usize)));
        match average.lower_total == average.total {
            true => format!(" The least {what} is {:.4}.", high / 1e4),
            false => format!(
                " The least {what} is from {:.4} to {:.4}.",
                low.floor() / 1e4,
                high.ceil() / 1e4
            ),
        }
    });
    let optimum = if lower_bound == worst {
        worst.to_string()
    } else {
        format!("from {lower_bound} to {worst}")
    };
    let size =
        format!("{} and {}", counted(nodes as usize, "node"), counted(covers.len(), "cover"));
    let weights = rules.weights_digest();
    let weights =
        weights.map_or(String::new(), |digest| format!(", and its weights_digest {digest}"));
    let costs = rules
        .costs_digest()
        .map(|digest| format!(", and its costs_digest {digest}"))
        .unwrap_or_default();
    let batch = Some(rules.batch)
        .filter(|&batch| batch > 1)
        .map(|batch| format!(" and a batch of {batch}"))
        .unwrap_or_default();
    let digests = format!("Its digest is {}{weights}{costs}.", digest(&poset(certificate)));
    format!(
        "on {size} at k = {}{batch}, the {sought} is {optimum}.{average} {digests}",
        k_text(limited(rules.k))
    )
}

pub fn check(certificate: &Certificate) -> Result<(), Refusal> {
    let &Certificate { nodes, lower_bound, worst, ref plan, ref rounds, ref proof, .. } =
        certificate;
    let wrong = |why| Err(Refusal::Wrong(why));
    // A short file must not get to ask for a large poset.
    if plan.len().max(rounds.len()) < nodes as usize {
        return wrong(format!("the plan is too short for {nodes} nodes"));
    }
    let (poset, rules) = (&poset(certificate), &certificate.rules());
    let paid = |plan: &[Option<Node>], rounds: &[Vec<Node>]| match rules.costs {
        Some(_) => round_figures(poset, rules, rounds),
        None => plan_figures(poset, rules, plan)
            .map(|(worst, total)| Paid { worst: worst.into(), total }),
    };
    let proven = |proof: &str, free: u128| {
        let bounds = proven_bounds(poset, rules, proof)?;
        let queries =
            Paid { worst: bounds.worst.into(), total: bounds.total.unwrap_or(0).max(free) };
        Ok(cost_bounds(poset, rules, queries, bounds.on_cost))
    };
    match paid(plan, rounds).map_err(within("the plan"))?.worst {
        found if found == worst => {}
        found => return wrong(format!("the plan's worst case is {found}, not {worst}")),
    }
    let found = proven(proof, 0).map_err(within("the proof"))?.worst;
    if found < lower_bound {
        return wrong(format!("the proof gives a lower bound of {found}, not {lower_bound}"));
    }
    let Some(Average { lower_total, total, plan, rounds, proof, .. }) = &certificate.average else {
        return Ok(());
    };
    let found = paid(plan, rounds).map_err(within("the plan of `average`"))?.total;
    if found != *total {
        return wrong(format!("the plan of `average` has a total of {found}, not {total}"));
    }
    match proven(proof, free_total(poset, rules)).map_err(within("the proof of `average`"))?.total {
        found if found >= *lower_total => Ok(()),
        found => {
            wrong(format!("the proof of `average` gives a total of {found}, not {lower_total}"))
        }
    }
}

fn within(part: &str) -> impl Fn(Refusal) -> Refusal {
    move |refusal| match refusal {
        Refusal::Wrong(why) => Refusal::Wrong(format!("in {part}, {why}")),
        too_large => too_large,
    }
}

/// With the file's own numbers. An implied edge does no rule any harm.
fn poset(certificate: &Certificate) -> Poset {
    let mut covers = certificate.covers.clone();
    covers.sort_unstable();
    covers.dedup();
    Poset::from_sorted_covers(certificate.nodes as usize, covers)
}
