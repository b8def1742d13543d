//! Random ladders, valid or not, and awkward texts.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::at;
use crate::grid::{Cell, Element, Line};
use crate::relay::{Address, Coil, CoilAction, Contact, Ladder};

pub const INPUTS: [&str; 5] = ["I01", "I02", "I03", "I04", "I05"];
pub const RELAYS: [&str; 4] = ["Q01", "Q02", "M01", "N01"];

pub fn address(names: &[&str]) -> BoxedStrategy<Address> {
    select(names.iter().map(|name| at(name)).collect::<Vec<_>>()).boxed()
}

pub fn element(addresses: BoxedStrategy<Address>) -> BoxedStrategy<Element<Contact>> {
    prop_oneof![
        2 => Just(Element::Empty),
        5 => Just(Element::Wire),
        4 => addresses.clone().prop_map(Contact::Open).prop_map(Element::Contact),
        4 => addresses.prop_map(Contact::Closed).prop_map(Element::Contact),
        1 => select(vec![Contact::Rising, Contact::Falling]).prop_map(Element::Contact),
    ]
    .boxed()
}

pub fn coil(addresses: BoxedStrategy<Address>) -> BoxedStrategy<Coil> {
    (select(CoilAction::ALL.to_vec()), addresses)
        .prop_map(|(action, address)| Coil { action, address })
        .boxed()
}

/// Contacts of `read`, and coils of [`RELAYS`].
pub fn ladder(read: &[&str]) -> BoxedStrategy<Ladder> {
    let read = address(read);
    let of_width = move |columns| {
        let cell = (element(read.clone()), prop::bool::weighted(0.25))
            .prop_map(|(element, link)| Cell { element, link });
        let line = (vec(cell, columns), prop::option::weighted(0.7, coil(address(&RELAYS))));
        vec(line.prop_map(|(cells, coil)| Line { cells, coil, comment: String::new() }), 1..8)
            .prop_map(move |lines| Ladder::from_lines(columns, lines))
    };
    select(vec![3_usize, 5]).prop_flat_map(of_width).boxed()
}

/// Built from the characters and words that mean something to a file format.
pub fn text() -> BoxedStrategy<String> {
    let parts = vec![
        "a", "Stop", " ", "#", "\"", "\\", "\n", "\t", "\r", "=", "(", "+", "test", "ladder", "model",
        "comment", "never", "I01", "é", "泵", "<&>", "\u{0}", "\u{2028}", "\u{feff}", "//",
    ];
    vec(select(parts), 0..5).prop_map(|parts| parts.concat()).boxed()
}

/// Five networks without an error, with contacts of `read` and coils of [`RELAYS`].
pub fn sound_ladder(read: &[&str]) -> BoxedStrategy<Ladder> {
    let read: Vec<_> = read.iter().map(|name| at(name)).collect();
    let drawn = move |seed| {
        let mut dice = super::SeededRandom::new(seed);
        let networks: Vec<_> = (0..5).map(|_| sound_network(&read, &mut dice)).collect();
        Ladder::from_lines(3, networks.concat())
    };
    any::<u64>().prop_map(drawn).no_shrink().boxed()
}

fn sound_network(read: &[Address], dice: &mut super::SeededRandom) -> Vec<Line<Contact, Coil>> {
    let height = 1 + dice.below(3);
    loop {
        let line = |row: usize| {
            let mut cell = |_| {
                let address = read[dice.below(read.len())];
                let contacts = [
                    Contact::Open(address),
                    Contact::Closed(address),
                    [Contact::Rising, Contact::Falling][dice.below(2)],
                ];
                let element = [Element::Empty, Element::Wire, Element::Contact(contacts[dice.below(9) / 4])]
                    [dice.below(5).min(2)];
                Cell { element, link: row > 0 && dice.below(3) == 0 }
            };
            let cells = (0..3).map(&mut cell).collect();
            let coil = Coil {
                action: CoilAction::ALL[dice.below(6).saturating_sub(2)],
                address: at(RELAYS[dice.below(4)]),
            };
            Line { cells, coil: (row == 0 || dice.below(2) == 0).then_some(coil), comment: String::new() }
        };
        let lines: Vec<_> = (0..height).map(line).collect();
        let ladder = Ladder::from_lines(3, lines.clone());
        if ladder.networks().all(|network| ladder.flaws(network).is_empty()) {
            return lines;
        }
    }
}
