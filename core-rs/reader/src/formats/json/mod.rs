//! JSON and JSON Lines. serde_json parses each item; only the walk from the top of the document
//! down to the array of items is done here, so that the document is never held whole.

mod flyer_dates;
mod items;
mod json_lines;
mod wrapper;

pub use json_lines::JsonLines;

use super::{Parser, count_line_ends};
use crate::error::{ReadError, Result};
use crate::offers::Finished;
use crate::options::{Format, MAX_JSON_DEPTH, MAX_ROW_BYTES, Settings};
use serde_json::Value;
use std::rc::Rc;
use wrapper::Wrapper;

#[derive(Clone, Copy, PartialEq)]
enum Expect {
    Value,
    FirstKey,
    Key,
    Colon,
    AfterValue,
    FirstItem,
    Item,
    AfterItem,
}

pub struct Json {
    wrapper: Wrapper,
    expect: Expect,
    /// The current key of each open object.
    path: Vec<String>,
    line: u32,
}

impl Json {
    pub fn new(settings: Rc<Settings>) -> Self {
        Self { wrapper: Wrapper::new(settings), expect: Expect::Value, path: Vec::new(), line: 1 }
    }

    /// Takes one token or item from the start of `text`. `None` if more text is needed.
    fn advance(&mut self, text: &str, last: bool) -> Result<Option<usize>> {
        use Expect::*;
        let in_object = !self.path.is_empty();
        self.expect = match (self.expect, text.as_bytes()[0]) {
            (Value, b'{') if self.path.len() == MAX_JSON_DEPTH => return Err(items::too_deep()),
            (Value, b'{') => {
                self.path.push(String::new());
                FirstKey
            }
            (Value, b'[') => {
                self.wrapper.open_array(&self.path);
                FirstItem
            }
            (FirstKey | AfterValue, b'}') if in_object => {
                self.path.pop();
                AfterValue
            }
            (FirstItem | AfterItem, b']') => {
                self.wrapper.close_array();
                AfterValue
            }
            (Colon, b':') => Value,
            (AfterValue, b',') if in_object => Key,
            (AfterItem, b',') => Item,
            (Value | FirstItem | Item, _) | (FirstKey | Key, b'"') => {
                return self.value(text, last);
            }
            _ => return Err(self.invalid("unexpected text")),
        };
        Ok(Some(1))
    }

    fn value(&mut self, text: &str, last: bool) -> Result<Option<usize>> {
        let view = &text.as_bytes()[..text.len().min(MAX_ROW_BYTES)];
        let mut values = serde_json::Deserializer::from_slice(view).into_iter::<Value>();
        let (parsed, length) =
            (values.next().expect("the text is not blank"), values.byte_offset());
        // A number that reaches the end of the text may go on.
        let is_unfinished = parsed.as_ref().map_or_else(|e| e.is_eof(), |_| length == view.len());
        if is_unfinished && view.len() < text.len() {
            return Err(ReadError::too_long("item", self.line, MAX_ROW_BYTES));
        }
        if is_unfinished && !last {
            return Ok(None);
        }
        let value = parsed.map_err(|error| {
            self.line += error.line().saturating_sub(1) as u32;
            self.invalid(&describe(&error))
        })?;
        self.expect = match (self.expect, self.path.last_mut(), value) {
            (Expect::FirstKey | Expect::Key, Some(key), Value::String(text)) => {
                *key = text;
                Expect::Colon
            }
            (Expect::Value, _, value) => {
                self.wrapper.field(&self.path, value, self.line);
                Expect::AfterValue
            }
            (_, _, item) => {
                self.wrapper.item(&item, self.line)?;
                Expect::AfterItem
            }
        };
        self.line += count_line_ends(&view[..length]);
        Ok(Some(length))
    }

    fn invalid(&self, why: &str) -> Box<ReadError> {
        let hint = "If this is a list of names and not JSON, pass `format=lines`.";
        ReadError::new("bad-json", format!("The JSON is not valid: {why}. {hint}")).at(self.line)
    }
}

/// serde's message without its position, which is within the item and not the file.
fn describe(error: &serde_json::Error) -> String {
    let message = error.to_string();
    match message.split(" at line ").next().unwrap_or_default() {
        _ if error.is_eof() => "it is cut short".to_owned(),
        "recursion limit exceeded" => "it is nested too deep".to_owned(),
        other => other.to_owned(),
    }
}

impl Parser for Json {
    fn consume(&mut self, text: &str, last: bool) -> Result<usize> {
        let mut rest = text;
        loop {
            let token = rest.trim_start_matches([' ', '\t', '\r', '\n']);
            // A CR at the very end waits for its LF, or the pair would count as two lines.
            let held = usize::from(token.is_empty() && rest.ends_with('\r') && !last);
            let (space, after) = rest.split_at(rest.len() - token.len() - held);
            self.line += count_line_ends(space.as_bytes());
            rest = after;
            let length = if token.is_empty() { None } else { self.advance(rest, last)? };
            let Some(length) = length else { return Ok(text.len() - rest.len()) };
            rest = &rest[length..];
        }
    }

    fn expect_damage(&mut self) {}

    fn finish(self: Box<Self>) -> Result<Finished> {
        if self.expect != Expect::AfterValue || !self.path.is_empty() {
            return Err(self.invalid("it is cut short"));
        }
        let (mut report, index) = self.wrapper.finish()?;
        report.read_as.format = Format::Json;
        Ok((report, index))
    }
}
