//! One live search: a refereed plan, followed with real answers.
//!
//! `game` knows nothing of git, and `git` nothing of the game. `inquiry` joins a position to its log.
//! Its fronts are `sitting`, for a person or a command, and `steps`, for scripts.

mod evidence;
mod game;
mod git;
mod guard;
mod inquiry;
mod key;
mod naming;
mod oracle;
mod prompt;
mod sitting;
mod steps;
mod verdict;

pub use game::{Game, NoPlan, Opening};
pub use git::{History, offer_the_way_back};
pub use guard::stand_guard;
pub use key::Key;
pub use naming::Names;
pub use oracle::Oracle;
pub use sitting::Sitting;
pub use steps::Step;
pub use verdict::outlook;
