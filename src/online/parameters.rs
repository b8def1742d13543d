//! The parts of a project that reach a vendor's relay: compared first, then written or read back.

use super::Error;
use super::vendor::Vendor;
use crate::diagram::param_text;
use crate::modbus::{self, Client, Repeat};
use crate::relay::blocks::{Block, Form, Param, ParamSpec};
use crate::relay::registers::{self, Access, ClockFormat, MODEL_CODES, Map, Setting, SystemSetting};
use crate::relay::{Address, AnalogScale, Finding, Kind, Program, Settings, check};

pub const CAVEAT: &str = "Modes, time bases and logic are neither transferred nor checked. The relay's values are shown in this project's units";
const UNSUITED: &str = "what the relay holds does not suit this mode, so its program differs";

/// A setting as the relay has it, and as the project does.
#[derive(Clone, Debug)]
pub struct Change {
    pub setting: Setting,
    register: u16,
    clock: ClockFormat,
    old: Vec<u16>,
    new: Vec<u16>,
    pub old_text: String,
    pub new_text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Comparison {
    pub changes: Vec<Change>,
    /// Each thing that the map cannot reach, and why.
    pub unreached: Vec<(String, String)>,
    /// Those that it should reach, but the relay refused or holds something else in.
    pub troubled: Vec<(String, String)>,
    /// That the relay is of another model than the project.
    pub warning: Option<String>,
}

impl Change {
    pub fn differs(&self) -> bool {
        self.old != self.new
    }

    /// Whether it is written without being asked for by name. The relay's screens may use its characters in another order.
    pub fn is_due(&self) -> bool {
        self.differs() && !matches!(self.setting, Setting::Character(_))
    }

    /// `program` with the relay's value, if that is one that a project can hold.
    pub fn taken_into(&self, program: &Program) -> Option<Program> {
        self.setting.stored(program, &self.old, self.clock)
    }

    pub(super) fn write(&self, client: &mut Client) -> Result<(), Error> {
        let (mask, mut words) = (self.setting.mask(), self.new.clone());
        if mask != u16::MAX {
            words[0] |= client.read(self.register, 1)?[0] & !mask;
        }
        let sent = client.write(self.register, words.clone(), Repeat::Harmless);
        let is_there = match sent.and_then(|()| client.read(self.register, words.len())) {
            Err(modbus::Error::Silence) if self.setting == Setting::System(SystemSetting::RemoteIo) => {
                return Err(Error::Damaged("it was sent, and the relay no longer answers, as is usual with Remote I/O. Check it on the keypad".to_owned()));
            }
            read => read? == words,
        };
        is_there
            .then_some(())
            .ok_or_else(|| Error::Damaged("it does not read back as it was written".to_owned()))
    }
}

fn is_value(param: &ParamSpec) -> bool {
    matches!(param.form, Form::Number { .. } | Form::Moment(_))
}

fn describe(setting: Setting, program: &Program) -> String {
    match setting {
        Setting::System(setting) => setting.in_words(program),
        Setting::Scale(input) => format!(
            "gain {}, offset {}",
            program.analog[input.offset()].gain,
            program.analog[input.offset()].offset
        ),
        Setting::Character(index) => {
            let dots = program
                .characters
                .values()
                .nth(index)
                .map_or(0, |glyph| glyph.0.iter().map(|row| row.count_ones()).sum());
            format!("{dots} dots")
        }
        Setting::Preset(address) => program.blocks.get(&address).map_or(String::new(), |block| {
            let carried: Vec<_> =
                block.shown_params().filter(|param| Setting::keys(block).contains(&param.key)).collect();
            let text = |param: &&ParamSpec| match carried.len() {
                1 => param_text(program, block, param),
                _ => format!("{} {}", param.key, param_text(program, block, param)),
            };
            carried.iter().map(text).collect::<Vec<_>>().join(", ")
        }),
    }
}

/// Returns whether the block's presets can be transferred, and notes what cannot.
fn reach(map: &Map, address: Address, block: &Block, unreached: &mut Vec<(String, String)>) -> bool {
    let place = map.place_of(Setting::Preset(address)).filter(|(_, entry)| entry.access != Access::Read);
    let keys = if place.is_some() { Setting::keys(block) } else { &[] };
    let followed = keys.iter().find_map(|key| block.active(key).and_then(Param::source));
    let is_left = |param: &&ParamSpec| {
        is_value(param)
            && block.is_given(param)
            && block.get(param).source().is_none()
            && !keys.contains(&param.key)
    };
    let left: Vec<_> = block.shown_params().filter(is_left).map(|param| param.label.to_lowercase()).collect();
    if !left.is_empty() {
        unreached.push((format!("{address} {}", left.join(", ")), "not in the relay's map".to_owned()));
    }
    unreached.extend(followed.map(|source| {
        (Setting::Preset(address).to_string(), format!("it follows {source}, which is logic"))
    }));
    !keys.is_empty() && followed.is_none()
}

fn settings(map: &Map, program: &Program, unreached: &mut Vec<(String, String)>) -> Vec<Setting> {
    let blocks =
        program.active_blocks().into_iter().filter(|&(address, block)| reach(map, address, block, unreached));
    let presets: Vec<_> = blocks.map(|(address, _)| Setting::Preset(address)).collect();
    let (own, usual) = (program.settings, Settings::default());
    let others = [
        ("Z keys", own.z_keys != usual.z_keys),
        ("signed data registers", own.signed_registers != usual.signed_registers),
        ("daylight saving", own.daylight != usual.daylight),
        ("the relays that DRE0 reports on", own.last_on != usual.last_on),
        ("the password", own.password != usual.password),
    ];
    let set = others.into_iter().filter(|&(_, is_set)| is_set);
    unreached.extend(set.map(|(name, _)| (name.to_owned(), "not in the relay's map".to_owned())));
    let used = program.used();
    let scaled = Kind::A.addresses().zip(Kind::V.addresses()).filter(|(input, scaled)| {
        used.contains(scaled) || program.analog[input.offset()] != AnalogScale::default()
    });
    presets
        .into_iter()
        .chain(scaled.map(|(input, _)| Setting::Scale(input)))
        .chain((0..program.characters.len()).map(Setting::Character))
        .chain(SystemSetting::ALL.map(Setting::System))
        .collect()
}

pub(super) fn compare(client: &mut Client, vendor: &Vendor, program: &Program) -> Result<Comparison, Error> {
    let (map, clock) = (&*vendor.map, vendor.clock);
    check(program).into_iter().find(Finding::is_error).map_or(Ok(()), |error| Err(Error::Unfit(error)))?;
    let (mut comparison, mut knows_dates) = (Comparison::default(), None);
    let code = answer(client.read(registers::MODEL, 1))?.map_or(0, |words| words[0] & 0xFF);
    comparison.warning = other_model(code, program);
    for setting in settings(map, program, &mut comparison.unreached) {
        let Some(((register, _), new)) = map.place_of(setting).zip(setting.words(program, clock)) else {
            comparison.unreached.push((setting.to_string(), "not in the relay's map".to_owned()));
            continue;
        };
        let kind = if let Setting::Preset(address) = setting { Some(address.kind()) } else { None };
        // Times are taken to be coded as the clock is, so that has to make sense first.
        if kind == Some(Kind::R) && knows_dates.is_none() {
            knows_dates = Some(
                answer(client.read(registers::CLOCK, 4))?.is_ok_and(|words| vendor.date_of(&words).is_some()),
            );
        }
        let old = match answer(client.read(register, new.len()))? {
            _ if kind == Some(Kind::R) && knows_dates == Some(false) => {
                Err(Error::UnreadableClock.to_string())
            }
            old => old
                .map(|words| words.iter().map(|word| word & setting.mask()).collect::<Vec<_>>())
                .map_err(|why| why.to_string()),
        };
        let described = old.and_then(|old| match setting.stored(program, &old, clock) {
            // A counter in another mode has one long preset and then nothing, which would read as an interval.
            Some(_) if kind == Some(Kind::C) && new[2..] != [0; 3] && old[2..] == [0; 3] && old[0] != 0 => {
                Err(UNSUITED.to_owned())
            }
            Some(theirs) => Ok((describe(setting, &theirs), old)),
            None if matches!(setting, Setting::System(_)) => {
                Ok(("a code that the manual lacks".to_owned(), old))
            }
            None if old.iter().all(|&word| word == 0) => Ok(("nothing".to_owned(), old)),
            // Their words mean other things in other modes.
            None if matches!(kind, Some(Kind::C | Kind::R)) => Err(UNSUITED.to_owned()),
            None => Ok(("out of range".to_owned(), old)),
        });
        match described {
            Ok((old_text, old)) => comparison.changes.push(Change {
                setting,
                register,
                clock,
                old,
                new,
                old_text,
                new_text: describe(setting, program),
            }),
            Err(why) => comparison.troubled.push((setting.to_string(), why)),
        }
    }
    Ok(comparison)
}

/// Only a few codes are known, so an unknown one proves something only where the project's own is known.
fn other_model(code: u16, program: &Program) -> Option<String> {
    let own = program.model.name;
    let theirs = match MODEL_CODES.iter().find(|&&(known, _)| known == code) {
        Some(&(_, name)) => (name != own).then(|| format!("that of an {name}"))?,
        None => {
            (code != 0 && MODEL_CODES.iter().any(|&(_, name)| name == own)).then(|| format!("{code:02X}H"))?
        }
    };
    Some(format!(
        "the relay's model code is {theirs}, and the project is for the {own}. Check that this is the right relay"
    ))
}

/// A refusal concerns one setting. Anything else ends the comparison.
fn answer(result: Result<Vec<u16>, modbus::Error>) -> Result<Result<Vec<u16>, Error>, Error> {
    match result.map_err(Error::from) {
        Err(error @ Error::Link(_)) => Err(error),
        answer => Ok(answer),
    }
}
