//! The window. Only this module knows egui.
//!
//! Panels read a [`scene::Scene`], edit the document through it, and queue everything else as
//! requests, which [`app::App`] carries out at the end of the frame.

mod app;
mod chrome;
mod dialogs;
mod document;
mod ladder;
mod live;
mod panels;
mod relay;
mod scene;
mod stepper;
#[cfg(test)]
mod tests;
mod widgets;
mod workspace;

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;

use app::{App, Host};

pub fn open_window(file: Option<PathBuf>) -> Result<(), String> {
    let data = crate::project::data_folder();
    let viewport = egui::ViewportBuilder::default()
        .with_app_id("rungsmith")
        .with_icon(app::icon::icon())
        .with_inner_size([1280.0, 760.0])
        .with_min_inner_size([640.0, 360.0]);
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let host = Host { data, system_dialogs: true };
    let has_opened = Cell::new(false);
    let create: eframe::AppCreator = Box::new(|context| {
        has_opened.set(true);
        Ok(Box::new(App::new(context, host, file)))
    });
    let refusal =
        |why: &str| format!("cannot open a window: {why}. Run `rungsmith --help` for what works without one");
    // The windowing libraries panic where one of the system's own is missing.
    match catch_unwind(AssertUnwindSafe(|| eframe::run_native("Rungsmith", options, create))) {
        Ok(outcome) => outcome.map_err(|why| {
            // The library puts the place in its own source first.
            let why = why.to_string();
            refusal(
                why.split_once(".rs:")
                    .and_then(|(_, rest)| rest.split_once(": "))
                    .map_or(&*why, |(_, cause)| cause)
                    .trim_end_matches('.'),
            )
        }),
        Err(_) if has_opened.get() => {
            Err("an internal fault closed the window. The next start offers any unsaved work".to_owned())
        }
        Err(_) => Err(refusal("the message above says why")),
    }
}

#[cfg(feature = "bench")]
pub fn showing(
    creation: &eframe::CreationContext,
    data: PathBuf,
    project: crate::project::Project,
) -> impl eframe::App + use<> {
    let mut app = App::new(creation, Host { data, system_dialogs: false }, None);
    app.close_project(scene::PendingAction::Open(scene::ProjectSource::Fresh(project)));
    app
}
