//! Asks for the kind of device.

use egui::Ui;

use crate::project::DeviceKind;
use crate::ui::widgets;
use crate::ui::workspace::kinds::profile;

/// Returns a new choice.
pub fn choose_device(ui: &mut Ui, present: DeviceKind) -> Option<DeviceKind> {
    let kinds = DeviceKind::ALL.map(|kind| (kind, profile(kind).name, profile(kind).models));
    widgets::row(ui, "Device", "", |ui| widgets::choice(ui, present, &kinds))
}
