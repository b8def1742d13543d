//! The status pages, and the bit of DRD8 that hides each.

use crate::relay::{Address, Family, Kind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StatusPage {
    Terminals,
    Expansion,
    /// 32 bits from this number on.
    Bits(Kind, u16),
    /// Four values from this address on.
    Levels(Address),
}

impl StatusPage {
    /// In their order, each with its bit if it can be hidden.
    pub fn all(family: Family) -> impl Iterator<Item = (Self, Option<usize>)> {
        let relays =
            move |kind| (0..family.auxiliary_relays()).step_by(32).map(move |first| Self::Bits(kind, first));
        let levels = [(Kind::A, 1), (Kind::A, 5), (Kind::AT, 1), (Kind::AQ, 1)];
        let pages = [Self::Terminals, Self::Expansion]
            .into_iter()
            .chain(relays(Kind::M))
            .chain(relays(Kind::N))
            .chain([Kind::T, Kind::C, Kind::R, Kind::G].map(|kind| Self::Bits(kind, 0)))
            .chain(levels.map(|(kind, number)| Self::Levels(Address::fixed(kind, number))));
        pages.enumerate().map(|(bit, page)| (page, (1..=13).contains(&bit).then_some(bit)))
    }

    pub fn name(self) -> String {
        match self {
            Self::Terminals => "I, Q".to_owned(),
            Self::Expansion => "X, Y".to_owned(),
            Self::Bits(kind @ (Kind::M | Kind::N), first) => Address::fixed(kind, first.max(1)).to_string(),
            Self::Bits(kind, _) => kind.prefix().to_owned(),
            Self::Levels(first) => first.to_string(),
        }
    }
}
