//! Expected values are from the manuals' worked examples, or worked out by hand at 10 ms a scan.

mod analog;
mod calculators;
mod counter;
mod entry;
mod pulses;
mod reference;
mod time_switch;
mod timer;

use crate::testing::passes;

/// Runs `steps` on one block, which I08 enables and which is enabled at first. Declarations may follow the block's.
#[track_caller]
fn block(declaration: &str, steps: &str) {
    let address = declaration.split(' ').next().unwrap();
    passes(
        &format!("model SMT-CD-T20-V4; {declaration}; ladder; I08 --- --- ({address})"),
        &format!("set I08 on; {steps}"),
    );
}
