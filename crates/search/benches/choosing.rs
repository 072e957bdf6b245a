//! The time that it takes to choose the next query from the evidence, once the answers contradict each other.

#[path = "../tests/common/mod.rs"]
#[allow(dead_code)]
mod common;

use criterion::{Criterion, criterion_group, criterion_main};
use posetbench_families::{Family, Stream, arbitrary_poset};
use posetbench_poset::{Node, Poset, UNLIMITED};
use posetbench_rules::Rules;

type Maker = fn(&mut Stream) -> Poset;

fn choosing(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("choosing");
    group.sample_size(10);
    let stream = &mut Stream::new(1, "choosing");
    let posets: [(&str, Maker); 4] = [
        ("history-10000", |stream| common::history(10_000, stream)),
        ("history-1000000", |stream| common::history(1_000_000, stream)),
        ("chain-1000000", |_| Family::Chain { nodes: 1_000_000 }.generate(1).poset),
        ("arbitrary-2000", |stream| arbitrary_poset(2000, stream)),
    ];
    for (name, make) in posets {
        let mut search = None;
        group.bench_function(name, |bencher| {
            let search = search.get_or_insert_with(|| {
                let poset = make(stream);
                let asked = Vec::from_iter((0..40).map(|_| stream.below(poset.len()) as Node));
                let mut search =
                    common::open(&common::subject(poset, Rules::plain(UNLIMITED), None), 0.98);
                asked.iter().for_each(|&v| search.answer((v, Some(stream.chance(0.5)))).unwrap());
                search
            });
            bencher.iter(|| search.ask().unwrap())
        });
    }
}

criterion_group!(benches, choosing);
criterion_main!(benches);
