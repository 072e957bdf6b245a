//! A range of commits. The newest is the bottom, so the ideal of a commit is all that it broke.

use crate::document::{Document, Notes};
use crate::error::{Error, Problem, bail, quoted};
use crate::graph::Graph;
use crate::options::ReadOptions;
use posetbench_text::printable;
use std::path::Path;
use std::process::{Command, Stdio};

/// What a calling hook or alias sets to point git at its own repository: those of
/// `git rev-parse --local-env-vars`, but for the settings, which git too passes on to a submodule.
const REPOSITORY_VARIABLES: &str = "GIT_ALTERNATE_OBJECT_DIRECTORIES GIT_COMMON_DIR GIT_CONFIG GIT_DIR GIT_GRAFT_FILE \
    GIT_IMPLICIT_WORK_TREE GIT_INDEX_FILE GIT_NO_REPLACE_OBJECTS GIT_OBJECT_DIRECTORY GIT_PREFIX \
    GIT_REPLACE_REF_BASE GIT_SHALLOW_FILE GIT_WORK_TREE";

/// Has any git that `command` runs find its repository from its own folder.
pub fn forget_repository(command: &mut Command) {
    REPOSITORY_VARIABLES.split(' ').for_each(|variable| _ = command.env_remove(variable));
}

/// `git` in `repo`, whatever repository the environment names.
pub fn git_command(repo: &Path) -> Command {
    let mut git = Command::new("git");
    // The user has named this bare repository, which is what `safe.bareRepository` asks for.
    if repo.join("HEAD").is_file() && !repo.join(".git").exists() {
        git.args(["-c", "safe.bareRepository=all"]);
    }
    forget_repository(git.arg("-C").arg(repo).stdin(Stdio::null()));
    git
}

/// The commits that `git rev-list RANGE` lists, labelled by their hashes.
pub fn read_git(repo: &Path, range: &str, options: &ReadOptions) -> Result<Document, Error> {
    let poset = history(repo, range, options)
        .and_then(|graph| graph.finish(options))
        .map_err(|problem| problem.in_file(repo, options.spelling))?;
    let reading =
        format!("each commit is {} its parents", if options.reverse { "above" } else { "below" });
    let notes = Notes { details: vec![("range", printable(range))], reading, ..Notes::default() };
    Ok(Document { posets: vec![poset], format: None, notes })
}

fn history(repo: &Path, range: &str, options: &ReadOptions) -> Result<Graph, Problem> {
    if range.trim().is_empty() || range.split_whitespace().any(|word| word.starts_with('-')) {
        bail!("{} is no range of commits; write it as GOOD..BAD", quoted(range));
    }
    let output = (git_command(repo)
        .args(["rev-list", "--parents", "--format=:%P:%s"])
        .args(options.first_parent.then_some("--first-parent"))
        .args(range.split_whitespace())
        .arg("--")
        .args(&options.touching)
        .output())
    .map_err(|error| Problem::new(format!("cannot run git: {error}")))?;
    if !output.status.success() {
        let complaint = String::from_utf8_lossy(&output.stderr);
        let first = printable(complaint.lines().next().unwrap_or(&output.status.to_string()));
        bail!("git cannot list {}: {first}", quoted(range));
    }
    let listing = String::from_utf8_lossy(&output.stdout);
    let lines: Vec<&str> = listing.split('\n').collect();
    let commits: Vec<_> = (lines.windows(2))
        .filter_map(|pair| {
            Some((
                pair[0].strip_prefix("commit ")?.split(' ').next()?,
                pair[1].strip_prefix(':')?.split_once(':')?,
            ))
        })
        .collect();
    if commits.is_empty() && !options.touching.is_empty() {
        bail!("no commit of {} touches that --path, which starts at the repository", quoted(range));
    } else if commits.is_empty() {
        bail!("{} holds no commit; the older end comes first, as in GOOD..BAD", quoted(range));
    }
    let mut graph = Graph::default();
    for (hash, (_, subject)) in &commits {
        let v = graph.node(hash)?;
        graph.set_title(v, subject);
    }
    for (v, (_, (parents, _))) in (0..).zip(&commits) {
        let inside: Vec<_> =
            parents.split_whitespace().filter_map(|parent| graph.find(parent)).collect();
        graph.join(&[v], &inside)?;
    }
    Ok(graph)
}
