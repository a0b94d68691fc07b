//! The `gcad` command.

fn main() -> std::process::ExitCode {
    gcad_tui::main()
}
