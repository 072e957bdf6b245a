//! Calling a plugin through its C table.
#![allow(unsafe_code)]

use crate::outcome::{Origin, Outcome};
use crate::play::{Loaded, Match, Offer, Played, referee};
use crate::source::{Description, OptionSpec};
use posetbench_plugin::abi::*;
use posetbench_plugin::referee::{Player, Turn};
use posetbench_plugin::{Move, Node, Search};
use posetbench_results::Status;
use posetbench_rules::{Feature, Rules};
use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::{MaybeUninit, offset_of};
use std::path::Path;
use std::ptr;

const MAX_OPTIONS: usize = 256;

/// A copy of a plugin's table, with zeroes past the end of a shorter one.
pub struct Table(PbPlugin);

type Opened = Result<(Box<dyn Loaded>, Description), String>;

impl Table {
    pub fn open(path: &Path) -> Opened {
        // SAFETY: loading runs the library's own code, which the user asked for. This process is a
        // worker, so the harm is bounded. The library is never unloaded, so its pointers stay good.
        unsafe {
            let library = libloading::Library::new(path).map_err(|error| {
                let cause = std::error::Error::source(&error)
                    .map_or(error.to_string(), ToString::to_string);
                format!("it cannot be loaded as a shared library ({cause})")
            })?;
            let library = Box::leak(Box::new(library));
            let entry =
                library.get::<unsafe extern "C" fn() -> *const PbPlugin>("posetbench_plugin");
            let entry = entry.map_err(|_| "it is no plugin, as it does not export `posetbench_plugin`; `posetbench new-plugin` writes one that does")?;
            Self::read(entry())
        }
    }

    pub fn linked(table: &'static PbPlugin) -> Opened {
        // SAFETY: the SDK built this table.
        unsafe { Self::read(table) }
    }

    /// # Safety
    /// `table` is null, or starts with a version and is as that version's header describes it.
    unsafe fn read(table: *const PbPlugin) -> Opened {
        if table.is_null() {
            return Err(
                "its `posetbench_plugin` returns NULL; return the address of a static PbPlugin"
                    .into(),
            );
        }
        // SAFETY: by the contract above. All zeroes is a valid table, and no more than `size` bytes are read.
        unsafe {
            let version = table.cast::<u32>().read();
            if version != PB_ABI_VERSION {
                return Err(format!(
                    "it has ABI version {version}, and this posetbench has ABI version {PB_ABI_VERSION}; rebuild it with the matching header or SDK"
                ));
            }
            let size = (&raw const (*table).size).read() as usize;
            let mut copy = MaybeUninit::<PbPlugin>::zeroed();
            if size >= offset_of!(PbPlugin, start) {
                let whole_fields = size.min(size_of::<PbPlugin>()) / align_of::<PbPlugin>()
                    * align_of::<PbPlugin>();
                ptr::copy_nonoverlapping(
                    table.cast::<u8>(),
                    copy.as_mut_ptr().cast(),
                    whole_fields,
                );
            }
            let table = copy.assume_init();
            let (Some(name), Some(_)) = (text(table.name), table.choose) else {
                return Err("its table is incomplete; set `size` to sizeof(PbPlugin), and set `name` and `choose`".into());
            };
            let listed = (0..if table.options.is_null() { 0 } else { MAX_OPTIONS })
                .map_while(|i| (*table.options.add(i)).as_ref());
            let options = listed.map(|option| OptionSpec {
                name: text(option.name).unwrap_or_default(),
                default: text(option.default_value).unwrap_or_default(),
                values: text(option.values).unwrap_or_default(),
                description: text(option.description).unwrap_or_default(),
            });
            let description = Description {
                name,
                version: text(table.version).unwrap_or_default(),
                description: text(table.description).unwrap_or_default(),
                options: options.collect(),
                // All come with the game, so a library has no need to ask.
                knows: Feature::ALL.into(),
                ..Description::default()
            };
            Ok((Box::new(Self(table)), description))
        }
    }

    fn message(&self) -> Option<String> {
        // SAFETY: the header has `message` return null or a string that lasts until the next call.
        unsafe { text(self.0.message?()) }
    }

    fn failure(&self, call: &str, code: i32) -> String {
        self.message().unwrap_or_else(|| format!("`{call}` returned {code}"))
    }
}

/// # Safety
/// `pointer` is null or a C string.
unsafe fn text(pointer: *const c_char) -> Option<String> {
    // SAFETY: by the contract above.
    (!pointer.is_null()).then(|| unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned())
}

impl Loaded for Table {
    fn play(&mut self, game: &Match) -> Played {
        let Rules { k, ref weights, root_known: _, ref costs, batch } = *game.rules;
        let costs = costs.as_deref();
        let ((upper_start, upper), (lower_start, lower)) =
            (game.poset.upper_arrays(), game.poset.lower_arrays());
        let poset = PbPoset {
            size: size_of::<PbPoset>(),
            nodes: game.poset.len() as u32,
            upper_start: upper_start.as_ptr(),
            upper: upper.as_ptr(),
            lower_start: lower_start.as_ptr(),
            lower: lower.as_ptr(),
            height: game.poset.heights().as_ptr(),
            weights: weights.as_deref().map_or(ptr::null(), <[u64]>::as_ptr),
        };
        let values: Vec<CString> = game
            .options
            .iter()
            .map(|option| CString::new(&*option.1).unwrap_or_default())
            .collect();
        let pointers: Vec<_> = values.iter().map(|value| value.as_ptr()).collect();
        let raw = PbGame {
            size: size_of::<PbGame>(),
            poset: &poset,
            k,
            seed: game.seed,
            option_values: pointers.as_ptr(),
            time_limit_ms: game.time_limit.as_millis().clamp(1, u64::MAX.into()) as u64,
            costs: costs.map_or(ptr::null(), |costs| costs.nodes.as_ptr()),
            yes_cost: costs.map_or(0, |costs| costs.yes),
            no_cost: costs.map_or(0, |costs| costs.no),
            round_cost: costs.map_or(0, |costs| costs.round),
            cost_scale: costs.map_or(1, |costs| costs.scale),
            batch,
        };
        let mut out = PbStart {
            size: size_of::<PbStart>(),
            session: ptr::null_mut(),
            state: ptr::null_mut(),
            lower_bound: 0,
            proof: ptr::null(),
            weights: ptr::null(),
            plan_method: ptr::null(),
            bound_method: ptr::null(),
            cut_short: 0,
        };
        // SAFETY: all that `raw` points to outlives the session, which ends in this function.
        match self.0.start.map_or(PB_OK, |start| unsafe { start(&raw, &mut out) }) {
            PB_OK => {}
            PB_DECLINED => {
                return Outcome::failed(
                    Status::Unsupported,
                    self.message().unwrap_or("declined".into()),
                )
                .into();
            }
            code => return Outcome::failed(Status::Crashed, self.failure("start", code)).into(),
        }
        let note = self.0.start.and_then(|_| self.message());
        // SAFETY: the header has each be null, or be a string and N + 1 numbers that last until `finish`.
        let ([proof, plan_method, bound_method], weights) = unsafe {
            let weights = || std::slice::from_raw_parts(out.weights, game.poset.len() + 1).to_vec();
            (
                [out.proof, out.plan_method, out.bound_method].map(|own| text(own)),
                (!out.weights.is_null()).then(weights),
            )
        };
        let origin = Origin { plan_method, bound_method, cut_short: out.cut_short != 0 };
        let offer = Offer { bound: out.lower_bound, proof, note, weights, origin };
        let mut session = Session { table: self, poset: &poset, pointer: out.session };
        referee(game, &mut session, out.state, offer)
    }
}

struct Session<'a> {
    table: &'a Table,
    poset: &'a PbPoset,
    pointer: *mut c_void,
}

impl Player for Session<'_> {
    type State = *mut c_void;

    fn choose(&mut self, state: &mut Self::State, search: &Search) -> Result<Turn, String> {
        if let Some(choose_round) = self.table.0.choose_round.filter(|_| search.batch() > 1) {
            let (mut nodes, mut count) = (vec![0; search.batch() as usize], 0);
            // SAFETY: as below, and there is room for a batch.
            match unsafe {
                choose_round(
                    self.pointer,
                    *state,
                    &search.to_abi(self.poset),
                    nodes.as_mut_ptr(),
                    &mut count,
                )
            } {
                PB_OK if count == 0 => {}
                PB_OK => {
                    // The referee refuses a round that is too large by its size alone.
                    nodes.resize(count.min(1 << 20) as usize, 0);
                    return Ok(Turn::Round(nodes));
                }
                code => return Err(self.table.failure("choose_round", code)),
            }
        }
        let choose = self.table.0.choose.expect("checked on loading");
        let mut chosen = PbMove { kind: 0, node: PB_NONE };
        // SAFETY: the session and the state are live, and the search is borrowed for the call.
        let code = unsafe { choose(self.pointer, *state, &search.to_abi(self.poset), &mut chosen) };
        match (code, chosen.kind) {
            (PB_OK, PB_QUERY) => Ok(Turn::Move(Move::Query(chosen.node))),
            (PB_OK, PB_ANSWER) => {
                Ok(Turn::Move(Move::Answer(Some(chosen.node).filter(|&node| node != PB_NONE))))
            }
            (PB_OK, kind) => {
                Err(format!("`choose` gave a move of kind {kind}; set it to PB_QUERY or PB_ANSWER"))
            }
            (code, _) => Err(self.table.failure("choose", code)),
        }
    }

    fn split(
        &mut self,
        state: &mut Self::State,
        query: Node,
        positive: &Search,
        negative: &Search,
    ) -> Result<Self::State, String> {
        let mut forked = ptr::null_mut();
        let Some(split) = self.table.0.split else { return Ok(forked) };
        let (positive, negative) = (positive.to_abi(self.poset), negative.to_abi(self.poset));
        // SAFETY: as in `choose`.
        match unsafe { split(self.pointer, *state, query, &positive, &negative, &mut forked) } {
            PB_OK => Ok(forked),
            code => Err(self.table.failure("split", code)),
        }
    }

    fn release(&mut self, state: Self::State) {
        if let Some(drop_state) = self.table.0.drop_state.filter(|_| !state.is_null()) {
            // SAFETY: the referee gives up each state once.
            unsafe { drop_state(self.pointer, state) }
        }
    }
}

impl Drop for Session<'_> {
    fn drop(&mut self) {
        if let Some(finish) = self.table.0.finish {
            // SAFETY: `start` worked, and the referee has released every state.
            unsafe { finish(self.pointer) }
        }
    }
}
