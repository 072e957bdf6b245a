//! Classical lattices, each given by its least element and the rule for an element's upper covers.

use posetbench_poset::Node;
use std::collections::BTreeSet;

/// An element as a word of numbers.
type Word = Box<[u16]>;

#[derive(Clone, Debug, PartialEq)]
pub enum Lattice {
    /// The partitions that fit inside a shape. A word has the length of each row.
    Young(Vec<u64>),
    /// Set partitions by refinement. A word has the first member of each member's block.
    Partitions(u64),
    /// A word is a bracket vector: where the right subtree of each node ends.
    Tamari(u64),
    /// The weak order.
    Permutations(u64),
}

/// Each element is held as a word while the lattice is built.
const MAX_LETTERS: u64 = 60_000_000;

impl Lattice {
    fn length(&self) -> u64 {
        match self {
            Self::Young(shape) => shape.len() as u64,
            Self::Partitions(size) | Self::Tamari(size) | Self::Permutations(size) => *size,
        }
    }

    /// The number of elements, saturating.
    fn count(&self) -> u64 {
        let running = |row: Vec<u64>| {
            let sums = row.into_iter().scan(0u64, |sum, own| {
                *sum = sum.saturating_add(own);
                Some(*sum)
            });
            Vec::from_iter(sums)
        };
        // The ways to fill the rows from the last up, by the length of the row that was filled last.
        let fitting = |shape: &[u64]| {
            let ways = shape.iter().rfold(vec![1], |mut ways, &row| {
                ways.resize(row as usize + 1, 0);
                running(ways)
            });
            running(ways).pop().unwrap_or(1)
        };
        match (self, self.length().min(64)) {
            (Self::Young(shape), _) => fitting(shape),
            (Self::Tamari(_), size) => fitting(&Vec::from_iter((1..size).rev())),
            // Bell's triangle.
            (Self::Partitions(_), size) => {
                (0..size).fold(vec![1], |row, _| running([&row[row.len() - 1..], &row].concat()))[0]
            }
            (Self::Permutations(_), size) => (1..=size).fold(1, u64::saturating_mul),
        }
    }

    pub(crate) fn check(&self) -> Result<(), String> {
        if let Self::Young(shape) = self
            && !(shape.is_sorted_by(|a, b| a >= b)
                && shape.iter().all(|&row| row <= u16::MAX.into()))
        {
            return Err("no row of `shape` may be longer than the one before, or than 65535".into());
        }
        let (count, most) = (self.count(), (MAX_LETTERS / self.length().max(12)).max(1));
        let shown = if count == u64::MAX { "over 10^19".into() } else { count.to_string() };
        if count > most {
            Err(format!("it would have {shown} nodes, and the limit is {most}"))
        } else {
            Ok(())
        }
    }

    fn upper_covers(&self, word: &[u16]) -> Vec<Word> {
        let changed = |change: &dyn Fn(&mut [u16])| {
            let mut new = Word::from(word);
            change(&mut new);
            new
        };
        let places = 0..word.len();
        match self {
            Self::Young(shape) => {
                let has_room =
                    |&i: &usize| u64::from(word[i]) < shape[i] && (i == 0 || word[i] < word[i - 1]);
                places.filter(has_room).map(|i| changed(&|new| new[i] += 1)).collect()
            }
            Self::Partitions(_) => {
                let firsts = || (0..word.len() as u16).filter(|&i| word[i as usize] == i);
                let pairs =
                    firsts().flat_map(|a| firsts().filter(move |&b| a < b).map(move |b| (a, b)));
                pairs
                    .map(|(a, b)| word.iter().map(|&own| if own == b { a } else { own }).collect())
                    .collect()
            }
            Self::Tamari(_) => {
                let rotated = |i: usize| {
                    let next = *word
                        .get(word[i] as usize + 1)
                        .filter(|_| !word[..i].contains(&word[i]))?;
                    Some(changed(&|new| new[i] = next))
                };
                places.filter_map(rotated).collect()
            }
            Self::Permutations(_) => places
                .skip(1)
                .filter(|&i| word[i - 1] < word[i])
                .map(|i| changed(&|new| new.swap(i - 1, i)))
                .collect(),
        }
    }

    /// The elements in the order of their labels, and the covers.
    pub(crate) fn build(&self) -> (Vec<Word>, Vec<(Node, Node)>) {
        let least: Word = (0..self.length() as u16)
            .map(|i| if matches!(self, Self::Young(_)) { 0 } else { i })
            .collect();
        let (mut seen, mut pending) = (BTreeSet::from([least.clone()]), vec![least]);
        while let Some(word) = pending.pop() {
            pending.extend(
                self.upper_covers(&word).into_iter().filter(|new| seen.insert(new.clone())),
            );
        }
        let words = Vec::from_iter(seen);
        let covers = |(lower, word): (Node, &Word)| {
            let words = &words;
            self.upper_covers(word)
                .into_iter()
                .map(move |upper| (lower, words.partition_point(|word| *word < upper) as Node))
        };
        let edges = (0..).zip(&words).flat_map(covers).collect();
        (words, edges)
    }

    /// Row lengths such as `3x1x0`, or letters such as `bac`.
    pub(crate) fn label(&self, word: &[u16]) -> String {
        match self {
            Self::Young(shape) => {
                let width = shape[0].to_string().len();
                Vec::from_iter(word.iter().map(|row| format!("{row:0width$}"))).join("x")
            }
            _ => word.iter().map(|&letter| char::from(b'a' + letter as u8)).collect(),
        }
    }
}
