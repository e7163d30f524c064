//! The `mazeroute` program.

fn main() -> std::process::ExitCode {
    mazeroute::run_command_line()
}
