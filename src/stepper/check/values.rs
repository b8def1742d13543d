//! What each instruction writes, and where.

use std::collections::{BTreeMap, BTreeSet};

use super::Checker;
use crate::stepper::limits::Limits;
use crate::stepper::table::{Action, Frame, Output, Size, Sum};
use crate::stepper::{Address, Instruction, Kind, Model, Probe, Width, special};

/// For Y6 and for Y7, the values of D356 that make it send PWM.
const PWM_SETUPS: [[i32; 4]; 2] = [[1, 2, 5, 6], [3, 4, 5, 6]];

fn written(instruction: &Instruction) -> impl Iterator<Item = Address> + use<> {
    let is_clear = instruction.action() == Action::Output(Output::Clear);
    let named = instruction.addresses().filter(move |&(_, is_written)| is_written || is_clear);
    named.map(|(address, _)| address)
}

/// The registers that it writes, each as one word or as a pair. Those behind an index are not known.
fn registers(instruction: &Instruction) -> Vec<Probe> {
    let Some((slot, target)) = instruction.slots().find(|(slot, _)| slot.is_written) else {
        return Vec::new();
    };
    let is_pair = instruction.extent(slot, Kind::D) == 2;
    let all = written(instruction).filter(|address| address.kind() == Kind::D && target.index.is_none());
    if is_pair { all.step_by(2).map(Probe::long).collect() } else { all.map(Probe::of).collect() }
}

/// The number that it writes to all of those, if that is a constant.
fn constant(instruction: &Instruction) -> Option<i32> {
    match instruction.action() {
        Action::Output(Output::Move | Output::Fill | Output::Copy) => instruction.padded()[0].known(),
        Action::Output(Output::Reset | Output::Clear) => Some(0),
        _ => None,
    }
}

/// What the whole program does, as far as single instructions depend on it.
struct ProgramFacts {
    limits: Limits,
    handlers: BTreeSet<i32>,
    resets_ready: bool,
    /// What goes into D356. `None` is a number that is worked out.
    output_setups: Vec<Option<i32>>,
}

impl ProgramFacts {
    fn of(steps: &[Instruction], model: Model) -> Self {
        let mut survey = Self {
            limits: Limits { model, may_step_whole: false },
            handlers: BTreeSet::new(),
            resets_ready: false,
            output_setups: Vec::new(),
        };
        for step in steps {
            survey
                .handlers
                .extend((step.action() == Action::Frame(Frame::Handler)).then(|| step.padded()[0].value));
            for address in written(step) {
                match address {
                    special::READY => survey.resets_ready = true,
                    special::FULL_STEP_ENABLE => survey.limits.may_step_whole |= constant(step) != Some(0),
                    special::OUTPUT_SETUP => {
                        survey.output_setups.push(constant(step).filter(|_| !step.op().is_wide))
                    }
                    _ => {}
                }
            }
        }
        survey
    }

    fn of_register(&self, register: Probe, instruction: &Instruction) -> Option<String> {
        let (address, number, is_pair) =
            (register.address, constant(instruction), register.width != Width::Word);
        let takes_number = instruction.slots().any(|(slot, _)| slot.is_written && slot.size == Size::Number);
        let words = [Some(address), address.upper().filter(|_| is_pair)];
        if let Some(shown) = words.into_iter().flatten().find(|&word| special::is_read_only(word)) {
            return Some(format!(
                "{shown} shows the {}, and is overwritten. Use another register",
                special::description(shown)
            ));
        }
        if let (true, Some(next)) = (is_pair && special::is_single(address), address.upper()) {
            return Some(format!(
                "{address} has only 16 bits, so this overwrites {next} too. Use the plain form of the instruction"
            ));
        }
        if let Some(objection) = number.and_then(|number| self.limits.objection(register, number)) {
            return Some(objection.why);
        }
        // A run of words may cover both halves.
        let is_half = takes_number && !is_pair && special::usual_probe(address) != register;
        match (address, number) {
            _ if is_half && written(instruction).all(|other| Some(other) != address.upper()) => {
                Some(format!(
                    "{address} has 32 bits, and this leaves its upper word as it is. Use the D form of the instruction"
                ))
            }
            (special::SENSOR, Some(input)) if takes_number && !self.handlers.contains(&(1000 + input)) => {
                Some(format!(
                    "the motor sees this sensor only if the program has its handler. Add `I {}` and IRET below FEND",
                    1000 + input
                ))
            }
            (special::INPUT_SETUP | special::OUTPUT_SETUP, Some(1..)) if !self.resets_ready => {
                Some("this takes effect only once M108 is reset. Add `RST M108`, to run once".to_owned())
            }
            _ => None,
        }
    }

    fn of_pwm(&self, instruction: &Instruction) -> Vec<String> {
        let &[width, period, output, _] = instruction.padded();
        let (width, period) = (width.known(), period.known());
        let times = if width.into_iter().chain(period).any(|time| time < 1) {
            Some("the width and the period are 1 to 32767. Change the one below 1".to_owned())
        } else {
            width.zip(period).filter(|(width, period)| width > period).map(|(width, period)| {
                format!("a pulse of {width} is longer than its period of {period}. The width comes first: change either")
            })
        };
        let setups =
            output.fixed().and_then(|output| PWM_SETUPS.get(usize::from(output.number().checked_sub(6)?)));
        let is_missing = |setups: &&[i32; 4]| {
            self.output_setups.iter().all(|set| set.is_some_and(|set| !setups.contains(&set)))
        };
        let setup = setups.filter(is_missing).map(|setups| {
            format!("{output} is never set up for PWM, so this stops the program with error 203EH. Add `MOV K{} D356` and `RST M108`, to run once", setups[0])
        });
        times.into_iter().chain(setup).collect()
    }
}

impl Checker<'_> {
    pub(super) fn values(&mut self, model: Model) {
        let (steps, mut coils) = (self.assembly.stored(), BTreeMap::new());
        let survey = ProgramFacts::of(steps, model);
        for (step, instruction) in steps.iter().enumerate() {
            let is_half =
                |operand: &&crate::stepper::Operand| operand.kind == Kind::B && instruction.op().is_wide;
            if let Some(half) = instruction.operands().iter().find(is_half) {
                self.warn(
                    step,
                    format!("{half} has only 16 bits. Name A{}, which pairs with it", half.value),
                );
            }
            let (Action::Output(output), &[a, b, c, _]) = (instruction.action(), instruction.padded()) else {
                continue;
            };
            let has_whole_constant =
                || instruction.operands().iter().any(|operand| operand.kind == Kind::K && operand.value != 0);
            match output {
                Output::Clear if a.kind != b.kind => self.error(step, "the first and the last must be of one kind. Use two ZRST"),
                Output::Clear if a.value > b.value => self.warn(step, format!("only {a} is cleared. Put the lower address first")),
                Output::Pwm if c.fixed().is_some_and(|output| !matches!(output.number(), 6 | 7)) => {
                    self.error(step, "only Y6 and Y7 send PWM. Use one of them")
                }
                Output::Pwm => survey.of_pwm(instruction).into_iter().for_each(|why| self.warn(step, why)),
                Output::Whole(Sum::Divide | Sum::Remainder) | Output::Float(Sum::Divide) if b.known() == Some(0) => {
                    self.warn(step, "this divides by zero, which stops the program. Change the divisor")
                }
                Output::Float(_) | Output::FloatRoot | Output::FloatCompare | Output::FloatZone if has_whole_constant() => {
                    self.warn(step, "a K constant is not converted, but taken for the bits of a float. Write it with F")
                }
                Output::Coil if let Some(bit) = a.fixed() && *coils.entry(bit).or_insert(step) != step => {
                    let first = self.place(coils[&bit]);
                    self.warn(step, format!("{bit} has a coil at {first} too, and the last one wins. Use SET and RST, or join the rungs"))
                }
                Output::Set | Output::Reset if a.kind == Kind::M => {}
                _ if written(instruction).any(|address| address == special::READY) => self.warn(
                    step,
                    "this also writes M108, and turning that off makes the controller initialise itself again. Leave M108 to M110 out",
                ),
                _ => {
                    let found = registers(instruction).into_iter().find_map(|register| survey.of_register(register, instruction));
                    found.into_iter().for_each(|why| self.warn(step, why));
                }
            }
        }
    }
}
