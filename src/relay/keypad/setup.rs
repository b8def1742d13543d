//! The menus that set a relay up: SET, ANALOG SET, daylight saving, DATA REGISTER and the Ethernet addresses.

use std::net::Ipv4Addr;

use super::values::{block_at, param_entry};
use super::{Entry, Form, Target, Wheel};
use crate::modbus::SerialFormat;
use crate::relay::network::{Ethernet, RELAY_BAUD_RATES, RemoteIo};
use crate::relay::{Address, AnalogScale, Daylight, Family, Kind, Program, Settings, Sunday};

const NO_YES: &[&str] = &["×", "✓"];
/// In place of the digit for a baud rate or format that the relay lacks.
pub const UNKNOWN_DIGIT: char = '?';

type Setter = fn(&mut Program, usize, &Entry) -> Option<()>;

fn add(form: &mut Form, label: &str, entry: Entry, number: usize, setter: Setter) {
    let width = entry.text.chars().count();
    form.add(label, Target::Setting(number, setter), entry, width);
}

fn digits(number: impl Into<i32>, count: usize) -> Entry {
    Entry::new(format!("{:0count$}", number.into()), Wheel::Decimal)
}

fn flags(settings: &mut Settings) -> [&mut bool; 6] {
    let Settings { backlight, m_keep, io_alarm, c_keep, z_keys, signed_registers, .. } = settings;
    [backlight, m_keep, io_alarm, c_keep, z_keys, signed_registers]
}

pub fn settings(program: &Program) -> Form {
    let (mut form, network) = (Form::default(), &program.network);
    let flag = |form: &mut Form, label, words, index: usize| {
        let entry = Entry::word(words, (*flags(&mut program.settings.clone())[index]).into());
        add(form, label, entry, index, |program, index, entry| {
            entry.number().map(|word| *flags(&mut program.settings)[index] = word == 1)
        });
    };
    add(&mut form, "ID SET", digits(network.id, 2), 0, |program, _, entry| {
        entry.number().map(|id| program.network.id = id as u8)
    });
    add(
        &mut form,
        "REMOTE I/O",
        Entry::word(&["N", "M", "S"], network.remote_io as usize),
        0,
        |program, _, entry| {
            entry.number().map(|role| program.network.remote_io = RemoteIo::ALL[role as usize])
        },
    );
    flag(&mut form, "BACK LIGHT", NO_YES, 0);
    flag(&mut form, "M KEEP", NO_YES, 1);
    let modules = Entry::word(&["0", "1", "2", "3"], program.expansion.digital.into());
    add(&mut form, "I/O NUMBER", modules, 0, |program, _, entry| {
        entry.number().map(|count| program.expansion.digital = count as u8)
    });
    flag(&mut form, "I/O ALARM", NO_YES, 2);
    flag(&mut form, "C KEEP", NO_YES, 3);
    flag(&mut form, "Z SET", NO_YES, 4);
    port(&mut form, program);
    flag(&mut form, "DATA REG.", &["U", "S"], 5);
    if program.model.family == Family::ISmart {
        last_on(&mut form, program);
        let role = Entry::word(&["S", "M"], network.is_ethernet_master().into());
        add(&mut form, "M/S SET", role, 0, |program, _, entry| {
            let is_master = entry.number()? == 1;
            program.network.is_set_as_master = is_master;
            (program.network.is_ethernet_master() == is_master).then_some(())
        });
    }
    form
}

/// The first digit is the format, and the second the baud rate.
fn port(form: &mut Form, program: &Program) {
    let (baud, format) = program.network.line_settings();
    let places = [
        SerialFormat::USUAL.iter().position(|&other| other == format),
        RELAY_BAUD_RATES.iter().position(|&other| other == baud),
    ];
    let text: String = places
        .map(|place| place.map_or(UNKNOWN_DIGIT, |place| char::from(b'0' + place as u8)))
        .iter()
        .collect();
    add(form, "RS485 SET", Entry::new(text, Wheel::Decimal), 0, |program, _, entry| {
        let code = entry.number()? as usize;
        let line = (*RELAY_BAUD_RATES.get(code % 10)?, *SerialFormat::USUAL.get(code / 10)?);
        if line != program.network.line_settings() {
            program.network.line = Some(line);
        }
        Some(())
    });
}

/// The relays that DRE0 reports on.
fn last_on(form: &mut Form, program: &Program) {
    let range = program.settings.last_on;
    let word = range.map_or(0, |(first, _)| if first.kind() == Kind::M { 1 } else { 2 });
    add(form, "MEMORY SET", Entry::word(&["/", "M", "N"], word), 0, |program, _, entry| {
        let kind = [None, Some(Kind::M), Some(Kind::N)][entry.number()? as usize];
        let (first, last) =
            program.settings.last_on.map_or((1, 0x7F), |(first, last)| (first.number(), last.number()));
        program.settings.last_on = kind.map(|kind| (Address::fixed(kind, first), Address::fixed(kind, last)));
        Some(())
    });
    for (end, (label, address)) in
        range.into_iter().flat_map(|(first, last)| [(" FIRST", first), (" LAST", last)]).enumerate()
    {
        add(form, label, Entry::new(address.to_string(), Wheel::Address(&[])), end, |program, end, entry| {
            let (mut ends, named): ([Address; 2], _) =
                (program.settings.last_on?.into(), entry.text.parse().ok()?);
            ends[end] = named;
            (ends[0] <= ends[1]).then(|| program.settings.last_on = Some(ends.into()))
        });
    }
}

pub fn analog(program: &Program, inputs: impl Iterator<Item = Address>) -> Form {
    let mut form = Form::default();
    for input in inputs {
        let (index, AnalogScale { gain, offset }) = (input.offset(), program.analog[input.offset()]);
        add(&mut form, &format!("{input} GAIN"), digits(gain, 3), index, |program, index, entry| {
            entry
                .number()
                .filter(|gain| AnalogScale::GAIN.contains(gain))
                .map(|gain| program.analog[index].gain = gain)
        });
        add(
            &mut form,
            &format!("{input} OFFSET"),
            Entry::signed(offset, 2, ['+', '-']),
            index,
            |program, index, entry| {
                let offset = entry.number().filter(|offset| AnalogScale::OFFSET.contains(offset));
                offset.map(|offset| program.analog[index].offset = offset)
            },
        );
    }
    form
}

const USUAL_RULE: Daylight =
    Daylight::Custom { summer: Sunday { month: 3, week: 0 }, winter: Sunday { month: 10, week: 0 }, hour: 2 };

/// Adds the lines of RTC SET that follow the date and time.
pub fn daylight(form: &mut Form, program: &Program) {
    let rule = program.settings.daylight;
    let word = [Daylight::Off, Daylight::Europe, Daylight::Usa].iter().position(|&fixed| fixed == rule);
    form.add(
        "DAYLIGHT",
        Target::Daylight,
        Entry::word(&["NO", "EUROPE", "USA", "OTHER"], word.unwrap_or(3)),
        6,
    );
    let Daylight::Custom { summer, winter, hour } = rule else { return };
    let parts = [
        ("SUM M", summer.month),
        ("SUM D", summer.week),
        ("WIN M", winter.month),
        ("WIN D", winter.week),
        ("H", hour),
    ];
    for (index, (label, number)) in parts.into_iter().enumerate() {
        add(form, label, digits(number, 2), index, |program, index, entry| {
            let Daylight::Custom { summer, winter, hour } = &mut program.settings.daylight else {
                return None;
            };
            let (part, range) = match index {
                0 => (&mut summer.month, 1..=12),
                1 => (&mut summer.week, 0..=5),
                2 => (&mut winter.month, 1..=12),
                3 => (&mut winter.week, 0..=5),
                _ => (hour, Daylight::HOURS),
            };
            entry
                .number()
                .map(|number| number as i8)
                .filter(|number| range.contains(number))
                .map(|number| *part = number)
        });
    }
}

pub fn store_daylight(program: &mut Program, entry: &Entry) -> Option<()> {
    let present = program.settings.daylight;
    let custom = if matches!(present, Daylight::Custom { .. }) { present } else { USUAL_RULE };
    program.settings.daylight =
        [Daylight::Off, Daylight::Europe, Daylight::Usa, custom][entry.number()? as usize];
    Some(())
}

/// Their presets.
pub fn registers(program: &Program, registers: impl Iterator<Item = Address>) -> Form {
    let mut form = Form::default();
    for (register, block) in registers.filter_map(|register| Some((register, block_at(program, register)?))) {
        for preset in block.params() {
            let (entry, width, _) = param_entry(program, register, &block, preset);
            form.add(&register.to_string(), Target::Param(register, preset), entry, width);
        }
    }
    form
}

/// One of the four addresses, under its `title`. All zeros is none.
pub fn ethernet(program: &Program, place: usize, title: &str) -> Form {
    let mut form = Form::of_lines([title]);
    let octets = program.network.ethernet.0[place].unwrap_or(Ipv4Addr::UNSPECIFIED).octets();
    let text = octets.map(|octet| format!("{octet:03}")).join(".");
    add(&mut form, "", Entry::new(text, Wheel::Decimal), place, |program, place, entry| {
        let address = Ethernet::parse_address(&entry.text).ok()?;
        program.network.ethernet.0[place] = Some(address).filter(|address| !address.is_unspecified());
        Some(())
    });
    form
}
