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
