//! The tabs above the program, and those of the drawer below it.

use crate::ui::scene::action::Action;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Tab {
    #[default]
    Program,
    Symbols,
    Tests,
    Settings,
    Parameters,
    Screens,
    Network,
    Motor,
    Translation,
    Comparison,
}

impl Tab {
    pub fn action(self) -> Action {
        match self {
            Self::Program => Action::ShowProgram,
            Self::Symbols => Action::ShowSymbols,
            Self::Tests => Action::ShowTests,
            Self::Settings => Action::ShowSettings,
            Self::Parameters => Action::ShowParameters,
            Self::Screens => Action::ShowScreens,
            Self::Network => Action::ShowNetwork,
            Self::Motor => Action::ShowMotor,
            Self::Translation => Action::ShowTranslation,
            Self::Comparison => Action::ShowComparison,
        }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Drawer {
    #[default]
    Problems,
    Watch,
    Trace,
    Uses,
    Messages,
    Devices,
    Log,
    Traffic,
}
