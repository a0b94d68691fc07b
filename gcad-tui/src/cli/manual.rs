//! `gcad completions` and `gcad man`, both made from the command line's own definition.

use clap::CommandFactory;
use clap_mangen::Man;

use super::{CommandLine, Exit, Failure, console};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  gcad completions bash > ~/.local/share/bash-completion/completions/gcad
  gcad completions zsh > ~/.zfunc/_gcad
  gcad completions fish > ~/.config/fish/completions/gcad.fish")]
pub(super) struct Completions {
    /// The shell
    shell: clap_complete::Shell,
}

pub(super) fn completions(arguments: Completions) -> Result<Exit, Failure> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut CommandLine::command(), "gcad", &mut script);
    console::print(script).map(|()| Exit::Done)
}

/// One page, with a section for each command.
pub(super) fn man() -> Result<Exit, Failure> {
    let mut root = CommandLine::command().disable_help_subcommand(true);
    root.build();
    console::stream(|out| {
        let page = Man::new(root.clone());
        page.render_title(out)?;
        page.render_name_section(out)?;
        page.render_synopsis_section(out)?;
        page.render_description_section(out)?;
        page.render_options_section(out)?;
        for command in root.get_subcommands() {
            let page = Man::new(command.clone());
            let mut sections = Vec::new();
            page.render_synopsis_section(&mut sections)?;
            page.render_description_section(&mut sections)?;
            page.render_options_section(&mut sections)?;
            let sections = String::from_utf8_lossy(&sections)
                .replace(".SH SYNOPSIS", ".PP")
                .replace(".SH DESCRIPTION", ".PP")
                .replace(".SH ", ".SS ");
            write!(
                out,
                ".SH \"GCAD {}\"\n{sections}{}",
                command.get_name().to_uppercase(),
                verbatim(command)
            )?;
        }
        write!(out, ".SH NOTES\n{}", verbatim(&root))
    })
    .map(|()| Exit::Done)
}

/// The text that follows a command's help, with its lines kept.
fn verbatim(command: &clap::Command) -> String {
    let text = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let lines: String = text
        .lines()
        .map(|line| format!("\\&{}\n", line.replace('\\', "\\e").replace('-', "\\-")))
        .collect();
    format!(".PP\n.nf\n{lines}.fi\n")
}
