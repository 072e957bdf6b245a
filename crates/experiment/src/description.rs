//! An experiment as it is asked for. A config, flags, Python and Rust programs all fill in these types.

use anyhow::Result;
use posetbench_families::{Draw, Family};
use posetbench_formats::{Document, Labelled, ReadOptions, WeightOptions};
use posetbench_results::Params;
use posetbench_results::view::View;
use posetbench_runner::{Limits, StrategySpec, UserInvariant};
use posetbench_text::{Place, SourceFile, Spelling};
use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;

/// The master seed where none is given.
pub const DEFAULT_SEED: u64 = 1;
pub(crate) const MAX_POSETS: usize = 3_000_000;
pub(crate) const MAX_K: u64 = 1_000_000_000;

/// Some strategies, and the posets and values of k that they are to play.
#[derive(Clone)]
pub struct Experiment {
    /// Names the reports, and their default folder.
    pub name: String,
    /// The master seed, from which all that is random follows.
    pub seed: u64,
    /// Whether the nodes of each poset are numbered at random, by which strategies may break ties.
    pub renumber: bool,
    /// What one cell may use.
    pub limits: Limits,
    /// The strategies, in the order of the tables.
    pub strategies: Vec<StrategySpec>,
    /// The posets, in the order of the tables.
    pub posets: Vec<Posets>,
    /// The plots and tables to make beside the default ones.
    pub views: Vec<View>,
    /// The user's own invariants, by the names that measures are to have for them.
    pub invariants: BTreeMap<String, UserInvariant>,
    /// Where relative paths start.
    pub folder: PathBuf,
    /// How messages name a setting.
    #[doc(hidden)]
    pub spelling: Spelling,
    /// The config that it was read from.
    pub(crate) file: Option<Arc<SourceFile>>,
    /// By the text of each measure in its views.
    pub(crate) measures: Places,
}

impl Experiment {
    /// With no strategy and no poset yet.
    pub fn new(name: impl Into<String>) -> Self {
        let (limits, strategies, posets, views, invariants, folder, spelling, file, measures) =
            Default::default();
        Self {
            name: name.into(),
            seed: DEFAULT_SEED,
            renumber: false,
            limits,
            strategies,
            posets,
            views,
            invariants,
            folder,
            spelling,
            file,
            measures,
        }
    }

    /// Adds a strategy.
    pub fn strategy(mut self, strategy: impl Into<StrategySpec>) -> Self {
        self.strategies.push(strategy.into());
        self
    }

    /// Adds posets.
    pub fn posets(mut self, posets: Posets) -> Self {
        self.posets.push(posets);
        self
    }

    /// Whether a config could say all of it, as nothing in it lives only in this program.
    #[doc(hidden)]
    pub fn is_on_disk(&self) -> bool {
        self.invariants.is_empty() && !self.to_toml().contains(IN_MEMORY)
    }

    /// The path of each file of posets, weights or costs.
    #[doc(hidden)]
    pub fn paths_mut(&mut self) -> Vec<&mut PathBuf> {
        let mut paths = Vec::new();
        for Posets { source, rules, .. } in &mut self.posets {
            if let PosetSource::File(file) = source {
                paths.push(&mut file.path);
            }
            let weights = rules.weights.iter_mut().filter_map(|weighing| match &mut weighing.law {
                Law::Table(table) => Some(table),
                _ => None,
            });
            for table in weights.chain(rules.costs.iter_mut().flat_map(|tariff| &mut tariff.table))
            {
                if let AmountTable::File(path, _) = table {
                    paths.push(path);
                }
            }
        }
        paths
    }
}

/// Where in a config a table and its keys stand.
#[derive(Clone, Default)]
pub(crate) struct Places {
    pub table: Place,
    pub keys: HashMap<String, Place>,
}

impl Places {
    pub fn of(&self, key: &str) -> &Place {
        self.keys.get(key).unwrap_or(&self.table)
    }
}

/// One `[[posets]]` table: some posets, and the games to play on them.
#[derive(Clone)]
pub struct Posets {
    #[doc(hidden)]
    pub source: PosetSource,
    /// The limits on positives, among which [`UNLIMITED`](posetbench_poset::UNLIMITED) is none.
    pub ks: Vec<u32>,
    /// The id of a file's poset, in place of the file's name.
    pub name: Option<String>,
    /// A measure. Only the games of which it holds are played.
    pub filter: Option<String>,
    /// The weights, the costs and the other rules.
    pub rules: RuleSpec,
    pub(crate) places: Places,
}

impl From<PosetSource> for Posets {
    fn from(source: PosetSource) -> Self {
        let (name, filter, rules, places) = Default::default();
        Self { source, ks: vec![posetbench_poset::UNLIMITED], name, filter, rules, places }
    }
}

impl Posets {
    /// Those in a file.
    pub fn file(path: impl Into<PathBuf>, options: ReadOptions) -> Self {
        PosetSource::File(
            PosetFile { path: path.into(), range: None, options, content: None }.into(),
        )
        .into()
    }

    /// The poset in which the first of each pair is below the second.
    pub fn pairs<'a>(pairs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self> {
        let (mut labels, mut numbers) = (Vec::new(), HashMap::new());
        let mut number = |label| {
            *numbers.entry(label).or_insert_with(|| {
                labels.push(label);
                labels.len() as u32 - 1
            })
        };
        let edges =
            Vec::from_iter(pairs.into_iter().map(|(lower, upper)| (number(lower), number(upper))));
        let document =
            posetbench_formats::from_edges(GIVEN, labels, &edges, &ReadOptions::default())?;
        Ok(PosetSource::File(PosetFile::given(document.into(), ReadOptions::default()).into())
            .into())
    }

    /// Sets the limits on positives. By default there is none.
    pub fn k(self, ks: impl IntoIterator<Item = u32>) -> Self {
        Self { ks: ks.into_iter().collect(), ..self }
    }
}

#[derive(Clone)]
pub enum PosetSource {
    Generated { family: String, members: Vec<Member>, keys: toml::Table },
    File(Box<PosetFile>),
    Generator(Box<Generator>),
}

/// One generated poset. `group` is the id that its samples share.
#[derive(Clone)]
pub struct Member {
    pub(crate) id: String,
    pub(crate) group: String,
    pub(crate) params: Params,
    pub(crate) family: Family,
}

/// What stands for the path of a poset that a program holds.
pub const GIVEN: &str = "poset";
/// What a config says in place of something that a program holds.
pub(crate) const IN_MEMORY: &str = "(in the calling program)";

/// A file of posets, or with a `range` a git repository.
#[derive(Clone)]
pub struct PosetFile {
    pub path: PathBuf,
    pub range: Option<String>,
    pub options: ReadOptions,
    /// If it has been read already, with these options. A pipe cannot be read twice.
    pub content: Option<Content>,
}

impl PosetFile {
    pub fn given(content: Content, options: ReadOptions) -> Self {
        Self { path: GIVEN.into(), range: None, options, content: Some(content) }
    }
}

/// Posets in memory, and how they were read.
#[derive(Clone)]
pub struct Content {
    pub posets: Vec<Arc<Labelled>>,
    pub summary: String,
    pub warnings: Vec<String>,
}

impl From<Document> for Content {
    fn from(document: Document) -> Self {
        let summary = document.summary();
        Self {
            posets: document.posets.into_iter().map(Arc::new).collect(),
            summary,
            warnings: document.notes.warnings,
        }
    }
}

/// Makes the poset for these values of the parameters, among which is a `seed`.
pub type MakePoset = Arc<dyn Fn(&[(&str, &str)]) -> Result<Content> + Send + Sync>;

/// A family of the user's own.
#[derive(Clone)]
pub struct Generator {
    pub(crate) maker: Maker,
    /// For each member, the value of each parameter, and last of `sample` if the family is random.
    pub(crate) members: Vec<Vec<(String, String)>>,
    pub(crate) options: ReadOptions,
    pub(crate) keys: toml::Table,
}

#[derive(Clone)]
pub(crate) enum Maker {
    /// `watched` has its `depends` and `outputs`.
    Command {
        words: Vec<String>,
        folder: PathBuf,
        watched: Box<StrategySpec>,
    },
    Function(MakePoset),
}

/// The rules of some games, but for k. Each combination of weights, costs and batch is played.
#[derive(Clone, Default)]
pub struct RuleSpec {
    /// Whether the least node is known to be positive.
    pub root_known: bool,
    /// How likely each ideal is. By default all are equally likely.
    pub weights: Vec<Weighing>,
    /// What queries cost. By default each costs 1.
    pub costs: Vec<Tariff>,
    /// The most queries in a round. With no costs, only rounds are counted.
    pub batches: Vec<u32>,
    /// For each node, whether it can be asked and so needs a cost; `None` if all can.
    #[doc(hidden)]
    pub sites: Option<Vec<bool>>,
}

impl RuleSpec {
    /// Whether some ideals are likelier than others.
    pub fn is_weighted(&self) -> bool {
        self.weights.iter().any(|weighing| !matches!(weighing.law, Law::Equal))
    }

    /// Whether it has a table of weights or costs.
    pub fn names_nodes(&self) -> bool {
        self.weights.iter().any(|weighing| matches!(weighing.law, Law::Table(_)))
            || self.costs.iter().any(|tariff| tariff.table.is_some())
    }

    /// Whether something else is counted than queries.
    pub fn is_priced(&self) -> bool {
        !self.costs.is_empty() || self.batches.iter().any(|&batch| batch > 1)
    }
}

/// A number for each of some nodes.
#[derive(Clone)]
pub enum AmountTable {
    /// In a file.
    File(PathBuf, Box<WeightOptions>),
    /// By the labels of the nodes.
    Given(Arc<[(String, f64)]>),
}

/// One way to weigh the ideals.
#[derive(Clone)]
pub struct Weighing {
    pub(crate) law: Law,
    pub(crate) name: Option<String>,
    pub(crate) place: Place,
}

#[derive(Clone)]
pub(crate) enum Law {
    Equal,
    Maximal,
    Drawn { draw: Draw, seed: Option<u64>, samples: u64 },
    Table(AmountTable),
}

pub(crate) const DRAWS: &[(&str, Draw)] = &[
    ("uniform", Draw::Uniform),
    ("exponential", Draw::Exponential),
    ("zipf", Draw::Zipf { exponent: 2.0 }),
];

pub(crate) fn draw_name(draw: Draw) -> &'static str {
    let is_it =
        |known: &&(&str, Draw)| std::mem::discriminant(&known.1) == std::mem::discriminant(&draw);
    DRAWS.iter().find(is_it).map_or("", |known| known.0)
}

impl Weighing {
    pub(crate) fn by(law: Law) -> Self {
        Self { law, name: None, place: Place::default() }
    }

    /// All ideals are equally likely.
    pub fn equal() -> Self {
        Self::by(Law::Equal)
    }

    /// Only the ideals of maximal nodes can occur.
    pub fn maximal() -> Self {
        Self::by(Law::Maximal)
    }

    /// Each node's ideal has the weight that the table gives the node, or else 0.
    pub fn table(table: AmountTable) -> Self {
        Self::by(Law::Table(table))
    }
}

/// One way to price the queries.
#[derive(Clone, Default, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Tariff {
    /// The cost of a node that has no other, by default 1.
    pub each: Option<f64>,
    /// Added for each positive answer.
    pub yes: Option<f64>,
    /// Added for each negative answer.
    pub no: Option<f64>,
    /// Added for each round.
    pub round: Option<f64>,
    /// The costs of the nodes.
    #[serde(skip)]
    pub table: Option<AmountTable>,
    /// What ids call it.
    pub name: Option<String>,
    /// For costs drawn from 1 up: the most, and a seed of their own.
    #[serde(skip)]
    pub(crate) draw: Option<(u64, Option<u64>)>,
    #[serde(skip)]
    pub(crate) places: Places,
}

impl Tariff {
    pub(crate) fn amounts(&self) -> [(&'static str, Option<f64>); 4] {
        [("each", self.each), ("yes", self.yes), ("no", self.no), ("round", self.round)]
    }
}
