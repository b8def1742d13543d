//! Programs that are heavy in function blocks.

pub const COUNT: usize = 7 * 31 + 3 * 15;

/// A kind, how many of it, and its parameters. `#` stands for the block's own number.
const KINDS: [(&str, u8, &str); 10] = [
    ("T", 31, "mode=5 base=0.01s preset=3"),
    ("C", 31, "mode=2 preset=1000 down=M32"),
    ("R", 31, "mode=1 days=MO-FR on=08:00 off=17:00"),
    ("AS", 31, "v1=C# v2=A01 v3=T#"),
    ("MD", 31, "v1=AS# v2=7 v3=3 error=N#"),
    ("F", 31, "mode=1 input=MD# sampling=2"),
    ("G", 31, "mode=1 x=F# y=AS# ref=600"),
    ("MX", 15, "v0=100 v1=AS# v2=MD# v3=F# s1=G# s2=T#"),
    ("PI", 15, "sv=MX# pv=F# ts=2 kp=100 ti=100 td=1"),
    ("AR", 15, "mode=2 level0=PI# level1=900 level2=0 level3=50 max=4000 ta=40 s1=G# s2=T#"),
];

/// Every block enabled, and each feeding the next.
pub fn busy() -> String {
    let (mut declarations, mut ladder) = (String::new(), String::new());
    for (kind, count, parameters) in KINDS {
        for number in (1..=count).map(|number| format!("{number:02X}")) {
            declarations += &format!("{kind}{number} {}\n", parameters.replace('#', &number));
            ladder += &format!(
                "{} i02 --- ({kind}{number})\n",
                if kind == "C" { format!("T{number}") } else { "i01".to_owned() }
            );
        }
    }
    format!("model SMT-CD-R20-V4\n{declarations}ladder\n{ladder}")
}

/// The same, filled up to 600 lines with seal-ins.
pub fn full() -> String {
    let relays = (1..=0x30)
        .chain(0x40..=0x7F)
        .map(|number| format!("M{number:02X}"))
        .chain((0x20..=0x7F).map(|number| format!("N{number:02X}")));
    relays
        .take((600 - COUNT) / 2)
        .fold(busy(), |text, relay| text + &format!("I03 G01 t01 ({relay})\n{relay} +\n"))
}

/// 52 weeks have 260 working days. The fan starts ten minutes into each, and runs for 8 h 50 min.
pub const WORKING_YEAR: &str = "model SMT-CD-R20-V4
R01 mode=1 days=MO-FR on=08:00 off=17:00
T01 mode=1 base=1s preset=600
C01 mode=2 preset=9999
ladder
--- --- --- (R01)
R01 --- --- (T01)
T01 --- --- (Q01)
Q01 --- --- (C01)
test a year
clock 2026-01-05 00:00:00
wait 364d
expect C01 260
";
