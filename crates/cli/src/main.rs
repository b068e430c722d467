//! The `monoslice` command.

#[cfg(target_os = "linux")]
mod memory;

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: memory::HugePages = memory::HugePages;

fn main() -> std::process::ExitCode {
    monoslice::run(std::env::args_os()).into()
}
