//! Text in whatever encoding another program saved it. Every text file is read through here.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::SyntaxError;

#[derive(Debug)]
pub struct Text {
    pub text: String,
    /// The encoding, if the file does not settle it.
    pub guessed: Option<&'static Encoding>,
}

impl Text {
    pub fn with_plain_line_ends(self) -> Self {
        Self { text: self.text.replace("\r\n", "\n").replace('\r', "\n"), ..self }
    }

    /// Names the guess, at the first line that depends on it.
    pub fn warning(&self) -> Option<SyntaxError> {
        let line = self.text.lines().position(|line| !line.is_ascii()).unwrap_or(0);
        let message = format!(
            "the encoding of this file is not certain, and it was read as {}. If letters look wrong, save it again as UTF-8",
            self.guessed?.name()
        );
        Some(SyntaxError::new(line + 1, message))
    }
}

/// A byte-order mark wins, then what the user has `given`, then an XML declaration.
pub fn decode(bytes: &[u8], given: Option<&'static Encoding>) -> Result<Text, SyntaxError> {
    let marked = Encoding::for_bom(bytes).map(|(encoding, _)| encoding);
    // One damaged byte does not make a code page of a file whose other accents are UTF-8.
    let (sound, damaged) = bytes.utf8_chunks().fold((0, 0), |(sound, damaged), chunk| {
        (
            sound + chunk.valid().chars().filter(|letter| !letter.is_ascii()).count(),
            damaged + chunk.invalid().len(),
        )
    });
    let (encoding, is_guess) = match (marked.or(given), unmarked_utf_16(bytes), declared_code_page(bytes)) {
        (Some(encoding), ..) => (encoding, false),
        (_, Some(encoding), _) => (encoding, true),
        // An editor that saves as UTF-8 leaves the declaration as it was.
        (.., Some(encoding)) => (encoding, sound > 0 && damaged == 0),
        _ if sound >= 2 * damaged => (UTF_8, false),
        _ => {
            let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
            detector.feed(bytes, true);
            (detector.guess(None, Utf8Detection::Deny), true)
        }
    };
    let (text, _, is_malformed) = encoding.decode(bytes);
    match text.lines().position(|line| line.contains('\0') || (is_malformed && line.contains('\u{FFFD}'))) {
        Some(line) => Err(SyntaxError::new(
            line + 1,
            format!("this is not {} text. Save it again as UTF-8", encoding.name()),
        )),
        None => Ok(Text { text: text.into_owned(), guessed: is_guess.then_some(encoding) }),
    }
}

fn unmarked_utf_16(bytes: &[u8]) -> Option<&'static Encoding> {
    let has_zeros = |first: usize| {
        bytes.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count() * 8 > bytes.len()
    };
    [(1, UTF_16LE), (0, UTF_16BE)]
        .into_iter()
        .find(|&(first, _)| has_zeros(first))
        .map(|(_, encoding)| encoding)
}

/// A declared Unicode encoding counts for nothing: the bytes themselves show whether it is true.
fn declared_code_page(bytes: &[u8]) -> Option<&'static Encoding> {
    let rest = bytes.trim_ascii_start().strip_prefix(b"<?xml")?;
    let declaration = str::from_utf8(rest.split(|&byte| byte == b'>').next()?).ok()?;
    let label = declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
    Encoding::for_label_no_replacement(label.as_bytes()).filter(|page| page.output_encoding() != UTF_8)
}
