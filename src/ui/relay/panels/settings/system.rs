//! System settings and daylight saving.

use egui::{Id, Ui};

use crate::relay::blocks::{Block, Param};
use crate::relay::keypad::StatusPage;
use crate::relay::{Address, Daylight, Kind, MenuLanguage, Password, Settings, Sunday};
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, choice, drop_down, row, section};

const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];
const WEEKS: [&str; 6] = ["last", "first", "second", "third", "fourth", "fifth"];

pub fn show(ui: &mut Ui, scene: &mut RelayScene) {
    let (mut settings, model) = (scene.project().program.settings, scene.project().program.model);
    section(ui, "System");
    for (on, is_there, label, help) in [
        (&mut settings.m_keep, true, "M keep", "M01 to M3F, T0E and T0F survive a power loss"),
        (&mut settings.c_keep, true, "C keep", "Retentive counters survive STOP as well"),
        (&mut settings.z_keys, model.z_keys, "Z keys", "The arrow keys act as the inputs Z01 to Z04"),
        (
            &mut settings.backlight,
            model.display,
            "Backlight",
            "The display is always lit, and not only for 10 s after a key",
        ),
        (
            &mut settings.io_alarm,
            model.expandable,
            "I/O alarm",
            "A missing expansion module stops the program",
        ),
    ] {
        if is_there {
            ui.horizontal(|ui| {
                widgets::fixed_width(ui, widgets::LABEL_WIDTH, |ui| {
                    ui.checkbox(on, label).on_hover_text(help)
                });
                ui.weak(help);
            });
        }
    }
    let signs = [(false, "Unsigned", "0 to 65535"), (true, "Signed", "-32768 to 32767")];
    let signed = row(ui, "Registers", "What a data register holds", |ui| {
        choice(ui, settings.signed_registers, &signs)
    });
    settings.signed_registers = signed.unwrap_or(settings.signed_registers);
    last_on(ui, &mut settings);
    keep(scene, settings);
}

pub fn clock_and_keypad(ui: &mut Ui, scene: &mut RelayScene) {
    let (mut settings, has_keypad) =
        (scene.project().program.settings, scene.project().program.model.display);
    section(ui, if has_keypad { "Clock and keypad" } else { "Clock" });
    daylight(ui, &mut settings.daylight);
    if has_keypad {
        let languages =
            MenuLanguage::ALL.map(|language| (language, language.name().to_owned(), String::new()));
        let chosen =
            row(ui, "Language", "Of a real relay's menus. The simulated ones stay in English", |ui| {
                drop_down(
                    ui,
                    "Language of the menus",
                    140.0,
                    (settings.language, settings.language.name()),
                    languages,
                )
            });
        settings.language = chosen.unwrap_or(settings.language);
        password(ui, &mut settings);
        status_pages(ui, scene);
    }
    keep(scene, settings);
}

fn keep(scene: &mut RelayScene, settings: Settings) {
    if settings != scene.project().program.settings {
        scene.document.edit(|project| project.program.settings = settings);
    }
}

fn password(ui: &mut Ui, settings: &mut Settings) {
    const HELP: &str = "For the relay's keypad. 0001 to 9FFF (class A) hide the program. A000 to FFFE (class B) shut every menu";
    let field =
        Field::new(Id::unique("password"), "Password of the keypad").hint("none").help(HELP).width(60.0);
    let parse = |text: &str| if text.is_empty() { Ok(None) } else { Password::parse(text) };
    let present = settings.password.map(|password| password.to_string()).unwrap_or_default();
    settings.password =
        row(ui, "Password", HELP, |ui| field.value(ui, &present, parse)).unwrap_or(settings.password);
}

/// The bits of DRD8's preset, from bit 1.
fn status_pages(ui: &mut Ui, scene: &mut RelayScene) {
    let pages = StatusPage::all(scene.project().program.model.family)
        .filter_map(|(page, bit)| Some((bit?, page.name())));
    let block = scene.project().program.blocks.get(&Address::HIDDEN_PAGES).cloned().or(Block::bare(Kind::DR));
    let Some((mut block, present)) = block.and_then(|block| Some((block.clone(), block.constant("preset")?)))
    else {
        return;
    };
    let mut hidden = present;
    row(ui, "Pages", "The status pages that the arrow keys reach. DRD8 holds the others", |ui| {
        ui.horizontal_wrapped(|ui| {
            for (bit, page) in pages {
                let button = ui
                    .add(egui::Button::new(&page).selected(present >> bit & 1 == 0))
                    .accessible_name(format!("Status page {page}"));
                hidden ^= i32::from(button.on_hover_text("Click to show or hide this page").clicked()) << bit;
            }
        });
    });
    if let Some(preset) = block.param("preset").filter(|_| hidden != present) {
        block.set(preset, Param::Number(hidden));
        scene.document.edit(|project| project.set_block(Address::HIDDEN_PAGES, block));
    }
}

fn last_on(ui: &mut Ui, settings: &mut Settings) {
    const HELP: &str = "DRE0 holds the number of whichever of these relays came on last";
    let present = settings.last_on.map(|(first, last)| format!("{first}-{last}")).unwrap_or_default();
    let field = Field::new(Id::unique("last on"), "Relays that DRE0 reports on")
        .hint("none; or such as M01-M1F")
        .help(HELP)
        .width(200.0);
    let parse = |text: &str| (!text.is_empty()).then(|| Settings::parse_last_on(text)).transpose();
    settings.last_on =
        row(ui, "Last on", HELP, |ui| field.value(ui, &present, parse)).unwrap_or(settings.last_on);
}

fn daylight(ui: &mut Ui, daylight: &mut Daylight) {
    let custom = match *daylight {
        custom @ Daylight::Custom { .. } => custom,
        _ => Daylight::Custom {
            summer: Sunday { month: 3, week: 0 },
            winter: Sunday { month: 10, week: 0 },
            hour: 2,
        },
    };
    let rules = [
        (Daylight::Off, "None", "The clock never changes by itself"),
        (Daylight::Europe, "Europe", "Last Sunday of March at 02:00, and of October at 03:00"),
        (Daylight::Usa, "USA", "Second Sunday of March and first of November, at 02:00"),
        (custom, "Other", "Choose the Sundays and the hour"),
    ];
    *daylight = row(ui, "Summer time", "M33 is on in summer time", |ui| choice(ui, *daylight, &rules))
        .unwrap_or(*daylight);
    if let Daylight::Custom { summer, winter, hour } = daylight {
        sunday(ui, "Begins", summer);
        sunday(ui, "Ends", winter);
        let hours = Daylight::HOURS.map(|hour| (hour, format!("{hour:02}:00"), String::new()));
        let chosen = row(ui, "At", "What the clock shows when it changes", |ui| {
            drop_down(ui, "Hour of the change", 80.0, (*hour, &format!("{hour:02}:00")), hours)
        });
        *hour = chosen.unwrap_or(*hour);
    }
}

fn sunday(ui: &mut Ui, label: &str, sunday: &mut Sunday) {
    let pick = |ui: &mut Ui, what: &str, present: &mut i8, first: i8, names: &[&str]| {
        let options = (first..).zip(names).map(|(number, name)| (number, (*name).to_owned(), String::new()));
        let shown = names[(*present - first) as usize];
        *present = drop_down(
            ui,
            &format!("{what} in which summer time {}", label.to_lowercase()),
            100.0,
            (*present, shown),
            options,
        )
        .unwrap_or(*present);
    };
    row(ui, label, "", |ui| {
        ui.horizontal(|ui| {
            pick(ui, "Week", &mut sunday.week, 0, &WEEKS);
            ui.label("Sunday of");
            pick(ui, "Month", &mut sunday.month, 1, &MONTHS);
        });
    });
}
