//! What the host and a worker say to each other: postcard, behind a 32-bit length.

use crate::play::{Loaded, Match, Played};
use crate::source::{Description, LoadError, Source};
use posetbench_poset::Poset;
use posetbench_rules::Rules;
use serde::{Deserialize, Serialize};
use std::borrow::Cow;
use std::io::Write;

/// The first request.
#[derive(Serialize, Deserialize)]
pub enum Task {
    Load(Source),
    /// Run a command to its end. The reply is what it printed, or why it failed.
    Capture(Source),
}

/// The reply to [`Task::Load`].
pub type Loading = Result<Description, LoadError>;

/// Every later request. It gets replies until one is final.
#[derive(Serialize, Deserialize)]
pub struct Play<'a> {
    pub starts: Cow<'a, [u32]>,
    pub covers: Cow<'a, [u32]>,
    pub rules: Rules,
    pub seed: u64,
    pub options: Cow<'a, [(String, String)]>,
    pub time_limit: std::time::Duration,
    /// Whether to send back the decision tree and the proof.
    pub want_evidence: bool,
}

impl Play<'_> {
    pub fn to_owned(&self) -> Play<'static> {
        Play {
            starts: self.starts.to_vec().into(),
            covers: self.covers.to_vec().into(),
            rules: self.rules.clone(),
            options: self.options.to_vec().into(),
            ..*self
        }
    }

    /// The poset, which takes the arrays.
    pub fn take_poset(&mut self) -> Poset {
        let [starts, covers] =
            [&mut self.starts, &mut self.covers].map(|array| std::mem::take(array).into_owned());
        Poset::from_upper_arrays(starts, covers)
    }

    pub fn serve(
        &self,
        poset: &Poset,
        plugin: &mut dyn Loaded,
        meanwhile: impl Fn(Played),
    ) -> Played {
        let wanted = |played| {
            if self.want_evidence { played } else { Played { tree: None, proof: None, ..played } }
        };
        let Self { ref rules, ref options, seed, time_limit, .. } = *self;
        wanted(plugin.play(&Match {
            poset,
            rules,
            seed,
            options,
            time_limit,
            meanwhile: &|played| meanwhile(wanted(played)),
        }))
    }
}

#[derive(Serialize, Deserialize)]
pub struct Reply<T> {
    pub body: T,
    /// One that is not final stands only if time runs out before the next.
    pub is_final: bool,
}

pub fn frame(message: &impl Serialize) -> std::io::Result<Vec<u8>> {
    let mut bytes = postcard::to_extend(message, vec![0; 4]).map_err(std::io::Error::other)?;
    let length = u32::try_from(bytes.len() - 4).map_err(std::io::Error::other)?;
    bytes[..4].copy_from_slice(&length.to_le_bytes());
    Ok(bytes)
}

pub fn reply(mut pipe: impl Write, body: impl Serialize, is_final: bool) -> std::io::Result<()> {
    pipe.write_all(&frame(&Reply { body, is_final })?)
}

/// The body of the frame that `bytes` start with, once all of it is there.
pub fn body(bytes: &[u8]) -> Option<&[u8]> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.get(..u32::from_le_bytes(*length) as usize)
}
