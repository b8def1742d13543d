//! A project is for one kind of device. What all kinds have is reached through one trait, and the rest through the kind's own type.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::{Checks, RelayProject, StepperProject};
use crate::grid::Rungs;

/// Clones share their content, which keeps undo cheap.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Project {
    Relay(Arc<RelayProject>),
    Stepper(Arc<StepperProject>),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum DeviceKind {
    #[default]
    Relay,
    Stepper,
}

impl DeviceKind {
    pub const ALL: [Self; 2] = [Self::Relay, Self::Stepper];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Ladder,
    Fbd,
    List,
}

impl Language {
    pub fn name(self) -> &'static str {
        ["ladder", "function block diagram", "instruction list"][self as usize]
    }

    pub fn short_name(self) -> &'static str {
        ["Ladder", "FBD", "IL"][self as usize]
    }
}

/// What every kind of project has.
pub trait DeviceProject {
    fn kind(&self) -> DeviceKind;
    fn model_name(&self) -> &'static str;
    fn model_summary(&self) -> String;
    fn language(&self) -> Language;
    fn checks(&self) -> &Checks;
    fn checks_mut(&mut self) -> &mut Checks;
    /// It is empty where the program is in another language.
    fn rungs(&self) -> &dyn Rungs;
    fn rungs_mut(&mut self) -> Option<&mut dyn Rungs>;
    /// Address, name and comment.
    fn symbol_rows(&self) -> Vec<[String; 3]>;
    /// Whether only what may change while it runs is different.
    fn same_drawing(&self, other: &Project) -> bool;
    /// Whether a simulation of either would go the same way.
    fn runs_like(&self, other: &Project) -> bool;

    /// As a station. It may be empty.
    fn name(&self) -> &str {
        ""
    }

    fn further_stations(&self) -> &[Project] {
        &[]
    }

    fn station_name(&self) -> &str {
        if self.name().is_empty() { "Main" } else { self.name() }
    }

    fn has_list(&self) -> bool {
        self.language() == Language::List
    }
}

impl Deref for Project {
    type Target = dyn DeviceProject;

    fn deref(&self) -> &Self::Target {
        match self {
            Self::Relay(own) => &**own,
            Self::Stepper(own) => &**own,
        }
    }
}

impl DerefMut for Project {
    fn deref_mut(&mut self) -> &mut Self::Target {
        match self {
            Self::Relay(own) => Arc::<RelayProject>::make_mut(own),
            Self::Stepper(own) => Arc::<StepperProject>::make_mut(own),
        }
    }
}

/// The type of one of the kinds.
pub trait ProjectKind: DeviceProject + Clone {
    fn of(project: &Project) -> Option<&Arc<Self>>;
    fn of_mut(project: &mut Project) -> Option<&mut Self>;
}

macro_rules! kind {
    ($variant:ident, $own:ident, $getter:ident) => {
        impl ProjectKind for $own {
            fn of(project: &Project) -> Option<&Arc<Self>> {
                if let Project::$variant(own) = project { Some(own) } else { None }
            }

            fn of_mut(project: &mut Project) -> Option<&mut Self> {
                if let Project::$variant(own) = project { Some(Arc::make_mut(own)) } else { None }
            }
        }

        impl From<$own> for Project {
            fn from(own: $own) -> Self {
                Self::$variant(Arc::new(own))
            }
        }

        impl Project {
            pub fn $getter(&self) -> Option<&$own> {
                $own::of(self).map(Arc::as_ref)
            }
        }
    };
}

kind!(Relay, RelayProject, relay);
kind!(Stepper, StepperProject, stepper);
