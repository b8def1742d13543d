use crate::relay::Kind;
use crate::relay::blocks::{Block, Form, Scale};

fn entered(kind: Kind, text: &str) -> Option<String> {
    let mut block = Block::starter(kind).unwrap();
    let (preset, scale) = (
        block.param("preset").unwrap(),
        if kind == Kind::T { block.time_base().scale } else { Scale::PLAIN },
    );
    let Form::Number { range, .. } = &preset.form else { return None };
    block.enter(preset, scale, range, text).ok().map(|()| block.to_string())
}

#[test]
fn a_typed_time_takes_a_base_that_holds_it_exactly() {
    for (text, expected) in [
        ("2,5", "base=0.1s preset=25"),
        ("250 ms", "base=0.01s preset=25"),
        ("10 min", "base=0.1s preset=6000"),
        ("1500s", "base=1s preset=1500"),
        ("8 h", "base=1min preset=480"),
    ] {
        assert_eq!(entered(Kind::T, text), Some(format!("mode=1 {expected}")));
    }
}

#[test]
fn a_value_that_cannot_be_held_exactly_is_refused() {
    for text in ["", "-1", "5 ms", "100.01", "200 h", "1,000", "5 days", "1e3"] {
        assert_eq!(entered(Kind::T, text), None, "{text}");
    }
    for text in ["1000000", "2.5", "1.000"] {
        assert_eq!(entered(Kind::C, text), None, "{text}");
    }
}

#[test]
fn another_base_keeps_the_time_or_says_that_it_cannot() {
    let mut block = Block::starter(Kind::T).unwrap();
    let base = block.param("base").unwrap();
    assert!(block.choose(base, 0));
    assert_eq!(block.to_string(), "mode=1 base=0.01s preset=500");
    assert!(!block.choose(base, 3));
    assert_eq!(block.to_string(), "mode=1 base=1min preset=1");
}

#[test]
fn volts_are_hundredths() {
    assert_eq!((Scale::VOLTS.parse("2.5 V"), Scale::VOLTS.format(7)), (Some(250), "0.07 V".to_owned()));
}

#[test]
fn milliamps_come_in_steps_of_40_microamps() {
    assert_eq!(
        ["20 mA", "4,04", "4.01"].map(|text| Scale::MILLIAMPS.parse(text)),
        [Some(500), Some(101), None]
    );
    assert_eq!((Scale::CELSIUS.parse("-0.5 c"), Scale::CELSIUS.format(-5)), (Some(-5), "-0.5 °C".to_owned()));
}

#[test]
fn a_new_mode_gets_its_own_parameters_and_keeps_what_was_entered() {
    let mut block = Block::parse(
        crate::relay::blocks::spec(Kind::R).unwrap(),
        &[("days", "SA-SU"), ("on", "09:00"), ("off", "17:00")],
    )
    .unwrap();
    block.set_mode(3);
    assert_eq!(block.to_string(), "mode=3 days=SA-SU on=04-01 off=10-01");
}
