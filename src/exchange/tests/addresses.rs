use crate::exchange::addresses::export;
use crate::relay::registers::Map;
use crate::testing::project;

#[test]
fn each_address_has_the_manuals_register_or_says_that_there_is_none() {
    let project = project(
        "symbol Q02 \"=Pump\"; T03 mode=1 base=0.1s preset=5; C02 mode=1 preset=DR01; ladder; M01 --- --- (T03); T03 --- --- (Q02); T03 --- --- (C02)",
    );
    let text = String::from_utf8(export(&project, Map::built_in())).unwrap().replace('"', "");
    for row in [
        "Q02,'=Pump,contact,holding register,0x0006,6,9,bit,,read, write,documented,",
        "M01,,contact,coil,0x0540,1344,,bit,,read, write,from one other driver,",
        "T03,,contact,holding register,0x0002,2,2,bit,,read,documented,",
        "T03,,current value,holding register,0x0202,514,,16 bits,0.1 s,read,documented,",
        "T03,,preset,holding register,0x0402,1026,,16 bits,0.1 s,read, write with 10H,documented,",
        "C02,,current value,holding register,0x0211,529,,32 bits, low word first; read alone,1,read,documented,",
        "DR01,,current value,,,,,,,,not in the map,",
    ] {
        assert!(text.lines().any(|line| line == row), "no {row} in {text}");
    }
}
