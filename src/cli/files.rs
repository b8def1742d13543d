//! How commands read and write the files that they are given.

use std::path::Path;

use super::{check, tell};
use crate::project::{self, Content, FileError, Loaded, Output, Project, SyntaxError, Versions, Written};

pub fn warn_of(file: &Path, warnings: &[SyntaxError]) {
    warnings.iter().for_each(|warning| tell(&check::describe_warning(file, warning)));
}

/// Any readable file.
pub fn open(file: &Path) -> Result<Loaded, FileError> {
    crate::exchange::open(file).inspect(|loaded| warn_of(file, &loaded.warnings))
}

/// A file in a format of Rungsmith's own.
pub fn load(file: &Path) -> Result<Loaded, FileError> {
    project::load(file).inspect(|loaded| warn_of(file, &loaded.warnings))
}

/// `others` are the command's other files.
pub fn output(path: &Path, content: Content, others: &[&Path]) -> Result<Output, FileError> {
    Ok(Output::new(path, content, others)?.keeping(Versions::in_data_folder(&project::data_folder())))
}

/// A project, and the way to write it back.
pub fn load_to_change(file: &Path) -> Result<(Project, Output), FileError> {
    let Loaded { project, stamp, .. } = load(file)?;
    Ok((project, output(file, Content::Program, &[])?.expecting(stamp)))
}

pub fn save_declarations(output: &Output, project: &Project) -> Result<(), FileError> {
    let (written, has_dropped_comments) = output.save_declarations(project)?;
    if has_dropped_comments {
        tell(&format!("{} was written anew, without its `#` comments", output.path().display()));
        tell_of_replaced(output, written);
    }
    Ok(())
}

pub fn tell_of_replaced(output: &Output, written: Written) {
    let name = output.path().display();
    match written.replaced {
        Some(Ok(copy)) => tell(&format!("what {name} held before is kept in {}", copy.display())),
        Some(Err(why)) => tell(&format!("no copy could be kept of what {name} held before: {why}")),
        None => {}
    }
}
