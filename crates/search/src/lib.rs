//! One live search: a refereed plan, followed with real answers.
//!
//! `game` knows nothing of git, and `git` nothing of the game. `inquiry` joins the two.

mod evidence;
mod game;
mod git;
mod guard;
mod inquiry;
mod oracle;
mod verdict;

pub use game::{Game, Opening};
pub use git::{Checkout, History, offer_the_way_back};
pub use guard::{Guard, stand_guard};
pub use inquiry::Inquiry;
pub use oracle::{Oracle, identify};
