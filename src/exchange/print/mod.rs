//! Printouts. Each is laid out once, to plain marks, which become PDF or SVG.

mod keypad;
mod lists;
mod marks;
mod pdf;
mod printout;
mod program;
mod screens;
mod stepper;
mod svg;

pub(super) use marks::printable;

use std::collections::BTreeSet;

use super::fonts::Fonts;
use crate::project::{Language, Project};
use printout::Printout;

pub use svg::svg;

#[derive(
    Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize, clap::ValueEnum,
)]
pub enum Paper {
    #[default]
    A4,
    Letter,
}

impl Paper {
    /// Upright, in points.
    fn size(self) -> [f32; 2] {
        match self {
            Self::A4 => [595.28, 841.89],
            Self::Letter => [612.0, 792.0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Section {
    Program,
    Parameters,
    Screens,
    Terminals,
    CrossReference,
    KeypadEntry,
}

impl Section {
    pub const DOCUMENTATION: [Self; 5] =
        [Self::Program, Self::Parameters, Self::Screens, Self::Terminals, Self::CrossReference];

    pub fn title(self) -> &'static str {
        match self {
            Self::Program => "Program",
            Self::Parameters => "Parameters and settings",
            Self::Screens => "Screens",
            Self::Terminals => "Inputs and outputs",
            Self::CrossReference => "Cross-reference",
            Self::KeypadEntry => "Keypad entry",
        }
    }

    /// Why it cannot be printed for this project.
    pub fn obstacle(self, project: &Project) -> Option<&'static str> {
        match project.relay().map(|own| &own.program) {
            _ if self != Self::KeypadEntry => None,
            None => Some("A stepper controller has no keypad"),
            Some(program) if program.is_fbd() => Some("A function block diagram cannot be keyed in"),
            Some(program) => (!program.model.display).then_some("This model has no keypad"),
        }
    }
}

pub struct PrintJob {
    pub title: String,
    pub date: jiff::civil::Date,
    pub paper: Paper,
    pub sections: BTreeSet<Section>,
}

pub struct Printed {
    pub bytes: Vec<u8>,
    pub pages: usize,
    /// The letters that came out as boxes.
    pub lacking: String,
}

impl Printed {
    pub fn warning(&self) -> Option<String> {
        (!self.lacking.is_empty()).then(|| {
            format!("no installed font has `{}`, so boxes stand there. Install one that does", self.lacking)
        })
    }
}

fn lay_out<'a>(project: &Project, order: &PrintJob, fonts: &'a Fonts) -> Printout<'a> {
    let mut printout = Printout::new(fonts, order.paper);
    for &section in &order.sections {
        match (project, section) {
            (_, Section::Program) if project.language() == Language::Ladder => {
                program::ladder(&mut printout, project)
            }
            (Project::Relay(own), Section::Program) => program::diagram(&mut printout, own),
            (Project::Relay(own), Section::Parameters) => lists::parameters(&mut printout, own),
            (Project::Relay(own), Section::Screens) => screens::print(&mut printout, own),
            (Project::Relay(own), Section::Terminals) => lists::terminals(&mut printout, own),
            (Project::Relay(own), Section::CrossReference) => lists::cross_reference(&mut printout, own),
            (Project::Relay(own), Section::KeypadEntry) => keypad::print(&mut printout, own),
            (Project::Stepper(own), _) => stepper::print(&mut printout, section, own),
        }
    }
    printout.add_title_blocks(project, order);
    printout
}

pub fn pdf(project: &Project, order: &PrintJob) -> Result<Printed, String> {
    order.sections.iter().find_map(|section| section.obstacle(project)).map_or(Ok(()), Err)?;
    let fonts = Fonts::default();
    let pages = lay_out(project, order, &fonts).pages;
    Ok(Printed {
        bytes: pdf::write(&pages, &fonts, &order.title)?,
        pages: pages.len(),
        lacking: fonts.lacking(),
    })
}

/// The texts of each page.
#[cfg(test)]
pub fn texts(project: &Project, order: &PrintJob) -> Vec<Vec<String>> {
    let text = |mark: &marks::Mark| {
        if let marks::Mark::Text { text, .. } = mark { Some(text.clone()) } else { None }
    };
    let of_page = |page: &printout::Page| {
        page.figures.iter().flat_map(|figure| &figure.marks).filter_map(text).collect()
    };
    lay_out(project, order, &Fonts::default()).pages.iter().map(of_page).collect()
}
