//! PLCopen XML. What an import must do is worked by hand from IEC 61131-3.

use proptest::prelude::*;

use crate::exchange::plcopen::{export, import};
use crate::project::{EXAMPLES, Project, Test};
use crate::relay::{Command, Logic, Machine, Value};
use crate::sim::SCAN_PERIOD;
use crate::testing::{SeededRandom, all_tests_pass, at, lines, project, random, seeded};

/// A body under construction. Each element gets a row below the last, and returns its connection.
#[derive(Default)]
struct Body {
    elements: Vec<String>,
    instances: String,
}

impl Body {
    fn add(&mut self, tag: &str, attributes: &str, content: &str) -> String {
        let id = self.elements.len() + 1;
        self.elements.push(format!(
            r#"<{tag} localId="{id}" {attributes}><position x="0" y="{}"/>{content}</{tag}>"#,
            40 * id
        ));
        format!(r#"<connection refLocalId="{id}"/>"#)
    }

    fn symbol(&mut self, tag: &str, name: &str, attributes: &str, from: &str) -> String {
        self.add(
            tag,
            attributes,
            &format!("<connectionPointIn>{from}</connectionPointIn><variable>{name}</variable>"),
        )
    }

    /// From the rail. `/a` is negated.
    fn series(&mut self, names: &str) -> String {
        let rail = self.add("leftPowerRail", "", "");
        names.split(' ').fold(rail, |from, name| {
            self.symbol(
                "contact",
                name.trim_start_matches('/'),
                &format!(r#"negated="{}""#, name.starts_with('/')),
                &from,
            )
        })
    }

    fn read(&mut self, expression: &str) -> String {
        self.add("inVariable", "", &format!("<expression>{expression}</expression>"))
    }

    fn write(&mut self, name: &str, from: &str) {
        self.add(
            "outVariable",
            "",
            &format!("<connectionPointIn>{from}</connectionPointIn><expression>{name}</expression>"),
        );
    }

    /// Each pin is `NAME=expression`.
    fn block(&mut self, kind: &str, pins: &str) -> String {
        let mut inputs = String::new();
        for (pin, expression) in pins.split(' ').filter_map(|pin| pin.split_once('=')) {
            inputs += &format!(
                r#"<variable formalParameter="{pin}"><connectionPointIn>{}</connectionPointIn></variable>"#,
                self.read(expression)
            );
        }
        let mut attributes = format!(r#"typeName="{kind}""#);
        if !["AND", "OR", "XOR", "NOT", "ADD"].contains(&kind) {
            attributes += &format!(r#" instanceName="{kind}0""#);
            self.instances +=
                &format!(r#"<variable name="{kind}0"><type><derived name="{kind}"/></type></variable>"#);
        }
        self.add("block", &attributes, &format!("<inputVariables>{inputs}</inputVariables>"))
    }

    /// With the inputs a to g and the outputs y and z.
    fn xml(&self, language: &str) -> String {
        let variable = |name: char, more: &str| {
            format!(r#"<variable name="{name}" address="{more}"><type><BOOL/></type></variable>"#)
        };
        let inputs: String =
            ('a'..='g').enumerate().map(|(bit, name)| variable(name, &format!("%IX0.{bit}"))).collect();
        format!(
            r#"<project xmlns="http://www.plcopen.org/xml/tc6_0201"><types><pous><pou name="Demo" pouType="program"><interface><localVars>{inputs}{}{}{}
            <variable name="delay"><type><TIME/></type><initialValue><simpleValue value="T#1m30s"/></initialValue></variable>
            </localVars></interface><body><{language}>{}</{language}></body></pou></pous></types></project>"#,
            variable('y', "%QX0.0"),
            variable('z', "%QX0.1"),
            self.instances,
            self.elements.concat()
        )
    }

    #[track_caller]
    fn passes(&self, language: &str, steps: &str) -> Project {
        let mut project = import(&self.xml(language)).unwrap();
        project.checks.tests =
            vec![Test { name: "it".to_owned(), steps: steps.split("; ").map(str::to_owned).collect() }];
        all_tests_pass(&project.clone().into());
        project.into()
    }
}

#[test]
fn a_seal_in_comes_in_as_it_was_drawn() {
    let mut body = Body::default();
    body.add("comment", "", "<content><p><![CDATA[Start & stop]]></p></content>");
    let either = body.series("a") + &body.series("Y");
    let power = body.symbol("contact", "b", r#"negated="true""#, &either);
    body.symbol("coil", "y", "", &power);
    let project = body.passes("LD", "pulse a; expect y on; pulse b; expect y off");
    assert_eq!(lines(project.as_relay().program.ladder()), "I01 i02 --- --- --- (Q01); Q01 +");
    assert_eq!(
        (project.as_relay().program.ladder().comment(0), project.as_relay().symbols.name(at("I02"))),
        ("Start & stop", "b")
    );
    assert_eq!(project.checks().unconfirmed, [""; 0]);
}

#[test]
fn a_long_rung_is_folded_and_keeps_its_truth_table() {
    let mut body = Body::default();
    let either = body.series("a b /c d e f /g") + &body.series("/a /b c");
    let power = body.symbol("contact", "d", "", &either);
    body.symbol("coil", "y", r#"negated="true""#, &power);
    let row = |state: u32| {
        let is_off = state == 0b011_1011 || state & 0b1111 == 0b1100;
        let sets = ('a'..='g')
            .enumerate()
            .map(|(bit, name)| format!("set {name} {}; ", Value::Bit(state >> bit & 1 != 0)));
        format!("{}scan; expect y {}", sets.collect::<String>(), Value::Bit(!is_off))
    };
    body.passes("LD", &(0..128).map(row).collect::<Vec<_>>().join("; "));
}

#[test]
fn set_and_reset_coils_act_on_the_level_and_power_is_read_once() {
    let mut body = Body::default();
    for (contact, storage) in [("a", "set"), ("b", "reset")] {
        let power = body.series(contact);
        body.symbol("coil", "y", &format!(r#"storage="{storage}""#), &power);
    }
    body.passes(
        "LD",
        "set a on; set b on; scan; expect y off; set b off; scan; expect y on; set a off; scan; expect y on",
    );

    let mut body = Body::default();
    let power = body.series("a /y");
    ["y", "z"].into_iter().for_each(|name| _ = body.symbol("coil", name, r#"storage="set""#, &power));
    body.passes("LD", "set a on; scan; expect y on; expect z on");
}

#[test]
fn each_standard_block_does_what_the_standard_says_in_both_languages() {
    let blocks = [
        (
            "TON",
            "IN=a PT=delay",
            "set a on; wait 90s; expect y off; scan; expect y on; set a off; scan; expect y off",
        ),
        (
            "TOF",
            "IN=a PT=t#250ms",
            "scan; expect y off; pulse a; wait 240ms; expect y on; scan; expect y off",
        ),
        (
            "TP",
            "IN=a PT=TIME#1.5s",
            "pulse a; wait 1s; pulse a; wait 0.46s; expect y on; scan; expect y off; wait 1s; set a on; wait 1s; expect y on; wait 1s; expect y off; wait 2s; expect y off",
        ),
        ("CTU", "CU=a R=b PV=3", "pulse a 2; expect y off; pulse a 2; expect y on; pulse b; expect y off"),
        (
            "CTD",
            "CD=a LD=b PV=INT#16#A",
            "scan; expect y on; pulse b; pulse a 9; expect y off; pulse a; expect y on",
        ),
        (
            "SR",
            "S1=a R=b",
            "set a on; set b on; scan; expect y on; set a off; scan; expect y off; set b off; pulse a; expect y on",
        ),
        (
            "RS",
            "S=a R1=b",
            "set a on; set b on; scan; expect y off; set b off; scan; set a off; scan; expect y on",
        ),
        ("R_TRIG", "CLK=a", "set a on; scan; expect y on; scan; expect y off"),
        ("F_TRIG", "CLK=a", "pulse a; expect y on; scan; expect y off"),
        ("AND", "IN1=a IN2=b IN3=TRUE", "set a on; scan; expect y off; set b on; scan; expect y on"),
        ("OR", "IN1=a IN2=b", "scan; expect y off; set b on; scan; expect y on"),
        (
            "XOR",
            "IN1=a IN2=b IN3=c",
            "set a on; scan; expect y on; set b on; scan; expect y off; set c on; scan; expect y on",
        ),
        ("NOT", "IN=a", "scan; expect y on; set a on; scan; expect y off"),
    ];
    for ((kind, pins, steps), language) in
        blocks.into_iter().flat_map(|block| [(block, "LD"), (block, "FBD")])
    {
        let mut body = Body::default();
        let output = body.block(kind, pins);
        body.write("y", &output);
        let project = body.passes(language, steps);
        assert_eq!(project.as_relay().program.is_fbd(), language == "FBD", "{kind}");
        assert_eq!(
            project.checks().unconfirmed.len(),
            usize::from(["TP", "F_TRIG"].contains(&kind)),
            "{kind}: {:?}",
            project.checks().unconfirmed
        );
    }
}

#[test]
fn what_cannot_be_carried_over_is_named_with_its_place_and_takes_its_coil_along() {
    let lost = [
        (
            "ADD",
            "IN1=1 IN2=2",
            "Demo, block ADD (localId 3, at 0, 120) is left out: a relay has no block ADD",
        ),
        ("TON", "EN=b IN=a PT=T#1s", "the EN of TON is switched"),
        ("TON", "IN=a PT=T#7d", "longer than 9999 min"),
        ("CTU", "CU=a PV=limit", "its PV `limit` is no constant"),
        ("AND", "IN1=a IN2=nobody", "`nobody` is no declared BOOL"),
        ("PID", "", "variable PID0 of Demo is left out"),
    ];
    for (kind, pins, words) in lost {
        let mut body = Body::default();
        let [output, other] = [body.block(kind, pins), body.read("a")];
        body.write("y", &output);
        body.write("z", &other);
        let notes =
            body.passes("LD", "set a on; wait 2s; expect y off; expect z on").checks().unconfirmed.join("\n");
        assert!(notes.contains(words) && notes.contains("outVariable y"), "{notes}");
    }
    let mut body = Body::default();
    body.block("TON", "IN=a PT=T#1234ms");
    body.add("jump", r#"label="end""#, "");
    let notes = import(&body.xml("LD")).unwrap().checks.unconfirmed.join("\n");
    assert!(notes.contains("rounded to 123 steps of 0.01s") && notes.contains("jump end"), "{notes}");
}

#[test]
fn entities_depth_loops_and_foreign_files_get_a_clear_message() {
    let whole = Body::default().xml("LD");
    let refused = [
        (format!(r#"<!DOCTYPE p [<!ENTITY a "aaaa">]>{whole}"#), "DOCTYPE"),
        ("<a>".repeat(100_000), "nested more than 64"),
        (whole[..200].to_owned(), "cut short"),
        ("<html/>".to_owned(), "no PLCopen project"),
        (Body::default().xml("ST"), "Demo is left out, since it is in ST"),
    ];
    for (text, words) in refused {
        let why = import(&text).unwrap_err();
        assert!(why.contains(words), "{why}");
    }
    let mut body = Body::default();
    let power = body.symbol("contact", "a", "", &r#"<connection refLocalId="1"/>"#.repeat(2));
    body.symbol("coil", "y", "", &power);
    assert!(import(&body.xml("LD")).unwrap().checks.unconfirmed[0].contains("loop"));
}

#[test]
fn a_relay_is_retained_only_if_its_variable_is() {
    let mut body = Body::default();
    let bit = |name| format!(r#"<variable name="{name}"><type><BOOL/></type></variable>"#);
    body.instances = format!(
        r#"{}</localVars><localVars retain="true">{}</localVars><localVars>"#,
        bit("M01"),
        bit("kept")
    );
    for (relay, output) in [("M01", "y"), ("kept", "z")] {
        let power = body.series("a");
        body.symbol("coil", relay, r#"storage="set""#, &power);
        let power = body.series(relay);
        body.symbol("coil", output, "", &power);
    }
    body.passes("LD", "pulse a; expect y on; power-cycle; scan; expect y off; expect z on");
    let (text, _) = export(
        project("ladder; I01 --- --- (S M01); I02 --- --- (S M40)").as_relay(),
        "t",
        Default::default(),
    )
    .unwrap();
    let retained = text.split_once(r#"retain="true""#).unwrap().1.split_once("</localVars>").unwrap().0;
    assert!(retained.contains("M01") && !retained.contains("M40"));
}

#[test]
fn a_block_that_is_read_by_name_runs_in_its_row_and_takes_its_readers_along_if_it_is_lost() {
    for (preset, level) in [("T#0s", "on"), ("nobody", "off")] {
        let mut body = Body::default();
        let power = body.series("/TON0.Q");
        body.symbol("coil", "z", "", &power);
        body.block("TON", &format!("IN=a PT={preset}"));
        let power = body.series("TON0.Q");
        body.symbol("coil", "y", "", &power);
        body.passes("LD", &format!("set a on; scan; expect y {level}; expect z {level}"));
    }
}

#[test]
fn what_a_jump_skips_or_a_loose_contact_feeds_is_left_out() {
    let mut body = Body::default();
    let loose = body.symbol("contact", "a", "", "");
    body.symbol("coil", "y", r#"negated="true""#, &loose);
    for (tag, output) in [("jump", "y"), ("label", "z")] {
        body.add(tag, r#"label="on""#, "");
        let power = body.series("b");
        body.symbol("coil", output, "", &power);
    }
    let notes = body
        .passes("LD", "scan; expect y off; set b on; scan; expect y off; expect z on")
        .checks()
        .unconfirmed
        .join("\n");
    assert!(
        notes.contains("nothing is connected to the contact a") && notes.contains("a jump or return above"),
        "{notes}"
    );
}

/// Exports and imports it, and runs both on random inputs.
fn comes_back_alike(original: &Project, scans_a_step: usize) -> Result<(), String> {
    let back = import(&export(original.as_relay(), "t", Default::default())?.0)?;
    assert!(
        back.checks.unconfirmed.iter().all(|note| note.contains("F_TRIG") || note.contains("as a ladder")),
        "{:?}",
        back.checks.unconfirmed
    );
    let (mut machines, mut dice) = (
        [original, &back.clone().into()].map(|project| Machine::new(&project.as_relay().program).unwrap()),
        SeededRandom::new(1),
    );
    machines.iter_mut().for_each(|machine| machine.apply(Command::Run).unwrap());
    for step in 0..120 {
        let write = Command::Write(at(random::INPUTS[dice.below(4)]), Value::Bit(dice.below(2) == 0));
        for _ in 0..=dice.below(scans_a_step) {
            let outputs = machines.each_mut().map(|machine| {
                machine.apply(write).unwrap();
                machine.scan(SCAN_PERIOD);
                ["Q01", "Q02", "Q03"].map(|name| machine.bit(at(name)))
            });
            assert_eq!(
                outputs[0],
                outputs[1],
                "step {step} of\n{}",
                crate::project::listing::format(&back.clone().into())
            );
        }
    }
    Ok(())
}

#[test]
fn timers_counters_and_every_gate_go_out_and_come_back() {
    let blocks =
        "T01 mode=1 base=0.01s preset=7; T02 mode=3 base=0.1s preset=1; C01 mode=1 preset=3 reset=i04";
    let ladder = project(&format!(
        "{blocks}; ladder; I01 --- --- (T01); T01 t02 --- (Q01); I02 --- --- (T02); I03 --- --- (C01); C01 --- --- (Q02)"
    ));
    comes_back_alike(&ladder, 12).unwrap();
    comes_back_alike(&ladder.as_relay().converted_to_fbd().unwrap().0.clone().into(), 12).unwrap();
    let gates = [
        "AND(I01, Q02)",
        "NAND(I01, I02)",
        "NOR(I01, Q01)",
        "XOR(I01, I02)",
        "SR(I01, I02)",
        "PULSE(I01)",
        "AND_EDGE(I01, I02)",
        "NAND_EDGE(I01, I02)",
        "BOOLEAN(15A8, I01, I02, I03, Q01)",
    ];
    for gate in gates {
        comes_back_alike(
            &project(&format!("fbd; B001 = {gate}; B002 = NOT(I03); Q01 = B001; Q02 = B002; Q03 = Q01")),
            2,
        )
        .unwrap();
    }
}

#[test]
fn an_export_keeps_text_as_text_and_names_what_it_leaves_out() {
    let original = project(
        "symbol I01 \"On <&> Öl\"; symbol Q01 Step; T01 mode=5 base=1s preset=1; ladder; comment a]]>b<c; I01 M32 --- (T01); T01 --- --- (Q01)",
    );
    let (text, losses) = export(original.as_relay(), "\"x\"\u{1}", Default::default()).unwrap();
    let back = import(&text).unwrap();
    assert_eq!([back.symbols.name(at("I01")), back.symbols.name(at("Q01"))], ["On_l", "Step_1"]);
    assert!(
        back.symbols.get(at("I01")).comment.starts_with("On <&> Öl")
            && back.program.ladder().comment(0) == "a]]>b<c"
    );
    let losses: Vec<_> = losses.iter().map(ToString::to_string).collect();
    assert!(
        losses.len() == 2
            && losses[0].contains("line 001, coil: timer T01 is left out")
            && losses[1].contains("line 001, cell 2: M32"),
        "{losses:?}"
    );
    for project in EXAMPLES
        .iter()
        .map(|example| example.load().unwrap().project)
        .filter(|project| project.stepper().is_none())
    {
        import(&export(project.alone().as_relay(), "t", Default::default()).unwrap().0).unwrap();
    }
}

proptest! {
    #![proptest_config(seeded(120))]

    #[test]
    fn any_ladder_comes_back_behaving_alike(ladder in random::sound_ladder(&["I01", "I02", "I03", "Q01", "Q02", "M01", "N01"])) {
        let mut original = project("");
        original.as_relay_mut().program.logic = Logic::Ladder(ladder);
        prop_assert_eq!(comes_back_alike(&original, 2), Ok(()));
    }
}
