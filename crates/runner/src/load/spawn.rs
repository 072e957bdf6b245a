//! Starting a command of the user's inside a worker.

use crate::source::Source;
use crate::system::describe_exit;
use std::io::Read;
use std::process::{Child, Command, Stdio};

const MAX_OUTPUT: u64 = 1 << 30;

pub fn spawn(
    source: &Source,
    prepare: impl FnOnce(&mut Command) -> &mut Command,
) -> Result<Child, String> {
    let Source::Command { words, folder, distrust_bytecode } = source else {
        return Err("it is no command".into());
    };
    let (name, arguments) = words.split_first().ok_or("the command is empty")?;
    let mut command =
        Command::new(if name.contains('/') { folder.join(name) } else { name.into() });
    crate::bytecode::guard(&mut command, *distrust_bytecode);
    // Python would otherwise iterate over sets of strings in another order on each run.
    command.args(arguments).current_dir(folder).env("PYTHONHASHSEED", "0").stdout(Stdio::piped());
    prepare(&mut command).spawn().map_err(|error| format!("`{name}` cannot be started: {error}"))
}

/// All that a command prints.
pub fn capture(source: &Source) -> Result<String, String> {
    let (mut child, mut printed) = (spawn(source, |command| command)?, Vec::new());
    let output = child.stdout.take().expect("piped");
    output.take(MAX_OUTPUT + 1).read_to_end(&mut printed).map_err(|error| error.to_string())?;
    if printed.len() as u64 > MAX_OUTPUT {
        return Err("it printed more than the limit of 1 GiB".into());
    }
    match child.wait().map_err(|error| error.to_string())? {
        status if status.success() => {
            String::from_utf8(printed).map_err(|_| "what it printed is not UTF-8".into())
        }
        status => Err(format!("the command {}", describe_exit(status))),
    }
}
