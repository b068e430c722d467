//! `monoslice completions`

use std::io;

use clap::CommandFactory;
use clap_complete::Shell;
use clap_mangen::Man;

use crate::Cli;
use crate::failure::Result;
use crate::output::Target;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell to complete for
    #[arg(required_unless_present = "man")]
    shell: Option<Shell>,
    /// Print the manual page instead, in roff
    #[arg(long, conflicts_with = "shell")]
    man: bool,
    #[command(flatten)]
    target: Target,
}

impl Args {
    pub(crate) fn run(self) -> Result {
        let mut text = Vec::new();
        match self.shell {
            Some(shell) => {
                clap_complete::generate(shell, &mut Cli::command(), "monoslice", &mut text)
            }
            None => manual(&mut text)?,
        }
        self.target.print(text)
    }
}

/// One page for the whole program, with a section for each command.
fn manual(text: &mut Vec<u8>) -> io::Result<()> {
    let mut program = Cli::command().disable_help_subcommand(true);
    program.build();
    let page = Man::new(program.clone());
    page.render_title(text)?;
    page.render_name_section(text)?;
    page.render_synopsis_section(text)?;
    page.render_options_section(text)?;
    for command in program.get_subcommands() {
        let (page, mut sections) = (Man::new(command.clone()), Vec::new());
        page.render_description_section(&mut sections)?;
        page.render_synopsis_section(&mut sections)?;
        page.render_options_section(&mut sections)?;
        let subsections = String::from_utf8_lossy(&sections).replace("\n.SH ", "\n.SS ");
        let name = command.get_name();
        text.extend(format!(".SH \"monoslice {name}\"\n{subsections}").bytes());
    }
    page.render_extra_section(text)
}
