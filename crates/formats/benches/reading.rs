//! Reading a million edges.

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use posetbench_families::Stream;
use posetbench_formats::{ReadOptions, parse};
use std::path::Path;

const EDGES: usize = 1_000_000;

/// Each node is above `per_node` of the `reach` nodes before it.
fn lines(per_node: usize, reach: usize, line: impl Fn(usize, usize) -> String) -> String {
    let mut stream = Stream::new(0, "bench");
    (0..EDGES)
        .map(|edge| 1 + edge / per_node)
        .map(|v| line(v - 1 - stream.below(v.min(reach)), v))
        .collect()
}

fn reading(c: &mut Criterion) {
    let plain = |u, v| format!("n{u} n{v}\n");
    let mut group = c.benchmark_group("read");
    group.sample_size(10).sampling_mode(SamplingMode::Flat);
    for (name, text) in [
        ("tree.txt", lines(1, EDGES, plain)),
        ("tree.csv", lines(1, EDGES, |u, v| format!("n{u},n{v}\n"))),
        ("tree.dot", format!("digraph {{{}}}", lines(1, EDGES, |u, v| format!("n{u} -> n{v};\n")))),
        ("tall-dag.txt", lines(3, 100, plain)),
        ("wide-dag.txt", lines(3, EDGES, plain)),
    ] {
        group.bench_function(name, |b| {
            b.iter(|| parse(&text, Path::new(name), &ReadOptions::default()).unwrap())
        });
    }
}

criterion_group!(benches, reading);
criterion_main!(benches);
