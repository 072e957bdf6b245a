//! A faulty plugin costs only its own cells.

use crate::sandbox::*;
use rustix::process::{Pid, Signal, kill_process};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Stdio};

const CHAINS: &str = "family = 'chain'\nnodes = '4..=6'";

#[test]
fn each_fault_gets_its_status_and_spares_every_other_cell() {
    for (fault, limit, status, message) in [
        ("panic", "60s", "crashed", "the plugin's own words"),
        ("segfault", "60s", "crashed", "segmentation fault"),
        ("abort", "60s", "crashed", "abort"),
        ("exit", "60s", "crashed", "exited with status 0"),
        ("overflow", "60s", "crashed", "stack"),
        ("loop", "2s", "timeout", "time_limit of 2s"),
        ("flood", "2s", "timeout", "flooded its output"),
        ("allocate", "60s", "out-of-memory", "stopped at the memory_limit"),
        ("reserve", "60s", "out-of-memory", "stopped at the memory_limit"),
        ("huge", "60s", "crashed", "memory allocation"),
        ("plead", "60s", "crashed", "MemoryError"),
        ("prove", "60s", "invalid", "claims a lower bound of 5, but its proof gives only 3"),
        ("forge", "60s", "invalid", "its proof fails at line 1: no hint covers"),
        (
            "premature",
            "60s",
            "invalid",
            "premature answer: it named the empty ideal while the ideal of 1 was still possible; queries: 5 -, 4 -",
        ),
        ("unknown", "60s", "invalid", "no node has the number 5"),
        ("endless", "60s", "invalid", "never ends"),
        ("boast", "60s", "invalid", "claims a lower bound of 5, but exact needs only 3"),
    ] {
        let top = format!("k = 2\ntime_limit = '{limit}'\nmemory_limit = '200MB'");
        let sandbox =
            Sandbox::with_config(&config(&top, &format!("{}, 'exact'", faulty(fault)), CHAINS));
        let ran = sandbox.run("run c.toml --out a --jobs 1").expect(1, &[status]);
        assert!(!ran.out.contains('\x1b'));
        let mut rows = sandbox.rows("a");
        let failed = rows.remove(2);
        assert_eq!(failed["status"], status, "{failed}");
        assert!(
            failed["worst"].is_null() && failed["message"].as_str().unwrap().contains(message),
            "{failed}"
        );
        assert_eq!(
            rows.iter().map(|row| row["worst"].as_u64()).collect::<Vec<_>>(),
            [4, 3, 3, 6, 3].map(Some)
        );
        assert!(rows.iter().all(|row| row["lower_bound"] == 3));
    }
}

#[test]
fn dying_while_being_loaded_costs_only_the_plugins_cells() {
    let sandbox = Sandbox::with_config(&config(
        "k = 2\ntime_limit = '2s'",
        "{ path = 'libfaulty.so' }, 'exact'",
        CHAINS,
    ));
    for (fault, status) in [("segfault", "crashed"), ("exit", "crashed"), ("loop", "timeout")] {
        Ran::of(sandbox.command("run c.toml --out a --fresh").env("FAULTY_ON_LOAD", fault))
            .expect(1, &["while being loaded"]);
        assert_eq!(
            sandbox.rows("a").iter().map(|row| row["status"].clone()).collect::<Vec<_>>(),
            [status, "ok"].repeat(3)
        );
    }
    assert_eq!(sandbox.run("run c.toml --out a").code, 0, "a failure to load was cached");
}

#[test]
fn printing_and_leaking_are_harmless() {
    let strategies = [faulty("chatter"), faulty("leak")].join(", ");
    let sandbox =
        Sandbox::with_config(&config("k = '1..=4'\nmemory_limit = '100MB'", &strategies, CHAINS));
    assert!(!sandbox.run("run c.toml --jobs 1").expect(0, &[]).out.contains("stray"));
    sandbox.run("run c.toml --fresh --show-output").expect(0, &["a stray line"]);
}

#[test]
#[cfg(target_os = "linux")]
fn no_process_outlives_the_host() {
    for (fault, signal, processes) in [
        ("loop", Signal::KILL, 2),
        ("spawn", Signal::KILL, 3),
        ("spawn", Signal::INT, 3),
        ("spawn", Signal::TERM, 3),
    ] {
        let sandbox =
            Sandbox::with_config(&config("k = 2", &faulty(fault), "family = 'chain'\nnodes = 5"));
        let home = sandbox.path("").canonicalize().unwrap();
        let alive = || {
            std::fs::read_dir("/proc")
                .unwrap()
                .flatten()
                .filter(|entry| entry.path().join("cwd").read_link().is_ok_and(|cwd| cwd == home))
                .count()
        };
        let mut command = sandbox.command("run c.toml --out a");
        let mut host = interruptible(&mut command).stderr(Stdio::null()).spawn().unwrap();
        eventually("the plugin runs", || sandbox.path("a").exists() && alive() == processes);
        kill_process(Pid::from_child(&host), signal).unwrap();
        eventually("the host has ended", || host.try_wait().unwrap().is_some());
        assert_eq!(host.wait().unwrap().signal(), Some(signal.as_raw()));
        eventually("all processes are gone", || alive() == 0);
    }
}

/// A shell starts background jobs with SIGINT ignored, and children inherit that.
#[allow(unsafe_code)]
pub fn interruptible(command: &mut Command) -> &mut Command {
    unsafe extern "C" {
        fn signal(number: i32, handler: usize) -> usize;
    }
    // SAFETY: `signal` may be called between fork and exec, and 0 is SIG_DFL.
    unsafe {
        command.pre_exec(|| {
            signal(Signal::INT.as_raw(), 0);
            Ok(())
        })
    }
}

/// This is the code that a Mac runs.
#[test]
fn the_portable_code_enforces_the_memory_limit_on_a_library_and_on_a_command() {
    let hog = "{ command = ['sh', '-c', 'tail /dev/zero; true'], label = 'hog' }";
    let strategies = format!("{}, {hog}", faulty("allocate"));
    let sandbox = Sandbox::with_config(&config(
        "k = 2\nmemory_limit = '200MB'",
        &strategies,
        "family = 'chain'\nnodes = 5",
    ));
    Ran::of(sandbox.command("run c.toml --out a").env("POSETBENCH_PORTABLE", "1")).expect(1, &[]);
    assert!(sandbox.rows("a").iter().all(|row| row["status"] == "out-of-memory"));
}

#[test]
fn the_portable_code_ends_the_children_of_an_oracle() {
    let sandbox = Sandbox::new();
    sandbox.write("p.txt", "a b\n");
    let mut command =
        sandbox.command("search p.txt -k 2 --oracle sh -c 'sleep 600 & echo $! > pid; wait'");
    let mut search = command.env("POSETBENCH_PORTABLE", "1").stdout(Stdio::null()).spawn().unwrap();
    eventually("the oracle runs", || {
        std::fs::read_to_string(sandbox.path("pid")).is_ok_and(|pid| pid.ends_with('\n'))
    });
    search.kill().and_then(|()| search.wait()).unwrap();
    let state =
        || Ran::of(Command::new("ps").args(["-o", "stat=", "-p", sandbox.read("pid").trim()])).out;
    eventually("its child is gone", || {
        state().trim().chars().next().is_none_or(|state| state == 'Z')
    });
}
