//! Where the display puts each parameter of a block, as in the SG2 manual's appendix B.

use super::values::{date_entries, mode_entry, param_entry};
use super::{Entry, Form, Slot, Target, Wheel};
use crate::relay::blocks::Block;
use crate::relay::hmi::{COLUMNS, Lcd, ROWS};
use crate::relay::{Address, Kind, Program};

const MODE: &str = "mode";
const YEARS: &str = "years";
/// The column of the frame's left side.
const FRAME: usize = 3;

/// The keys of the parameters left of the frame in rows 2 to 4, and of those inside it in all four.
type PageLayout = ([&'static str; 3], [&'static str; ROWS]);

const STAGES: [[&str; 2]; 8] = [
    ["width1", "period1"],
    ["width2", "period2"],
    ["width3", "period3"],
    ["width4", "period4"],
    ["width5", "period5"],
    ["width6", "period6"],
    ["width7", "period7"],
    ["width8", "period8"],
];

/// One for each page. What the mode lacks is left out.
fn layouts(kind: Kind, mode: u8) -> Vec<PageLayout> {
    const NONE: [&str; 3] = [""; 3];
    match (kind, mode) {
        (Kind::T, _) => vec![(["base", "pause", "reset"], [MODE, "", "preset", ""])],
        (Kind::C, 8) => vec![(["input", "", ""], [MODE, "interval", "on", "off"])],
        (Kind::C, 7) => vec![(["input", "", "reset"], [MODE, "", "preset", ""])],
        (Kind::C, _) => vec![(["down", "", "reset"], [MODE, "", "preset", ""])],
        (Kind::R, 3) => vec![([MODE, "", ""], [YEARS, "", "on", "off"])],
        (Kind::R, 4) => vec![([MODE, "", ""], ["day", "", "at", ""])],
        (Kind::R, 5) => vec![([MODE, "", ""], ["", "lon", "lat", "offset"])],
        (Kind::R, _) => vec![([MODE, "", ""], ["days", "", "on", "off"])],
        (Kind::G, _) => vec![(NONE, [MODE, "x", "y", "ref"])],
        (Kind::F, 1) => vec![(["sampling", "", ""], [MODE, "", "input", ""])],
        (Kind::F, _) => vec![(["base", "", ""], [MODE, "", "input", "time"])],
        (Kind::L, _) => vec![(["count", "", ""], [MODE, "first", "", "w"])],
        (Kind::S, _) => vec![(["count", "", "input"], ["", "", "first", ""])],
        (Kind::P, 1 | 3) => {
            STAGES.map(|[width, period]| (["s1", "s2", "s3"], [MODE, "", width, period])).into()
        }
        (Kind::P, _) => vec![(NONE, [MODE, "", "frequency", "pulses"])],
        (Kind::AS | Kind::MD, _) => vec![(NONE, ["", "v1", "v2", "v3"])],
        (Kind::PI, _) => vec![(NONE, ["", "sv", "pv", "ts"]), (NONE, ["", "kp", "ti", "td"])],
        (Kind::MX, _) => vec![(["s1", "s2", ""], ["v0", "v1", "v2", "v3"])],
        (Kind::AR, 1) => [["", "level1", "level2", "max"], ["start", "rate", "gain", "offset"]]
            .map(|inside| (["sel", "stop", MODE], inside))
            .into(),
        (Kind::AR, _) => [["", "level0", "level1", "level2"], ["", "level3", "max", "ta"]]
            .map(|inside| (["s1", "s2", MODE], inside))
            .into(),
        (Kind::MU, _) => vec![(NONE, [MODE, "id", "address", "data"])],
        _ => vec![(NONE, [MODE, "", "", ""])],
    }
}

pub struct BlockPages<'a> {
    pub program: &'a Program,
    pub address: Address,
    pub block: &'a Block,
}

impl BlockPages<'_> {
    pub fn count(&self) -> usize {
        layouts(self.address.kind(), self.block.mode()).len()
    }

    /// Whether the manuals give its values but not their places.
    pub fn is_assumed(&self) -> bool {
        matches!(
            (self.address.kind(), self.block.mode()),
            (Kind::T, 7..) | (Kind::C, 7..) | (Kind::R, 3..) | (Kind::F | Kind::P | Kind::AR, _)
        )
    }

    /// A value, the room for it, and what follows it.
    fn value(&self, key: &str) -> Option<(Target, Entry, usize, String)> {
        let Self { program, address, block } = *self;
        if key == MODE {
            return Some((Target::Mode(address), mode_entry(program, block), 1, String::new()));
        }
        if let ((Kind::R, 3), Some(place)) =
            ((address.kind(), block.mode()), [YEARS, "on", "off"].iter().position(|part| *part == key))
        {
            let target =
                block.param(key).map_or(Target::Years(address), |param| Target::MonthAndDay(address, param));
            return Some((target, date_entries(block)[place].clone(), 5, String::new()));
        }
        let param = block.param(key)?;
        let (entry, width, unit) = param_entry(program, address, block, param);
        let after = match key {
            "first" | "w" => {
                let last = || block.get(param).address()?.plus(block.constant("count")? as u16);
                last().map(|last| format!("-{last}")).unwrap_or_default()
            }
            _ => unit.to_owned(),
        };
        Some((Target::Param(address, param), entry, width, after))
    }

    /// Page `index`, counted from 0. The last slot is the block's name. `current` is its value, while the relay runs.
    pub fn form(&self, index: usize, current: Option<&str>) -> Form {
        let (name, all) = (self.address.to_string(), layouts(self.address.kind(), self.block.mode()));
        let (left, inside) = all[index.min(all.len() - 1)];
        let (right, mut slots) = (COLUMNS - name.len(), Vec::new());
        let room = right - FRAME - 2;
        let (rule, gap) = ("─".repeat(room), " ".repeat(room));
        let mut lcd = Lcd::of_lines([
            format!("   ┌{rule}┐"),
            format!("   │{gap}│"),
            format!("   │{gap}├"),
            format!("   └{rule}┘"),
        ]);
        for (row, (target, entry, width, _)) in
            (1..).zip(left).filter_map(|(row, key)| Some((row, self.value(key)?)))
        {
            // A block of a diagram has a longer name than there is room for.
            if entry.text.len() <= FRAME {
                lcd.write(row, FRAME, if row == ROWS - 1 { "┴" } else { "┤" });
                slots.push(Slot { row, column: FRAME - width, width, target, entry });
            }
        }
        for (row, (target, entry, width, after)) in
            (0..).zip(inside).filter_map(|(row, key)| Some((row, self.value(key)?)))
        {
            if width + after.chars().count() <= room {
                lcd.write(row, FRAME + 1 + width, &after);
            }
            slots.push(Slot { row, column: FRAME + 1, width, target, entry });
        }
        if let Some((target, entry, width, _)) = self.value("error") {
            lcd.write(1, right - 1, "├");
            slots.push(Slot { row: 1, column: right, width, target, entry });
        }
        if all.len() > 1 {
            lcd.write(ROWS - 1, COLUMNS - 1, &(index + 1).to_string());
        }
        let free_row = [1, 0].into_iter().find(|&row| inside[row].is_empty());
        if let Some((row, current)) = free_row.zip(current).filter(|(_, current)| current.len() <= room) {
            lcd.write(row, FRAME + 1, current);
        }
        let (width, entry) = (name.len(), Entry::new(name, Wheel::Address(&[Kind::T])));
        slots.push(Slot { row: 2, column: right, width, target: Target::Block, entry });
        Form { lines: (0..ROWS).map(|row| lcd.text(row)).collect(), slots }
    }
}
