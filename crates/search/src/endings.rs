//! The ways in which a test can end, and which of them mean yes, no and skip.

use anyhow::{Result, anyhow, bail, ensure};
use serde::{Deserialize, Serialize};
use signal_hook::consts::{SIGABRT, SIGBUS, SIGFPE, SIGILL, SIGSEGV, SIGSYS, SIGTRAP};
use signal_hook::low_level::signal_name;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

const CRASHES: [i32; 7] = [SIGSEGV, SIGBUS, SIGABRT, SIGILL, SIGFPE, SIGTRAP, SIGSYS];

#[derive(Clone, Copy, PartialEq, Debug, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Ending {
    Status(i32),
    Signal(i32),
    /// It was ended at the time limit.
    Timeout,
}

impl Ending {
    pub fn of(status: ExitStatus) -> Self {
        status
            .code()
            .map_or_else(|| Self::Signal(status.signal().unwrap_or_default()), Self::Status)
    }

    /// A signal, and the status by which a shell reports that a program died of it.
    fn of_signal(signal: i32) -> [Self; 2] {
        [Self::Signal(signal), Self::Status(128 + signal)]
    }

    pub fn is_crash(self) -> bool {
        CRASHES.iter().any(|&signal| Self::of_signal(signal).contains(&self))
    }

    /// As in "the oracle exited with status 3".
    pub fn describe(self) -> String {
        match self {
            Self::Status(code) => format!("exited with status {code}"),
            Self::Signal(_) => format!("died of the signal {self}"),
            Self::Timeout => "reached the time limit".into(),
        }
    }
}

/// As a flag names it.
impl std::fmt::Display for Ending {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Self::Status(code) => code.fmt(f),
            Self::Signal(signal) => f.write_str(signal_name(signal).unwrap_or("crash")),
            Self::Timeout => f.write_str("timeout"),
        }
    }
}

/// Some endings: a status, a range such as `1-124`, a signal such as `SEGV`, `crash` or `timeout`.
#[derive(Clone, Debug, PartialEq)]
pub struct EndingSet(Vec<Ending>);

impl std::str::FromStr for EndingSet {
    type Err = anyhow::Error;

    fn from_str(text: &str) -> Result<Self> {
        let (word, (low, high)) =
            (text.trim().to_uppercase(), text.split_once('-').unwrap_or((text, text)));
        let is_named = |&signal: &i32| {
            signal_name(signal).is_some_and(|name| name == word || name[3..] == word)
        };
        let endings = match (&*word, low.trim().parse::<u8>(), high.trim().parse::<u8>()) {
            (_, Ok(low), Ok(high)) => {
                (low..=high).map(|code| Ending::Status(code.into())).collect()
            }
            ("CRASH", ..) => CRASHES.into_iter().flat_map(Ending::of_signal).collect(),
            ("TIMEOUT" | "HANG", ..) => vec![Ending::Timeout],
            _ => Vec::from_iter((1..32).filter(is_named).flat_map(Ending::of_signal)),
        };
        let advice = "write a status up to 255, a range such as 1-124, a signal such as SEGV, `crash` or `timeout`";
        Some(Self(endings)).filter(|set| !set.0.is_empty()).ok_or_else(|| anyhow!(advice))
    }
}

/// What each ending means. The first set that has it decides.
pub struct Endings(Vec<(EndingSet, Option<bool>)>);

impl Endings {
    /// `named` are those that the user has given a meaning, with `None` for a skip. Of two sets with
    /// an ending in common, the smaller holds. The rest mean what they do to `git bisect run` on a history, and to a shell on a file.
    pub fn new(mut named: Vec<(EndingSet, Option<bool>)>, is_history: bool) -> Result<Self> {
        named.sort_by_key(|(set, _)| set.0.len());
        for (at, (set, meaning)) in named.iter().enumerate() {
            let rivals = named[..at]
                .iter()
                .filter(|(other, differs)| differs != meaning && other.0.len() == set.0.len());
            if let Some(ending) =
                rivals.flat_map(|(other, _)| &other.0).find(|ending| set.0.contains(ending))
            {
                bail!(
                    "the ending {ending} is given two meanings; name it in only one of --yes-on, --no-on and --skip-on"
                );
            }
        }
        let usual: &[_] = match is_history {
            true => &[("0", Some(false)), ("1-124", Some(true)), ("125", None), ("timeout", None)],
            false => &[("0", Some(true)), ("1", Some(false)), ("timeout", None)],
        };
        named.extend(
            usual
                .iter()
                .map(|&(text, meaning)| (text.parse().expect("it is well formed"), meaning)),
        );
        let endings = Self(named);
        for (answer, flag) in [(true, "yes"), (false, "no")] {
            let mut all = endings.0.iter().flat_map(|(set, _)| &set.0);
            ensure!(
                all.any(|&ending| endings.meaning(ending) == Some(Some(answer))),
                "no ending is left to mean {flag}; name one with --{flag}-on"
            );
        }
        Ok(endings)
    }

    /// `Some(None)` for a skip, and `None` for an ending that is no answer.
    pub fn meaning(&self, ending: Ending) -> Option<Option<bool>> {
        self.0.iter().find(|(set, _)| set.0.contains(&ending)).map(|(_, meaning)| *meaning)
    }

    /// Whether it is success that means yes, and a failure that means no.
    pub fn seek_success(&self) -> bool {
        self.meaning(Ending::Status(0)) == Some(Some(true))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn endings(named: &[(&str, Option<bool>)]) -> Result<Endings> {
        Endings::new(
            named.iter().map(|&(text, meaning)| (text.parse().unwrap(), meaning)).collect(),
            true,
        )
    }

    #[test]
    fn the_smallest_set_that_names_an_ending_gives_its_meaning() {
        let named =
            endings(&[("0-255", Some(false)), ("crash", Some(true)), ("abrt", None)]).unwrap();
        let meanings = [
            Ending::Status(1),
            Ending::Status(139),
            Ending::Signal(SIGSEGV),
            Ending::Status(134),
            Ending::Timeout,
            Ending::Signal(15),
        ];
        assert_eq!(
            meanings.map(|ending| named.meaning(ending)),
            [Some(Some(false)), Some(Some(true)), Some(Some(true)), Some(None), Some(None), None]
        );
        assert!(endings(&[("3", Some(true)), ("3", None)]).is_err());
        assert!(endings(&[("0", Some(true))]).is_err());
        assert!(
            ["256", "9-1", "", "SIG", "x"].iter().all(|text| text.parse::<EndingSet>().is_err())
        );
    }
}
