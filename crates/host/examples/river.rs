//! Plans once, and then finds where a pollutant enters a river: `cargo run --example river`.

use posetbench::{Experiment, Plan, Planning, Posets};

fn main() -> posetbench::Result<()> {
    let river = [("sea", "Avon"), ("sea", "Brook"), ("Avon", "Mill"), ("Avon", "Fen")];
    let polluted = ["sea", "Avon", "Fen"];

    let experiment = Experiment::new("river").posets(Posets::pairs(river)?.k([2]));
    let plan = Plan::new(experiment, &Planning::default())?;
    println!("At most {} samples are needed.", plan.outlook()?.queries);

    let mut search = plan.search()?;
    while let [node, ..] = search.ask()?[..] {
        let site = plan.label(node);
        println!("{site} is sampled.");
        search.answer(site, Some(polluted.contains(&site)))?;
    }
    println!("The source is {}.", search.found()?.map_or("nowhere", |node| plan.label(node)));
    Ok(())
}
