//! What the binary can print about itself: the schema of an exercise, completions and a manual page.

use super::output::{Status, print};
use crate::exercise::spec::Spec;

pub(super) fn schema() -> String {
    // Editors for TOML read draft 7.
    let schema =
        schemars::generate::SchemaSettings::draft07().into_generator().into_root_schema_for::<Spec>();
    format!("{:#}\n", schema.as_value())
}

pub(super) fn completions(mut command: clap::Command, shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command, "nerode", &mut script);
    print(&String::from_utf8(script)?).map(|()| true)
}

/// One page, with a section for each command.
pub(super) fn man_page(command: clap::Command) -> Status {
    let (mut page, mut command) = (Vec::new(), command.disable_help_subcommand(true));
    command.build();
    let top = clap_mangen::Man::new(command.clone());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    top.render_extra_section(&mut page)?;
    for inner in command.get_subcommands() {
        let (man, mut section) = (clap_mangen::Man::new(inner.clone()), Vec::new());
        man.render_description_section(&mut section)?;
        man.render_synopsis_section(&mut section)?;
        man.render_options_section(&mut section)?;
        let body = String::from_utf8(section)?
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH SYNOPSIS\n", ".PP\n")
            .replace(".SH OPTIONS\n", "");
        page.extend(format!(".SH \"NERODE {}\"\n{body}", inner.get_name().to_uppercase()).bytes());
    }
    print(&String::from_utf8(page)?).map(|()| true)
}
