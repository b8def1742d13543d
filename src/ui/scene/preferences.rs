//! What the window remembers between runs, apart from egui's own panel sizes and theme.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::exchange::print::Paper;
use crate::ui::dialogs::{ConnectForm, PortForm};

pub const ZOOM_STEP: f32 = 1.15;
const RECENT_FILES: usize = 8;

#[derive(Serialize, Deserialize)]
#[serde(default)]
pub struct Preferences {
    /// Newest first.
    pub recent: Vec<PathBuf>,
    /// `A` draws a wire and `L` a link, as in the vendor's editor.
    pub vendor_keys: bool,
    pub link: ConnectForm,
    pub field: PortForm,
    pub paper: Paper,
    zoom: f32,
}

impl Default for Preferences {
    fn default() -> Self {
        Self {
            recent: Vec::new(),
            vendor_keys: false,
            link: ConnectForm::default(),
            field: PortForm::default(),
            paper: Paper::A4,
            zoom: 1.0,
        }
    }
}

impl Preferences {
    pub fn remember(&mut self, path: &Path) {
        self.recent.retain(|recent| recent != path);
        // A name that is not Unicode cannot be stored, and would take all the preferences with it.
        self.recent.splice(..0, path.to_str().map(PathBuf::from));
        self.recent.truncate(RECENT_FILES);
    }

    /// Of a ladder.
    pub fn zoom(&self) -> f32 {
        if self.zoom.is_finite() { self.zoom.clamp(0.5, 3.0) } else { 1.0 }
    }

    pub fn zoom_by(&mut self, factor: f32) {
        self.zoom = self.zoom() * factor;
    }
}
