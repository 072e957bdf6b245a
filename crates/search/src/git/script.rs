//! Which word of a command is the file that runs: the program itself, or the script that an interpreter is given.

use std::ffi::OsString;
use std::path::Path;

/// Programs that run the rest of their line.
const WRAPPERS: [&str; 9] =
    ["env", "timeout", "nice", "ionice", "time", "nohup", "setsid", "stdbuf", "xvfb-run"];
const SHELLS: [&str; 8] = ["sh", "bash", "dash", "ash", "zsh", "ksh", "fish", "tcsh"];
const INTERPRETERS: [&str; 13] = [
    "python", "pypy", "perl", "ruby", "node", "nodejs", "php", "lua", "luajit", "Rscript", "julia",
    "tclsh", "expect",
];

/// `None` for a program on the PATH that is given no script.
pub fn script_position(words: &[OsString]) -> Option<usize> {
    let words = Vec::from_iter(words.iter().map(|word| word.to_string_lossy()));
    let name = |at: usize| {
        let name = words.get(at).map_or("", |word| word.rsplit('/').next().unwrap_or_default());
        name.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.')
    };
    let is_setting = |word: &str| {
        word.starts_with(|c: char| c == '-' || c.is_ascii_digit()) || word.contains('=')
    };
    let mut program = 0;
    while WRAPPERS.contains(&name(program)) {
        program = (program + 1..words.len()).find(|&at| !is_setting(&words[at]))?;
    }
    // After one of these options the code is on the line, and a later word is only its argument.
    let (with_code, with_value) = match name(program) {
        shell if SHELLS.contains(&shell) => ("cs", "oO"),
        other if INTERPRETERS.contains(&other) => ("cmeEpr", "WXI"),
        _ => return words.get(program)?.contains('/').then_some(program),
    };
    let mut at = program + 1;
    while let Some(option) = words.get(at)?.strip_prefix('-') {
        let letters = option
            .strip_prefix('-')
            .map_or(option, |long| if ["eval", "print"].contains(&long) { "e" } else { "" });
        if letters.contains(|letter| with_code.contains(letter)) {
            return None;
        }
        at += 1 + usize::from(
            letters.ends_with(|letter| with_value.contains(letter))
                && !Path::new(&**words.get(at + 1)?).is_file(),
        );
    }
    Some(at)
}

/// The words as one line for a shell.
pub fn shell_line(words: &[OsString]) -> String {
    let words = Vec::from_iter(words.iter().map(|word| word.to_string_lossy()));
    shlex::try_join(words.iter().map(|word| &**word)).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_a_program_or_the_script_of_an_interpreter_is_the_file_that_runs() {
        for (line, script) in [
            ("./t.sh out", Some("./t.sh")),
            ("/bin/bash -eo pipefail t.sh out", Some("t.sh")),
            ("env A=1 timeout -k 2 10s python3.11 -u t.py out", Some("t.py")),
            ("nice -n 5 ./t.sh", Some("./t.sh")),
            ("make app", None),
            ("touch out", None),
            ("sh -ec cat out", None),
            ("python3 -m pytest out", None),
            ("perl -pi -e s/a/b/ out", None),
            ("timeout 5", None),
        ] {
            let words = Vec::from_iter(line.split(' ').map(Into::into));
            assert_eq!(
                super::script_position(&words).and_then(|at| words[at].to_str()),
                script,
                "{line}"
            );
        }
    }
}
