use egui::{Event, PointerButton, vec2};

use super::SEAL_IN;
use super::user::User;

#[test]
fn a_seal_in_is_built_by_mouse_alone_and_its_branch_deletes_cleanly() {
    let mut user = User::editing("symbol Q01 Motor");
    user.drag("Draw: Normally open", "line 001, cell 1");
    user.click("Use I01");
    user.click("Draw: Normally closed");
    user.click("Use I02");
    user.drag("Draw: Coil", "line 001, cell 3");
    user.click("Use Q01");
    user.click("Draw: Normally open");
    user.find("Use Q01").scroll_to_me();
    user.frames(20);
    user.click("Use Q01");
    user.click_at(user.find("line 002, cell 1").rect().right_top(), PointerButton::Primary);
    assert_eq!(user.lines(), SEAL_IN);
    user.right_click("line 002, cell 1");
    user.click("Delete");
    assert_eq!(user.lines(), "I01 i02 --- (Q01)");
    user.expect("Problems (0)");
}

#[test]
fn clicks_hit_the_right_cell_at_every_scale_and_zoom() {
    for (scale, zoom) in [(1.0, 1.0), (1.25, 1.0), (1.5, 1.0), (2.0, 1.0), (1.0, 1.6), (1.5, 0.6)] {
        let mut user = User::editing("contacts 5; ladder; comment One; comment Two; I01; ...");
        user.window.set_pixels_per_point(scale);
        user.frames(1);
        user.window.set_size(vec2(1280.0, 720.0));
        user.frames(3);
        user.send([Event::PointerMoved(user.centre("line 002, cell 1")), Event::Zoom(zoom)]);
        for (cell, title) in [
            ("line 001, cell 1", "LINE 001, CELL 1"),
            ("line 003, cell 4", "LINE 003, CELL 4"),
            ("line 002, cell 2", "LINE 002, CELL 2"),
        ] {
            let rect = user.find(cell).rect();
            assert!((rect.height() - 66.0 * zoom).abs() < 0.1);
            for corner in [rect.left_center() + vec2(2.0, 0.0), rect.center_bottom() - vec2(0.0, 2.0)] {
                user.keys("↑");
                user.click_at(corner, PointerButton::Primary);
                assert!(user.sees(title), "{cell} at {corner}, scale {scale}, zoom {zoom}");
            }
        }
    }
}

#[test]
fn a_contact_is_dragged_and_so_is_a_rubber_banded_selection() {
    let mut user = User::editing("ladder; I01 ... I03; ...; --- I04");
    user.drag("line 001, cell 3", "line 001, cell 2");
    assert_eq!(user.lines(), "I01 I03; ...; --- I04");
    user.drag("line 003, cell 1", "line 003, cell 2");
    user.drag("line 003, cell 2", "line 002, cell 3");
    assert_eq!(user.lines(), "I01 I03; ... --- I04");
}

#[test]
fn a_click_on_a_line_number_selects_the_whole_line() {
    let mut user = User::editing("ladder; I01 --- --- (Q01); I02 --- --- (Q02)");
    user.click_at(
        user.find("line 001, cell 1").rect().left_center() - vec2(20.0, 0.0),
        PointerButton::Primary,
    );
    user.key(egui::Key::Delete);
    assert_eq!(user.lines(), "I02 --- --- (Q02)");
}

#[test]
fn the_palette_draws_the_next_free_block() {
    let mut user = User::editing("T01 mode=0; ladder; I01 --- --- (T01); I02");
    user.drag("Draw: Timer", "line 002, cell 2");
    assert_eq!(user.lines(), "I01 --- --- (T01); I02 --- --- (T02)");
}

#[test]
fn a_drag_never_covers_a_contact() {
    let mut user = User::editing("ladder; I01 i02 I03 (Q01); --- I04");
    user.drag("line 001, cell 2", "line 001, cell 1");
    assert_eq!(user.lines(), "i02 I01 I03 (Q01); --- I04");
    user.drag("line 002, cell 1", "line 002, cell 2");
    user.drag("line 002, cell 2", "line 001, cell 2");
    assert_eq!(user.lines(), "i02 I01 I03 (Q01); --- I04");
}

#[test]
fn a_narrow_window_has_the_palette_in_place_of_the_inspector() {
    let mut user = User::editing("ladder");
    user.window.set_size(egui::vec2(640.0, 720.0));
    user.frames(3);
    user.click("Palette");
    user.click("Draw: Rising edge");
    assert_eq!(user.lines(), "D");
}
