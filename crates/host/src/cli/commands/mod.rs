//! One module for each subcommand: its flags, and a short list of calls.

pub mod certify;
pub mod check;
pub mod compare;
pub mod explain;
pub mod export;
pub mod hunt;
pub mod inspect;
pub mod merge;
pub mod new_plugin;
pub mod plugins;
pub mod report;
pub mod run;
pub mod score;
pub mod search;
pub mod submit;
pub mod verify;
pub mod versus;
pub mod view;
