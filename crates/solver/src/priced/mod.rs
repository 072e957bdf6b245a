//! What the methods for costs and rounds share. They run after the plain game has been solved.

mod board;
mod schedule;
pub(crate) mod splitting;

pub(crate) use board::{CostBoard, Follower};
pub(crate) use schedule::Schedule;
