//! Writes CSV that a spreadsheet shows as it is.

/// UTF-8 with a byte-order mark, which spreadsheets need to see the accents.
pub fn write<const N: usize>(headings: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> Vec<u8> {
    let headings = format!("\u{FEFF}{}\r\n", headings.join(",")).into_bytes();
    append(headings, rows.into_iter().map(Vec::from))
}

/// Likewise, with headings that a user has written.
pub fn write_rows(rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    append("\u{FEFF}".into(), rows)
}

fn append(bytes: Vec<u8>, rows: impl Iterator<Item = Vec<String>>) -> Vec<u8> {
    let mut writer = csv::WriterBuilder::new()
        .terminator(csv::Terminator::CRLF)
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(bytes);
    // Writing to memory cannot fail.
    rows.for_each(|row| _ = writer.write_record(row.into_iter().map(guarded)));
    writer.into_inner().unwrap_or_default()
}

/// Whether a spreadsheet would work it out, or a reader would trim it.
fn needs_guard(text: &str) -> bool {
    let bare = text.trim_start_matches('\'');
    let is_number = bare.strip_prefix('-').is_some_and(|digits| {
        digits.parse::<f64>().is_ok() && digits.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
    });
    !is_number && bare.starts_with(['=', '+', '-', '@', '＝', '＋', '－', '＠']) || bare.trim() != bare
}

fn guarded(text: String) -> String {
    if needs_guard(&text) { format!("'{text}") } else { text }
}

pub fn unguarded(cell: &str) -> String {
    cell.strip_prefix('\'').filter(|text| needs_guard(text)).unwrap_or(cell.trim()).to_owned()
}
