//! Text in whatever encoding another program saved it.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::SyntaxError;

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
            format!("this is not {} text. Save it again as UTF-8", encoding.name()),
        )),
        None => Ok((text.into_owned(), known.is_none().then_some(encoding))),
    }
}
