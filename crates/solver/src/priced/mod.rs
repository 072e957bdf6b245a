//! What the methods for costs and rounds share.

mod follower;
pub(crate) mod forecast;
pub(crate) mod greedy;
pub(crate) mod position;
mod schedule;
pub(crate) mod splitting;
pub(crate) mod tail;

pub(crate) use follower::{Follower, played};
pub(crate) use schedule::Schedule;
