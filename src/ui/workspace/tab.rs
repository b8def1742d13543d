//! The tabs above the program.

use crate::ui::action::Action;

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
    /// Apart from a comparison's, which comes and goes.
    pub fn of(is_stepper: bool) -> &'static [Self] {
        if is_stepper {
            &[Self::Program, Self::Translation, Self::Motor, Self::Symbols, Self::Tests, Self::Settings]
        } else {
            &[
                Self::Program,
                Self::Symbols,
                Self::Tests,
                Self::Settings,
                Self::Parameters,
                Self::Screens,
                Self::Network,
            ]
        }
    }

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
