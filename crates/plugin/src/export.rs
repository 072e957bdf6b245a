//! A safe [`Strategy`] behind the C table. Panics stop here.
#![allow(unsafe_code)]

use crate::abi::*;
use crate::bridge::Remote;
use crate::options::Options;
use crate::strategy::{Game, Strategy};
use posetbench_poset::Poset;
use posetbench_rules::Costs;
use posetbench_rules::Rules;
use std::cell::RefCell;
use std::ffi::{CStr, CString, c_char, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::{ptr, slice};

/// Makes a `cdylib` crate a plugin. Give it a [`Strategy`], such as `Stateless<MyChooser>`.
#[macro_export]
macro_rules! export {
    ($strategy:ty) => {
        /// The entry point that posetbench looks up.
        #[allow(unsafe_code)]
        #[unsafe(no_mangle)]
        pub extern "C" fn posetbench_plugin() -> *const $crate::abi::PbPlugin {
            $crate::table::<$strategy>(env!("CARGO_PKG_VERSION"))
        }
    };
}

/// Builds the table for `S`. It lives for good, as the library is never unloaded.
pub fn table<S: Strategy>(version: &str) -> &'static PbPlugin {
    let leak = |text: &str| c_string(text).into_raw().cast_const();
    let options = S::OPTIONS.iter().map(|spec| {
        let option = PbOption {
            name: leak(spec.name),
            description: leak(spec.description),
            default_value: leak(spec.default),
            values: leak(spec.values),
        };
        Box::into_raw(Box::new(option)).cast_const()
    });
    Box::leak(Box::new(PbPlugin {
        abi_version: PB_ABI_VERSION,
        size: size_of::<PbPlugin>() as u32,
        name: leak(S::NAME),
        version: leak(version),
        description: leak(S::DESCRIPTION),
        choose: Some(choose::<S>),
        start: Some(start::<S>),
        split: Some(split::<S>),
        drop_state: Some(drop_state::<S>),
        finish: Some(finish::<S>),
        message: Some(message),
        options: options.chain([ptr::null()]).collect::<Vec<_>>().leak().as_ptr(),
        choose_round: Some(choose_round::<S>),
    }))
}

struct Session<S> {
    poset: Poset,
    rules: Rules,
    strategy: S,
    /// The proof and the two methods, kept for as long as the host may read them.
    _texts: [Option<CString>; 3],
    weights: Option<Vec<u64>>,
}

thread_local! {
    static MESSAGE: RefCell<Option<CString>> = const { RefCell::new(None) };
}

fn c_string(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).expect("no NUL is left")
}

extern "C" fn message() -> *const c_char {
    MESSAGE.with_borrow(|text| text.as_deref().map_or(ptr::null(), CStr::as_ptr))
}

fn guarded(call: impl FnOnce() -> i32) -> i32 {
    catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| {
        let text = (payload.downcast_ref::<String>().map(String::as_str))
            .or_else(|| payload.downcast_ref::<&str>().copied());
        MESSAGE.set(Some(c_string(&format!("panicked: {}", text.unwrap_or("no message")))));
        PB_FAILED
    })
}

/// # Safety
/// `poset` is as the header of its host describes it, throughout `'a`.
unsafe fn weights<'a>(poset: *const PbPoset) -> Option<&'a [u64]> {
    // SAFETY: by the contract above; the field is read only if the host has it.
    unsafe {
        let is_there =
            (*poset).size > std::mem::offset_of!(PbPoset, weights) && !(*poset).weights.is_null();
        is_there.then(|| slice::from_raw_parts((*poset).weights, (*poset).nodes as usize + 1))
    }
}

/// The costs and the batch.
///
/// # Safety
/// `game` is as the header of its host describes it.
unsafe fn costs(game: *const PbGame) -> (Option<Costs>, u32) {
    // SAFETY: by the contract above; the fields are read only if the host has them.
    unsafe {
        if (*game).size <= std::mem::offset_of!(PbGame, batch) || (*game).costs.is_null() {
            return (None, 1);
        }
        let nodes = slice::from_raw_parts((*game).costs, (*(*game).poset).nodes as usize);
        let mut costs =
            Costs::new(nodes.into(), (*game).yes_cost, (*game).no_cost, (*game).round_cost);
        costs.scale = (*game).cost_scale;
        (Some(costs), (*game).batch)
    }
}

unsafe extern "C" fn start<S: Strategy>(game: *const PbGame, out: *mut PbStart) -> i32 {
    guarded(|| {
        // SAFETY: the host passes a game as the header describes it.
        let (costs, batch) = unsafe { costs(game) };
        // SAFETY: the host passes a game as the header describes it, with a value per option.
        let (game, poset, options, weights) = unsafe {
            let (game, raw) = (&*game, (*game).poset);
            let nodes = (*raw).nodes as usize;
            let starts = slice::from_raw_parts((*raw).upper_start, nodes + 1);
            let covers = slice::from_raw_parts((*raw).upper, starts[nodes] as usize);
            let value = |i| CStr::from_ptr(*game.option_values.add(i)).to_string_lossy();
            let options = (0..).zip(S::OPTIONS).map(|(i, spec)| (spec.name, value(i).into_owned()));
            let poset = Poset::from_upper_arrays(starts.to_vec(), covers.to_vec());
            (game, poset, Options(options.collect()), weights(game.poset))
        };
        let has_limit =
            game.size > std::mem::offset_of!(PbGame, time_limit_ms) && game.time_limit_ms > 0;
        let time_limit = has_limit.then(|| std::time::Duration::from_millis(game.time_limit_ms));
        let game = Game {
            poset: &poset,
            k: game.k,
            seed: game.seed,
            options,
            weights,
            time_limit,
            costs: costs.as_ref(),
            batch,
        };
        let rules = Game { weights: None, options: Options(Vec::new()), ..game }.rules();
        match S::start(&game) {
            Ok(started) => {
                MESSAGE.set(started.note.as_deref().map(c_string));
                let texts = [started.proof, started.plan_method, started.bound_method]
                    .map(|text| text.as_deref().map(c_string));
                let [proof, plan_method, bound_method] =
                    texts.each_ref().map(|text| text.as_deref().map_or(ptr::null(), CStr::as_ptr));
                let weights = started.weights;
                let is_whole =
                    weights.as_ref().is_none_or(|weights| weights.len() == poset.len() + 1);
                assert!(
                    is_whole,
                    "`weights` needs one entry for each node, and one for the empty ideal"
                );
                let session = Box::into_raw(Box::new(Session {
                    poset,
                    rules,
                    strategy: started.strategy,
                    _texts: texts,
                    weights,
                }));
                // SAFETY: the session is live, and only fields within the host's `size` are written.
                unsafe {
                    (*out).session = session.cast();
                    (*out).state = Box::into_raw(Box::new(started.state)).cast();
                    (*out).lower_bound = started.lower_bound;
                    if (*out).size > std::mem::offset_of!(PbStart, proof) {
                        (*out).proof = proof;
                    }
                    if (*out).size > std::mem::offset_of!(PbStart, cut_short) {
                        ((*out).plan_method, (*out).bound_method) = (plan_method, bound_method);
                        (*out).cut_short = started.cut_short.into();
                    }
                    if (*out).size > std::mem::offset_of!(PbStart, weights) {
                        (*out).weights =
                            (*session).weights.as_deref().map_or(ptr::null(), <[u64]>::as_ptr);
                    }
                }
                PB_OK
            }
            Err(reason) => {
                MESSAGE.set(Some(c_string(&reason)));
                PB_DECLINED
            }
        }
    })
}

unsafe extern "C" fn choose<S: Strategy>(
    session: *mut c_void,
    state: *mut c_void,
    search: *const PbSearch,
    out: *mut PbMove,
) -> i32 {
    // SAFETY: the host passes back the live boxes that `start` and `split` made, on one thread.
    guarded(|| unsafe {
        let Session::<S> { poset, rules, strategy, .. } = &mut *session.cast();
        *out = strategy
            .choose(poset, &mut *state.cast(), &Remote::new(search).view(poset, rules))
            .into();
        PB_OK
    })
}

unsafe extern "C" fn choose_round<S: Strategy>(
    session: *mut c_void,
    state: *mut c_void,
    search: *const PbSearch,
    nodes: *mut u32,
    count: *mut u32,
) -> i32 {
    // SAFETY: as in `choose`, and no more than a batch is written.
    guarded(|| unsafe {
        let Session::<S> { poset, rules, strategy, .. } = &mut *session.cast();
        let round = strategy.choose_round(
            poset,
            &mut *state.cast(),
            &Remote::new(search).view(poset, rules),
        );
        ptr::copy_nonoverlapping(round.as_ptr(), nodes, round.len().min(rules.batch as usize));
        *count = round.len() as u32;
        PB_OK
    })
}

unsafe extern "C" fn split<S: Strategy>(
    session: *mut c_void,
    state: *mut c_void,
    query: u32,
    positive: *const PbSearch,
    negative: *const PbSearch,
    out: *mut *mut c_void,
) -> i32 {
    // SAFETY: as in `choose`.
    guarded(|| unsafe {
        let Session::<S> { poset, rules, strategy, .. } = &mut *session.cast();
        let (positive, negative) = (Remote::new(positive), Remote::new(negative));
        let forked = strategy.split(
            poset,
            &mut *state.cast(),
            query,
            &positive.view(poset, rules),
            &negative.view(poset, rules),
        );
        *out = Box::into_raw(Box::new(forked)).cast();
        PB_OK
    })
}

unsafe extern "C" fn drop_state<S: Strategy>(_: *mut c_void, state: *mut c_void) {
    // SAFETY: the host drops each state once.
    unsafe { free::<S::State>(state) }
}

unsafe extern "C" fn finish<S: Strategy>(session: *mut c_void) {
    // SAFETY: the host finishes each session once.
    unsafe { free::<Session<S>>(session) }
}

/// # Safety
/// `boxed` came from a `Box<T>` and is not used again.
unsafe fn free<T>(boxed: *mut c_void) {
    guarded(|| {
        // SAFETY: by the contract above.
        drop(unsafe { Box::from_raw(boxed.cast::<T>()) });
        PB_OK
    });
}
