//! The binary, used as a user would. These tests need only Rust and a POSIX shell.

mod bad_input;
mod certifying;
mod checking;
mod families;
mod faults;
mod hunting;
mod own_files;
mod pricing;
mod promises;
mod reading;
mod reports;
mod resuming;
mod running;
mod sandbox;
mod scoring;
mod searching;
mod sharding;
mod stepping;
mod tables;
mod viewing;
mod weighing;
