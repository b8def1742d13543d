//! Writes the reference pages from the descriptions of the blocks and the catalogue.

use std::fmt::Write;

use crate::relay::blocks::{self, Form, Spec, TUNINGS};
use crate::relay::fbd::Gate;
use crate::relay::{Address, Expansion, Family, Kind, Model, Module};
use crate::testing::keep_current;

fn block_section(text: &mut String, spec: &Spec) -> std::fmt::Result {
    let (kind, last) = (spec.kind, |count| Address::fixed(spec.kind, count));
    writeln!(text, "\n## {}01 to {}: {}\n", kind.prefix(), last(kind.count_in_ladder()), kind.noun())?;
    if kind.count() > kind.count_in_ladder() {
        writeln!(text, "A function block diagram has {}, up to {}.\n", kind.count(), last(kind.count()))?;
    }
    if let [only] = spec.modes {
        writeln!(text, "{}", only.help)?;
    } else {
        writeln!(text, "| Mode | Name | Does |\n|---|---|---|")?;
        for mode in spec.modes {
            let needs = [(mode.needs_ismart, " iSmart only."), (mode.needs_fast_inputs, " DC models only.")];
            let needs: String =
                needs.into_iter().filter_map(|(needed, words)| needed.then_some(words)).collect();
            writeln!(text, "| {} | {} | {}{needs} |", mode.number, mode.name, mode.help)?;
        }
    }
    writeln!(text, "\n| Key | Modes | Takes | Meaning |\n|---|---|---|---|")?;
    for param in spec.params {
        let modes = if param.modes.is_empty() {
            "all".to_owned()
        } else {
            format!("{:?}", param.modes).replace(['[', ']'], "")
        };
        writeln!(
            text,
            "| `{}` | {modes} | {} | {} |",
            param.key,
            param.takes_in_words(),
            format!("{}. {}", param.label, param.help).trim()
        )?;
    }
    if kind == Kind::H {
        writeln!(text, "| `line1` to `line4` | all | Quoted text | See [the display](display.md). |")?;
        writeln!(text, "| `phone` | all | Up to 15 digits | Where H01 to H14 send lines 2 to 4. |")?;
    }
    if kind == Kind::PI {
        writeln!(
            text,
            "\nThe inspector offers these starting points, from the SG2 manual.\n\n| For | `kp` | `ti` | `td` | `ts` |\n|---|---|---|---|---|"
        )?;
        for tuning in &TUNINGS {
            writeln!(
                text,
                "| {} | {} |",
                tuning.name,
                tuning.values.map(|(_, value)| value.to_string()).join(" | ")
            )?;
        }
    }
    Ok(())
}

#[test]
fn the_block_reference_is_current() -> std::fmt::Result {
    let mut text = String::new();
    Kind::ALL
        .iter()
        .filter_map(|&kind| blocks::spec(kind))
        .try_for_each(|spec| block_section(&mut text, spec))?;
    writeln!(
        text,
        "\n## Gates\n\n| Gate | Inputs | An open one is | Bytes | Output |\n|---|---|---|---|---|"
    )?;
    for gate in Gate::ALL {
        let open = if gate.open_level() { "Hi" } else { "Lo" };
        writeln!(
            text,
            "| `{}` | {} | {open} | {} | {} |",
            gate.keyword(),
            gate.inputs(),
            gate.bytes(),
            gate.help()
        )?;
    }
    writeln!(text, "\n## Special relays and registers\n\n| Addresses | Hold |\n|---|---|")?;
    let special: Vec<_> = Address::all().filter(|address| address.is_special()).collect();
    for run in special.chunk_by(|a, b| a.description() == b.description()) {
        let last = run[1..].last().map(|last| format!(" to {last}")).unwrap_or_default();
        writeln!(text, "| {}{last} | {} |", run[0], run[0].description())?;
    }
    keep_current("blocks.md", &text);
    Ok(())
}

#[test]
fn the_model_reference_is_current() -> std::fmt::Result {
    let (mut text, mut most) = (
        "\n## Expansion modules\n\n| Key | At most | Adds | iSmart | SG2 |\n|---|---|---|---|---|\n"
            .to_owned(),
        Expansion::MOST,
    );
    for (module, (key, most)) in Module::ALL.iter().zip(most.counts()) {
        let [ismart, sg2] = [Family::ISmart, Family::Sg2].map(|family| module.part_numbers(family));
        writeln!(text, "| `{key}` | {most} | {} | {ismart} | {sg2} |", module.adds)?;
    }
    writeln!(text, "\n## Base units\n\n| Model | Has |\n|---|---|")?;
    Model::all().iter().try_for_each(|model| writeln!(text, "| {} | {} |", model.name, model.summary()))?;
    keep_current("models.md", &text);
    Ok(())
}

#[test]
fn every_mode_starts_with_parameters_in_range_and_a_caption_that_names_its_own() {
    for spec in Kind::ALL.iter().filter_map(|&kind| blocks::spec(kind)) {
        for mode in spec.modes {
            let mut block = blocks::Block::starter(spec.kind).unwrap();
            block.set_mode(mode.number);
            for param in block.params().filter(|param| !param.usual.is_empty()) {
                assert!(block.is_given(param), "{:?} mode {}: {}", spec.kind, mode.number, param.key);
                if let (Form::Number { range, .. }, Some(number)) = (&param.form, block.get(param).code()) {
                    assert!(range.contains(&number));
                }
            }
            assert!(
                mode.caption
                    .split('{')
                    .skip(1)
                    .all(|rest| block.param(rest.split('}').next().unwrap()).is_some())
            );
        }
    }
}
