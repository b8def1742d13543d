//! Test results as JUnit XML.

use std::io;

use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};

use super::runs::Suite;

/// XML cannot hold these characters, not even escaped.
fn legal(text: &str) -> String {
    text.replace(|c: char| (c.is_control() && c != '\n') || matches!(c, '\u{FFFE}' | '\u{FFFF}'), " ")
}

pub fn report(suites: &[Suite]) -> io::Result<Vec<u8>> {
    let mut writer = Writer::new_with_indent(Vec::new(), b' ', 2);
    writer.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    writer
        .create_element("testsuites")
        .write_inner_content(|writer| suites.iter().try_for_each(|one| suite(writer, one)))?;
    Ok([writer.into_inner(), b"\n".to_vec()].concat())
}

fn suite(writer: &mut Writer<Vec<u8>>, suite: &Suite) -> io::Result<()> {
    let file = legal(&suite.file);
    let counts = [suite.cases.len(), suite.failures()].map(|count| count.to_string());
    let attributes = [("name", file.as_str()), ("tests", &counts[0]), ("failures", &counts[1])];
    writer.create_element("testsuite").with_attributes(attributes).write_inner_content(|writer| {
        for (name, failure) in &suite.cases {
            let case = writer
                .create_element("testcase")
                .with_attributes([("classname", &*file), ("name", &*legal(name))]);
            match failure.as_deref().map(legal) {
                None => case.write_empty()?,
                Some(why) => case.write_inner_content(|writer| {
                    let failure = writer.create_element("failure").with_attribute(("message", why.as_str()));
                    failure.write_text_content(BytesText::new(&why)).map(drop)
                })?,
            };
        }
        Ok(())
    })?;
    Ok(())
}
