//! The `phipack` command.

fn main() -> std::process::ExitCode {
    phipack::run_command_line()
}
