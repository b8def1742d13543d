//! `rungsmith convert`

use std::path::PathBuf;

use super::check::describe;
use super::station::StationOption;
use super::{Failure, Outcome, files, tell};
use crate::exchange::print::{self, Paper, PrintJob, Section};
use crate::exchange::{plcopen, vendor};
use crate::project::{
    self, Content, Format, Loaded, Project, RelayProject, SourceMap, StepperProject, listing,
};
use crate::relay::{Finding, Model, Place, check};

#[derive(clap::Args)]
pub struct Convert {
    /// The file to read
    input: PathBuf,
    /// The file to write: .ron, .lad, .il, .xml, .cli, .pdf or .svg
    output: PathBuf,
    /// Redraw a ladder as a function block diagram, and print where the two may behave differently
    #[arg(long)]
    fbd: bool,
    /// Turn a stepper controller's list into a ladder, or its ladder into a list
    #[arg(long, conflicts_with = "fbd")]
    translate: bool,
    /// The size of a PDF's pages
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    paper: Paper,
    /// Print the sheet for keying the ladder into a relay, and not the documentation
    #[arg(long)]
    keypad: bool,
    /// The model that a .cli file names, where the code of the project's own is not known
    #[arg(long, value_parser = Model::named)]
    model: Option<&'static Model>,
    /// Write no .cli file if a rung would have to be redrawn for it
    #[arg(long)]
    exact: bool,
    /// Write the bridge ladder for the relay in the project's `field` line, and not the project. With several, give its ID
    #[arg(long, value_name = "ID", num_args = 0..=1, require_equals = true, conflicts_with_all = ["fbd", "translate"])]
    bridge: Option<Option<u8>>,
    #[command(flatten)]
    station: StationOption,
}

const NO_SUCH_BRIDGE: &str = "no such relay is among its field modules. Add a line like `field SG2-20VR-D id=1 inputs=I01 outputs=Q01`";

fn bridge_of(project: &Project, id: Option<u8>) -> Result<RelayProject, String> {
    let project = project.relay().ok_or(NO_SUCH_BRIDGE)?;
    if let Some(error) =
        check(&project.program).iter().find(|finding| finding.is_error() && finding.place == Place::Network)
    {
        return Err(error.message.clone());
    }
    let mut bridges = project.bridges();
    bridges.retain(|bridge| id.is_none_or(|id| bridge.program.network.id == id));
    match bridges.len() {
        0 => Err(NO_SUCH_BRIDGE.to_owned()),
        1 => Ok(bridges.remove(0)),
        _ => Err(format!(
            "it has several relays as field modules. Choose one, as with --bridge={}",
            bridges[0].program.network.id
        )),
    }
}

impl Convert {
    pub fn run(self) -> Outcome {
        let extension = self.output.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        if !["ron", "lad", "il", "xml", "cli", "pdf", "svg"].contains(&&*extension)
            || (self.keypad && extension != "pdf")
        {
            let wanted = if self.keypad { ".pdf" } else { ".ron, .lad, .il, .xml, .cli, .pdf or .svg" };
            return Err(Failure::Usage(format!("{}: use a name ending in {wanted}", self.output.display())));
        }
        let whole = super::open(&self.input)?;
        let content = if ["pdf", "svg"].contains(&&*extension) { Content::Report } else { Content::Program };
        let output = if self.only_tidies(&whole.project) {
            files::output(&self.output, content, &[])?.expecting(whole.stamp)
        } else {
            files::output(&self.output, content, &[&self.input])?
        };
        let is_of_one = self.fbd
            || self.bridge.is_some()
            || self.station.station.is_some()
            || !["ron", "lad"].contains(&&*extension);
        let Loaded { mut project, mut source, .. } =
            if is_of_one { whole.station(self.station.index(&whole.project)?) } else { whole };
        let fault = |why: String| Failure::Fault(format!("{}: {why}", self.input.display()));
        if let Some(id) = self.bridge {
            (project, source) = (bridge_of(&project, id).map_err(fault)?.into(), SourceMap::default());
        }
        project
            .checks()
            .import_warnings()
            .for_each(|warning| say!("{}", describe(&self.input, &source, &warning)));
        if self.fbd {
            let relay = project
                .relay()
                .ok_or_else(|| "a stepper controller has no function block diagrams".to_owned());
            let (converted, differences) = relay.and_then(RelayProject::converted_to_fbd).map_err(fault)?;
            project = converted.into();
            differences.iter().for_each(|finding| say!("{}", describe(&self.input, &source, finding)));
        }
        if self.translate {
            let StepperProject { program, checks } = project
                .stepper()
                .ok_or_else(|| fault("only a stepper controller has an instruction list".to_owned()))?;
            let translation = project::translated(program, &crate::stepper::Assembly::of(program));
            translation.losses.iter().for_each(|finding| say!("{}", describe(&self.input, &source, finding)));
            let program =
                translation.losses.is_empty().then_some(translation.program).ok_or(Failure::Shown)?;
            project = StepperProject { program, checks: checks.clone() }.into();
        }
        let title = self.input.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let bytes = match &*extension {
            "xml" => {
                let relay = project.relay().ok_or_else(|| {
                    fault(
                        "only a relay's program can be written as PLCopen XML. Use a name ending in .il"
                            .to_owned(),
                    )
                })?;
                let (text, losses) =
                    plcopen::export(relay, &title, jiff::ZonedDateTime::now().datetime()).map_err(fault)?;
                losses.iter().for_each(|finding| say!("{}", describe(&self.input, &source, finding)));
                text.into_bytes()
            }
            "cli" => self.for_vendor(&project, &source)?,
            "svg" => print::svg(&project, &title).into_bytes(),
            "pdf" => {
                let sections =
                    if self.keypad { [Section::KeypadEntry].into() } else { Section::DOCUMENTATION.into() };
                let order =
                    PrintJob { title, date: jiff::ZonedDateTime::now().date(), paper: self.paper, sections };
                let printed = print::pdf(&project, &order).map_err(fault)?;
                printed.warning().iter().for_each(|warning| tell(warning));
                printed.bytes
            }
            _ => output.text_for(&project)?.into_bytes(),
        };
        files::tell_of_replaced(&output, output.write(&bytes)?);
        Ok(())
    }

    fn for_vendor(&self, project: &Project, source: &SourceMap) -> Result<Vec<u8>, Failure> {
        let show = |findings: &[Finding]| {
            findings.iter().for_each(|finding| say!("{}", describe(&self.input, source, finding)))
        };
        let refusal =
            |why: &str| Failure::Fault(format!("{} was not written, because {why}", self.output.display()));
        let project =
            project.relay().ok_or_else(|| refusal("only a relay's ladder has a known form in the file"))?;
        // The bridge suits any model with a port.
        let usual = if self.bridge.is_some() {
            vendor::nearest_model(project.program.model)
        } else {
            project.program.model
        };
        let model = self.model.unwrap_or(usual);
        let exported = vendor::export(project, model).map_err(|obstacles| {
            show(&obstacles);
            refusal("the file cannot hold this program. The keypad-entry sheet (--keypad) and bridge mode take more")
        })?;
        show(&exported.redrawn);
        if self.exact && !exported.redrawn.is_empty() {
            return Err(refusal("rungs would have to be redrawn. Leave --exact out to allow that"));
        }
        exported.trial().into_iter().chain(exported.remarks).for_each(|remark| say!("{remark}"));
        exported.settings.iter().for_each(|setting| say!("set in the vendor's editor: {setting}"));
        tell(vendor::CAVEAT);
        Ok(exported.bytes)
    }

    /// Whether it writes a file onto itself, and loses nothing by that.
    fn only_tidies(&self, whole: &Project) -> bool {
        let keeps_text = match Format::of(&self.input) {
            Ok(Format::Listing) => {
                project::read_text(&self.input).is_ok_and(|read| !listing::has_comments(&read.text))
            }
            format => format.is_ok(),
        };
        let drops_stations = self.station.station.is_some() && whole.stations().count() > 1;
        project::is_same_file(&self.input, &self.output)
            && Format::of(&self.input).ok() == Format::of(&self.output).ok()
            && keeps_text
            && !(self.fbd || self.translate || self.bridge.is_some() || drops_stations)
    }
}
