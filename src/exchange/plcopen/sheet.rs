//! Writes the elements of a body on a grid, and the project around it.

use std::collections::BTreeMap;
use std::fmt::Write;

use quick_xml::escape::escape;

use super::library::Standard;
use crate::exchange::print::printable;
use crate::project::RelayProject;
use crate::relay::{Address, Kind};

const COLUMN: i32 = 160;
const ROW: i32 = 140;
const PIN: i32 = 20;
const WIDTH: i32 = 90;
const RESERVED: &str = "ABS ACTION ADD AND ARRAY AT BOOL BY BYTE CASE CONCAT CONFIGURATION CONSTANT COS CTD CTU CTUD DATE DELETE DINT DIV DO DT \
    DWORD ELSE ELSIF EN ENO EQ EXIT EXP EXPT FALSE FIND FOR FROM FUNCTION GE GT IF INSERT INT INTERVAL LE LEFT LEN LIMIT LINT LN LOG LREAL LT LWORD MAIN \
    MAX MID MIN MOD MOVE MUL MUX NE NOT OF ON OR PID PRIORITY PROGRAM RAMP REAL REPEAT REPLACE RESOURCE RETAIN RETURN RIGHT ROL ROR RS RTC SEL SHL SHR \
    SIN SINGLE SINT SQRT SR STEP STRING STRUCT SUB TAN TASK THEN TIME TO TOD TOF TON TP TRANSITION TRUE TRUNC TYPE UDINT UINT ULINT UNTIL USINT VAR WHILE WITH WORD XOR \
    ACOS ANY ASIN ATAN EDGE F_EDGE F_TRIG FUNCTION_BLOCK INITIAL_STEP NON_RETAIN R_EDGE R_TRIG READ_ONLY READ_WRITE SEMA TIME_OF_DAY DATE_AND_TIME WSTRING";

/// An output that wires can come from.
#[derive(Clone, Copy, PartialEq)]
pub struct Outlet {
    id: usize,
    pin: &'static str,
    at: [i32; 2],
}

pub struct XmlBody<'a> {
    project: &'a RelayProject,
    body: String,
    count: usize,
    names: BTreeMap<Address, String>,
    /// Helpers and instances, each with its type.
    others: Vec<(String, String)>,
    pub row: i32,
}

/// XML cannot hold control characters, even escaped.
fn text(raw: &str) -> String {
    escape(raw.split('\n').map(printable).collect::<Vec<_>>().join("\n")).into_owned()
}

fn inlet(sources: &[Outlet], [x, y]: [i32; 2], below: i32) -> String {
    let wire = |source: &Outlet| {
        let (pin, bend) = (
            if source.pin.is_empty() {
                String::new()
            } else {
                format!(r#" formalParameter="{}""#, source.pin)
            },
            x - PIN,
        );
        let points = [[x, y + below], [bend, y + below], [bend, source.at[1]], source.at]
            .map(|[x, y]| format!(r#"<position x="{x}" y="{y}"/>"#));
        format!(r#"<connection refLocalId="{}"{pin}>{}</connection>"#, source.id, points.concat())
    };
    format!(
        r#"<connectionPointIn><relPosition x="0" y="{below}"/>{}</connectionPointIn>"#,
        sources.iter().map(wire).collect::<String>()
    )
}

fn outlet(x: i32, y: i32) -> String {
    format!(r#"<connectionPointOut><relPosition x="{x}" y="{y}"/></connectionPointOut>"#)
}

impl<'a> XmlBody<'a> {
    pub fn new(project: &'a RelayProject) -> Self {
        Self { project, body: String::new(), count: 0, names: BTreeMap::new(), others: Vec::new(), row: 0 }
    }

    fn unique(&self, wanted: &str) -> String {
        let words: Vec<_> = wanted
            .split(|letter: char| !letter.is_ascii_alphanumeric())
            .filter(|word| !word.is_empty())
            .collect();
        let stem = if words.first().is_some_and(|first| first.starts_with(char::is_alphabetic)) {
            words.join("_")
        } else {
            format!("V{}", words.join("_"))
        };
        // Keywords and conversions come in families.
        let upper = stem.to_ascii_uppercase();
        let is_of_family = ["END_", "VAR_", "ANY_"].iter().any(|start| upper.starts_with(start))
            || upper
                .split_once("_TO_")
                .is_some_and(|(from, _)| RESERVED.split_whitespace().any(|word| word == from));
        let stem = if is_of_family { format!("V{stem}") } else { stem };
        let taken = || {
            self.names
                .values()
                .chain(self.others.iter().map(|(name, _)| name))
                .map(String::as_str)
                .chain(RESERVED.split_whitespace())
        };
        let mut tries = std::iter::once(stem.clone()).chain((1..).map(|count| format!("{stem}_{count}")));
        tries.find(|name| taken().all(|other| !other.eq_ignore_ascii_case(name))).unwrap_or_default()
    }

    pub fn name(&mut self, address: Address) -> String {
        if !self.names.contains_key(&address) {
            let symbol = self.project.symbols.name(address);
            let name = self.unique(&if symbol.contains(|letter: char| letter.is_ascii_alphabetic()) {
                symbol.to_owned()
            } else {
                address.to_string()
            });
            self.names.insert(address, name);
        }
        self.names[&address].clone()
    }

    pub fn helper(&mut self) -> String {
        self.declare("Power", "<BOOL/>".to_owned())
    }

    fn declare(&mut self, stem: &str, of: String) -> String {
        let name = self.unique(&format!("{stem}{}", self.others.len()));
        self.others.push((name.clone(), of));
        name
    }

    /// `row` is below the sheet's own, in pins. Returns the element's first output.
    fn element(
        &mut self,
        (tag, attributes): (&str, &str),
        [column, pins]: [i32; 2],
        size: [i32; 2],
        content: impl FnOnce([i32; 2]) -> String,
    ) -> Outlet {
        self.count += 1;
        let ([x, y], [width, height], id) =
            ([PIN + column * COLUMN, PIN + self.row * ROW + pins * PIN], size, self.count);
        let _ = writeln!(
            self.body,
            r#"<{tag} localId="{id}" width="{width}" height="{height}"{attributes}><position x="{x}" y="{y}"/>{}</{tag}>"#,
            content([x, y])
        );
        Outlet { id, pin: "", at: [x + width, y + PIN / 2] }
    }

    pub fn comment(&mut self, comment: &str) {
        if !comment.is_empty() {
            self.element(("comment", ""), [0, 0], [5 * COLUMN, ROW - 2 * PIN], |_| {
                format!("<content><xhtml:p>{}</xhtml:p></content>", text(comment))
            });
            self.row += 1;
        }
    }

    pub fn rail(&mut self) -> Outlet {
        self.element(("leftPowerRail", ""), [0, 1], [10, PIN], |_| {
            outlet(10, PIN / 2).replacen('>', r#" formalParameter="">"#, 1)
        })
    }

    /// A contact or a coil.
    pub fn symbol(&mut self, tag: (&str, &str), name: &str, sources: &[Outlet], column: i32) -> Outlet {
        self.element(tag, [column, 1], [30, PIN], |at| {
            format!("{}{}<variable>{name}</variable>", inlet(sources, at, PIN / 2), outlet(30, PIN / 2))
        })
    }

    pub fn coil(&mut self, attributes: &str, name: &str, sources: &[Outlet], column: i32) {
        let coil = self.symbol(("coil", attributes), name, sources, column);
        self.element(("rightPowerRail", ""), [column + 1, 1], [10, PIN], |at| inlet(&[coil], at, PIN / 2));
    }

    /// Beside input number `pin` of a block in the next column.
    pub fn read(&mut self, expression: &str, is_negated: bool, column: i32, pin: usize) -> Outlet {
        let content = |_| format!("{}<expression>{expression}</expression>", outlet(WIDTH, PIN / 2));
        self.element(
            ("inVariable", &format!(r#" negated="{is_negated}""#)),
            [column, 1 + pin as i32],
            [WIDTH, PIN],
            content,
        )
    }

    pub fn write(&mut self, name: &str, source: Outlet, column: i32) {
        self.element(("outVariable", ""), [column, 1], [WIDTH, PIN], |at| {
            format!("{}<expression>{name}</expression>", inlet(&[source], at, PIN / 2))
        });
    }

    fn block(
        &mut self,
        attributes: &str,
        inputs: &[(String, &[Outlet])],
        outputs: &[&'static str],
        column: i32,
    ) -> Outlet {
        let pin =
            |name: &str, point: String| format!(r#"<variable formalParameter="{name}">{point}</variable>"#);
        let below = |index: usize| PIN * index as i32 + 3 * PIN / 2;
        let content = |at| {
            let inputs: String = inputs
                .iter()
                .enumerate()
                .map(|(index, (name, sources))| pin(name, inlet(sources, at, below(index))))
                .collect();
            let outputs: String = outputs
                .iter()
                .enumerate()
                .map(|(index, name)| pin(name, outlet(WIDTH, below(index))))
                .collect();
            format!(
                "<inputVariables>{inputs}</inputVariables><inOutVariables/><outputVariables>{outputs}</outputVariables>"
            )
        };
        let block = self.element(
            ("block", attributes),
            [column, 0],
            [WIDTH, PIN * (1 + inputs.len().max(outputs.len()) as i32)],
            content,
        );
        Outlet { pin: outputs[0], at: [block.at[0], block.at[1] + PIN], ..block }
    }

    pub fn gate(&mut self, name: &str, inputs: &[&[Outlet]], column: i32) -> Outlet {
        let pins: Vec<_> = (1..)
            .zip(inputs)
            .map(|(number, &sources)| {
                (if name == "NOT" { "IN".to_owned() } else { format!("IN{number}") }, sources)
            })
            .collect();
        self.block(&format!(r#" typeName="{name}""#), &pins, &["OUT"], column)
    }

    /// `inputs` are in the standard's order, the preset last.
    pub fn standard(&mut self, standard: Standard, inputs: &[&[Outlet]], column: i32) -> Outlet {
        let ((names, preset), kind) = (standard.inputs(), standard.name());
        let instance = self.declare(kind, format!(r#"<derived name="{kind}"/>"#));
        let pins: Vec<_> =
            names.iter().chain(&preset).map(|name| (*name).to_owned()).zip(inputs.iter().copied()).collect();
        self.block(
            &format!(r#" typeName="{kind}" instanceName="{instance}""#),
            &pins,
            standard.outputs(),
            column,
        )
    }

    /// Terminals count on through the modules: I01 is `%IX0.0`, and X01 follows the last I.
    fn location(&self, address: Address) -> Option<String> {
        let (letter, first) = match address.kind() {
            Kind::I | Kind::X => ('I', Kind::I),
            Kind::Q | Kind::Y => ('Q', Kind::Q),
            _ => return None,
        };
        let index = address.number() - 1 + if address.kind() == first { 0 } else { first.count() };
        Some(format!(r#" address="%{letter}X{}.{}""#, index / 8, index % 8))
    }

    pub fn finish(self, language: &str, title: &str, now: jiff::civil::DateTime) -> String {
        let mut lists = [String::new(), String::new(), String::new()];
        for (&address, name) in &self.names {
            let (symbol, location) = (self.project.symbols.get(address), self.location(address));
            let remark = if symbol.name.is_empty() || symbol.name == *name {
                symbol.comment
            } else {
                format!("{} {}", symbol.name, symbol.comment)
            };
            let remark = if remark.is_empty() {
                remark
            } else {
                format!("<documentation><xhtml:p>{}</xhtml:p></documentation>", text(remark.trim()))
            };
            let list = if location.is_some() {
                0
            } else {
                1 + usize::from(self.project.program.keeps_relay(address))
            };
            let _ = writeln!(
                lists[list],
                r#"<variable name="{name}"{}><type><BOOL/></type>{remark}</variable>"#,
                location.unwrap_or_default()
            );
        }
        self.others.iter().for_each(|(name, of)| {
            _ = writeln!(lists[1], r#"<variable name="{name}"><type>{of}</type></variable>"#)
        });
        let lists = lists.iter().zip(["", "", r#" retain="true""#]).filter(|(list, _)| !list.is_empty());
        let interface: String =
            lists.map(|(list, retain)| format!("<localVars{retain}>\n{list}</localVars>\n")).collect();
        let scaling = ["fbd", "ld", "sfc"]
            .map(|language| format!(r#"<{language}><scaling x="10" y="10"/></{language}>"#))
            .concat();
        let (version, now, title, body) =
            (env!("CARGO_PKG_VERSION"), now.strftime("%Y-%m-%dT%H:%M:%S"), text(title), self.body);
        format!(
            r#"<?xml version="1.0" encoding="utf-8"?>
<project xmlns="http://www.plcopen.org/xml/tc6_0201" xmlns:xhtml="http://www.w3.org/1999/xhtml">
<fileHeader companyName="Rungsmith" productName="Rungsmith" productVersion="{version}" creationDateTime="{now}"/>
<contentHeader name="{title}"><coordinateInfo>{scaling}</coordinateInfo></contentHeader>
<types><dataTypes/><pous><pou name="Main" pouType="program">
<interface>
{interface}</interface>
<body><{language}>
{body}</{language}></body>
</pou></pous></types>
<instances><configurations><configuration name="Config0"><resource name="Res0">
<task name="task0" priority="0" interval="T#10ms"><pouInstance name="instance0" typeName="Main"/></task>
</resource></configuration></configurations></instances>
</project>
"#
        )
    }
}
