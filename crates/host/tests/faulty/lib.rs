//! Top-down, until it meets a poset of five nodes; then it does what its `fault` option says.
//! `FAULTY_ON_LOAD` makes it misbehave while it is loaded.
#![allow(unsafe_code)]

use posetbench_plugin::abi::PbPlugin;
use posetbench_plugin::*;
use std::hint::black_box;
use std::process::Command;
use std::sync::atomic::{AtomicUsize, Ordering};

struct Faulty(String);

fn recurse(depth: u64) -> u64 {
    if black_box(depth) == u64::MAX { 0 } else { black_box([recurse(depth + 1); 64])[0] }
}

fn misbehave(fault: &str) {
    let mut hoard = Vec::new();
    match fault {
        "panic" => panic!("the plugin's own words"),
        // SAFETY: there is none; the fault is the point.
        "segfault" => unsafe { black_box(8 as *mut u8).write_volatile(1) },
        "abort" => std::process::abort(),
        "exit" => std::process::exit(0),
        "overflow" => drop(black_box(recurse(0))),
        "huge" => drop(black_box(vec![1u8; 1 << 50])),
        "plead" => {
            eprintln!("MemoryError");
            std::process::exit(1)
        }
        "spawn" => drop(Command::new("sleep").arg("600").status()),
        "mark" => drop(std::fs::write("mark", "")),
        "chatter" => println!("a stray line"),
        "loop" | "allocate" | "reserve" | "flood" => loop {
            match fault {
                "allocate" => hoard.push(black_box(vec![1u8; 1 << 20])),
                "reserve" => hoard.push(black_box(Vec::with_capacity(1 << 28))),
                "flood" => println!("\x1b[2J{}", "x".repeat(1000)),
                _ => std::thread::yield_now(),
            }
        },
        _ => {}
    }
}

impl Strategy for Faulty {
    const NAME: &str = "faulty";
    const DESCRIPTION: &str = "Misbehaves on five nodes";
    const OPTIONS: &[OptionSpec] =
        &[OptionSpec::new("fault", "<text>", "none", "What to do wrong")];
    type State = ();

    fn start(game: &Game) -> Result<Started<Self>, String> {
        let fault = game.options.text("fault");
        if fault == "leak" {
            black_box(vec![1u8; 30 << 20]).leak();
        }
        static LARGEST: AtomicUsize = AtomicUsize::new(0);
        let has_seen_larger = LARGEST.fetch_max(game.poset.len(), Ordering::Relaxed) > 50;
        let fault = if fault == "remember" && has_seen_larger { "dawdle" } else { fault };
        let fault = if game.poset.len() == 5 { fault } else { "none" };
        misbehave(fault);
        let is_weightless = game.weights.is_some_and(|own| own[..game.poset.len()].contains(&0));
        assert!(fault != "weighted" || !is_weightless, "a weight of 0");
        let mut started = Started::new(Self(fault.into()), ());
        (started.lower_bound, started.proof) = match fault {
            "boast" => (5, None),
            // Right for a root below four leaves, and too high for a chain.
            "prove" => (5, Some("subtree t0 empty\nrank t0".into())),
            "forge" => (5, Some("split s0 2 5".into())),
            // True, and far too long to check in a second.
            "ramble" => (3, Some(format!("prices{}\n", " 1".repeat(2)).repeat(4_000_000))),
            _ => (0, None),
        };
        Ok(started)
    }

    fn choose(&mut self, poset: &Poset, (): &mut (), search: &Search) -> Move {
        match &*self.0 {
            "premature" if search.queries() == 2 && search.empty_possible() => Move::Answer(None),
            "unknown" => Move::Query(poset.len() as Node),
            "endless" => search.answer().unwrap_or(Move::Query(4)),
            "dawdle" if search.empty_possible() && search.queries() == 1 => Move::Query(4),
            // Asks a known answer again, a number of times that depends on the process.
            "fickle"
                if search.empty_possible()
                    && (1..2 + std::process::id() % 97).contains(&search.queries()) =>
            {
                Move::Query(4)
            }
            _ => search
                .answer()
                .unwrap_or_else(|| Move::Query(search.candidates().next_back().unwrap())),
        }
    }

    fn split(&mut self, _: &Poset, (): &mut (), _: Node, _: &Search, _: &Search) {}
}

#[unsafe(no_mangle)]
pub extern "C" fn posetbench_plugin() -> *const PbPlugin {
    static FUTURE: [u32; 2] = [2, 8];
    match &*std::env::var("FAULTY_ON_LOAD").unwrap_or_default() {
        "future" => return FUTURE.as_ptr().cast(),
        "null" => return std::ptr::null(),
        fault => misbehave(fault),
    }
    table::<Faulty>("1")
}
