//! `posetbench submit`: a job array of shards, and a merge that waits for it. Slurm schedules.

use crate::files;
use crate::plan::{MAX_SHARDS, Plan, Selection};
use crate::terminal::{counted, say, tell};
use anyhow::{Context, Result, bail, ensure};
use std::io::Write;
use std::path::{Path, PathBuf, absolute};
use std::process::{Command, ExitCode, Stdio};

/// What `submit` must set itself, as long and short options of sbatch.
const RESERVED: [&str; 9] =
    ["--array", "-a", "--wrap", "--wait", "-W", "--chdir", "-D", "--test-only", "--parsable"];

#[derive(clap::Args)]
pub struct Args {
    /// The experiment, a TOML file
    config: PathBuf,
    /// How many array tasks share the cells
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..=MAX_SHARDS as i64))]
    shards: u32,
    /// Where results go; every node must see it [default: reports/NAME]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Wait for the merge, print its tables and exit with its status
    #[arg(long)]
    wait: bool,
    #[command(flatten)]
    selection: Selection,
    /// Passed to sbatch for both jobs, as in -- --partition=long --time=2:00:00
    #[arg(last = true, value_name = "SBATCH_OPTIONS")]
    sbatch: Vec<String>,
}

pub fn run(args: Args) -> Result<ExitCode> {
    let is_reserved = |word: &&String| {
        RESERVED.iter().any(|flag| {
            word.strip_prefix(flag)
                .is_some_and(|rest| flag.len() == 2 || rest.is_empty() || rest.starts_with('='))
        })
    };
    if let Some(word) = args.sbatch.iter().find(is_reserved) {
        bail!(
            "`{word}` cannot be passed to sbatch, as submit lays out the jobs itself; see --shards and --wait"
        );
    }
    let plan = Plan::load(&args.config, &args.selection)?;
    let count = args.shards;
    if let Some(most) = max_array_size() {
        ensure!(
            count <= most,
            "this cluster's MaxArraySize allows at most {most} shards; lower --shards"
        );
    }
    let out = absolute(args.out.unwrap_or_else(|| plan.config.default_out()))?;
    let work = out.join(format!("shards-{count}"));
    ensure!(
        !work.to_string_lossy().contains('\\'),
        "sbatch cannot name logs in {}, which has a backslash; choose another --out",
        out.display()
    );
    files::create_folder(&work)?;

    let text = |path: &Path| {
        path.to_str()
            .map(String::from)
            .with_context(|| format!("{} is not UTF-8; rename it", path.display()))
    };
    let program = text(&std::env::current_exe()?)?;
    let mut shard = vec![
        program.clone(),
        "run".into(),
        text(&absolute(&args.config)?)?,
        format!("--cache={}", text(&out.join("cache"))?),
    ];
    shard.extend(plan.selection.iter().cloned());
    for folder in &plan.catalogue.folders {
        shard.push(format!("--plugin-dir={}", text(folder)?));
    }
    let enter = format!("#!/bin/sh\ncd {} || exit 2\n", quoted(&[text(&work)?])?);
    let task = "\"$SLURM_ARRAY_TASK_ID\"";
    let shard = format!(
        "{enter}exec {} --shard {task}/{count} --out {task} --jobs \"${{SLURM_CPUS_ON_NODE:-1}}\" >/dev/null\n",
        quoted(&shard)?
    );
    let merge = format!(
        "{enter}exec {} $(seq 0 {})\n",
        quoted(&[program, "merge".into(), format!("--out={}", text(&out)?)])?,
        count - 1
    );

    let job = Job { work: &work, name: files::safe_name(&plan.config.name), options: &args.sbatch };
    let (array, _) = job.submit("shard-%a.log", &[format!("--array=0-{}", count - 1)], &shard)?;
    tell(format_args!(
        "Job array {array} runs {} in {}. Its logs are in {}",
        counted(plan.cells.len(), "cell"),
        counted(count as usize, "shard"),
        work.display()
    ));
    // afterany, since a failed cell fails its task, and a killed task should be named by the merge.
    let mut flags = vec![format!("--dependency=afterany:{array}")];
    flags.extend(args.wait.then(|| "--wait".into()));
    let (merge, code) = job
        .submit("merge-%j.log", &flags, &merge)
        .with_context(|| format!("job array {array} was submitted, but its merge was not"))?;
    if !args.wait {
        say(format_args!("Job {merge} merges job array {array} into {}", out.display()));
        return Ok(ExitCode::SUCCESS);
    }
    match std::fs::read_to_string(work.join(format!("merge-{merge}.log"))) {
        Ok(log) if code <= 1 => say(log.trim_end()),
        Ok(log) => tell(log.trim_end()),
        Err(_) => tell(format_args!(
            "The merge, job {merge}, ended with status {code} and left no log in {}",
            work.display()
        )),
    }
    Ok(ExitCode::from(code))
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

struct Job<'a> {
    work: &'a Path,
    name: String,
    options: &'a [String],
}

impl Job<'_> {
    /// The job's id and the status of sbatch. Of two values for an option, sbatch takes the later.
    fn submit(&self, log: &str, flags: &[String], script: &str) -> Result<(String, u8)> {
        // Slurm expands `%` in the whole path of a log, even in a working folder that it puts before it.
        let log = format!("{}/{log}", self.work.to_string_lossy().replace('%', "%%"));
        let mut sbatch = Command::new("sbatch");
        sbatch.args([
            "--parsable".into(),
            format!("--job-name={}", self.name),
            format!("--output={log}"),
        ]);
        sbatch
            .args(self.options)
            .args(flags)
            .current_dir(self.work)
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
        let id = printed
            .lines()
            .filter_map(|line| line.split(';').next())
            .find(|id| id.parse::<u64>().is_ok());
        Ok((id.context("sbatch refused the job")?.into(), output.status.code().unwrap_or(1) as u8))
    }
}
