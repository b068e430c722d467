//! The `monoslice` command.

fn main() -> std::process::ExitCode {
    monoslice::run(std::env::args_os()).into()
}
