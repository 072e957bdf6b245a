//! From a description to its instances. Every file is read here, so all bad input is found before any cell runs.

mod costs;
mod generator;
mod inputs;
mod posets;
mod weights;

pub(crate) use inputs::{Inputs, locate};
pub(crate) use posets::{instances, varied};
