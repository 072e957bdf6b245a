//! Small posets as bit sets, and one form for all that are isomorphic.
//!
//! The form comes from colour refinement and individualisation, as in McKay's nauty. The order of the
//! forms gives each listed poset its id, so neither may ever change.

use posetbench_poset::Node;

pub(crate) const MOST_NODES: usize = 32;

/// For each node, the set of all that are strictly below it. Lower nodes have smaller numbers.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Small(pub(crate) Box<[u32]>);

pub(crate) fn members(set: u32) -> impl Iterator<Item = usize> {
    let rest = std::iter::successors(Some(set), |&rest| Some(rest & rest.wrapping_sub(1)));
    rest.take_while(|&rest| rest != 0).map(|rest| rest.trailing_zeros() as usize)
}

impl Small {
    /// The number of nodes, and every relation.
    pub(crate) fn edges(&self) -> (usize, Vec<(Node, Node)>) {
        let edges = (0..)
            .zip(&self.0)
            .flat_map(|(upper, &below)| members(below).map(move |lower| (lower as Node, upper)));
        (self.0.len(), edges.collect())
    }
}

/// For each node, the number of nodes that come before its cell.
type Colours<const N: usize> = [u8; N];

pub(crate) fn canonical(below: &[u32], is_forest: bool) -> Small {
    // The form is the same for any width, and the narrow one is quicker.
    if below.len() <= 18 {
        least_form::<18>(below, is_forest)
    } else {
        least_form::<MOST_NODES>(below, is_forest)
    }
}

fn least_form<const N: usize>(below: &[u32], is_forest: bool) -> Small {
    let mut above = [0; N];
    (0..below.len()).for_each(|v| members(below[v]).for_each(|u| above[u] |= 1 << v));
    let (mut least, mut pending) =
        (None::<Small>, vec![ranks::<N>(below.len(), |v| below[v].count_ones().into())]);
    while let Some(colours) = pending.pop() {
        let colours = refined(colours, below, &above);
        let cell = |colour| (0..below.len()).filter(move |&v| colours[v] == colour);
        let Some(colour) = (0..below.len() as u8).find(|&colour| cell(colour).count() > 1) else {
            let mut form = vec![0; below.len()];
            (0..below.len()).for_each(|v| {
                form[colours[v] as usize] = members(below[v]).map(|u| 1 << colours[u]).sum()
            });
            least = least.into_iter().chain([Small(form.into())]).min();
            continue;
        };
        // Twins give the same form, and so do all nodes of one colour in a forest.
        let is_new = |&v: &usize| {
            cell(colour)
                .all(|u| u >= v || !is_forest && (below[u], above[u]) != (below[v], above[v]))
        };
        for chosen in cell(colour).filter(is_new) {
            let mut split = colours;
            cell(colour).for_each(|v| split[v] += u8::from(v != chosen));
            pending.push(split);
        }
    }
    least.unwrap_or_default()
}

fn ranks<const N: usize>(nodes: usize, key: impl Fn(usize) -> u64) -> Colours<N> {
    let keys: [u64; N] = std::array::from_fn(|v| if v < nodes { key(v) } else { u64::MAX });
    keys.map(|key| keys[..nodes].iter().filter(|&&other| other < key).count() as u8)
}

fn refined<const N: usize>(mut colours: Colours<N>, below: &[u32], above: &[u32]) -> Colours<N> {
    loop {
        let mix = |v: usize| {
            let word = (u64::from(colours[v]) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            (word ^ word >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 13
        };
        let key = |v: usize| {
            let [lower, upper] = [below[v], above[v]].map(|set| members(set).map(mix).sum::<u64>());
            u64::from(colours[v]) << 56 | (lower ^ upper.rotate_left(23)) & ((1 << 56) - 1)
        };
        let next = ranks(below.len(), key);
        if std::mem::replace(&mut colours, next) == next {
            return colours;
        }
    }
}
