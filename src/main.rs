//! The command line: files in, library calls, text or JSON out.

mod cli;

#[global_allocator]
static ALLOCATOR: twinstack::Metered = twinstack::Metered;

fn main() -> std::process::ExitCode {
    (cli::run() as u8).into()
}
