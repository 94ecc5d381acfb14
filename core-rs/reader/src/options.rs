use crate::error::{ReadError, Result, excerpt};
use encoding_rs::Encoding;
use jiff::tz::TimeZone;
use serde::{Deserialize, Serialize};
use shelftag_core::build::Budget;
use std::cell::RefCell;
use std::collections::BTreeMap;

/// A line of a plain list, and a name in a table.
pub(crate) const MAX_NAME_BYTES: usize = 16 << 10;
/// A row of a table with all its cells, and an item in JSON.
pub(crate) const MAX_ROW_BYTES: usize = 1 << 20;
pub(crate) const MAX_COLUMNS: usize = 1024;
/// Of JSON and XML.
pub(crate) const MAX_DEPTH: usize = 64;
/// Goes up when a file that was accepted comes to mean something else.
pub(crate) const REVISION: u32 = 2;

#[derive(Clone, Copy, Debug, Default, Deserialize, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Format {
    #[default]
    Lines,
    Csv,
    Json,
    Jsonl,
    Xml,
    Xlsx,
    Xls,
    Ods,
    Html,
}

/// What the grocer said about the file. Whatever is left out is detected.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Options {
    pub format: Option<Format>,
    pub encoding: Option<String>,
    pub separator: Option<char>,
    pub decimal: Option<String>,
    pub date_order: Option<String>,
    pub time_zone: Option<String>,
    /// `whole-day` or `moment`: what an end at 00:00 with no zone means.
    pub midnight_end: Option<String>,
    /// `count` or `ignore`.
    pub accents: Option<String>,
    /// Whether rows with no old price and no deal are offers too.
    pub flyer: Option<bool>,
    /// Whether bare figures are in hundredths, whatever their headers say.
    pub cents: Option<bool>,
    pub header: Option<bool>,
    pub sheet: Option<String>,
    pub items_path: Option<String>,
    /// `readAs.columns` of an earlier report on the same file. No other column is detected.
    pub known_columns: Option<BTreeMap<String, String>>,
    /// `readAs.revision` of that report.
    pub revision: Option<u32>,
    /// The moment by which offers are counted, in milliseconds since the Unix epoch.
    pub now: Option<u64>,
    /// How many offers to report for an audit.
    pub sample: usize,
    /// Report a hash of the file, by which an unchanged source is recognised.
    pub digest: bool,
    /// `nameColumn` and the like.
    #[serde(flatten)]
    pub columns: BTreeMap<String, String>,
}

impl Options {
    pub(crate) fn is_first_revision(&self) -> bool {
        self.revision == Some(1)
    }
}

#[derive(Clone, Copy, Debug, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Limits {
    /// After gunzipping.
    pub file_bytes: u64,
    /// An xlsx file, and its parts once inflated.
    pub workbook_bytes: u64,
    pub offers: u64,
    pub index_bytes: u64,
    /// For building the index. Without it, half as much again as the index.
    pub memory_bytes: Option<u64>,
}

impl Limits {
    pub(crate) fn budget(&self) -> Budget {
        let memory_bytes = self.memory_bytes.unwrap_or(self.index_bytes + self.index_bytes / 2);
        Budget { index_bytes: self.index_bytes, memory_bytes }
    }
}

/// Options that have been checked and looked up.
pub(crate) struct Settings {
    pub options: Options,
    pub limits: Limits,
    pub encoding: Option<&'static Encoding>,
    pub zone: TimeZone,
    /// Of the latest list to have been begun, for a caller that wants no more than that.
    pub headers_so_far: RefCell<Option<Vec<String>>>,
}

impl Settings {
    pub fn new(options: Options, limits: Limits) -> Result<Self> {
        let unknown = |option, value: &str, example| {
            let detail = format!("Unknown `{option}` \"{}\". Try {example}.", excerpt(value));
            ReadError::new("bad-option", detail).fix(option)
        };
        let encoding = options.encoding.as_deref().map(|label| {
            find_encoding(label).ok_or_else(|| unknown("encoding", label, "utf-8 or windows-1252"))
        });
        let zone = options.time_zone.as_deref().map_or(Ok(TimeZone::UTC), |name| {
            TimeZone::get(name).map_err(|_| unknown("timeZone", name, "a name like Europe/Paris"))
        })?;
        if let Some(separator) =
            options.separator.filter(|c| !c.is_ascii() || "\"\r\n".contains(*c))
        {
            return Err(unknown("separator", &separator.to_string(), "a comma, `;`, `|` or tab"));
        }
        Ok(Self {
            encoding: encoding.transpose()?,
            zone,
            options,
            limits,
            headers_so_far: RefCell::default(),
        })
    }
}

/// The web's labels, and the spellings that Python and Windows use.
fn find_encoding(label: &str) -> Option<&'static Encoding> {
    let label = label.to_ascii_lowercase();
    let label = match label.as_str() {
        "cp932" => "shift_jis",
        "cp936" => "gbk",
        "cp949" => "euc-kr",
        "latin-1" => "latin1",
        "utf16" => "utf-16",
        "utf-8-sig" => "utf-8",
        other => other,
    };
    Encoding::for_label_no_replacement(label.as_bytes())
}
