//! What the methods for costs and rounds share. They run after the plain game has been solved.

mod purse;
mod schedule;
pub(crate) mod splitting;

pub(crate) use purse::{Follower, Purse};
pub(crate) use schedule::Schedule;
