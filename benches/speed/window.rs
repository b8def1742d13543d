//! The CPU time of the whole window's frames, up to the triangles that the graphics card gets.

use std::time::Instant;

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use rungsmith::bench::Listing;

const FRAMES: usize = 200;

/// The 95th percentile of three drags: of one block, of one with the whole diagram in view, and of all.
pub fn slowest_drag_frames(listing: &Listing) -> Result<[f64; 3], String> {
    let folder = tempfile::tempdir().map_err(|why| why.to_string())?;
    let builder = Harness::builder().with_size([1920.0, 1080.0]).allow_missing_glyphs();
    let mut window = builder.build_eframe(|creation| listing.in_window(creation, folder.path().to_owned()));
    let mut figures = [0.0; 3];
    for (figure, key) in figures.iter_mut().zip([None, Some(Key::Num9), Some(Key::A)]) {
        key.into_iter().for_each(|key| window.key_press_modifiers(Modifiers::COMMAND, key));
        window.run_steps(4);
        let start = window.get_by_label_contains("block B026:").rect().center();
        *figure = drag(&mut window, start);
        if window.get_by_label_contains("block B026:").rect().center() == start {
            return Err("the block did not follow the drag".to_owned());
        }
    }
    Ok(figures)
}

/// In circles across other blocks and wires, to a new point of the grid in each frame.
fn drag<App>(window: &mut Harness<App>, start: Pos2) -> f64 {
    let button = |pos, pressed| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    let mut frame = |event| {
        window.input_mut().events.push(event);
        let started = Instant::now();
        window.step();
        std::hint::black_box(window.ctx.tessellate(window.output().shapes.clone(), 1.0));
        started.elapsed().as_secs_f64()
    };
    let at = |step: usize| start + vec2(100.0, 0.0) - 100.0 * egui::Vec2::angled(step as f32 * 0.11);
    frame(Event::PointerMoved(start));
    frame(button(start, true));
    let mut times: Vec<_> = (1..=FRAMES).map(|step| frame(Event::PointerMoved(at(step)))).collect();
    frame(button(at(FRAMES), false));
    frame(Event::PointerGone);
    times.sort_by(f64::total_cmp);
    times[FRAMES * 95 / 100]
}

/// The 95th percentile, while the wheel turns in every frame.
pub fn scrolling_frame(listing: &Listing, simulates: bool) -> Result<f64, String> {
    let folder = tempfile::tempdir().map_err(|why| why.to_string())?;
    let builder =
        Harness::builder().with_size([1920.0, 1080.0]).with_step_dt(1.0 / 60.0).allow_missing_glyphs();
    let mut window = builder.build_eframe(|creation| listing.in_window(creation, folder.path().to_owned()));
    if simulates {
        window.key_press(Key::F5);
    }
    window.input_mut().events.push(Event::PointerMoved(Pos2::new(800.0, 400.0)));
    window.run_steps(10);
    let frame = |_| {
        let (unit, phase) = (egui::MouseWheelUnit::Point, egui::TouchPhase::Move);
        window.input_mut().events.push(Event::MouseWheel {
            unit,
            phase,
            source: egui::MouseWheelSource::Unknown,
            delta: vec2(0.0, -150.0),
            modifiers: Modifiers::NONE,
        });
        let started = Instant::now();
        window.step();
        std::hint::black_box(window.ctx.tessellate(window.output().shapes.clone(), 1.0));
        started.elapsed().as_secs_f64()
    };
    let mut times: Vec<_> = (0..FRAMES).map(frame).collect();
    times.sort_by(f64::total_cmp);
    let has = |label| window.query_all_by_label_contains(label).next().is_some();
    if has("SIMULATING") != simulates || has("line 1:") || has("line 002, cell 1") {
        return Err("the window did not simulate, or did not scroll".to_owned());
    }
    Ok(times[FRAMES * 95 / 100])
}
