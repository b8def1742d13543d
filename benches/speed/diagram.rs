//! Function block diagrams of 500 blocks.

/// 25 circuits of 16 gates and 4 function blocks. Each has a flasher of its own, so it is never idle, and is fed by the one before.
pub fn mixed() -> String {
    const CIRCUIT: [&str; 20] = [
        "T#(Hi)",
        "NOT(@1)",
        "OR(@1, N#, I01)",
        "AND(@3, @2, ^)",
        "AND_EDGE(@4)",
        "XOR(@5, @1)",
        "SR(@6, I02)",
        "C#(@6)",
        "PULSE(@8)",
        "NAND(@9, @7)",
        "AS#(Hi)",
        "G#(@10)",
        "NOR(@12, I03)",
        "BOOLEAN(15A8, @13, @9, I04, M32)",
        "NAND_EDGE(@14)",
        "OR(@15, @12)",
        "NOT(I05)",
        "AND(@16, @17)",
        "OR(@18, I06)",
        "AND(@19, @17)",
    ];
    let (mut declarations, mut drawn) = (String::new(), String::new());
    for circuit in 0..25 {
        let (own, block) =
            (format!("{:02X}", circuit + 1), |index: usize| format!("B{:03}", 20 * circuit + index));
        declarations += &"T# mode=5 base=0.01s preset=3\nC# mode=2 preset=5 reset=C#\nAS# v1=C# v2=A01 v3=T#\nG# mode=5 x=AS# ref=402\n".replace('#', &own);
        for (index, line) in (1..).zip(CIRCUIT) {
            let line = (1..=20)
                .rev()
                .fold(line.to_owned(), |line, other| line.replace(&format!("@{other}"), &block(other)));
            let before = if circuit % 5 == 0 { "Hi".to_owned() } else { format!("N{circuit:02X}") };
            drawn += &format!("{} = {}\n", block(index), line.replace('#', &own).replace('^', &before));
        }
        drawn += &format!("N{own} = {}\n", block(20));
    }
    format!("model SMT-CD-R20-V4\n{declarations}fbd\n{drawn}")
}

/// The most work that 500 blocks of the usual kinds can be: flashing timers, each counted.
pub fn functions_only() -> String {
    let (mut declarations, mut drawn) = (String::new(), String::new());
    for number in 1..=250 {
        let (timer, counter) = (2 * number - 1, 2 * number);
        declarations +=
            &format!("T{number:02X} mode=5 base=0.01s preset=3\nC{number:02X} mode=2 preset=1000\n");
        drawn += &format!("B{timer:03} = T{number:02X}(Hi)\nB{counter:03} = C{number:02X}(B{timer:03})\n");
    }
    format!("model SMT-CD-R20-V4\n{declarations}fbd\n{drawn}")
}
