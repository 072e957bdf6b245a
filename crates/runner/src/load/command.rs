//! A strategy in another process, over the line protocol of `docs/protocol.md`.

use super::questions;
use super::spawn::spawn;
use crate::outcome::{Origin, Outcome};
use crate::play::{Loaded, Match, Offer, Played, referee};
use crate::source::{Description, LoadError, Source};
use crate::system::{Pair, describe_exit};
use posetbench_plugin::referee::{Player, Turn};
use posetbench_plugin::{Move, Node, Search};
use posetbench_results::{Status, limited};
use posetbench_rules::{Feature, Rules};
use serde_json::{Value, json};
use std::io::{BufRead, BufReader, BufWriter, Read, Write};
use std::process::{Child, ChildStdin, ChildStdout, Stdio};

const PROTOCOL: u64 = 1;
const MAX_LINE: u64 = 1 << 20;
/// The longest proof, with room for JSON to escape its line ends.
const MAX_READY: u64 = 2 * posetbench_checker::MAX_PROOF_BYTES as u64;

pub struct Program {
    child: Child,
    input: BufWriter<ChildStdin>,
    output: BufReader<ChildStdout>,
    searches: u64,
    /// Only one that asks gets them, so that an earlier program reads the very lines it was written for.
    knows: Vec<Feature>,
    wants_time_limit: bool,
    reports_sources: bool,
    /// Whether it sends all its queries unasked, in the order of the walk.
    streams: bool,
    pair: Pair,
}

impl Program {
    pub fn start(source: &Source) -> Result<(Box<dyn Loaded>, Description), LoadError> {
        let started =
            spawn(source, |command| command.env("POSETBENCH_STRATEGY", "1").stdin(Stdio::piped()));
        let mut child = started.map_err(LoadError::Rejected)?;
        let (input, output) =
            (child.stdin.take().expect("piped"), child.stdout.take().expect("piped"));
        let mut program = Self {
            pair: Pair::new(child.id()),
            child,
            input: BufWriter::new(input),
            output: BufReader::new(output),
            searches: 0,
            knows: Vec::new(),
            wants_time_limit: false,
            reports_sources: false,
            streams: false,
        };

        let hello = program.ask(&json!({"type": "hello", "protocol": PROTOCOL}), &["protocol"]);
        let hello = hello.map_err(|message| LoadError::Failed(Status::Crashed, message))?;
        if hello["protocol"] != PROTOCOL {
            return Err(LoadError::Rejected(format!(
                "it speaks protocol {}, and this posetbench speaks protocol {PROTOCOL}",
                hello["protocol"]
            )));
        }
        program.knows.extend(Feature::ALL.iter().filter(|own| hello[own.name()] == true));
        program.wants_time_limit = hello["time_limit"] == true;
        if let Ok(pid) = serde_json::from_value(hello["pid"].clone()) {
            program.pair = Pair::new(pid);
        }
        program.streams = hello["streams"] == true;
        program.reports_sources = hello["reports_sources"] == true;
        let description = serde_json::from_value(hello).map_err(|error| {
            LoadError::Rejected(format!("its reply to `hello` is malformed: {error}"))
        })?;
        let description = Description { knows: program.knows.clone(), ..description };
        Ok((Box::new(program), description))
    }

    /// A write fails only when the program has gone, which the next read reports with its status.
    fn send(&mut self, message: &Value) {
        let _ = writeln!(self.input, "{message}");
    }

    fn ask(&mut self, message: &Value, keys: &[&str]) -> Result<Value, String> {
        self.send(message);
        self.receive(keys)
    }

    /// The next line that is a JSON object with one of `keys`, or a streamed query. Any other line is
    /// stray output.
    fn receive(&mut self, keys: &[&str]) -> Result<Value, String> {
        let _ = self.input.flush();
        let mut line = Vec::new();
        loop {
            line.clear();
            if self.output.by_ref().take(MAX_LINE).read_until(b'\n', &mut line).unwrap_or(0) == 0 {
                let status =
                    self.child.wait().map_or_else(|error| error.to_string(), describe_exit);
                return Err(format!("the command {status}"));
            }
            // Only a reply with a proof is worth holding whole; a flood of other text is not.
            if keys.contains(&"ready") && line.starts_with(b"{") && !line.ends_with(b"\n") {
                let _ = self.output.by_ref().take(MAX_READY).read_until(b'\n', &mut line);
            }
            match serde_json::from_slice::<Value>(&line) {
                Ok(reply) if keys.iter().any(|key| reply.get(key).is_some()) => return Ok(reply),
                Ok(query) if query.is_number() && self.streams && keys.contains(&"query") => {
                    return Ok(query);
                }
                _ => drop(std::io::stderr().write_all(&line)),
            }
        }
    }
}

/// A number that cannot be a node still goes to the referee, which names the rule.
fn node(value: &Value) -> Result<Node, String> {
    let number = value
        .as_i64()
        .ok_or_else(|| format!("the command gave {value} where a node's number belongs"))?;
    Ok(number.try_into().unwrap_or(Node::MAX))
}

impl Loaded for Program {
    fn play(&mut self, game: &Match) -> Played {
        let mut played = self.play_game(game);
        self.pair.release();
        if self.reports_sources && played.outcome.status != Status::Crashed {
            let reply = self.ask(&json!({"type": "sources"}), &["sources"]);
            played.sources = reply
                .ok()
                .and_then(|mut reply| serde_json::from_value(reply["sources"].take()).ok());
        }
        played
    }
}

impl Program {
    fn play_game(&mut self, game: &Match) -> Played {
        let Rules { k, weights, root_known: _, costs, batch } = game.rules;
        let covers: Vec<_> = game.poset.nodes().map(|v| game.poset.upper_covers(v)).collect();
        let options: serde_json::Map<_, _> =
            game.options.iter().map(|(name, value)| (name.clone(), json!(value))).collect();
        let mut start = json!({"type": "start", "upper_covers": covers, "k": limited(*k), "seed": game.seed.to_string(), "options": options});
        if self.knows.contains(&Feature::Weights) {
            start["weights"] = json!(weights);
        }
        if self.knows.contains(&Feature::Costs) {
            start["costs"] = json!(costs);
        }
        if self.knows.contains(&Feature::Rounds) {
            start["batch"] = json!(batch);
        }
        if self.wants_time_limit {
            start["time_limit"] = json!(game.time_limit.as_secs_f64());
        }
        self.searches = 0;
        let reply = match self.ask(&start, &["ready", "decline"]) {
            Ok(reply) => reply,
            Err(message) => return Outcome::failed(Status::Crashed, message).into(),
        };
        if let Some(reason) = reply.get("decline") {
            return Outcome::failed(
                Status::Unsupported,
                reason.as_str().unwrap_or("declined").into(),
            )
            .into();
        }
        let bound =
            reply["lower_bound"].as_u64().map_or(0, |bound| bound.try_into().unwrap_or(u32::MAX));
        let proof = match &reply["proof"] {
            Value::Null => None,
            Value::String(proof) => Some(proof.clone()),
            _ => {
                return Outcome::failed(Status::Invalid, "its `proof` must be one string".into())
                    .into();
            }
        };
        let Ok(weights) = serde_json::from_value(reply["weights"].clone()) else {
            return Outcome::failed(
                Status::Crashed,
                "its `weights` must be whole numbers from 0".into(),
            )
            .into();
        };
        let [note, plan_method, bound_method] = ["note", "plan_method", "bound_method"]
            .map(|key| reply[key].as_str().map(String::from));
        let origin = Origin { plan_method, bound_method, cut_short: reply["cut_short"] == true };
        referee(game, self, 0, Offer { bound, proof, note, weights, origin })
    }
}

impl Player for Program {
    type State = u64;

    fn choose(&mut self, id: &mut u64, search: &Search) -> Result<Turn, String> {
        if !self.streams {
            self.send(&json!({
                "type": "choose",
                "search": id,
                "positives_left": limited(search.positives_left()),
                "queries": search.queries(),
                "empty_possible": search.empty_possible(),
            }));
        } else if let Some(answer) = search.answer() {
            return Ok(Turn::Move(answer));
        }
        let reply = loop {
            match self.receive(&["query", "answer", "ask", "round"])? {
                query if query.is_number() => {
                    return node(&query).map(|v| Turn::Move(Move::Query(v)));
                }
                // Earlier programs may print such a line for another reason.
                reply if self.knows.contains(&Feature::Rounds) && reply["round"].is_array() => {
                    return reply["round"]
                        .as_array()
                        .into_iter()
                        .flatten()
                        .map(node)
                        .collect::<Result<_, _>>()
                        .map(Turn::Round);
                }
                reply if reply.get("query").or(reply.get("answer")).is_some() => break reply,
                question if question.get("ask").is_some() => {
                    self.send(&questions::answer(question, search)?)
                }
                stray => eprintln!("{stray}"),
            }
            self.pair.count_question();
        };
        let chosen = match (reply.get("query"), &reply["answer"]) {
            (Some(query), _) => node(query).map(Move::Query),
            (None, Value::Null) => Ok(Move::Answer(None)),
            (None, answer) => node(answer).map(|v| Move::Answer(Some(v))),
        };
        chosen.map(Turn::Move)
    }

    fn split(
        &mut self,
        id: &mut u64,
        query: Node,
        positive: &Search,
        _: &Search,
    ) -> Result<u64, String> {
        if self.streams {
            return Ok(0);
        }
        self.searches += 1;
        let candidates: Vec<_> = positive.candidates().collect();
        self.send(&json!({"type": "split", "search": id, "query": query, "new": self.searches, "candidates": candidates}));
        Ok(self.searches)
    }

    fn release(&mut self, id: u64) {
        if !self.streams {
            self.send(&json!({"type": "drop", "search": id}));
        }
    }
}
