//! What has to be keyed into an empty relay to give it a program, and what cannot be.

use std::collections::BTreeSet;

use super::{BlockPages, Form, MenuItem, Target, display_line, setup};
use crate::relay::blocks::{BitSource, Block, Param};
use crate::relay::hmi::CharacterSet;
use crate::relay::{Address, AnalogScale, Family, Kind, MenuLanguage, Program};

pub enum Step {
    /// The value in the line of `item` that has this label.
    Setting {
        item: MenuItem,
        label: String,
        value: String,
    },
    Language(MenuLanguage),
    /// Counted from 0.
    Line {
        line: usize,
        text: String,
    },
    /// One page of a block that the line before runs.
    Block {
        address: Address,
        page: usize,
        form: Form,
        is_assumed: bool,
    },
}

pub struct KeypadSheet {
    /// Each in a sentence, with what to do instead.
    pub unkeyable: Vec<String>,
    pub steps: Vec<Step>,
}

/// The register that stands in for an analog output's preset, where one can.
fn register_for(program: &Program, output: Address, block: &Block) -> Option<Address> {
    block.constant("preset")?;
    block.driven_numbers(output).pop().filter(|register| !program.blocks.contains_key(register))
}

fn unkeyable(program: &Program) -> Vec<String> {
    let (network, is_sg2, mut points) = (&program.network, program.model.family == Family::Sg2, Vec::new());
    for (address, block) in program.active_blocks() {
        let preset = block.param("preset").map(|preset| block.text_of(preset)).unwrap_or_default();
        match address.kind() {
            Kind::AQ if register_for(program, address, block).is_none() => points.push(format!(
                "the preset {preset} of {address}. Set it in the vendor's editor. A data register with that preset is not the same, and gives another voltage"
            )),
            Kind::NQ => points.push(format!("the preset {preset} of {address}. Set it in the vendor's editor")),
            _ => {}
        }
        for param in block.params().filter(|param| block.is_given(param)) {
            match (param.key, block.get(param)) {
                ("zone", _) => points.push(format!("the time zone of {address}. The relay has no such parameter, so its times may differ")),
                (key, Param::Bit(BitSource::Hi)) => points.push(format!(
                    "Hi as `{key}` of {address}. Key in the closed contact of a relay that the program does not use"
                )),
                _ => {}
            }
        }
    }
    let has_unknown_port =
        setup::settings(program).slots.iter().any(|slot| slot.entry.text.contains(setup::UNKNOWN_DIGIT));
    let general = [
        (
            program.ladder().columns() != 3,
            "the choice of 5 contacts a line, for which the manuals give no keys. The relay must have it already",
        ),
        (program.screens().next().is_some(), "the texts of screens. They need the vendor's editor"),
        (has_unknown_port, "the port's baud rate, which the relay does not have. Choose 4800 or more"),
        (
            is_sg2 && program.settings.last_on.is_some(),
            "the relays that DRE0 reports on. Set them in the vendor's editor",
        ),
        (!network.links.is_empty(), "the network I/O. Set it in the vendor's editor"),
        (!network.log.is_empty(), "the data log. Set it in the vendor's editor"),
        (
            !network.modules.is_empty(),
            "field modules, which only a soft relay drives. Wire their terminals to the relay",
        ),
    ];
    points.extend(general.into_iter().filter(|&(applies, _)| applies).map(|(_, point)| point.to_owned()));
    points
}

/// All of SET is given, since the relay may not be as it left the factory.
fn settings(program: &Program) -> Vec<Step> {
    let (network, family, used) = (&program.network, program.model.family, program.used());
    let mut clock = Form::default();
    setup::daylight(&mut clock, program);
    let scaled = Kind::A.addresses().zip(Kind::V.addresses()).filter(|(input, scaled)| {
        program.has(*input)
            && (used.contains(scaled) || program.analog[input.offset()] != AnalogScale::default())
    });
    let mut presets = program.clone();
    presets.blocks.clear();
    for (address, block) in program.active_blocks() {
        let register =
            if address.kind() == Kind::AQ { register_for(program, address, block) } else { Some(address) };
        if let Some((register, mut held)) =
            register.filter(|register| register.kind() == Kind::DR).zip(Block::bare(Kind::DR))
        {
            held.params()
                .for_each(|preset| held.set(preset, block.active("preset").unwrap_or(Param::Nothing)));
            presets.blocks.insert(register, held);
        }
    }
    let addresses = (0..4).filter(|&place| family == Family::ISmart && network.ethernet.0[place].is_some());
    let forms = [
        (MenuItem::Settings, setup::settings(program)),
        (MenuItem::Clock, clock),
        (MenuItem::Analog, setup::analog(program, scaled.map(|(input, _)| input))),
        (MenuItem::Registers, setup::registers(&presets, presets.blocks.keys().copied())),
    ];
    let mut steps = Vec::new();
    for (item, form) in forms
        .into_iter()
        .chain(addresses.map(|place| (MenuItem::Ethernet(place), setup::ethernet(program, place, ""))))
    {
        for slot in form.slots.iter().filter(|slot| !slot.entry.text.contains(setup::UNKNOWN_DIGIT)) {
            steps.push(Step::Setting {
                item,
                label: form.lines[slot.row].trim().to_owned(),
                value: slot.entry.text.clone(),
            });
        }
    }
    steps
}

/// The steps before it are in English, so another language comes last. Russian and Turkish choose the screens' characters too.
fn languages(program: &Program) -> Vec<MenuLanguage> {
    let (language, set) = (program.settings.language, program.settings.character_set);
    let for_characters = MenuLanguage::ALL.into_iter().find(|other| other.character_set() == Some(set));
    match for_characters.filter(|&other| other != language && set != CharacterSet::Latin) {
        Some(first) => vec![first, language],
        None => (language != MenuLanguage::English).then_some(language).into_iter().collect(),
    }
}

impl KeypadSheet {
    pub fn of(program: &Program) -> Self {
        let (mut steps, mut entered) = (settings(program), BTreeSet::new());
        for line in 0..program.ladder().len() {
            steps.push(Step::Line { line, text: display_line(program.ladder(), line) });
            let blocks =
                program.ladder().coil(line).into_iter().flat_map(|coil| program.blocks_run_by(coil.address));
            for (address, block) in
                blocks.filter(|&(address, _)| address.kind() != Kind::DR && entered.insert(address))
            {
                let pages = BlockPages { program, address, block };
                for (page, form) in (0..pages.count()).map(|page| (page, pages.form(page, None))) {
                    // A stage of a PWM that no select bit reaches needs no keying.
                    let is_idle = |target| matches!(target, Target::Param(_, param) if !block.shown_params().any(|shown| shown == param));
                    if form.slots.iter().filter(|slot| is_idle(slot.target)).count() < 2 {
                        steps.push(Step::Block { address, page, form, is_assumed: pages.is_assumed() });
                    }
                }
            }
        }
        steps.extend(languages(program).into_iter().map(Step::Language));
        Self { unkeyable: unkeyable(program), steps }
    }
}
