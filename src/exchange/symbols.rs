//! The symbol table as CSV, read the way spreadsheets and people save it.

use std::collections::BTreeMap;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::table::{self, unguarded};
use crate::project::{Project, SyntaxError};
use crate::relay::Address;

/// What a column may be called, in lower case: for the address, the name and the comment.
const HEADINGS: [&[&str]; 3] = [
    &["address", "addr", "operand", "adresse", "адрес", "adres"],
    &["symbol", "name", "symbol name", "tag", "символ", "имя"],
    &["comment", "comments", "note", "description", "remark", "kommentar", "комментарий"],
];

pub fn export(project: &Project) -> Vec<u8> {
    let rows = project
        .symbols
        .iter()
        .map(|(address, symbol)| [address.to_string(), symbol.name.clone(), symbol.comment.clone()]);
    table::write(["Address", "Symbol", "Comment"], rows)
}

/// The text of a file, and the code page if that had to be guessed.
pub fn decode(
    bytes: &[u8],
    given: Option<&'static Encoding>,
) -> Result<(String, Option<&'static Encoding>), SyntaxError> {
    let zeros = |first: usize| {
        bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 8 > bytes.len()
    };
    let wide = [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| zeros(first))
        .map(|(_, encoding)| encoding);
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    // One damaged byte does not make a code page of a file whose other accents are UTF-8.
    let (sound, damaged) = bytes.utf8_chunks().fold((0, 0), |(sound, damaged), chunk| {
        (
            sound + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(),
            damaged + chunk.invalid().len(),
        )
    });
    let known = marked.or(given).or(wide).or((sound >= 2 * damaged).then_some(UTF_8));
    let encoding = known.unwrap_or_else(|| {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        detector.guess(None, Utf8Detection::Deny)
    });
    let (text, _, is_malformed) = encoding.decode(bytes);
    match text.lines().position(|line| line.contains('\0') || (is_malformed && line.contains('\u{FFFD}'))) {
        Some(line) => Err(SyntaxError::new(
            line + 1,
            format!("this is not {} text. Save the table as CSV in UTF-8", encoding.name()),
        )),
        None => Ok((text.into_owned(), known.is_none().then_some(encoding))),
    }
}

/// One line of a table. What the table has no column for is left as it is.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Row {
    pub line: usize,
    pub address: Address,
    pub name: Option<String>,
    pub comment: Option<String>,
}

type Record = (usize, Vec<String>);

fn records(text: &str, delimiter: u8) -> Vec<Record> {
    let reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    // The reader counts a record from the end of the one before, and so from above any empty lines.
    let line = |at: &csv::Position| {
        at.line() as usize + text[at.byte() as usize..].bytes().take_while(|&byte| byte == b'\n').count()
    };
    let records =
        reader.into_records().flatten().filter(|record| record.iter().any(|cell| !cell.trim().is_empty()));
    records
        .map(|record| (record.position().map_or(1, line), record.iter().map(str::to_owned).collect()))
        .collect()
}

/// The column of the address, the name and the comment, if this is the row of headings.
fn headings(cells: &[String]) -> Option<[Option<usize>; 3]> {
    let tidy = |cell: &String| cell.trim().trim_matches(['"', ':']).to_lowercase();
    let columns =
        HEADINGS.map(|names| names.iter().find_map(|name| cells.iter().position(|cell| tidy(cell) == *name)));
    matches!(columns, [Some(_), Some(_), _] | [Some(_), _, Some(_)]).then_some(columns)
}

/// Without headings, the columns are address, name and comment.
pub fn parse(text: &str) -> Result<Vec<Row>, SyntaxError> {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let tables = [b'\t', b';', b','].map(|delimiter| records(&text, delimiter));
    let headed = tables.iter().find_map(|table| {
        let (at, columns) =
            table.iter().enumerate().find_map(|(at, (_, cells))| Some((at, headings(cells)?)))?;
        Some((&table[at + 1..], columns, table[at].1.len()))
    });
    let bare = || {
        let table = tables.iter().find(|table| {
            table
                .first()
                .is_some_and(|(_, cells)| cells.len() > 1 && cells[0].trim().parse::<Address>().is_ok())
        })?;
        let has_comments = table.iter().any(|(_, cells)| cells.len() > 2);
        Some((&table[..], [Some(0), Some(1), has_comments.then_some(2)], 3))
    };
    let (table, columns, width) = headed.or_else(bare).ok_or_else(|| {
        SyntaxError::new(1, "no table of symbols was found. Give it the headings Address, Symbol and Comment")
    })?;
    if let Some((line, _)) = table.last().filter(|(_, cells)| {
        cells.last().is_some_and(|cell| cell.contains('\n')) && text.matches('"').count() % 2 == 1
    }) {
        return Err(SyntaxError::new(*line, "a quotation mark is not closed. Add one, or double it"));
    }
    let mut rows: BTreeMap<Address, Row> = BTreeMap::new();
    for (line, cells) in table.iter().filter(|(_, cells)| headings(cells) != Some(columns)) {
        let refuse = |why: String| SyntaxError::new(*line, why);
        if cells.iter().skip(width).any(|cell| !cell.trim().is_empty()) {
            return Err(refuse(
                "this row has more cells than the table has columns. Put a text with a separator in quotes"
                    .to_owned(),
            ));
        }
        let [address, name, comment] =
            columns.map(|column| column.and_then(|at| cells.get(at)).map(|cell| unguarded(cell)));
        let address = address
            .filter(|text| !text.is_empty())
            .ok_or("this row has no address. Fill it in, or remove the row".to_owned());
        let row = Row {
            line: *line,
            address: address.and_then(|text| text.parse()).map_err(refuse)?,
            name,
            comment,
        };
        match rows.insert(row.address, row.clone()) {
            Some(first) if (&first.name, &first.comment) != (&row.name, &row.comment) => {
                return Err(refuse(format!(
                    "{} is on line {} too. Remove one of the rows",
                    row.address, first.line
                )));
            }
            _ => {}
        }
    }
    let mut rows: Vec<_> = rows.into_values().collect();
    rows.sort_by_key(|row| row.line);
    Ok(rows)
}

/// Changes all of the rows' addresses or none. Returns how many changed. Other addresses keep their symbols.
pub fn import(project: &mut Project, rows: &[Row]) -> Result<usize, SyntaxError> {
    let mut changed = project.clone();
    for row in rows {
        row.name.iter().for_each(|name| changed.rename(row.address, name));
        row.comment.iter().for_each(|comment| changed.describe(row.address, comment));
    }
    let renamed = rows
        .iter()
        .rev()
        .filter(|row| changed.symbols.name(row.address) != project.symbols.name(row.address));
    for row in renamed {
        let name = changed.symbols.name(row.address);
        if let Some(other) = changed.symbols.named(name).find(|&other| other != row.address) {
            return Err(SyntaxError::new(
                row.line,
                format!("{other} is called `{name}` too. Give one of them another name"),
            ));
        }
    }
    let count = rows
        .iter()
        .filter(|row| changed.symbols.get(row.address) != project.symbols.get(row.address))
        .count();
    *project = changed;
    Ok(count)
}
