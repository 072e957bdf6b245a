//! The `posetbench` command.

fn main() -> std::process::ExitCode {
    posetbench::use_workers();
    posetbench::cli::main(std::env::args_os().collect()).into()
}
