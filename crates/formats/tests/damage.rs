//! Seeded damage to a file of every kind gives an error or a poset, and never a panic or a hang.

mod common;

use common::samples::{DIAMONDS, FOODS};
use posetbench_families::Stream;
use posetbench_formats::*;
use std::path::Path;

const MORE: &[(&str, &str)] = &[
    ("a", "A > B > C\nA > D"),
    ("a.d6", "&DI?AO?\n'BW?'"),
    ("a", "[[1, 'x'], [(1, 2), 3]]"),
    ("a", "1\t|\t1\t|\tno rank\t|\n2\t|\t1\t|\tdomain\t|"),
    ("a", "(0, 0) (0, 1) 1.0\n(0, 1) (1, 1) 1.0"),
    ("a.csv", ",a,b\na,0,1\nb,0,0"),
];

fn options(stream: &mut Stream) -> ReadOptions {
    let mut column = |chance| {
        stream
            .chance(chance)
            .then(|| ["1", "2", "3", "200", "id"][stream.below(5)].parse().unwrap())
    };
    let (lower, upper, paths, levels) =
        (column(0.1), column(0.1), column(0.04), [column(0.04), column(0.02)]);
    ReadOptions {
        lower,
        upper,
        paths,
        levels: levels.into_iter().flatten().collect(),
        format: stream.chance(0.15).then(|| Format::NAMES[stream.below(Format::NAMES.len())].1),
        header: stream.chance(0.1).then(|| stream.chance(0.5)),
        skip_lines: usize::from(stream.chance(0.05)),
        reverse: stream.chance(0.1),
        ..ReadOptions::default()
    }
}

#[test]
fn damaged_text_never_panics() {
    let noise: Vec<char> = "\"'<>{}[](),;:#&~-=\\/*!+|. \t\n\né├0a".chars().collect();
    let mut stream = Stream::new(0, "damage");
    let mut outcomes = [0, 0];
    for (name, text) in DIAMONDS.iter().chain(FOODS).chain(MORE).cycle().take(120_000) {
        let mut chars: Vec<char> = text.chars().collect();
        for _ in 0..=stream.below(4) {
            let at = stream.below(chars.len());
            let end = chars.len().min(at + [0, 1, 1, 8, 1000][stream.below(5)]);
            chars.splice(at..end, stream.chance(0.7).then(|| noise[stream.below(noise.len())]));
        }
        let (text, options) = (String::from_iter(chars), options(&mut stream));
        let result = std::panic::catch_unwind(|| parse(&text, Path::new(name), &options));
        let result = result.unwrap_or_else(|_| panic!("{name} {text:?} {options:?}"));
        outcomes[usize::from(result.is_ok())] += 1;
        if let Err(error) = result {
            let is_raw = |c: char| c.is_control() && (c != '\n' || error.choices.is_empty());
            assert!(error.to_string().starts_with(name) && !error.to_string().contains(is_raw));
            common::follow_advice(name, &text, &error);
        }
    }
    assert!(outcomes.iter().all(|&count| count > 20_000), "{outcomes:?}");
}

#[test]
fn damaged_workbooks_never_panic() {
    let (mut stream, mut refused) = (Stream::new(0, "workbooks"), 0);
    let old = &include_bytes!("workbooks/parents.xls")[..];
    for whole in [old, include_bytes!("workbooks/parents.xlsx")] {
        for _ in 0..1500 {
            let mut bytes = whole.to_vec();
            (0..=stream.below(3)).for_each(|_| bytes[stream.below(2000)] = stream.word() as u8);
            refused += usize::from(common::saved("a", &bytes).is_err());
        }
    }
    assert!(refused > 1000, "{refused}");
}
