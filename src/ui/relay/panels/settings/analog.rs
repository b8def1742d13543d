//! Analog inputs and outputs.

use egui::{Id, Ui};

use crate::relay::blocks::{Block, Param, Scale};
use crate::relay::{Address, AnalogScale, Kind, Place};
use crate::ui::relay::inspector::preset_field;
use crate::ui::scene::RelayScene;
use crate::ui::widgets::fields::Field;
use crate::ui::widgets::{self, choice, drop_down, row, section};

const OUTPUT_MODES: [&str; 4] =
    ["0-10 V, 0 in STOP", "0-20 mA, 0 in STOP", "0-10 V, held in STOP", "0-20 mA, held in STOP"];

pub fn inputs(ui: &mut Ui, scene: &mut RelayScene) {
    let inputs: Vec<_> = scene.project().program.available(Kind::A).collect();
    if !inputs.is_empty() {
        section(ui, "Analog inputs");
        widgets::note(ui, "V = A × gain + offset, with A in hundredths of a volt.");
    }
    for input in inputs {
        row(ui, &input.to_string(), "", |ui| ui.horizontal_wrapped(|ui| self::input(ui, scene, input)));
    }
}

fn input(ui: &mut Ui, scene: &mut RelayScene, input: Address) {
    let mut scale = scene.project().program.analog[input.offset()];
    for (name, value, range) in
        [("gain", &mut scale.gain, AnalogScale::GAIN), ("offset", &mut scale.offset, AnalogScale::OFFSET)]
    {
        ui.weak(name);
        let (label, wanted) =
            (format!("The {name} of {input}"), format!("use {} to {}", range.start(), range.end()));
        let parse =
            |text: &str| Scale::PLAIN.parse(text).filter(|number| range.contains(number)).ok_or(wanted);
        *value = Field::new(Id::unique((input, name)), &label)
            .width(60.0)
            .value(ui, &value.to_string(), parse)
            .unwrap_or(*value);
    }
    if scale != scene.project().program.analog[input.offset()] {
        scene.document.edit(|project| project.program.analog[input.offset()] = scale);
    }
    let signals = [
        (false, "V", "A voltage is wired to it"),
        (true, "mA", "A current is wired to it: 20 mA reads as 500"),
    ];
    if input.number() > 4 && choice(ui, scene.project().current_inputs.contains(&input), &signals).is_some() {
        scene.document.edit(|project| project.current_inputs = &project.current_inputs ^ &[input].into());
    }
}

pub fn outputs(ui: &mut Ui, scene: &mut RelayScene) {
    let program = scene.project().program.clone();
    let shown = |output: &Address| program.has(*output) || program.blocks.contains_key(output);
    for (index, (output, register)) in Kind::AQ
        .addresses()
        .zip(Address::OUTPUT_MODES.onwards())
        .filter(|(output, _)| shown(output))
        .enumerate()
    {
        if index == 0 {
            section(ui, "Analog outputs");
            widgets::note(
                ui,
                "An address gives the output: 1000 is 10 V, 500 is 20 mA. A constant is its register: 4095 is 10 V.",
            );
        }
        row(ui, &output.to_string(), "", |ui| {
            ui.horizontal_top(|ui| {
                let mode =
                    Some(program.output_mode(output)).filter(|mode| (0..4).contains(mode)).unwrap_or(0);
                let modes =
                    (0..).zip(OUTPUT_MODES).map(|(mode, name)| (mode, name.to_owned(), String::new()));
                let chosen = drop_down(
                    ui,
                    &format!("Signal of {output}"),
                    170.0,
                    (mode, OUTPUT_MODES[mode as usize]),
                    modes,
                );
                if let Some((mode, mut block)) = chosen.zip(Block::bare(Kind::DR)) {
                    block.params().for_each(|preset| block.set(preset, Param::Number(mode)));
                    scene.document.edit(|project| project.set_block(register, block));
                }
                ui.vertical(|ui| preset_field(ui, scene, output));
            });
        });
        widgets::findings(
            ui,
            scene.document.findings().iter().filter(|finding| finding.place == Place::Block(output)),
        );
    }
}
