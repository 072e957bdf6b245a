//! A set of candidates as the words of a bit set.

use posetbench_poset::Node;

/// The words of a bit set that are not zero, with their indices. Bit N is the empty ideal.
pub(super) type Words = Vec<(u32, u64)>;

pub(crate) fn members(mut set: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let member = (set != 0).then(|| set.trailing_zeros() as usize);
        set &= set.wrapping_sub(1);
        member
    })
}

pub(super) fn nodes(set: &Words) -> impl Iterator<Item = Node> + '_ {
    set.iter()
        .flat_map(|&(word, bits)| members(bits.into()).map(move |bit| 64 * word + bit as Node))
}

pub(super) fn bits_at(set: &Words, word: u32) -> u64 {
    set.binary_search_by_key(&word, |entry| entry.0).map_or(0, |at| set[at].1)
}

pub(super) fn contains(set: &Words, v: Node) -> bool {
    bits_at(set, v / 64) >> (v % 64) & 1 == 1
}

/// `set` less its subset `side`.
pub(super) fn without(set: &Words, side: &Words) -> Words {
    let mut cut = side.iter().peekable();
    let rest = set.iter().map(|&(word, bits)| {
        (word, bits & !cut.next_if(|cut| cut.0 == word).map_or(0, |cut| cut.1))
    });
    rest.filter(|word| word.1 != 0).collect()
}

/// The set of these ideals, which ascend.
pub(super) fn words_of(ideals: impl Iterator<Item = Node>) -> Words {
    let mut words = Words::new();
    for v in ideals {
        match words.last_mut().filter(|last| last.0 == v / 64) {
            Some(last) => last.1 |= 1 << (v % 64),
            None => words.push((v / 64, 1 << (v % 64))),
        }
    }
    words
}
