//! The toolkit's figures for all searches in progress.
//!
//! Those never share a candidate, so they share one [`Upsets`]. A search gets an account when its
//! strategy first asks, and the noes since the last question are only taken in at the next. So a
//! strategy pays for nothing before it asks, or after it has stopped asking.

use crate::abi::PB_NONE;
use crate::search::{Head, Question, Search, Toolkit};
use posetbench_poset::{Node, Poset};
use posetbench_upsets::{Frontier, Role, Upsets};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::Mutex;

/// The lock keeps a `Search` fit to be shared among a strategy's threads.
pub(crate) struct Ledger<'a>(Mutex<Accounts<'a>>);

struct Accounts<'a> {
    poset: &'a Poset,
    /// With the empty ideal last; `None` if all are 1.
    weights: Option<&'a [u64]>,
    /// It has the weights only once a question needs them.
    upsets: Option<Upsets>,
    accounts: Vec<Account>,
    /// Scratch: which nodes are in the `removed` of the account that is catching up.
    is_former: Vec<bool>,
    steps: u64,
}

/// One search, whose candidates' figures are right but for `removed`.
#[derive(Default)]
struct Account {
    id: u32,
    removed: Vec<Node>,
    /// For each no: where its nodes end in `removed`, and whether they are the upset of their first.
    noes: Vec<(usize, bool)>,
    weight: Option<u64>,
    frontier: Option<Frontier>,
    /// The lowest candidates that part the ideals, by sizes that may be out of date.
    lowest: Option<BinaryHeap<(u32, Reverse<Node>)>>,
}

impl<'a> Ledger<'a> {
    pub fn new(poset: &'a Poset, weights: Option<&'a [u64]>, steps: u64) -> Self {
        let weights = weights.filter(|weights| weights.iter().any(|&weight| weight != 1));
        let (upsets, accounts, is_former) = Default::default();
        Self(Mutex::new(Accounts { poset, weights, upsets, accounts, is_former, steps }))
    }

    fn state(&mut self) -> &mut Accounts<'a> {
        self.0.get_mut().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// The steps that are left. Once there are none, the answers are worthless.
    pub fn steps(&mut self) -> &mut u64 {
        &mut self.state().steps
    }

    /// A query has moved `nodes` from the search `id` to `positive`.
    pub fn split(&mut self, id: u32, positive: Head, nodes: &[Node], is_principal: bool) {
        let accounts = &mut self.state().accounts;
        let Some(old) = accounts.iter_mut().rfind(|account| account.id == id) else { return };
        // A yes keeps every upset as it was. Far behind, it is quicker to measure its side anew.
        let new = (nodes.len() > 1 && old.removed.len() <= 4 * nodes.len()).then(|| Account {
            id: positive.id,
            removed: old.removed.clone(),
            noes: old.noes.clone(),
            ..Account::default()
        });
        old.removed.extend(nodes);
        old.noes.push((old.removed.len(), is_principal));
        accounts.extend(new);
    }

    pub fn close(&mut self, id: u32) {
        let accounts = &mut self.state().accounts;
        if let Some(at) = accounts.iter().rposition(|account| account.id == id) {
            accounts.remove(at);
        }
    }
}

impl Toolkit for Ledger<'_> {
    fn ask(&self, search: &Search, question: Question) -> u64 {
        let mut state = self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
        let weighs = matches!(
            question,
            Question::PositiveWeight(_) | Question::Weight | Question::Nearest(_)
        );
        let weights = state.weights;
        if question == Question::Weight && weights.is_none() {
            return search.ideals_left().into();
        }
        state.steps = state.steps.saturating_sub(25);
        let Some((upsets, account, steps)) = state.up_to_date(search, weighs) else {
            state.steps = 0;
            return search.head.last.into();
        };
        let parts =
            |v: &Node| search.is_candidate(*v) && upsets.sizes[*v as usize] < search.ideals_left();
        let mut weight = || {
            *account.weight.get_or_insert_with(|| {
                let Some(weights) = weights else { return search.ideals_left().into() };
                let empty = search.empty_possible().then_some(weights.len() as Node - 1);
                search.candidates().chain(empty).map(|ideal| weights[ideal as usize]).sum()
            })
        };
        match question {
            Question::PositiveSize(v) if search.is_candidate(v) => upsets.sizes[v as usize].into(),
            Question::PositiveWeight(v) if search.is_candidate(v) => upsets.mass(v),
            Question::PositiveSize(v) => outside(search, v, &mut upsets.slots).len() as u64,
            Question::PositiveWeight(v) => {
                outside(search, v, &mut upsets.slots).iter().map(|&v| upsets.weight(v)).sum()
            }
            Question::Weight => weight(),
            Question::Nearest(wanted) => {
                // Of two that are as near, this takes the one that splits the weight more evenly.
                let twice = 2 * wanted.min(weight());
                let doubled = twice + u64::from(twice < weight());
                let frontier = account
                    .frontier
                    .get_or_insert_with(|| Frontier::new(search.candidates().collect()));
                let mass = |v: Node| parts(&v).then(|| upsets.mass(v));
                frontier.nearest(mass, doubled, steps).unwrap_or(PB_NONE).into()
            }
            Question::Largest => largest(search, &upsets.sizes, account).unwrap_or(PB_NONE).into(),
        }
    }
}

impl Accounts<'_> {
    fn up_to_date(
        &mut self,
        search: &Search,
        weighs: bool,
    ) -> Option<(&mut Upsets, &mut Account, &mut u64)> {
        let Self { poset, weights, upsets, accounts, is_former, steps } = self;
        let weights = weights.filter(|_| weighs);
        if upsets.take_if(|upsets| weights.is_some() && upsets.weights.is_empty()).is_some() {
            accounts.clear();
        }
        let upsets = upsets.get_or_insert_with(|| Upsets::new(poset.len(), weights));
        let found = accounts.iter().rposition(|account| account.id == search.head.id);
        if *steps == 0 {
            return None;
        }
        let Some(account) = found else {
            upsets.measure(poset, &Vec::from_iter(search.candidates()), steps)?;
            accounts.push(Account { id: search.head.id, ..Account::default() });
            return Some((upsets, accounts.last_mut()?, steps));
        };
        let account = &mut accounts[account];
        if account.noes.is_empty() {
            return Some((upsets, account, steps));
        }
        is_former.resize(poset.len(), false);
        account.removed.iter().for_each(|&v| is_former[v as usize] = true);
        let mut start = 0;
        for (end, is_principal) in account.noes.drain(..) {
            let removed = &account.removed[std::mem::replace(&mut start, end)..end];
            let role = |v: Node| match () {
                () if search.is_candidate(v) => Role::Member,
                () if is_former[v as usize] => Role::Former,
                () => Role::Outside,
            };
            upsets.subtract(poset, removed, is_principal, role, steps)?;
            if let Some(weight) = &mut account.weight {
                *weight -= removed.iter().map(|&v| upsets.weight(v)).sum::<u64>();
            }
        }
        account.removed.drain(..).for_each(|v| is_former[v as usize] = false);
        Some((upsets, account, steps))
    }
}

/// The candidates above a node that is none itself. `seen` stays all zero.
fn outside(search: &Search, v: Node, seen: &mut [u32]) -> Vec<Node> {
    let (mut reached, mut done) = (Vec::from_iter(((v as usize) < seen.len()).then_some(v)), 0);
    while let Some(&v) = reached.get(done) {
        done += 1;
        let covers = search.poset.upper_covers(v).iter().take_while(|&&w| w <= search.head.last);
        reached.extend(covers.filter(|&&w| std::mem::replace(&mut seen[w as usize], 1) == 0));
    }
    reached.iter().for_each(|&v| seen[v as usize] = 0);
    reached.retain(|&v| search.is_candidate(v));
    reached
}

fn largest(search: &Search, sizes: &[u32], account: &mut Account) -> Option<Node> {
    let entry = |v: Node| (sizes[v as usize], Reverse(v));
    let lowest = account.lowest.get_or_insert_with(|| {
        let is_lowest =
            |&v: &Node| !search.poset.lower_covers(v).iter().any(|&u| search.is_candidate(u));
        match search.candidates().next() {
            Some(first) if sizes[first as usize] == search.head.count => [entry(first)].into(),
            _ => search.candidates().filter(is_lowest).map(entry).collect(),
        }
    });
    loop {
        let &(seen, Reverse(v)) = lowest.peek()?;
        if search.is_candidate(v) && seen == sizes[v as usize] && seen < search.ideals_left() {
            return Some(v);
        }
        lowest.pop();
        if search.is_candidate(v) && sizes[v as usize] == search.ideals_left() {
            lowest.extend(search.remaining_covers(v).map(entry));
        } else if search.is_candidate(v) {
            lowest.push(entry(v));
        }
    }
}
