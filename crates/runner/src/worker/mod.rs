//! Child processes that load one plugin each and referee its games, under enforced limits.

mod child;
mod messages;
mod process;

pub use child::serve;
pub use messages::Play;
pub use process::Worker;
