//! Python functions that the library calls: a strategy's `choose`, and a function that makes posets.

use crate::call::runtime;
use crate::keys::Held;
use crate::poset::Poset;
use crate::toolkit::{CURRENT, Shared, Toolkit};
use posetbench_experiment::MakePoset;
use posetbench_plugin::referee::{Player, Terms, Turn, walk};
use posetbench_plugin::{Move, Node, Search};
use posetbench_rules::{Feature, Rules};
use posetbench_runner::{
    Description, Linked, LoadError, Loaded, Match, Offer, OptionSpec, Outcome, Played,
    UserInvariant, Wanted, referee,
};
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyList, PyTuple};
use std::collections::{BTreeMap, HashMap};
use std::fmt::Write;
use std::sync::{Arc, Mutex};
use std::thread::ThreadId;

/// Lets the referee ask `choose` for the moves of one game.
struct Chooser<'py> {
    choose: Bound<'py, PyAny>,
    poset: Bound<'py, PyAny>,
    shared: Arc<Shared>,
    /// What `choose` raised, which ended the walk.
    error: Option<PyErr>,
    /// Each query and round as a line of the protocol, if that is wanted.
    transcript: Option<String>,
}

/// One search. Most end at once, so its toolkit is made only when `choose` needs it.
#[derive(Default)]
struct Branch<'py> {
    toolkit: Option<Bound<'py, Toolkit>>,
    /// The memory that a search begins with after a yes.
    after_yes: Option<Bound<'py, PyAny>>,
}

impl<'py> Chooser<'py> {
    fn new(
        choose: Bound<'py, PyAny>,
        poset: Bound<'py, Poset>,
        options: Bound<'py, PyAny>,
    ) -> PyResult<Self> {
        let shown =
            choose.py().import("posetbench.strategy")?.getattr("_Shown")?.cast_into()?.unbind();
        let shared =
            Shared { nodes: poset.get().order().len(), options: options.unbind(), shown }.into();
        Ok(Self { choose, poset: poset.into_any(), shared, error: None, transcript: None })
    }

    fn ask(&self, branch: &mut Branch<'py>, search: &Search) -> PyResult<Turn> {
        let toolkit = match &mut branch.toolkit {
            Some(toolkit) => toolkit,
            none => none.insert(Bound::new(
                self.choose.py(),
                Toolkit::new(
                    search,
                    self.shared.clone(),
                    branch.after_yes.take().map(Bound::unbind),
                ),
            )?),
        };
        let mut chosen = CURRENT.set(search, || self.choose.call1((&self.poset, &*toolkit)))?;
        branch.after_yes = None;
        if chosen.cast_exact::<PyTuple>().is_ok_and(|pair| pair.len() == 2) {
            (chosen, branch.after_yes) = (chosen.get_item(0)?, Some(chosen.get_item(1)?));
        }
        // A number that cannot be a node still goes to the referee, which names the rule.
        let node = |number: Bound<PyAny>| {
            number.extract::<i64>().map(|number| number.try_into().unwrap_or(Node::MAX))
        };
        let turn = match chosen.cast::<PyList>() {
            Ok(round) => round.iter().map(node).collect::<PyResult<_>>().map(Turn::Round),
            Err(_) => node(chosen.clone()).map(|v| Turn::Move(Move::Query(v))),
        };
        turn.map_err(|_| {
            pyo3::exceptions::PyTypeError::new_err(format!(
                "choose must return a node's number or a list of them, not {chosen:?}"
            ))
        })
    }

    fn keep<T>(&mut self, result: PyResult<T>) -> Result<T, String> {
        result.map_err(|error| self.error.insert(error).to_string())
    }
}

impl<'py> Player for Chooser<'py> {
    type State = Branch<'py>;

    fn choose(&mut self, branch: &mut Branch<'py>, search: &Search) -> Result<Turn, String> {
        if let Some(answer) = search.answer() {
            return Ok(Turn::Move(answer));
        }
        let turn = self.keep(self.ask(branch, search))?;
        let _ = match (&mut self.transcript, &turn) {
            (Some(lines), Turn::Move(Move::Query(v))) => writeln!(lines, "{v}"),
            (Some(lines), Turn::Round(nodes)) => writeln!(lines, "{{\"round\": {nodes:?}}}"),
            _ => Ok(()),
        };
        Ok(turn)
    }

    fn split(
        &mut self,
        branch: &mut Branch<'py>,
        _: Node,
        positive: &Search,
        negative: &Search,
    ) -> Result<Branch<'py>, String> {
        if let Some(toolkit) = &branch.toolkit {
            self.keep(toolkit.borrow_mut().take_no(toolkit.py(), positive, negative))?;
        }
        Ok(Branch { toolkit: None, after_yes: branch.after_yes.clone() })
    }
}

/// Plays the game of the protocol's `start` for a script, and returns the lines that it is to stream.
#[pyfunction]
pub fn stream<'py>(
    choose: Bound<'py, PyAny>,
    poset: Bound<'py, Poset>,
    start: Bound<'py, PyAny>,
    weights: Option<Vec<u64>>,
) -> PyResult<String> {
    let key = |name| start.call_method1("get", (name,));
    let rules = Rules {
        weights: pythonize::depythonize(&key("weights")?)?,
        costs: pythonize::depythonize(&key("costs")?)?,
        batch: key("batch")?.extract::<Option<u32>>()?.unwrap_or(1),
        ..Rules::plain(key("k")?.extract::<Option<u32>>()?.unwrap_or(posetbench::UNLIMITED))
    };
    let mut chooser = Chooser {
        transcript: Some(String::new()),
        ..Chooser::new(choose, poset.clone(), key("options")?)?
    };
    let order = poset.get().order();
    // The host's own referee names any rule that was broken.
    let _ = walk(
        order,
        &rules,
        weights.as_deref(),
        &mut chooser,
        Branch::default(),
        &mut Terms::of(order),
    );
    chooser.error.map_or(Ok(chooser.transcript.unwrap_or_default()), Err)
}

/// A strategy's `choose`, with its name and the options that it is given.
#[pyclass(frozen, module = "posetbench._native")]
pub struct Function(Arc<Strategy>);

struct Strategy {
    choose: Py<PyAny>,
    name: String,
    options: Vec<String>,
    /// Python's number for each thread that is in a game which somebody waits for; or `None` for one
    /// that was interrupted before its game began.
    playing: Mutex<HashMap<ThreadId, Option<u64>>>,
    error: Mutex<Option<PyErr>>,
    /// Each game seeds `random`, so the functions of one call share this lock.
    turn: Arc<Mutex<()>>,
}

#[pymethods]
impl Function {
    #[new]
    #[pyo3(signature = (choose, name, options, beside=None))]
    fn new(choose: Py<PyAny>, name: String, options: Vec<String>, beside: Option<&Self>) -> Self {
        let (turn, playing, error) = (
            beside.map(|other| other.0.turn.clone()).unwrap_or_default(),
            Mutex::default(),
            Mutex::default(),
        );
        Self(Strategy { choose, name, options, playing, error, turn }.into())
    }

    fn __getnewargs__(&self) -> (&Py<PyAny>, &str, &[String]) {
        (&self.0.choose, &self.0.name, &self.0.options)
    }

    fn _held(&self) -> Held {
        Held::new(Wanted::Linked(Arc::new(Self(self.0.clone()))))
    }
}

impl Strategy {
    fn playing(&self) -> std::sync::MutexGuard<'_, HashMap<ThreadId, Option<u64>>> {
        self.playing.lock().expect("nothing panics here")
    }

    fn play(&self, py: Python, game: &Match) -> PyResult<Played> {
        let thread = runtime(py, "begin_game")?.call1((game.seed,))?.extract()?;
        if self.playing().insert(std::thread::current().id(), Some(thread)) == Some(None) {
            return Ok(Outcome::failed(posetbench::Status::Timeout, "it was stopped".into()).into());
        }
        let poset =
            Bound::new(py, Poset::numbered(game.poset.clone(), game.rules.weights.clone()))?;
        let options = game.options.iter().cloned().into_py_dict(py)?.into_any();
        let mut chooser = Chooser::new(self.choose.bind(py).clone(), poset, options)?;
        let played = referee(game, &mut chooser, Branch::default(), Offer::default());
        chooser.error.map_or(Ok(played), Err)
    }
}

/// As a `PosetbenchError` with the traceback, unless it is a `KeyboardInterrupt`.
fn blamed(py: Python, what: &str, error: PyErr) -> PyErr {
    let blame = runtime(py, "blame").and_then(|blame| blame.call1((what, error.into_value(py))));
    blame.map_or_else(|other| other, PyErr::from_value)
}

impl Loaded for Function {
    fn play(&mut self, game: &Match) -> Played {
        Python::attach(|py| {
            let played = self.0.play(py, game);
            let is_awaited =
                self.0.playing().remove(&std::thread::current().id()).flatten().is_some();
            played.unwrap_or_else(|error| {
                if is_awaited {
                    let error = blamed(py, &format!("strategy {}", self.0.name), error);
                    *self.0.error.lock().expect("nothing panics here") = Some(error);
                }
                Outcome::failed(posetbench::Status::Crashed, "it raised an exception".into()).into()
            })
        })
    }
}

impl Linked for Function {
    fn load(&self) -> Result<(Box<dyn Loaded>, Description), LoadError> {
        let option = |name: &String| OptionSpec {
            name: name.clone(),
            default: String::new(),
            values: String::new(),
            description: String::new(),
        };
        let (name, options) = (self.0.name.clone(), self.0.options.iter().map(option).collect());
        Ok((
            Box::new(Self(self.0.clone())),
            Description { name, options, knows: Feature::ALL.into(), ..Description::default() },
        ))
    }

    fn interrupt(&self, thread: ThreadId) {
        Python::attach(|py| {
            let thread = self.0.playing().insert(thread, None).flatten();
            drop(thread.map(|thread| runtime(py, "stop")?.call1((thread,))));
        });
    }

    fn take_error(&self) -> Option<anyhow::Error> {
        self.0.error.lock().expect("nothing panics here").take().map(Into::into)
    }

    fn turn(&self) -> Option<&Mutex<()>> {
        Some(&self.0.turn)
    }
}

/// Holds a function from the text of each parameter to a `Poset`.
#[pyclass(frozen, module = "posetbench._native")]
pub struct Maker(MakePoset);

#[pymethods]
impl Maker {
    fn _held(&self) -> Held {
        Held::new(self.0.clone())
    }

    #[new]
    fn new(make: Py<PyAny>, name: String) -> Self {
        Self(Arc::new(move |values| {
            let make = |py: Python| {
                PyResult::Ok(
                    make.bind(py)
                        .call1((values.into_py_dict(py)?,))?
                        .cast_into::<Poset>()?
                        .get()
                        .content(),
                )
            };
            Ok(Python::attach(|py| {
                make(py).map_err(|error| blamed(py, &format!("family {name}"), error))
            })?)
        }))
    }
}

/// From a dict of functions of a `Poset`, or None.
pub fn invariants(given: Option<BTreeMap<String, Py<PyAny>>>) -> BTreeMap<String, UserInvariant> {
    let invariant = |(name, function): (String, Py<PyAny>)| {
        let what = format!("invariant {name}");
        let measure: UserInvariant = Arc::new(move |labelled| {
            let poset = Poset::of(labelled.clone().into(), posetbench_experiment::GIVEN, None);
            Ok(Python::attach(|py| {
                function
                    .call1(py, (poset,))
                    .and_then(|value| value.extract(py))
                    .map_err(|error| blamed(py, &what, error))
            })?)
        });
        (name, measure)
    };
    given.into_iter().flatten().map(invariant).collect()
}
