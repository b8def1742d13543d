//! The status pages, which the display shows while no screen is enabled.

use super::{Machine, stepped};
use crate::relay::blocks::Scale;
use crate::relay::hmi::{Digits, Lcd};
use crate::relay::{Address, Key, Kind};

/// The kind and first number of the pages that bits 2 to 13 of DRD8 hide.
const BIT_PAGES: [(Kind, u16); 12] = [
    (Kind::M, 0x00),
    (Kind::M, 0x20),
    (Kind::M, 0x40),
    (Kind::M, 0x60),
    (Kind::N, 0x00),
    (Kind::N, 0x20),
    (Kind::N, 0x40),
    (Kind::N, 0x60),
    (Kind::T, 0),
    (Kind::C, 0),
    (Kind::R, 0),
    (Kind::G, 0),
];

#[derive(Clone, Copy)]
enum Page {
    Terminals,
    Expansion,
    /// 32 bits from this number on.
    Bits(Kind, u16),
    /// Four values from this address on.
    Levels(Address),
}

impl Machine {
    fn pages(&self) -> Vec<Page> {
        let (program, hidden) = (&self.program, self.number(Address::HIDDEN_PAGES));
        let expansion = (1, (program.expansion.digital > 0).then_some(Page::Expansion));
        let bits = (2..).zip(BIT_PAGES).map(|(bit, (kind, first))| {
            let exists = Address::new(kind, first + 1).is_some_and(|address| program.has(address));
            (bit, (exists && (kind.can_latch() || program.fbd.is_none())).then_some(Page::Bits(kind, first)))
        });
        let shown = [expansion]
            .into_iter()
            .chain(bits)
            .filter(|(bit, _)| hidden >> bit & 1 == 0)
            .filter_map(|(_, page)| page);
        let levels = [(Kind::A, 1), (Kind::A, 5), (Kind::AT, 1), (Kind::AQ, 1)]
            .map(|(kind, number)| Address::fixed(kind, number));
        [Page::Terminals]
            .into_iter()
            .chain(shown)
            .chain(levels.into_iter().filter(|&first| program.has(first)).map(Page::Levels))
            .collect()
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
                let (now, mode) = (self.clock.now(), if self.is_running() { "RUN" } else { "STOP" });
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
        let (digits, raw) = match address.kind() {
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
