//! One live search: a refereed plan, followed with real answers.
//!
//! A [`Search`] is a [`Log`] and the state that follows from it. `game` follows a plan where each answer
//! is right, `evidence` weighs answers that may be wrong, and `decision` chooses between the two.
//! None of those knows of git, and `git` knows nothing of them. `docs/search.md` is the manual.

mod cursor;
mod decision;
mod endings;
mod evidence;
mod game;
mod git;
mod key;
mod log;
mod oracle;
mod outlook;
mod planner;
mod range;
mod record;
mod search;
mod state;
mod subject;
mod verdict;

pub use cursor::Cursor;
pub use endings::{EndingSet, Endings};
pub use game::{Answer, Game, Planner};
pub use git::{History, default_log, offer_the_way_back};
pub use key::Key;
pub use log::Log;
pub use oracle::{Event, Lanes, NoAnswer, Oracle, stand_guard};
pub use outlook::{Outlook, first_plan};
pub use planner::StrategyPlanner;
pub use range::Range;
pub use record::{Opening, Policy};
pub use search::{Contradiction, Search, Stage, Status, pinned_ends};
pub use subject::{Subject, word};
pub use verdict::{Finding, Verdict};
