//! The status pages, which the display shows while no screen is enabled.

use super::{Machine, stepped};
use crate::relay::blocks::{Param, Scale, output};
use crate::relay::hmi::{Digits, Lcd};
use crate::relay::keypad::StatusPage as Page;
use crate::relay::{Address, Key, Kind};

impl Machine {
    fn pages(&self) -> Vec<Page> {
        let (program, hidden) = (&self.program, self.number(Address::HIDDEN_PAGES));
        let exists = |page: &Page| match *page {
            Page::Terminals => true,
            Page::Expansion => program.has(Address::fixed(Kind::X, 1)),
            Page::Bits(kind, _) => kind.can_latch() || !program.is_fbd(),
            Page::Levels(first) => program.has(first),
        };
        let shown =
            Page::all(program.model.family).filter(|(_, bit)| bit.is_none_or(|bit| hidden >> bit & 1 == 0));
        shown.map(|(page, _)| page).filter(exists).collect()
    }

    pub(super) fn turn_page(&mut self, key: Key) {
        match key {
            Key::Up | Key::Down => self.panel.page = stepped(self.panel.page, self.pages().len(), key),
            Key::Left | Key::Right => self.panel.other_units ^= true,
            _ => {}
        }
    }

    pub(super) fn status_page(&self) -> Lcd {
        let (mut lcd, page) =
            (Lcd::default(), self.pages().get(self.panel.page).copied().unwrap_or(Page::Terminals));
        match page {
            Page::Terminals | Page::Expansion => {
                let kinds: &[_] = if matches!(page, Page::Terminals) {
                    &[Kind::I, Kind::Z, Kind::Q]
                } else {
                    &[Kind::X, Kind::Y]
                };
                for (row, &kind) in
                    kinds.iter().filter(|&&kind| kind != Kind::Z || self.program.settings.z_keys).enumerate()
                {
                    lcd.write(row, 0, &format!("{}.", kind.prefix()));
                    self.program
                        .available(kind)
                        .for_each(|address| self.show_bit(&mut lcd, address, row, 2 + address.offset()));
                }
                let (now, mode) = (self.clock().now(), if self.is_running() { "RUN" } else { "STOP" });
                lcd.write(
                    3,
                    0,
                    &format!("{mode:8}{:.2} {}", now.strftime("%^a").to_string(), now.strftime("%H:%M")),
                );
            }
            Page::Bits(kind, first) => {
                [0, 1].into_iter().for_each(|half| {
                    lcd.write(2 * usize::from(half), 0, &format!("{}{:X}x", kind.prefix(), first / 16 + half))
                });
                for address in self
                    .program
                    .available(kind)
                    .filter(|address| (first..first + 32).contains(&address.number()))
                {
                    let place = usize::from(address.number() - first);
                    self.show_bit(&mut lcd, address, place / 16 * 2 + 1, place % 16);
                }
            }
            Page::Levels(first) => {
                for (row, address) in
                    first.onwards().take(4).filter(|&address| self.program.has(address)).enumerate()
                {
                    lcd.write(row, 0, &self.level_line(address));
                }
            }
        }
        lcd
    }

    /// The last digit of its number, light on dark while it is on.
    fn show_bit(&self, lcd: &mut Lcd, address: Address, row: usize, column: usize) {
        lcd.write(row, column, &format!("{:X}", address.number() % 16));
        lcd.inverted[row] |= u16::from(self.bit(address)) << column;
    }

    fn level_line(&self, address: Address) -> String {
        let (level, usual) = (self.number(address), Digits::of_value(&self.program, address, self));
        let preset = self.program.blocks.get(&address).and_then(|block| block.active("preset"));
        let (digits, raw) = match address.kind() {
            // In STOP the page gives what each output is set to, in the mode that it will start in.
            Kind::AQ if !self.is_running() => {
                let mode = self.program.output_mode(address);
                let digits = Digits { scale: output::scale(mode), ..usual };
                match preset {
                    Some(Param::ValueOf(source)) => {
                        return format!("{address}={source:>4} {}", digits.unit());
                    }
                    Some(Param::Number(register)) => (digits, output::level(register, mode)),
                    _ => (digits, 0),
                }
            }
            Kind::A if self.panel.other_units && address.number() > 4 => {
                (Digits { scale: Scale::MILLIAMPS, range: 0..=500 }, level.min(500))
            }
            Kind::AT if self.panel.other_units => (
                Digits { scale: Scale::new(1, "°F"), range: -1480..=11_120 },
                (level * 18 + 5).div_euclid(10) + 320,
            ),
            _ => (usual, level),
        };
        format!("{address}={}{}", digits.text(raw), digits.unit())
    }
}
