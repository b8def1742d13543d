//! Nothing that was drawn is ever lost.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Key, Modifiers, ViewportEvent, ViewportId};

use super::user::User;
use crate::project::{load, save};
use crate::testing::{lines, project};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

fn with_file(name: &str) -> User {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    save(&project("ladder; I01"), &path).unwrap();
    User::starting(folder, Some(path))
}

fn on_disk(path: &Path) -> String {
    lines(&load(path).unwrap().project.program.ladder)
}

#[test]
fn every_way_of_leaving_asks_first_and_cancel_keeps_everything() {
    let ways: [fn(&mut User); 8] = [
        |user| {
            user.ctrl(Key::N);
            user.click("Create");
        },
        |user| {
            user.ctrl(Key::O);
            user.give_path(&user.path("a.ron"));
        },
        |user| {
            ["File menu", "Open recent", user.path("a.ron").to_str().unwrap()]
                .into_iter()
                .for_each(|item| user.click(item))
        },
        |user| ["File menu", "Open example", "Conveyor"].into_iter().for_each(|item| user.click(item)),
        |user| {
            let file = Arc::new(Dropped(user.path("a.ron")));
            user.window.input_mut().dropped_files.push(file);
        },
        |user| user.ctrl(Key::W),
        |user| user.ctrl(Key::Q),
        |user| {
            user.window
                .input_mut()
                .viewports
                .entry(ViewportId::ROOT)
                .or_default()
                .events
                .push(ViewportEvent::Close)
        },
    ];
    let mut user = with_file("a.ron");
    user.keys("/");
    for leave in ways {
        leave(&mut user);
        user.frames(4);
        user.expect("Save your changes?");
        user.click("Cancel");
        assert_eq!((user.lines().as_str(), user.window.state().quitting), ("i01", false));
    }
    assert_eq!(on_disk(&user.path("a.ron")), "I01");
    user.ctrl(Key::Q);
    user.click("Save changes");
    assert_eq!((on_disk(&user.path("a.ron")).as_str(), user.window.state().quitting), ("i01", true));
}

#[test]
fn after_save_as_nothing_more_is_written_to_the_old_place() {
    let mut user = with_file("a.ron");
    user.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::S);
    user.give_path(&user.path("b"));
    user.keys("/");
    user.ctrl(Key::S);
    assert_eq!(["a.ron", "b.ron"].map(|name| on_disk(&user.path(name))), ["I01", "i01"]);
}

#[test]
fn starting_saving_and_exporting_work_under_any_path() {
    let mut user = with_file("Mes projets été/Насос 水泵.ron");
    user.keys("/");
    user.ctrl(Key::S);
    user.click("File menu");
    user.click("Export listing");
    user.click("Save file");
    assert_eq!(
        ["ron", "lad"].map(|kind| on_disk(&user.path(&format!("Mes projets été/Насос 水泵.{kind}")))),
        ["i01", "i01"]
    );
}

#[test]
fn saving_takes_the_text_that_is_still_in_a_field() {
    let mut user = with_file("a.ron");
    user.keys(";Unfinished");
    user.ctrl(Key::S);
    assert_eq!(load(&user.path("a.ron")).unwrap().project.program.ladder.comment(0), "Unfinished");
}

#[test]
fn a_damaged_file_is_explained_and_the_open_project_stays() {
    let mut user = with_file("a.ron");
    fs::write(user.path("bad.ron"), "(\n    format: 1,\n    model: oops").unwrap();
    user.ctrl(Key::O);
    user.give_path(&user.path("bad.ron"));
    user.expect("line 3: the project file is damaged");
    assert_eq!(user.lines(), "I01");
}

#[test]
fn unsaved_work_is_offered_again_after_a_crash() {
    let mut user = with_file("a.ron");
    user.keys("/");
    user.frames(60);
    let User { window, folder, .. } = user;
    drop(window);
    let mut user = User::starting(folder, None);
    user.click("Recover");
    assert_eq!((user.lines().as_str(), on_disk(&user.path("a.ron")).as_str()), ("i01", "I01"));
    user.ctrl(Key::S);
    assert_eq!(on_disk(&user.path("a.ron")), "i01");
    assert_eq!(fs::read_dir(user.path("data/recovery")).unwrap().count(), 0);
}

#[test]
fn an_export_names_its_losses_and_an_import_warns_until_each_point_is_confirmed() {
    let mut user = User::editing("ladder; I01 d --- (Q01)");
    let path = user.path("out.xml");
    user.click("File");
    user.click("Export PLCopen XML…");
    user.expect("Line 001, cell 2: F_TRIG");
    user.click("Export the rest");
    user.give_path(&path);
    user.wait_for("Wrote the program");
    user.ctrl(Key::O);
    user.give_path(&path);
    user.expect("Import report");
    user.click("Close");
    user.click("warning: import: Main, block F_TRIG");
    user.click("Confirm point 1");
    user.expect("No problems");
    user.ctrl(Key::Z);
    assert_eq!(user.project().unconfirmed.len(), 1);
}

#[test]
fn a_panic_keeps_the_edit_that_was_just_made() {
    let mut user = User::editing("ladder");
    user.keys("i1⏎");
    let crash = std::panic::AssertUnwindSafe(|| {
        user.window.state_mut().keeping_work_on_panic(|_| panic!("on purpose"))
    });
    assert!(std::panic::catch_unwind(crash).is_err());
    drop(user.window);
    let mut user = User::starting(user.folder, None);
    user.click("Recover");
    assert_eq!(user.lines(), "I01");
}

#[test]
fn another_project_opens_at_its_first_line() {
    let long = format!("ladder; {}", ["I01 --- --- (S Q01)"; 60].join("; "));
    let mut user = User::editing(&long);
    (0..6).for_each(|_| user.key(Key::PageDown));
    user.frames(30);
    assert!(!user.sees("line 001, cell 1"));
    let path = user.path("long.ron");
    crate::project::save(user.project(), &path).unwrap();
    user.ctrl(Key::O);
    user.give_path(&path);
    user.expect("line 001, cell 1");
}
