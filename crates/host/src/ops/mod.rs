//! One operation for each job. Each takes a description and returns a value, and none prints.

pub mod certify;
pub mod check;
pub mod explain;
pub mod export;
pub mod hunt;
pub mod publish;
pub mod run;
mod running;
pub mod scaffold;
pub mod score;
pub mod search;
pub mod setting;
pub mod verify;
pub mod view;

pub use running::{Out, Running};
