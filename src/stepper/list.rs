//! One line of an instruction list, as people write it.

use std::ops::Range;

use super::foreign::{self, INTERRUPTS, folded};
use super::table::{Action, Frame, Op};
use super::{Instruction, Operand, Symbols};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Step,
    Mnemonic,
    Operand,
    Comment,
}

/// Where its comment begins, or its end.
pub fn comment_start(line: &str) -> usize {
    [line.find([';', '#']), line.find("//")].into_iter().flatten().min().unwrap_or(line.len())
}

pub fn comment(line: &str) -> &str {
    line[comment_start(line)..].trim_start_matches([';', '#', '/']).trim()
}

/// The bytes of each word. The spaces in `LD = …` and `K10 @ A0` do not end one.
pub fn words(line: &str) -> Vec<(Role, Range<usize>)> {
    let (end, mut words): (_, Vec<(Role, Range<usize>)>) = (comment_start(line), Vec::new());
    let mut start = 0;
    for piece in line[..end].split_inclusive(|letter: char| letter.is_whitespace() || letter == ',') {
        let word = piece.trim_end_matches(|letter: char| letter.is_whitespace() || letter == ',');
        let span = start..start + word.len();
        start += piece.len();
        match words.last_mut() {
            _ if word.is_empty() => {}
            None if word.trim_end_matches([':', '.', ')']).bytes().all(|digit| digit.is_ascii_digit()) => {
                words.push((Role::Step, span))
            }
            None | Some((Role::Step, _)) => words.push((Role::Mnemonic, span)),
            Some((Role::Mnemonic, last)) if word.bytes().all(|sign| b"&|^=<>".contains(&sign)) => {
                last.end = span.end
            }
            Some((Role::Operand, last)) if word.starts_with('@') || line[last.clone()].ends_with('@') => {
                last.end = span.end
            }
            _ => words.push((Role::Operand, span)),
        }
    }
    words.extend((end < line.len()).then_some((Role::Comment, end..line.len())));
    words
}

fn joined(word: &str) -> String {
    word.split_whitespace().collect()
}

/// The manual's misprints and other makers' spellings included.
pub fn op_named(word: &str) -> Option<&'static Op> {
    let name = folded(&joined(word));
    Op::named(&name).or_else(|| match &*name {
        "MPD" => Op::named("MRD"),
        "EN" => Op::named("EI"),
        "DS" => Op::named("DI"),
        _ => {
            let (stem, sign) = name.split_at(name.find(['=', '<', '>'])?);
            Op::named(&format!("D{}{sign}", stem.strip_suffix('D')?))
        }
    })
}

/// A name may have an index, as in `Table@A0`.
pub fn operand(word: &str, symbols: &Symbols) -> Result<Operand, String> {
    let word = joined(word);
    word.parse().or_else(|why| {
        let (name, index) = word.split_at(word.find('@').unwrap_or(word.len()));
        symbols.named(name).map_or(Err(why), |address| format!("{address}{index}").parse())
    })
}

/// `None` for a line with no instruction. Every word that is wrong is named.
pub fn parse(line: &str, symbols: &Symbols) -> Result<Option<Instruction>, Vec<String>> {
    let words = words(line);
    let mut words = words
        .into_iter()
        .filter(|(role, _)| matches!(role, Role::Mnemonic | Role::Operand))
        .map(|(_, span)| &line[span]);
    let Some(first) = words.next() else { return Ok(None) };
    let (mut op, mut operands, mut errors) = (op_named(first), Vec::new(), Vec::new());
    if op.is_none() {
        let name = folded(first.trim_end_matches(':'));
        match name.split_at_checked(1) {
            Some((letter @ ("P" | "I"), digits)) if digits.parse::<u32>().is_ok() => {
                op = Op::named(letter);
                name.parse().map_or_else(|why| errors.push(why), |label| operands.push(label));
            }
            _ if name == "???" => errors.push(
                "this line could not be read from the controller. Replace it, or put the backup back as it is with `controller restore`".to_owned(),
            ),
            _ => {
                let hint =
                    foreign::instruction(&name).unwrap_or("Check its spelling, or build it from others");
                errors.push(format!("this controller has no instruction `{first}`. {hint}"));
            }
        }
    }
    for word in words {
        let read = match op {
            Some(op)
                if matches!(op.action, Action::Frame(Frame::Label | Frame::Handler))
                    && word.starts_with(|digit: char| digit.is_ascii_digit()) =>
            {
                format!("{}{}", op.name, word.trim_end_matches(':')).parse()
            }
            _ => operand(word, symbols),
        };
        read.map_or_else(|why| errors.push(why), |operand| operands.push(operand));
    }
    match op.filter(|_| errors.is_empty()) {
        Some(op) => Instruction::new(op, &operands).map(Some).map_err(|why| vec![why]),
        None => Err(errors),
    }
}

/// With each operand that `respelt` has another word for replaced.
pub fn replace_operands(line: &str, respelt: impl Fn(&str) -> Option<String>) -> String {
    let mut result = line.to_owned();
    for (_, span) in words(line).into_iter().rev().filter(|(role, _)| *role == Role::Operand) {
        let word = line[span.clone()].split('@').next().unwrap_or_default().trim_end();
        respelt(word)
            .into_iter()
            .for_each(|new| result.replace_range(span.start..span.start + word.len(), &new));
    }
    result
}

/// For a line that this controller takes too, but in another sense.
pub fn ambiguity(line: &str) -> Option<String> {
    if !line.contains(['I', 'i']) || !line.contains('0') {
        return None;
    }
    let parts = words(line).into_iter().filter(|(role, _)| matches!(role, Role::Mnemonic | Role::Operand));
    let label = folded(&parts.map(|(_, span)| &line[span]).collect::<String>());
    let digits = label
        .trim_end_matches(':')
        .strip_prefix('I')
        .filter(|digits| digits.len() == 3 && digits.starts_with('0'))?;
    let (number, sense) = match digits.parse::<u32>().ok()? {
        0 => (0, "the Modbus interrupt".to_owned()),
        tens => (tens, format!("a timer that runs every {} ms", 10 * tens)),
    };
    Some(format!(
        "on a Delta or FX, I{digits} is the interrupt of an input or a counter, but here it is {sense}. {INTERRUPTS}. Write one of those, or `I {number}` if this is meant"
    ))
}
