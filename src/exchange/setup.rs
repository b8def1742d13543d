//! The settings that a relay needs besides its program, for a user who has to make them by hand.

use crate::relay::network::{Ethernet, Network};
use crate::relay::{AnalogScale, Daylight, Kind, MenuLanguage, Program};

/// Those that decide what the program does are always named, since the relay may not be as it left the factory.
pub fn in_words(program: &Program) -> Vec<String> {
    let (settings, network, on) = (program.settings, &program.network, |on| if on { "on" } else { "off" });
    let mut lines = vec![
        format!(
            "M keep {}, C keep {}, Z keys {}",
            on(settings.m_keep),
            on(settings.c_keep),
            on(settings.z_keys)
        ),
        format!(
            "{} digital expansion modules, I/O alarm {}",
            program.expansion.digital,
            on(settings.io_alarm)
        ),
    ];
    let (baud, format) = network.line_settings();
    let usual = Network::default();
    let is_usual =
        (network.id, network.remote_io, (baud, format)) == (usual.id, usual.remote_io, usual.line_settings());
    lines.extend((!is_usual).then(|| {
        format!("RS-485: ID {}, Remote I/O {}, {baud} baud, {format}", network.id, network.remote_io.word())
    }));
    lines.extend(
        (settings.language != MenuLanguage::English)
            .then(|| format!("menus in {}", settings.language.name())),
    );
    lines.extend(settings.backlight.then(|| "backlight always on".to_owned()));
    lines.extend(settings.signed_registers.then(|| "signed data registers".to_owned()));
    lines.extend(match settings.daylight {
        Daylight::Off => None,
        Daylight::Europe => Some("daylight saving for Europe".to_owned()),
        Daylight::Usa => Some("daylight saving for the USA".to_owned()),
        Daylight::Custom { summer, winter, hour } => Some(format!(
            "daylight saving OTHER: summer month {} Sunday {}, winter month {} Sunday {}, hour {hour}",
            summer.month, summer.week, winter.month, winter.week
        )),
    });
    let scaled =
        Kind::A.addresses().zip(program.analog).filter(|(_, scale)| *scale != AnalogScale::default());
    lines.extend(
        scaled.map(|(input, scale)| format!("{input}: gain {}, offset {}", scale.gain, scale.offset)),
    );
    let registers = program.blocks_without_coil().filter(|(address, _)| address.kind() == Kind::DR);
    lines.extend(registers.filter_map(|(address, block)| {
        Some(format!("the preset of {address}: {}", block.text_of(block.param("preset")?)))
    }));
    lines.extend(settings.last_on.map(|(first, last)| format!("DRE0 reports on {first} to {last}")));
    lines.extend(
        (network.ethernet != Ethernet::default()).then(|| "the IP addresses in the Network tab".to_owned()),
    );
    lines.extend((!network.links.is_empty()).then(|| "the network I/O in the Network tab".to_owned()));
    lines.extend((!network.log.is_empty()).then(|| "the data log in the Network tab".to_owned()));
    lines.extend((!network.modules.is_empty()).then(|| {
        "field modules, which only a soft relay drives: wire their terminals to the relay".to_owned()
    }));
    lines.extend(settings.password.map(|_| "the password".to_owned()));
    lines
}
