//! A certificate: a poset, a plan and a proof in one file. `docs/certificates.md` specifies it.

use crate::row::limited;
use anyhow::{Context, Result, anyhow, ensure};
use posetbench_poset::{MAX_NODES, Node, UNLIMITED};
use posetbench_rules::{Costs, Rules};
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer, ser};
use std::io::{Read, Write};
use std::path::Path;
use std::sync::Arc;

/// A game with costs has the later one, so that a release that knows of none refuses it.
const FORMATS: [u32; 2] = [1, 2];
const MAX_BYTES: u64 = 512 << 20;
const TOO_LARGE: &str = "it is larger than the limit of 512 MiB";

#[derive(Serialize, Deserialize)]
pub struct Certificate {
    certificate: u32,
    /// For the reader, like the other fields that are never read back.
    #[serde(skip_deserializing)]
    pub poset: String,
    /// `None` for unlimited. That must be said, and is not taken from silence.
    #[serde(deserialize_with = "Option::deserialize")]
    k: Option<u32>,
    /// In units of cost, which in the plain game are queries.
    pub lower_bound: u64,
    pub worst: u64,
    #[serde(skip_deserializing)]
    pub plan_by: String,
    #[serde(skip_deserializing)]
    pub proof_by: Option<String>,
    pub nodes: u32,
    #[serde(skip_deserializing, serialize_with = "on_one_line")]
    pub labels: Vec<String>,
    #[serde(serialize_with = "on_one_line")]
    pub covers: Vec<(Node, Node)>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", serialize_with = "on_one_line")]
    pub plan: Vec<Option<Node>>,
    /// In place of `plan`, where there are costs.
    #[serde(default, skip_serializing_if = "Vec::is_empty", serialize_with = "on_one_line")]
    pub rounds: Vec<Vec<Node>>,
    #[serde(serialize_with = "to_lines", deserialize_with = "from_lines")]
    pub proof: String,
    #[serde(default, skip_serializing_if = "Option::is_none", serialize_with = "on_one_line")]
    costs: Option<Arc<Costs>>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    batch: Option<u32>,
    /// For each ideal, with the empty one last; `None` if all are 1.
    #[serde(default, serialize_with = "on_one_line")]
    weights: Option<Arc<[u64]>>,
    #[serde(default)]
    pub average: Option<Average>,
}

/// The same two ends for the sum of weight times queries.
#[derive(Default, Serialize, Deserialize)]
pub struct Average {
    pub lower_total: u128,
    pub total: u128,
    #[serde(skip_deserializing)]
    pub plan_by: String,
    #[serde(skip_deserializing)]
    pub proof_by: Option<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", serialize_with = "on_one_line")]
    pub plan: Vec<Option<Node>>,
    #[serde(default, skip_serializing_if = "Vec::is_empty", serialize_with = "on_one_line")]
    pub rounds: Vec<Vec<Node>>,
    #[serde(serialize_with = "to_lines", deserialize_with = "from_lines")]
    pub proof: String,
}

impl Certificate {
    /// One that has no plan or proof yet.
    pub fn new(poset: &str, rules: &Rules, labels: Vec<String>, covers: Vec<(Node, Node)>) -> Self {
        let Rules { k, weights, root_known: _, costs, batch } = rules.clone();
        let (lower_bound, worst, plan_by, proof_by, plan, proof) = Default::default();
        let (poset, nodes) = (poset.into(), labels.len() as u32);
        Self {
            certificate: FORMATS[usize::from(costs.is_some())],
            batch: costs.is_some().then_some(batch),
            costs,
            rounds: Vec::new(),
            poset,
            k: limited(k),
            lower_bound,
            worst,
            plan_by,
            proof_by,
            nodes,
            labels,
            covers,
            plan,
            proof,
            weights,
            average: None,
        }
    }

    pub fn rules(&self) -> Rules {
        Rules {
            k: self.k.unwrap_or(UNLIMITED),
            weights: self.weights.clone(),
            root_known: false,
            costs: self.costs.clone(),
            batch: self.batch.unwrap_or(1),
        }
    }

    /// Checks the form of the file, and nothing of what it says.
    pub fn load(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Versioned {
            certificate: u32,
        }
        let file = std::fs::File::open(path).context("cannot read it")?;
        ensure!(file.metadata()?.len() <= MAX_BYTES, TOO_LARGE);
        let mut bytes = Vec::new();
        file.take(MAX_BYTES + 1).read_to_end(&mut bytes).context("cannot read it")?;
        ensure!(bytes.len() as u64 <= MAX_BYTES, TOO_LARGE);
        let text = bytes.strip_prefix(b"\xef\xbb\xbf").unwrap_or(&bytes);
        let malformed = "it is damaged, or not a file from `posetbench certify`";
        let Versioned { certificate: format } = serde_json::from_slice(text).context(malformed)?;
        ensure!(
            FORMATS.contains(&format),
            "it has format {format}, and this posetbench reads formats 1 and 2; use a newer posetbench"
        );
        let own: Self = serde_json::from_slice(text).context(malformed)?;
        ensure!(own.nodes as usize <= MAX_NODES, "it has more nodes than the limit of {MAX_NODES}");
        for (index, &(lower, upper)) in own.covers.iter().enumerate() {
            ensure!(
                lower < upper && upper < own.nodes,
                "covers[{index}] must be two numbers below `nodes`, the smaller one first"
            );
        }
        let is_priced = format == FORMATS[1];
        ensure!(
            [own.costs.is_some(), own.batch.is_some()] == [is_priced; 2],
            "a certificate has `costs` and `batch` exactly if its format is 2"
        );
        ensure!(
            if is_priced { !own.rounds.is_empty() } else { !own.plan.is_empty() },
            "it needs a `plan`, or in format 2 `rounds`"
        );
        own.rules().validate(own.nodes as usize).map_err(|why| anyhow!(why))?;
        Ok(own)
    }

    pub fn save(&self, file: &mut dyn Write) -> Result<()> {
        let text = serde_json::to_vec_pretty(self)?;
        ensure!((text.len() as u64) < MAX_BYTES, TOO_LARGE);
        file.write_all(&text)?;
        Ok(writeln!(file)?)
    }
}

fn on_one_line<S: Serializer>(value: &impl Serialize, serializer: S) -> Result<S::Ok, S::Error> {
    serde_json::value::to_raw_value(value).map_err(ser::Error::custom)?.serialize(serializer)
}

fn to_lines<S: Serializer>(text: &str, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(text.lines())
}

/// Into one string, as a list of millions of them would take many times the file's size.
fn from_lines<'de, D: Deserializer<'de>>(deserializer: D) -> Result<String, D::Error> {
    struct Lines;
    impl<'de> Visitor<'de> for Lines {
        type Value = String;

        fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
            f.write_str("a list of lines")
        }

        fn visit_seq<A: SeqAccess<'de>>(self, mut lines: A) -> Result<String, A::Error> {
            let mut text = String::new();
            while let Some(line) = lines.next_element::<String>()? {
                text.extend([&*line, "\n"]);
            }
            Ok(text)
        }
    }
    deserializer.deserialize_seq(Lines)
}
