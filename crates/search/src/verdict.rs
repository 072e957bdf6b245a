//! How a search ends, and that in words.

use crate::evidence::Hypothesis;
use crate::range::Role;
use crate::state::State;
use crate::subject::word;
use posetbench_poset::Node;
use posetbench_text::{counted, listed};

/// How many suspects are named where the test could not tell them apart.
const MAX_DOUBTED: usize = 20;

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Finding {
    /// One ideal of the game.
    Found,
    /// Suspects that nothing more can part.
    Several {
        for_want_of_positives: bool,
    },
    /// The test erred, and nothing more can be asked.
    Unsure,
    OutOfRuns,
    /// Answers that are trusted contradict each other.
    Contradiction,
    /// An answer that was to be confirmed was skipped.
    Skipped,
    /// The log says that this suspect was refuted.
    Refuted,
    /// The one commit that is left was not seen to be bad.
    Unseen,
    /// It is bad, but the clone lacks its parents.
    ShallowEnd,
    OutsideIsBad(Node),
    /// A commit that must be good was skipped.
    Untestable(Node),
    Everywhere,
    Nowhere,
}

#[derive(Clone)]
pub struct Verdict {
    pub finding: Finding,
    pub(crate) suspects: Vec<Hypothesis>,
    /// Of the suspects together or, where the search is not sure, of the first.
    pub chance: f64,
    /// The answers that are believed, and those of them that it rests on.
    pub(crate) answers: Vec<(Node, bool)>,
    pub(crate) grounds: Vec<(Node, bool)>,
}

fn percent(chance: f64) -> String {
    format!("{:.1}%", (1000.0 * chance).floor().min(999.0) / 10.0)
}

impl Verdict {
    /// With the suspects that the answers leave if each is right.
    pub(crate) fn trusting(state: &State, finding: Finding) -> Self {
        let suspects =
            state.position.suspects.ideals().map(|ideal| state.subject.hypothesis(ideal)).collect();
        Self { finding, suspects, chance: 0.0, answers: Vec::new(), grounds: Vec::new() }
    }

    /// Holds one suspect against what must be seen before it is named. `doubted` is the label that the log refuses.
    pub(crate) fn vetted(
        self,
        state: &State,
        is_of_oracle: bool,
        doubted: Option<Option<&str>>,
    ) -> Self {
        let (subject, [only]) = (&state.subject, &self.suspects[..]) else { return self };
        let top = subject.top(*only);
        let is_shallow = |v| {
            subject
                .range
                .iter()
                .flat_map(|range| &range.shallow_ends)
                .any(|end| end == subject.label(v))
        };
        let finding = match top {
            _ if self.finding != Finding::Found => self.finding,
            // Many programs exit with 1 when they crash, which on a file is a no.
            None if is_of_oracle && !(subject.is_history() && state.is_trusting()) => {
                Finding::Nowhere
            }
            Some(v)
                if subject.is_history()
                    && subject.in_game(v).is_some()
                    && state.of(v).runs.yeses == 0 =>
            {
                Finding::Unseen
            }
            Some(v) if is_shallow(v) => Finding::ShallowEnd,
            _ if state.is_trusting() && doubted == Some(top.map(|v| subject.label(v))) => {
                Finding::Refuted
            }
            _ => Finding::Found,
        };
        Self { finding, ..self }
    }

    pub fn is_found(&self) -> bool {
        self.finding == Finding::Found
    }

    /// Its lines, of which the last say what was found. With `seeks_fix`, a yes is a test that passes.
    pub(crate) fn lines(&self, state: &State, seeks_fix: bool) -> Vec<String> {
        let skipped = Some(state.count(None))
            .filter(|&skips| skips > 0)
            .map(|skips| format!(", {skips} skipped"));
        let (queries, positives) = (counted(state.runs.len(), "query"), state.count(Some(true)));
        let mut lines = self.untested_parents(state);
        lines.push(format!(
            "Done after {queries}, {positives} positive{}.",
            skipped.unwrap_or_default()
        ));
        if matches!(self.finding, Finding::Found | Finding::Several { .. } | Finding::Unsure) {
            lines.extend(
                self.errors(state)
                    .into_iter()
                    .chain(self.support(state).filter(|_| self.finding != Finding::Unsure)),
            );
        }
        lines.extend(self.conclusion(state, seeks_fix));
        lines
    }

    fn untested_parents(&self, state: &State) -> Vec<String> {
        let subject = &state.subject;
        let found =
            self.suspects.first().and_then(|&only| subject.top(only)).filter(|_| self.is_found());
        let parents = found.into_iter().flat_map(|v| subject.outside_parents(v));
        let remark = |parent| {
            let why = match state.policy.checks {
                false => "it is outside the range",
                true if state.of(parent).is_skipped => "it was skipped",
                true => "it is outside the range, and one more bad build would pass k",
            };
            format!(
                "The parent {} is untested, as {why}. If it is bad too, the fault is older.",
                subject.describe(parent)
            )
        };
        parents.filter(|&parent| state.of(parent).runs.noes == 0).map(remark).collect()
    }

    /// The runs that went against the answers that are believed.
    fn errors(&self, state: &State) -> Option<String> {
        let kind = |(truth, what): (bool, &str)| {
            let runs = self
                .answers
                .iter()
                .filter(|answer| answer.1 == truth)
                .map(|&(v, _)| state.of(v).runs);
            let (wrong, all) = runs.fold((0, 0), |sums, runs| {
                (sums.0 + runs.of(!truth), sums.1 + runs.yeses + runs.noes)
            });
            (wrong > 0).then(|| {
                format!(
                    "{what} in {wrong} of {}, or about {}%",
                    counted(all as usize, "run"),
                    ((100 * wrong + all / 2) / all).max(1)
                )
            })
        };
        let kinds = Vec::from_iter(
            [(true, "missed the fault"), (false, "raised a false alarm")]
                .into_iter()
                .filter_map(kind),
        );
        (!kinds.is_empty()).then(|| format!("The test is flaky: it {}.", kinds.join(", and ")))
    }

    /// How sure it is, and on which runs it rests.
    fn support(&self, state: &State) -> Option<String> {
        let ground = |&(v, answer): &(Node, bool)| {
            let (label, runs) = (state.subject.label(v), state.of(v).runs);
            let label =
                if state.subject.is_history() { &label[..label.len().min(12)] } else { label };
            format!(
                "{label} said {} in {} of {}",
                word(Some(answer)),
                runs.of(answer),
                counted((runs.yeses + runs.noes) as usize, "run")
            )
        };
        let grounds =
            self.grounds.first().map(|_| listed(self.grounds.iter().rev().map(ground), 6))?;
        let rests = format!("rests on {}: {grounds}.", counted(self.grounds.len(), "answer"));
        let has_singles = self.grounds.iter().any(|&(v, answer)| state.of(v).runs.of(answer) < 2);
        Some(match (state.is_trusting(), has_singles || self.chance < state.policy.confidence) {
            (true, _) => format!("The verdict {rests}"),
            (false, true) if state.positives_left() == 0 => format!(
                "No positive is left to confirm the verdict, so it rests on single runs. It is right if the test is sound, and {} sure if the test may be flaky. It {rests}",
                percent(self.chance)
            ),
            (false, _) => format!("The verdict is {} sure. It {rests}", percent(self.chance)),
        })
    }

    fn conclusion(&self, state: &State, seeks_fix: bool) -> Vec<String> {
        let (subject, is_history) = (&state.subject, state.subject.is_history());
        let (bad, sought) = match (is_history, seeks_fix) {
            (false, _) => ("positive", "answer"),
            (true, false) => ("bad", "first bad commit"),
            (true, true) => ("fixed", "first fixed commit"),
        };
        let name = |hypothesis: Hypothesis| match subject.top(hypothesis) {
            Some(v) => subject.describe(v),
            None if hypothesis == Hypothesis::Everywhere => {
                "none: the test may say yes everywhere".into()
            }
            None if is_history => format!("none: no commit of the range may be {bad}"),
            None => "the empty ideal".into(),
        };
        let first = || name(self.suspects[0]);
        let with_suspects = |heading: String, most: usize| {
            let more = self
                .suspects
                .len()
                .checked_sub(most)
                .filter(|&more| more > 0)
                .map(|more| format!("  and {more} more"));
            Vec::from_iter(
                [heading]
                    .into_iter()
                    .chain(
                        self.suspects
                            .iter()
                            .take(most)
                            .map(|&suspect| format!("  {}", name(suspect))),
                    )
                    .chain(more),
            )
        };
        let unsure = |cause: &str| {
            with_suspects(
                format!(
                    "Not confirmed: {cause}. The {sought} may be any of these, the likeliest first:"
                ),
                MAX_DOUBTED,
            )
        };
        let line = match self.finding {
            Finding::Found => match (subject.top(self.suspects[0]), is_history) {
                (Some(_), true) => format!("First {bad} commit: {}", first()),
                (Some(_), false) => format!("Found: {}", first()),
                (None, true) => format!("No commit of the range is {bad}."),
                (None, false) => "Found: the empty ideal; no node is positive.".into(),
            },
            Finding::Several { for_want_of_positives } => {
                let cause = match (for_want_of_positives, subject.game.sites.is_some(), state.count(None)) {
                    (true, ..) => "No positive is left to part",
                    (_, true, 0) => "The sites leave",
                    (_, true, _) => "The sites and the skips leave",
                    (_, false, _) => "The skips leave",
                };
                return with_suspects(format!("{cause} {} suspects, and the {sought} could be any of them:", self.suspects.len()), usize::MAX);
            }
            Finding::Unsure if state.positives_left() == 0 => return unsure("the test erred, and no positive is left to settle the doubt; raise -k"),
            Finding::Unsure => return unsure("the test may have erred, and no node that could tell can be asked"),
            Finding::OutOfRuns => {
                return unsure(&format!("the search has reached its limit of {}; a larger --max-runs goes on from here", counted(state.run_limit(), "run")));
            }
            Finding::Contradiction => format!(
                "Not confirmed: {}. The test is flaky, or the fault is not above one node. With --confidence, a search recovers from wrong answers.",
                state.contradiction().unwrap_or("the known root said no".into())
            ),
            Finding::Skipped => format!("Not confirmed: the answers leave only {}, but one that this rests on was skipped when asked again.", first()),
            Finding::Refuted => format!("Not confirmed: the answers leave only {}, but that was refuted. --restart searches again.", first()),
            Finding::Unseen => format!("Not confirmed: the answers leave only {}, but it was not seen to be {bad}. Test it yourself.", first()),
            Finding::ShallowEnd => format!("{} is {bad}, but this shallow clone lacks its parents. Run `git fetch --unshallow`, and search again.", first()),
            Finding::OutsideIsBad(v) | Finding::Untestable(v) => outside(state, v, self.finding, bad),
            Finding::Everywhere => "Not confirmed: the test says yes everywhere, even to nodes that no ideal has together. It may be broken.".into(),
            Finding::Nowhere if is_history => {
                format!("Not confirmed: the test finds no commit of the range to be {bad}, not even the newest. Either the fault is not there, or the test does not show it.")
            }
            Finding::Nowhere => "Not confirmed: the oracle says yes nowhere, so it is the empty ideal only if the oracle works. Many programs exit with \
                status 1 when they crash; try it on a node that you know to be positive."
                .into(),
        };
        vec![line]
    }
}

fn outside(state: &State, v: Node, finding: Finding, bad: &str) -> String {
    let (subject, commit) = (
        &state.subject,
        state.subject.outsider(v).expect("the finding is about a commit outside the range"),
    );
    let is_bad = |child: &Node| state.of(*child).runs.yeses > 0;
    let child = commit.children.iter().filter_map(|child| subject.labelled(child)).find(is_bad);
    let (described, older) = (
        &commit.described,
        "The fault is older, or a merge brought it back; search a range that ends at that commit.",
    );
    match (finding, commit.role, child) {
        (Finding::Untestable(_), ..) => format!(
            "Not confirmed: {described} must be good, but cannot be tested. Choose another good commit, or add --no-check."
        ),
        (_, Role::GoodEnd, _) => format!(
            "Not confirmed: the test finds even the good commit {described} to be {bad}, so it may do so everywhere."
        ),
        (_, Role::MergeBase, _) => format!(
            "Not confirmed: the merge base {described} is {bad}. So the fault came in before the range, and was mended on the way to the good commit; search from an older one."
        ),
        (_, Role::Parent, Some(child)) => format!(
            "{} is {bad}, but so is its parent {described}, which is outside the range. {older}",
            subject.describe(child)
        ),
        (_, Role::Parent, None) => {
            format!("{described} is {bad}, and is outside the range. {older}")
        }
    }
}
