//! What a program for a Delta DVP or a Mitsubishi FX may hold, and what does the same here.

const INSTRUCTIONS: [(&[&str], &str); 6] = [
    (&["PLS"], "Use a rising-edge contact before OUT"),
    (&["PLF"], "Use a falling-edge contact before OUT"),
    (&["MC", "MCR"], "Put the contact in each rung, or jump over them with CJ"),
    (&["STL", "RET"], "Keep each step in an M relay"),
    (
        &["PLSY", "DPLSY", "PLSR", "DPLSR", "DRVI", "DDRVI", "DRVA", "DDRVA", "ZRN", "DZRN"],
        "Move the motor with SPIN",
    ),
    (&["NP", "PN", "MEP", "MEF"], "Use an edge contact, or the P form of the next instruction"),
];

pub(super) const INTERRUPTS: &str = "Here the inputs X0 to X7 have I1000 to I1007, for both edges";

/// `name` is in capitals.
pub fn instruction(name: &str) -> Option<&'static str> {
    INSTRUCTIONS.iter().find(|(names, _)| names.contains(&name)).map(|&(_, hint)| hint)
}

/// Delta numbers these from 1000, and Mitsubishi from 8000.
fn special_relay(number: u32) -> &'static str {
    match number {
        0 => "the relay that is on in RUN. Use M108",
        1 => "the relay that is off in RUN. Use `LDI M108`",
        2 => "the pulse in the first scan. Use `LDP M108`",
        3 => "the relay that is off in the first scan only. Use `LDP M108` and INV",
        11 => "the 10 ms clock. Use the timed interrupt `I 1`",
        12 => "the 0.1 s clock. Make one from two timers, or use the timed interrupt `I 10`",
        13 => "the 1 s clock. Make one from two timers, or use the timed interrupt `I 100`",
        14 => "the 1 min clock. Make one from two timers",
        20..=22 => "a zero, borrow or carry flag. Compare the result instead",
        29 => "the flag of a finished instruction. For a move, look at the motor status in D371",
        _ => "a special relay. The only ones here are M100 to M110",
    }
}

/// What an operand that this controller lacks is, and what to use. `text` is in capitals.
pub fn operand(text: &str) -> Option<String> {
    let (letter, rest) = text.split_at_checked(1)?;
    let (digits, suffix) = rest.split_at(rest.find(|c: char| !c.is_ascii_digit()).unwrap_or(rest.len()));
    let (number, is_index) = (digits.parse::<u32>().ok(), |word: &str| {
        word.strip_prefix(['V', 'Z', 'E', 'F'])
            .is_some_and(|number| matches!(number.as_bytes(), [] | [b'0'..=b'7']))
    });
    let what = match (letter, number, suffix) {
        ("M", Some(number @ (1000..=1999 | 8000..=8511)), "") => special_relay(number % 1000).to_owned(),
        ("D", Some(1000..=1999 | 8000..=8511), "") => {
            "a special register. Those here are D352 to D386".to_owned()
        }
        ("C", Some(235..=255), "") => "a high-speed counter. Use C64 or C65, set up in D355".to_owned(),
        ("S", Some(_), "") => "a step relay. Use an M relay".to_owned(),
        ("N", Some(0..=7), "") => "the level of a master control. Jump over the rungs with CJ".to_owned(),
        ("I", Some(101..=999), "") => format!("an interrupt. {INTERRUPTS}, and I1 to I100 are timed"),
        ("K", Some(1..=8), bits) if bits.starts_with(['X', 'Y', 'M', 'S']) => {
            format!("a group of bits. Write {bits} alone, which stands for 16 bits, or 32 in a D instruction")
        }
        _ if is_index(text) => "an index register. Use A0 to A7 or B0 to B7".to_owned(),
        ("E", ..) if rest.parse::<f32>().is_ok_and(f32::is_finite) => {
            format!("a floating-point constant. Write F{rest}")
        }
        ("X" | "Y" | "M" | "T" | "C" | "D" | "K" | "P", Some(_), index)
            if is_index(index.trim_start_matches('@')) =>
        {
            let joint = if letter == "K" { "@" } else { "" };
            format!(
                "{letter}{digits} with an index register. Use A0 to A7 or B0 to B7, as in {letter}{digits}{joint}A0"
            )
        }
        ("D", Some(_), bit) if bit.len() == 2 && bit.starts_with('.') => {
            "a bit of a register. Use BON, or `LD&` with a mask".to_owned()
        }
        _ => return None,
    };
    Some(format!("On a Delta or FX that is {what}"))
}

/// In capitals, with the Cyrillic letters that look like Latin ones taken for those.
pub fn folded(text: &str) -> String {
    let latin = |letter: char| {
        "АВСЕНКМОРТХ"
            .chars()
            .zip("ABCEHKMOPTX".chars())
            .find(|pair| pair.0 == letter)
            .map_or(letter, |pair| pair.1)
    };
    if text.is_ascii() { text.to_ascii_uppercase() } else { text.to_uppercase().chars().map(latin).collect() }
}
