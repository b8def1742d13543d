//! The blocks that reach other devices. They only switch on here; the engine does their work after each scan.

use super::{Form, Mode, ParamSpec, Scale, Spec, Unit};
use crate::relay::Kind;

const AT_ID: &str = "ID {id}, {address}";

pub static MASTER: Spec = Spec::new(
    Kind::MU,
    &[
        Mode::new(1, "Read registers", "Function 03, into the data register and those after it.").caption(AT_ID),
        Mode::new(2, "Write a register", "Function 06, from the data register.").caption(AT_ID),
        Mode::new(3, "Write registers", "Function 10H, from the data register and those after it.").caption(AT_ID),
        Mode::new(4, "Read coils", "Function 01. Each data register takes two bytes of the reply, the first one high.").caption(AT_ID),
        Mode::new(5, "Write a coil", "Function 05, with the data register as it is: 65280 is on.").caption(AT_ID),
    ],
    &[
        ParamSpec::constant("id", "Modbus ID", 0..=127, Scale::PLAIN).help("0 is a broadcast.").usual("2"),
        ParamSpec::number("address", "Address", 0..=65535, Unit::PLAIN)
            .help("A constant means one register or 16 coils. A data register holds the address, and the next one the count."),
        ParamSpec::new("data", "Data", Form::Coil(&[Kind::DR])).usual("DR01"),
    ],
);

const LINKED: &[Kind] = &[Kind::I, Kind::X, Kind::Q, Kind::Y, Kind::M, Kind::N];

pub static LINK: Spec = Spec::new(
    Kind::L,
    &[
        Mode::new(1, "Send", "Copies a row of bits into the eight W bits of this relay's ID.")
            .caption("{count} from {first}"),
        Mode::new(2, "Receive", "Copies W bits onto a row of bits. Inputs are left alone.")
            .caption("{w} to {first}"),
    ],
    &[
        ParamSpec::new("count", "Bits", Form::Choice(&["1", "2", "3", "4", "5", "6", "7", "8"])).usual("8"),
        ParamSpec::new("first", "First bit", Form::Coil(LINKED)).usual("M01"),
        ParamSpec::new("w", "From W", Form::Coil(&[Kind::W]))
            .help("ID 0 sends in W01 to W08, ID 1 in W09 to W16, and so on.")
            .modes(&[2])
            .usual("W01"),
    ],
);

pub static NETWORK_OUTPUT: Spec = Spec::new(
    Kind::NQ,
    &[Mode::new(1, "Network analog output", "Has no coil. It follows its preset while the relay runs.")],
    &[ParamSpec::number("preset", "Preset", -32768..=999_999, Unit::PLAIN)],
);
