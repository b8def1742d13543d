//! Raw integers in real units.

/// How a raw integer reads: 50 with one decimal and `s` is 5.0 s.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    decimals: u8,
    pub unit: &'static str,
    /// What the last digit grows by for each raw step.
    step: i32,
}

impl Scale {
    pub const PLAIN: Self = Self::new(0, "");
    pub const VOLTS: Self = Self::new(2, "V");
    /// A current is the voltage across 250 ohms: 500 raw steps are 20 mA.
    pub const MILLIAMPS: Self = Self { step: 4, ..Self::new(2, "mA") };
    pub const CELSIUS: Self = Self::new(1, "°C");

    pub const fn new(decimals: u8, unit: &'static str) -> Self {
        Self { decimals, unit, step: 1 }
    }

    pub fn digits(self, raw: i32) -> String {
        let number = f64::from(raw) * f64::from(self.step) / 10f64.powi(self.decimals.into());
        format!("{number:.*}", usize::from(self.decimals))
    }

    pub fn format(self, raw: i32) -> String {
        format!("{} {}", self.digits(raw), self.unit).trim_end().to_owned()
    }

    /// Reads `5`, `5.0 s` or `5,0`. A value finer than the scale can hold is refused, not rounded.
    pub fn parse(self, text: &str) -> Option<i32> {
        let text = text.trim();
        let without = |unit: &str| {
            let (digits, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
            end.eq_ignore_ascii_case(unit).then_some(digits)
        };
        // Few keyboards have a degree sign.
        let digits = without(self.unit)
            .or_else(|| without(self.unit.trim_start_matches('°')))
            .unwrap_or(text)
            .trim_end();
        let (whole, fraction) = digits.split_once(['.', ',']).unwrap_or((digits, ""));
        let decimals = usize::from(self.decimals);
        // "1,000" may mean a thousand, so three digits after the mark are never read as a fraction.
        let significant = fraction.trim_end_matches('0');
        if fraction.len() >= 3
            || significant.len() > decimals
            || !digits.contains(|c: char| c.is_ascii_digit())
        {
            return None;
        }
        let number: i32 = format!("{whole}{significant:0<decimals$}").parse().ok()?;
        (number % self.step == 0).then_some(number / self.step)
    }
}
