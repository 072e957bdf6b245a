//! A job array of shards, and a merge that waits for it. Slurm schedules.

use crate::cli::terminal::{say, tell};
use crate::ops::publish;
use crate::outputs::{self, Outputs};
use anyhow::{Context, Result, bail, ensure};
use posetbench_experiment::Grid;
use posetbench_results::FILE_NAME;
use posetbench_text::{counted, paths};
use std::io::Write;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, Stdio};

/// What `submit` must set itself, as long and short options of sbatch.
const RESERVED: [&str; 11] = [
    "--array",
    "-a",
    "--wrap",
    "--wait",
    "-W",
    "--chdir",
    "-D",
    "--test-only",
    "--parsable",
    "--quiet",
    "-Q",
];

pub fn check_options(options: &[String]) -> Result<()> {
    let is_reserved = |word: &&String| {
        RESERVED.iter().any(|flag| {
            word.strip_prefix(flag)
                .is_some_and(|rest| flag.len() == 2 || rest.is_empty() || rest.starts_with('='))
        })
    };
    if let Some(word) = options.iter().find(is_reserved) {
        bail!(
            "`{word}` cannot be passed to sbatch, as submit lays out the jobs itself; see --shards, --max-running and --wait"
        );
    }
    Ok(())
}

/// What the merge printed. The job's log has it too, but the user may have sent that elsewhere.
const MERGED: &str = "merge.out";

/// An id means something only on its own cluster.
pub struct Job {
    id: String,
    cluster: Option<String>,
}

impl std::fmt::Display for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str(&self.id)?;
        self.cluster.iter().try_for_each(|cluster| write!(f, " on the cluster {cluster}"))
    }
}

pub struct Submission<'a> {
    grid: &'a Grid,
    count: u32,
    options: &'a [String],
    out: PathBuf,
    /// Where the shards' results and the logs go.
    work: PathBuf,
}

impl<'a> Submission<'a> {
    pub fn new(grid: &'a Grid, out: &Path, count: u32, options: &'a [String]) -> Result<Self> {
        // Another cluster has a limit of its own, which its sbatch enforces.
        let is_elsewhere =
            options.iter().any(|word| word.starts_with("-M") || word.starts_with("--cluster"));
        if let Some(most) = max_array_size().filter(|_| !is_elsewhere) {
            ensure!(
                count <= most,
                "this cluster's MaxArraySize allows at most {most} shards; lower --shards"
            );
        }
        let out = absolute(out)?;
        let work = out.join(format!("shards-{count}"));
        ensure!(
            !work.to_string_lossy().contains('\\'),
            "sbatch cannot name logs in {}, which has a backslash; choose another --out",
            out.display()
        );
        publish::claim(grid, &mut Outputs::new(&out))?;
        outputs::create_folder(&work)?;
        // A task that never runs must leave no results. The cache still has their cells.
        let mut earlier = Outputs::new(&work);
        (0..count).for_each(|task| earlier.discard(&format!("{task}/{FILE_NAME}")));
        earlier.commit()?;
        let _ = std::fs::remove_file(work.join(MERGED));
        Ok(Self { grid, count, options, out, work })
    }

    /// Returns the job array.
    pub fn send_shards(&self, max_running: Option<u32>) -> Result<Job> {
        let Self { grid, count, out, work, .. } = self;
        let config =
            text(&absolute(grid.config.experiment.path().context("Slurm needs a config")?)?)?;
        let mut words =
            vec!["run".into(), config, format!("--cache={}", text(&out.join("cache"))?)];
        words.extend(grid.selection.iter().cloned());
        for folder in &grid.catalogue.folders {
            words.push(format!("--plugin-dir={}", text(folder)?));
        }
        let task = "\"$SLURM_ARRAY_TASK_ID\"";
        let rest = format!(
            "--shard {task}/{count} --out {task} --jobs \"${{SLURM_CPUS_ON_NODE:-1}}\" >/dev/null"
        );
        let throttle = max_running.map_or(String::new(), |most| format!("%{most}"));
        let flags = [format!("--array=0-{}{throttle}", count - 1)];
        let (array, _) = self.submit("shard-%a.log", &flags, &self.script(&words, &rest)?)?;
        tell(format_args!(
            "Job array {array} runs {} in {}. Its shards, and by default its logs, are in {}",
            counted(grid.cells.len(), "cell"),
            counted(*count as usize, "shard"),
            work.display()
        ));
        Ok(array)
    }

    pub fn send_merge(&self, array: &Job, wait: bool) -> Result<u8> {
        let Self { count, out, work, .. } = self;
        let mut words = vec!["merge".into(), format!("--out={}", text(out)?)];
        words.extend(self.grid.identities().iter().map(|hash| format!("--experiment={hash}")));
        let rest =
            format!("$(seq 0 {}) >{MERGED} 2>&1\nstatus=$?\ncat {MERGED}\nexit $status", count - 1);
        let merge = self.script(&words, &rest)?;
        // afterany, since a failed cell fails its task, and a killed task should be named by the merge.
        let mut flags = vec![format!("--dependency=afterany:{}", array.id)];
        flags.extend(array.cluster.iter().map(|cluster| format!("--clusters={cluster}")));
        flags.extend(wait.then(|| "--wait".into()));
        let (merge, code) = self
            .submit("merge-%j.log", &flags, &merge)
            .with_context(|| format!("job array {array} was submitted, but its merge was not"))?;
        if !wait {
            say(format_args!("Job {merge} merges job array {array} into {}", out.display()));
            return Ok(0);
        }
        let log = std::fs::read_to_string(work.join(MERGED)).unwrap_or_default();
        // sbatch gives no status of its own to a job that was cancelled.
        if code <= 1 && log.contains(super::flags::DONE) {
            say(log.trim_end());
            return Ok(code);
        }
        tell(format_args!(
            "{log}error: the merge, job {merge}, did not finish, so {} has no new results",
            out.display()
        ));
        Ok(code.max(2))
    }

    /// Runs posetbench with `words` as they are, and then `rest` as the shell expands it.
    fn script(&self, words: &[String], rest: &str) -> Result<String> {
        let program = quoted(&[text(&posetbench_runner::Program::installed()?.path)?])?;
        let enter = quoted(&[text(&self.work)?])?;
        Ok(format!("#!/bin/sh\ncd {enter} || exit 2\n{program} {} {rest}\n", quoted(words)?))
    }

    /// The job and the status of sbatch. Of two values for an option, sbatch takes the later.
    fn submit(&self, log: &str, flags: &[String], script: &str) -> Result<(Job, u8)> {
        // Slurm expands `%` in the whole path of a log, even in a working folder that it puts before it.
        let log = format!("{}/{log}", self.work.to_string_lossy().replace('%', "%%"));
        let mut sbatch = Command::new("sbatch");
        sbatch.args([
            "--parsable".into(),
            format!("--job-name={}", paths::safe_name(&self.grid.config.experiment.name)),
            format!("--output={log}"),
        ]);
        sbatch
            .args(self.options)
            .args(flags)
            // These stand for options that submit sets itself, and would reach both jobs.
            .env_remove("SBATCH_ARRAY_INX")
            .env_remove("SBATCH_WAIT")
            .stdin(Stdio::piped())
            .stdout(Stdio::piped());
        let mut child = sbatch
            .spawn()
            .context("cannot run sbatch; without Slurm, use `run --shard I/N` and `merge`")?;
        // If sbatch refuses its options it does not read the script, and says why itself.
        let _ = child.stdin.take().expect("piped").write_all(script.as_bytes());
        let output = child.wait_with_output()?;
        // --parsable prints `ID` or `ID;CLUSTER`.
        let printed = String::from_utf8_lossy(&output.stdout);
        let mut lines =
            printed.lines().map(|line| line.trim().split_once(';').unwrap_or((line.trim(), "")));
        let (id, cluster) =
            lines.find(|line| line.0.parse::<u64>().is_ok()).context("sbatch refused the job")?;
        let job =
            Job { id: id.into(), cluster: Some(cluster.into()).filter(|_| !cluster.is_empty()) };
        Ok((job, output.status.code().unwrap_or(1) as u8))
    }
}

fn text(path: &Path) -> Result<String> {
    path.to_str()
        .map(String::from)
        .with_context(|| format!("{} is not UTF-8; rename it", path.display()))
}

fn quoted(words: &[String]) -> Result<String> {
    Ok(shlex::try_join(words.iter().map(String::as_str))?)
}

fn max_array_size() -> Option<u32> {
    let config = Command::new("scontrol")
        .args(["show", "config"])
        .stdin(Stdio::null())
        .output()
        .ok()?
        .stdout;
    String::from_utf8_lossy(&config)
        .lines()
        .find_map(|line| line.strip_prefix("MaxArraySize")?.trim_matches([' ', '=']).parse().ok())
}
