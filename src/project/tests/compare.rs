use crate::project::station_differences;
use crate::testing::project;

fn said(first: &str, second: &str) -> Vec<String> {
    let found = station_differences([Some(&project(first)), Some(&project(second))]);
    found
        .iter()
        .map(|difference| difference.to_string().split_whitespace().collect::<Vec<_>>().join(" "))
        .collect()
}

#[test]
fn an_inserted_line_marks_nothing_after_it() {
    let rest = "I02 --- --- (Q02); Q02 +; I03 --- --- (Q03)";
    assert_eq!(
        said(&format!("ladder; {rest}"), &format!("ladder; I01 --- --- (Q01); {rest}")),
        ["line 1, added: + I01 --- --- (Q01)"]
    );
    let list = |first| format!("model SMSD-1.5Modbus; il; {first} LD X1; OUT Y1; END");
    assert_eq!(said(&list(""), &list("ld x0; out y0;")), ["lines 1 to 2, added: + LD X0 + OUT Y0"]);
}

#[test]
fn parameters_symbols_and_blocks_are_each_named() {
    let with = |name, preset| {
        format!("symbol I01 {name}; T01 mode=1 base=1s preset={preset}; ladder; I01 --- --- (T01)")
    };
    let found = said(&with("Go", 5), &with("Start", 6));
    assert!(found.len() == 2 && found[0].ends_with("preset=5 + T01 mode=1 base=1s preset=6"), "{found:?}");
    assert_eq!(found[1], "symbol of I01: - symbol I01 Go + symbol I01 Start");
    assert_eq!(
        said("fbd; B001 = AND(I01, I02); Q01 = B001", "fbd; B001 = OR(I01, I02); Q01 = B001"),
        ["block B001: - B001 = AND(I01, I02) + B001 = OR(I01, I02)"]
    );
}

#[test]
fn moving_a_block_is_no_difference() {
    let [first, second] = ["2,3", "40,9"].map(|spot| format!("fbd; B001 = NOT(I01) @ {spot}; Q01 = B001"));
    assert_ne!(project(&first), project(&second));
    assert_eq!(said(&first, &second), [""; 0]);
}
