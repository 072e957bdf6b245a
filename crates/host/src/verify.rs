//! Holding a certificate to what it says.

use posetbench_checker::{Refusal, check_plan, check_proof};
use posetbench_poset::{Poset, UNLIMITED};
use posetbench_results::{Certificate, k_text};
use posetbench_text::{counted, say, tell};
use std::path::Path;

/// Says how the file fares, and returns the exit status for that.
pub fn file(path: &Path) -> u8 {
    let name = path.display();
    let (status, why) = match Certificate::load(path).map(|own| check(&own).map(|()| own)) {
        Ok(Ok(certificate)) => {
            say(format_args!("{name}: holds: {}", statement(&certificate)));
            return 0;
        }
        Ok(Err(Refusal::Wrong(why))) => (1, format!("FAILS: {why}")),
        Ok(Err(Refusal::TooLarge(why))) => (2, format!("its proof was not checked, as {why}")),
        Err(error) => (2, format!("{error:#}")),
    };
    tell(format_args!("error: {name}: {why}"));
    status
}

fn statement(
    &Certificate { nodes, k, lower_bound, worst, ref covers, .. }: &Certificate,
) -> String {
    let optimum = if lower_bound == worst {
        worst.to_string()
    } else {
        format!("from {lower_bound} to {worst}")
    };
    let size =
        format!("{} and {}", counted(nodes as usize, "node"), counted(covers.len(), "cover"));
    format!("on {size} at k = {}, the optimum is {optimum}.", k_text(k))
}

pub fn check(certificate: &Certificate) -> Result<(), Refusal> {
    let &Certificate { nodes, lower_bound, worst, ref plan, ref proof, .. } = certificate;
    let wrong = |why| Err(Refusal::Wrong(why));
    // A short file must not get to ask for a large poset.
    if plan.len() < nodes as usize {
        return wrong(format!("the plan is too short for {nodes} nodes"));
    }
    let (poset, k) = (poset(certificate), certificate.k.unwrap_or(UNLIMITED));
    match check_plan(&poset, k, plan) {
        Ok(found) if found == worst => {}
        Ok(found) => return wrong(format!("the plan's worst case is {found}, not {worst}")),
        Err(why) => return wrong(format!("in the plan, {why}")),
    }
    match check_proof(&poset, k, proof) {
        Ok(found) if found >= lower_bound => Ok(()),
        Ok(found) => wrong(format!("the proof gives a lower bound of {found}, not {lower_bound}")),
        Err(Refusal::Wrong(why)) => wrong(format!("in the proof, {why}")),
        Err(too_large) => Err(too_large),
    }
}

/// With the file's own numbers. An implied edge does no rule any harm.
fn poset(certificate: &Certificate) -> Poset {
    let mut covers = certificate.covers.clone();
    covers.sort_unstable();
    covers.dedup();
    let start = |v| covers.partition_point(|cover| cover.0 < v) as u32;
    let starts = (0..=certificate.nodes).map(start).collect();
    Poset::from_upper_arrays(starts, covers.iter().map(|cover| cover.1).collect())
}
