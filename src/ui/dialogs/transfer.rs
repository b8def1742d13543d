//! Asks how to move a stepper controller's program, and asks again before what cannot be undone.

use egui::Context;

use super::link_purpose::LinkPurpose;
use super::{Answer, buttons, modal, question};
use crate::online::stepper::Transfer;
use crate::stepper::Layout;
use crate::stepper::registers::Area;
use crate::ui::scene::ConfirmedTask;
use crate::ui::stepper::choose_model;
use crate::ui::widgets::{choice, counted, note, row};

/// `link_purpose` is what it is read for. Without one, it is written.
pub fn show(
    ctx: &Context,
    how: &mut Transfer,
    link_purpose: Option<LinkPurpose>,
    is_running: bool,
) -> Answer<()> {
    let (title, answer) = if link_purpose.is_some() {
        ("Read the controller's program", "Read it")
    } else {
        ("Download to the controller", "Erase and download")
    };
    modal(ctx, title, 460.0, |ui| {
        let areas = [
            (Area::Main, "Main", "The user's program"),
            (Area::Service, "Service", "From the factory, this holds the speed control"),
        ];
        how.area = row(ui, "Program", "", |ui| choice(ui, how.area, &areas)).unwrap_or(how.area);
        let layouts =
            [(Layout::Block, "By block", "15 lines at a time"), (Layout::Line, "By line", "Slower")];
        how.layout = row(ui, "Transfer", "", |ui| choice(ui, how.layout, &layouts)).unwrap_or(how.layout);
        match link_purpose {
            Some(LinkPurpose::Upload) => how.model = choose_model(ui, how.model).unwrap_or(how.model),
            Some(_) => {}
            None => note(
                ui,
                "A copy of the old program is kept on this computer first, and the new one is read back afterwards. Names, comments and tests stay in the project: the controller holds none.",
            ),
        }
        if is_running {
            ui.colored_label(
                ui.visuals().warn_fg_color,
                "The controller is in RUN. Move the switch to STOP. That of the emulator in this window is Stop in the toolbar.",
            );
        }
        buttons(ui, link_purpose.is_some() && !is_running, &[((), answer)][..usize::from(!is_running)])
    })
}

pub fn confirm(ctx: &Context, task: &ConfirmedTask) -> Answer<()> {
    let (title, text, answer) = match task {
        ConfirmedTask::Restore(area, name, stored) => (
            "Put the backup back?",
            format!(
                "The {} program is replaced by the {} of \"{name}\", word for word and unchecked. A copy of the present one is kept.",
                area.word(),
                counted(stored.lines.len(), "step")
            ),
            "Put it back",
        ),
        ConfirmedTask::Erase(area) => (
            "Erase the program?",
            format!(
                "The {} program is erased, and its protection lifted. A copy is kept, unless it is protected.",
                area.word()
            ),
            "Erase it",
        ),
        ConfirmedTask::Protect(area) => (
            "Protect the program?",
            format!(
                "The {} program can then never be read or compared again. Only erasing it lifts the protection.",
                area.word()
            ),
            "Protect it",
        ),
        ConfirmedTask::Reboot => (
            "Reboot the controller?",
            "The motor is released, and in RUN the program starts again from its beginning.".to_owned(),
            "Reboot it",
        ),
    };
    question(ctx, title, &text, false, &[((), answer)])
}
