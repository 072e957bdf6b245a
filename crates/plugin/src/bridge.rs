//! A [`Search`] on its way through the C ABI, with the toolkit as calls back to the host.
#![allow(unsafe_code)]

use crate::abi::{PbPoset, PbSearch};
use crate::search::{Head, Links, Question, Search, Toolkit};
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use std::slice;

impl Search<'_> {
    /// Valid for as long as `self` is.
    #[doc(hidden)]
    pub fn to_abi(&self, poset: *const PbPoset) -> PbSearch {
        PbSearch {
            size: size_of::<PbSearch>(),
            poset,
            positives_left: self.head.positives_left,
            queries: self.head.queries,
            empty_possible: self.head.empty_possible.into(),
            count: self.head.count,
            first: self.head.first,
            last: self.head.last,
            next: self.links.next.as_ptr(),
            previous: self.links.previous.as_ptr(),
            owner: self.links.owner.as_ptr(),
            id: self.head.id,
            host: std::ptr::from_ref(self).cast(),
            positive_size,
            positive_weight,
            weight,
            nearest,
            largest,
            cost,
            batch: self.batch(),
        }
    }
}

/// # Safety
/// `search` came from [`Search::to_abi`], and is still valid.
unsafe fn answer(search: *const PbSearch, question: Question) -> u64 {
    // SAFETY: by the contract above.
    unsafe { &*(*search).host.cast::<Search>() }.ask(question)
}

unsafe extern "C" fn cost(search: *const PbSearch, node: u32) -> f64 {
    // SAFETY: the header has a plugin pass the search that holds this pointer.
    unsafe { &*(*search).host.cast::<Search>() }.cost(node)
}

macro_rules! callbacks {
    ($($name:ident($($argument:ident: $type:ty)?) -> $result:ty = $question:expr;)*) => {$(
        unsafe extern "C" fn $name(search: *const PbSearch $(, $argument: $type)?) -> $result {
            // SAFETY: the header has a plugin pass the search that holds this pointer.
            unsafe { answer(search, $question) as $result }
        }
    )*};
}

callbacks! {
    positive_size(node: u32) -> u32 = Question::PositiveSize(node);
    positive_weight(node: u32) -> u64 = Question::PositiveWeight(node);
    weight() -> u64 = Question::Weight;
    nearest(wanted: u64) -> u32 = Question::Nearest(wanted);
    largest() -> u32 = Question::Largest;
}

/// The host's search, as a plugin has it.
pub(crate) struct Remote(*const PbSearch);

// SAFETY: it is only read, and the header lets any thread use the toolkit during a call.
unsafe impl Sync for Remote {}

impl Remote {
    /// # Safety
    /// `search` is as the header of its host describes it, for as long as the result lives.
    pub unsafe fn new(search: *const PbSearch) -> Self {
        Self(search)
    }

    /// `poset` and `rules` are those of the search.
    pub fn view<'a>(&'a self, poset: &'a Poset, rules: &'a Rules) -> Search<'a> {
        let (raw, nodes) = (self.0, poset.len());
        // SAFETY: every host has these fields, and each array has one entry for each node.
        unsafe {
            let head = Head {
                id: (*raw).id,
                first: (*raw).first,
                last: (*raw).last,
                count: (*raw).count,
                empty_possible: (*raw).empty_possible != 0,
                positives_left: (*raw).positives_left,
                queries: (*raw).queries,
            };
            let [next, previous, owner] = [(*raw).next, (*raw).previous, (*raw).owner]
                .map(|array| slice::from_raw_parts(array, nodes));
            Search { head, links: Links { next, previous, owner }, poset, rules, toolkit: self }
        }
    }
}

impl Toolkit for Remote {
    fn ask(&self, _: &Search, question: Question) -> u64 {
        let raw = self.0;
        // SAFETY: the calls are read only if the host has them.
        unsafe {
            assert!(
                (*raw).size > std::mem::offset_of!(PbSearch, largest),
                "this posetbench has no toolkit; use a newer one"
            );
            match question {
                Question::PositiveSize(v) => ((*raw).positive_size)(raw, v).into(),
                Question::PositiveWeight(v) => ((*raw).positive_weight)(raw, v),
                Question::Weight => ((*raw).weight)(raw),
                Question::Nearest(wanted) => ((*raw).nearest)(raw, wanted).into(),
                Question::Largest => ((*raw).largest)(raw).into(),
            }
        }
    }
}
