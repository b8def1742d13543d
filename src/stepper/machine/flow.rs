//! One scan: contacts and their stacks, jumps, subroutines, loops and interrupts.

use std::sync::Arc;

use super::{Machine, Outcome};
use crate::stepper::table::{Action, Frame, Join, Output, Test};
use crate::stepper::{Debugger, Instruction, Operand, special};

pub const DEPTH: usize = 8;
/// A scan of more steps than this is taken never to end.
const MOST_STEPS: u32 = 2_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
struct Stack<T> {
    items: [T; DEPTH],
    len: usize,
}

impl<T: Copy> Stack<T> {
    #[inline]
    fn push(&mut self, item: T, when_full: u16) -> Outcome {
        *self.items.get_mut(self.len).ok_or(when_full)? = item;
        self.len += 1;
        Ok(())
    }

    #[inline]
    fn pop(&mut self) -> Option<T> {
        self.len = self.len.checked_sub(1)?;
        self.items.get(self.len).copied()
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Stacks {
    blocks: Stack<bool>,
    /// What the last output got, which further outputs and contacts go on from.
    held: Option<bool>,
    branches: Stack<bool>,
    /// The step of each FOR, and the rounds that it has left.
    loops: Stack<(usize, i32)>,
    calls: Stack<usize>,
}

impl Stacks {
    pub fn outermost_call(&self) -> Option<usize> {
        (self.calls.len > 0).then_some(self.calls.items[0])
    }

    #[inline]
    fn take(&mut self) -> Outcome<bool> {
        self.blocks.pop().or(self.held).ok_or(0x3000)
    }

    /// The four codes from `first` name the four stacks.
    fn must_be_empty(&self, first: u16) -> Outcome {
        [self.blocks.len, self.branches.len, self.loops.len, self.calls.len]
            .iter()
            .position(|&len| len > 0)
            .map_or(Ok(()), |stack| Err(first + stack as u16))
    }

    /// What a step does to the power, given whether its contact is closed. Returns the power after it.
    #[inline(always)]
    pub fn carry(&mut self, action: Action, is_closed: bool) -> Outcome<bool> {
        let (power, when_full) = match action {
            Action::Contact(Join::Load, test) => {
                let when_full = match test {
                    Test::Open | Test::Closed | Test::Rising | Test::Falling => 0x2002,
                    Test::Both | Test::Either | Test::Differing => 0x2035,
                    _ => 0x205D,
                };
                (is_closed, when_full)
            }
            Action::Contact(Join::And, _) => (self.take()? & is_closed, 0),
            Action::Contact(Join::Or, _) => (self.take()? | is_closed, 0),
            Action::Invert => (!self.take()?, 0),
            Action::AndBlock => (self.blocks.pop().ok_or(0x2010_u16)? & self.take().or(Err(0x200F_u16))?, 0),
            Action::OrBlock => {
                (self.blocks.pop().ok_or(0x2011_u16)? | self.blocks.pop().ok_or(0x2011_u16)?, 0)
            }
            Action::Push => {
                let power = self.take()?;
                self.branches.push(power, 0x2013)?;
                (power, 0)
            }
            Action::Peek | Action::Pop => {
                let power = self.branches.pop().ok_or(0x2016_u16)?;
                self.branches.len += usize::from(action == Action::Peek);
                (power, 0x2015)
            }
            Action::Output(_) => {
                let power = self.take()?;
                self.held = Some(power);
                return Ok(power);
            }
            Action::Frame(_) => return Ok(true),
        };
        self.blocks.push(power, when_full).map(|()| power)
    }

    /// For the checker, at the end of a part of the program. Returns what is left open.
    pub fn close(&mut self) -> Outcome {
        std::mem::take(self).must_be_empty(0x2056)
    }
}

impl Machine {
    pub(super) fn execute(&mut self, debugger: &Debugger, mut resumes: bool) {
        let (code, is_watched) = (Arc::clone(&self.code), *debugger != Debugger::default());
        if !resumes {
            self.step = self.next_handler(0);
        }
        for _ in 0..MOST_STEPS {
            let step = self.step;
            if is_watched
                && !std::mem::take(&mut resumes)
                && (debugger.is_stepping || debugger.breakpoints.contains(&Some(step as u16)))
            {
                return self.is_suspended = true;
            }
            let outcome = match code.steps.get(step) {
                Some(instruction) => self.obey(instruction),
                None if code.steps.is_empty() => Ok(None),
                None => Err(0x2012),
            };
            match outcome {
                Ok(Some(next)) => self.step = next,
                Ok(None) => return self.end_scan(),
                Err(code) => return self.fail(Some(code), step),
            }
        }
        self.fail(None, self.step);
    }

    fn end_scan(&mut self) {
        (self.scan, self.step, self.stacks.held) = (self.scan + 1, 0, None);
        match (self.bit(special::READY), self.bit(special::REBOOT)) {
            (true, _) => {}
            (false, true) => self.power_cycle(),
            (false, false) => self.set_up(),
        }
    }

    /// The first step of the handler that is due first, or else `next`.
    fn next_handler(&mut self, next: usize) -> usize {
        let Some(due) = self
            .due
            .iter()
            .position(|&count| count > 0)
            .filter(|_| self.takes_interrupts && self.interrupted.is_none())
        else {
            return next;
        };
        self.due[due] -= 1;
        self.interrupted = Some((next, std::mem::take(&mut self.stacks)));
        let (source, step) = self.code.handlers[due];
        if let Some(copy) =
            special::INPUT_COPIES.plus(source - 1000).filter(|_| (1000..1008).contains(&source))
        {
            // Changes alternate, so each one that is still to come inverts the level.
            self.set_bit(copy, self.terminals.inputs[source as usize - 1000] ^ (self.due[due] % 2 == 1));
        }
        step
    }

    /// Returns the next step, or `None` at the end of the scan.
    #[inline(always)]
    fn obey(&mut self, instruction: &Instruction) -> Outcome<Option<usize>> {
        let (op, step, &[a, b, ..]) = (instruction.op(), self.step, instruction.padded());
        self.marks[step].scan = self.scan;
        let is_closed = match op.action {
            Action::Contact(_, Test::Open) => self.bit(self.place(a)?),
            Action::Contact(_, Test::Closed) => !self.bit(self.place(a)?),
            Action::Contact(_, test @ (Test::Rising | Test::Falling)) => {
                self.level(self.place(a)?).passes(test)
            }
            Action::Contact(_, test) => test.holds(self.read(a, op.is_wide)?, self.read(b, op.is_wide)?),
            _ => false,
        };
        let power = self.stacks.carry(op.action, is_closed)?;
        let mark = &mut self.marks[step];
        let has_arrived = !std::mem::replace(&mut mark.power, power) && power;
        mark.was_ever_powered |= power;
        let acts = if op.is_pulse { has_arrived } else { power };
        match op.action {
            Action::Frame(frame) => return self.frame(frame, a),
            Action::Output(Output::Coil) => self.set_bit(self.place(a)?, power),
            Action::Output(Output::Timer) => self.time(self.place(a)?, self.read(b, false)?, power),
            Action::Output(Output::Counter) => {
                self.count(self.place(a)?, self.read(b, op.is_wide)?, has_arrived)
            }
            Action::Output(Output::Pwm) => self.pulse(instruction, power)?,
            Action::Output(Output::Jump) if acts => return self.label(a, [0x201C, 0x201B]).map(Some),
            Action::Output(Output::Call) if acts => {
                let start = self.label(a, [0x2023, 0x2022])?;
                return self.stacks.calls.push(step, 0x2021).map(|()| Some(start));
            }
            Action::Output(output) if acts => self.work(output, instruction)?,
            _ => {}
        }
        Ok(Some(step + 1))
    }

    fn label(&self, pointer: Operand, [out_of_range, missing]: [u16; 2]) -> Outcome<usize> {
        let number = usize::try_from(pointer.value + self.offset(pointer)).ok();
        number.and_then(|number| self.code.labels.get(number)).ok_or(out_of_range)?.ok_or(missing)
    }

    fn frame(&mut self, frame: Frame, operand: Operand) -> Outcome<Option<usize>> {
        let mut next = self.step + 1;
        match frame {
            Frame::Nothing | Frame::Label | Frame::Handler => {}
            Frame::End | Frame::EndOfMain if self.interrupted.is_some() => return Err(0x2004),
            Frame::End | Frame::EndOfMain => return self.stacks.must_be_empty(0x2056).map(|()| None),
            // The call had power, and the outputs after it share that.
            Frame::Return => {
                (next, self.stacks.held) = (self.stacks.calls.pop().ok_or(0x2025_u16)? + 1, Some(true))
            }
            Frame::Resume => {
                let (resumed, stacks) = self.interrupted.ok_or(0x202A_u16)?;
                self.stacks.must_be_empty(0x2026)?;
                (self.stacks, self.interrupted) = (stacks, None);
                next = self.next_handler(resumed);
            }
            Frame::Enable | Frame::Disable => {
                self.takes_interrupts = frame == Frame::Enable;
                next = self.next_handler(next);
            }
            Frame::For => self.stacks.loops.push((self.step, self.read(operand, false)?), 0x2017)?,
            Frame::Next => {
                if let (start, left @ 2..) = self.stacks.loops.pop().ok_or(0x2017_u16)? {
                    self.stacks.loops.push((start, left - 1), 0x2017)?;
                    next = start + 1;
                }
            }
        }
        Ok(Some(next))
    }
}
