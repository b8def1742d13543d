//! Reading XML within limits.

use quick_xml::events::Event;
use roxmltree::{Document, Node};

const MOST_DEPTH: usize = 64;

/// The tree is built by recursion, so its depth is measured first.
pub fn parse(text: &str) -> Result<Document<'_>, String> {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0);
    let line = |reader: &quick_xml::Reader<_>| {
        1 + text.bytes().take(reader.buffer_position() as usize).filter(|&byte| byte == b'\n').count()
    };
    let damaged = |why: String| format!("the XML is damaged or cut short: {why}. Export it again");
    loop {
        match reader.read_event() {
            Ok(Event::Start(_)) if depth == MOST_DEPTH => {
                return Err(format!(
                    "line {}: elements are nested more than {MOST_DEPTH} deep. Export the file again",
                    line(&reader)
                ));
            }
            Ok(Event::Start(_)) => depth += 1,
            Ok(Event::End(_)) => depth = depth.saturating_sub(1),
            Ok(Event::DocType(_)) => {
                return Err(format!(
                    "line {}: a DOCTYPE is refused, since entities are never expanded. Remove it",
                    line(&reader)
                ));
            }
            Ok(Event::Eof) => return Document::parse(text).map_err(|why| damaged(why.to_string())),
            Ok(_) => {}
            Err(why) => return Err(format!("line {}: {}", line(&reader), damaged(why.to_string()))),
        }
    }
}

/// Empty if there is none.
pub fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> &'a str {
    node.attribute(name).unwrap_or_default().trim()
}

pub fn flag(node: Node, name: &str) -> bool {
    matches!(attribute(node, name), "true" | "1")
}

pub fn child<'a>(node: Node<'a, 'a>, name: &str) -> Option<Node<'a, 'a>> {
    node.children().find(|child| child.has_tag_name(name))
}

pub fn descendants<'a>(node: Node<'a, 'a>, name: &'static str) -> impl Iterator<Item = Node<'a, 'a>> {
    node.descendants().filter(move |found| found.has_tag_name(name))
}

/// All the text within its child `name`.
pub fn text_of(node: Node, name: &str) -> String {
    let texts = child(node, name).into_iter().flat_map(|child| child.descendants()).filter(Node::is_text);
    texts.filter_map(|text| text.text()).collect::<String>().trim().to_owned()
}
