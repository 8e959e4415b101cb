//! Keeps a user's text from being read as markup.

use serde::Serialize;

use crate::source::words::visible;

/// The text as the content of an element of HTML or SVG.
pub fn escaped(text: &str) -> String {
    // XML allows these two in no form.
    let text = visible(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    quick_xml::escape::partial_escape(&text).into_owned()
}

/// JSON that can stand in a `script` element: with no `<`, nothing in it can end that or start a comment.
pub fn embedded_json(value: &impl Serialize) -> String {
    let json = serde_json::to_string(value).expect("a page's data has only strings as keys");
    json.replace('<', "\\u003c")
}
