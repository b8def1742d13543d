//! The things that the palette and the context menu can draw.

use super::completion::InsertionPoint;
use super::{FbdEditor, entry};
use crate::project::RelayProject;
use crate::relay::fbd::{Gate, Part, Signal};
use crate::relay::{Kind, Program};
use crate::ui::document::Picked;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::capitalised;

/// A kind stands for its next address that is not drawn yet.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tool {
    Input(Kind),
    Level(Signal),
    Coil(Kind),
    Gate(Gate),
    Function(Kind),
    Comment,
}

impl Tool {
    pub fn groups(program: &Program) -> [(&'static str, Vec<Self>); 4] {
        let fitted = |kinds: &[Kind], tool: fn(Kind) -> Self| {
            kinds
                .iter()
                .copied()
                .filter(|&kind| program.available(kind).next().is_some())
                .map(tool)
                .collect::<Vec<_>>()
        };
        let functions: Vec<_> = Kind::ALL.iter().copied().filter(|kind| kind.is_function()).collect();
        let inputs = fitted(
            &[Kind::I, Kind::X, Kind::Z, Kind::M, Kind::A, Kind::V, Kind::AT, Kind::J, Kind::NI],
            Self::Input,
        );
        [
            ("Inputs", [inputs, vec![Self::Level(Signal::Hi), Self::Level(Signal::Lo)]].concat()),
            (
                "Coils",
                fitted(
                    &[
                        Kind::Q,
                        Kind::Y,
                        Kind::M,
                        Kind::N,
                        Kind::AQ,
                        Kind::H,
                        Kind::P,
                        Kind::S,
                        Kind::K,
                        Kind::NQ,
                        Kind::L,
                    ],
                    Self::Coil,
                ),
            ),
            ("Gates", Gate::ALL.map(Self::Gate).into()),
            ("Blocks", [fitted(&functions, Self::Function), vec![Self::Comment]].concat()),
        ]
    }

    /// What its button shows.
    pub fn sign(self) -> String {
        match self {
            Self::Input(kind) | Self::Coil(kind) | Self::Function(kind) => kind.prefix().to_owned(),
            Self::Comment => ";".to_owned(),
            _ => self.name(),
        }
    }

    pub fn name(self) -> String {
        match self {
            Self::Input(Kind::M) => "Relay, to read".to_owned(),
            Self::Coil(Kind::N) => "Relay, never retained".to_owned(),
            Self::Input(kind) | Self::Coil(kind) | Self::Function(kind) => capitalised(kind.noun()),
            Self::Level(level) => level.to_string(),
            Self::Gate(gate) => gate.name(),
            Self::Comment => "Comment".to_owned(),
        }
    }

    /// What it does, and how to type it.
    pub fn help(self) -> String {
        match self {
            Self::Input(kind) | Self::Coil(kind) | Self::Function(kind) => {
                format!("{}. Type {}1", self.name(), kind.prefix().to_lowercase())
            }
            Self::Level(level) => {
                format!("Always {}. Type {level}", if level == Signal::Hi { "on" } else { "off" })
            }
            Self::Gate(gate) => format!("{}. Type {}", gate.help(), gate.name().to_lowercase()),
            Self::Comment => "Free text. Type ;".to_owned(),
        }
    }

    pub fn part(self, project: &RelayProject) -> Result<Part, String> {
        let program = &project.program;
        let undrawn = |kind, part: fn(_) -> Part| {
            let mut parts = program.available(kind).filter(|address| !address.is_special()).map(part);
            parts.find(|part| program.nodes().all(|(_, node)| node.part != *part))
        };
        let flag = |address| Part::Input(Signal::of(address));
        match self {
            Self::Input(kind) => undrawn(kind, flag).or_else(|| program.available(kind).next().map(flag)),
            Self::Coil(kind) => undrawn(kind, Part::Coil),
            Self::Function(kind) => project.next_free(kind).map(Part::Function),
            Self::Level(level) => Some(Part::Input(level)),
            Self::Gate(gate) => Some(Part::Gate(gate)),
            Self::Comment => Some(Part::Comment("Comment".to_owned())),
        }
        .ok_or_else(|| format!("every {} is drawn already", self.name().to_lowercase()))
    }
}

impl FbdEditor {
    /// Draws it as typing it would.
    pub(super) fn use_tool(&mut self, scene: &mut RelayScene, tool: Tool) {
        let (at, after) = match self.site(scene.document) {
            InsertionPoint::Sheet { at, after }
                if !matches!(tool, Tool::Input(_) | Tool::Level(_) | Tool::Comment) =>
            {
                (at, after)
            }
            _ => (self.cursor, None),
        };
        self.entry = None;
        let outcome = scene.document.try_edit(|project, picked| {
            let drawn = entry::draw(project, tool.part(project)?, at, after)?;
            *picked = drawn.node().map_or(drawn, Picked::only);
            Ok(())
        });
        scene.report(outcome);
    }
}
