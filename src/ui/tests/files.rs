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
    lines(load(path).unwrap().project.as_relay().program.ladder())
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
    assert_eq!(
        load(&user.path("a.ron")).unwrap().project.as_relay().program.ladder().comment(0),
        "Unfinished"
    );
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
    assert_eq!(user.project().checks().unconfirmed.len(), 1);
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

fn change_on_disk(user: &mut User, name: &str, listing: &str) {
    save(&project(listing), &user.path(name)).unwrap();
    user.frames(60);
}

#[test]
fn an_unedited_document_follows_its_file_and_undo_brings_the_old_one_back() {
    for name in ["a.ron", "a.lad"] {
        let mut user = with_file(name);
        change_on_disk(&mut user, name, "ladder; I02 I03");
        user.expect("was loaded again");
        assert_eq!(user.lines(), "I02 I03");
        user.ctrl(Key::Z);
        assert_eq!(user.lines(), "I01");
    }
}

#[test]
fn a_running_simulation_is_not_changed_from_the_disk() {
    let mut user = with_file("a.ron");
    change_on_disk(&mut user, "a.ron", "ladder; I01 --- --- (Q01)");
    user.key(Key::F5);
    change_on_disk(&mut user, "a.ron", "ladder; --- --- --- (Q01); I01 --- --- (Q02)");
    assert_eq!(user.lines(), "I01 --- --- (Q01)");
    user.key(Key::F4);
    assert_eq!(user.lines(), "--- --- --- (Q01); I01 --- --- (Q02)");
}

#[test]
fn a_file_that_is_damaged_or_removed_leaves_the_window_with_unsaved_work() {
    for spoil in [(|path| fs::write(path, "<<<<<<< HEAD")) as fn(PathBuf) -> _, fs::remove_file] {
        let mut user = with_file("a.ron");
        spoil(user.path("a.ron")).unwrap();
        user.frames(60);
        user.ctrl(Key::Q);
        user.expect("Save your changes?");
        assert_eq!(user.lines(), "I01");
    }
}

#[test]
fn saving_over_a_changed_file_offers_to_compare_or_to_keep_both() {
    let mut user = with_file("a.ron");
    user.keys("/");
    save(&project("ladder; I02"), &user.path("a.ron")).unwrap();
    user.ctrl(Key::S);
    user.click("Compare");
    user.expect("from a.ron on the disk");
    user.ctrl(Key::Q);
    user.click("Save changes");
    assert!(!user.window.state().quitting);
    user.click("Keep both");
    assert_eq!(["a.ron", "a (2).ron"].map(|name| on_disk(&user.path(name))), ["I02", "i01"]);
    assert!(user.window.state().quitting);
}

#[test]
fn what_was_overwritten_can_be_restored_from_the_file_menu() {
    let mut user = with_file("a.ron");
    user.keys("/");
    change_on_disk(&mut user, "a.ron", "ladder; I02 I03");
    assert_eq!(user.lines(), "i01");
    user.ctrl(Key::S);
    user.click("Overwrite");
    assert_eq!(on_disk(&user.path("a.ron")), "i01");
    ["File menu", "Earlier versions", "Restore version 2"].into_iter().for_each(|item| user.click(item));
    assert_eq!((user.lines().as_str(), on_disk(&user.path("a.ron")).as_str()), ("I02 I03", "i01"));
    user.ctrl(Key::S);
    assert_eq!(on_disk(&user.path("a.ron")), "I02 I03");
}

#[test]
fn opening_a_file_offers_its_recovery_copy_which_does_not_overwrite_a_newer_file() {
    let mut user = with_file("a.ron");
    user.keys("/");
    user.frames(60);
    let path = user.path("a.ron");
    drop(user.window);
    save(&project("ladder; I02"), &path).unwrap();
    let mut user = User::starting(user.folder, Some(path.clone()));
    user.expect("The file may have changed since");
    user.click("Recover");
    user.ctrl(Key::S);
    user.expect("The file has changed");
    assert_eq!((user.lines().as_str(), on_disk(&path).as_str()), ("i01", "I02"));
}

#[test]
fn a_file_for_the_vendors_editor_is_offered_redrawn_and_with_its_caveat() {
    let mut user = User::editing("ladder; I01 --- --- (P Q01)");
    ["File menu", "Export for the vendor"].into_iter().for_each(|item| user.click(item));
    ["has been opened in a vendor's editor", "a flip-flop", "M keep on"]
        .into_iter()
        .for_each(|text| user.expect(text));
    user.click("Export the redrawn ladder");
    user.give_path(&user.path("out"));
    user.wait_for("Wrote the ladder");
    assert_eq!(
        crate::exchange::open(&user.path("out.cli")).unwrap().project.as_relay().program.model.name,
        "SG2-20VR-D"
    );
}
