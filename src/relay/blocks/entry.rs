//! Parameters as people type them: in real units.

use std::ops::RangeInclusive;

use super::{Block, Form, Param, ParamSpec, Scale, Unit, timer};

/// Indices into [`timer::BASES`], in the order in which they are tried for a typed time.
const PREFERRED_BASES: [u8; 4] = [1, 0, 2, 3];
const TIME_UNITS: [(&str, u64); 6] = [
    ("ms", 1_000),
    ("s", 1_000_000),
    ("sec", 1_000_000),
    ("m", 60_000_000),
    ("min", 60_000_000),
    ("h", 3_600_000_000),
];

impl Block {
    /// Sets a number from text such as `2.5 s`, as read in `scale`. A time that the present base cannot hold
    /// exactly takes another.
    pub fn enter(
        &mut self,
        param: &'static ParamSpec,
        scale: Scale,
        range: &RangeInclusive<i32>,
        text: &str,
    ) -> Result<(), String> {
        if !matches!(param.form, Form::Number { unit: Unit::TimeBase, .. }) {
            let hexadecimal = || super::parse_number(text).filter(|_| scale == Scale::PLAIN);
            let number = scale.parse(text).or_else(hexadecimal).filter(|number| range.contains(number));
            let wanted = || format!("use {} to {}", scale.format(*range.start()), scale.format(*range.end()));
            self.set(param, Param::Number(number.ok_or_else(wanted)?));
            return Ok(());
        }
        let micros = parse_time(text, scale.unit).ok_or("write a time such as 5 s, 2.5 s or 10 min")?;
        let steps_of = |base: u8| {
            let step = timer::BASES[usize::from(base)].micros;
            let steps =
                i32::try_from(micros / step).ok().filter(|steps| range.contains(steps) && micros % step == 0);
            Some((base, steps?))
        };
        let (base, steps) = [self.constant("base").unwrap_or(0) as u8]
            .into_iter()
            .chain(PREFERRED_BASES)
            .find_map(steps_of)
            .ok_or_else(|| {
                format!("a time is up to {} whole steps of 0.01 s, 0.1 s, 1 s or 1 min", range.end())
            })?;
        self.param("base").into_iter().for_each(|choice| self.set(choice, Param::Choice(base)));
        self.set(param, Param::Number(steps));
        Ok(())
    }

    /// Makes a choice. Under a new time base, times keep their length as nearly as it allows.
    /// Returns whether they kept it exactly.
    pub fn choose(&mut self, choice: &'static ParamSpec, index: u8) -> bool {
        let step = |block: &Self| block.time_base().micros.cast_signed();
        let old = step(self);
        self.set(choice, Param::Choice(index));
        let (new, mut exact) = (step(self), true);
        for param in self.params().filter(|_| new != old) {
            if let (Form::Number { range, unit: Unit::TimeBase, .. }, Param::Number(steps @ 1..)) =
                (&param.form, self.get(param))
            {
                let micros = i64::from(steps) * old;
                let steps = ((micros + new / 2) / new).clamp(1, (*range.end()).into());
                exact &= steps * new == micros;
                self.set(param, Param::Number(steps as i32));
            }
        }
        exact
    }
}

/// Microseconds. A bare number is in `usual` units.
fn parse_time(text: &str, usual: &str) -> Option<u64> {
    let (number, unit) = text.find(char::is_alphabetic).map_or((text, usual), |at| text.split_at(at));
    let (_, micros) = TIME_UNITS.into_iter().find(|(name, _)| name.eq_ignore_ascii_case(unit.trim()))?;
    let hundredths = u64::try_from(Scale::new(2, "").parse(number)?).ok()?;
    Some(hundredths * (micros / 100))
}
