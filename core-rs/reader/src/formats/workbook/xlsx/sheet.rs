use super::{damaged, open, text};
use crate::error::Result;
use crate::formats::Archive;
use crate::formats::sheets::values::{self, Styles};
use crate::formats::sheets::{Rows, Sheets};
use crate::formats::workbook::part::Node;
use crate::formats::workbook::{Pace, Strings};
use crate::rows::OwnedCell;
use crate::text::unescape_units;

pub async fn read(
    archive: &mut Archive,
    path: &str,
    strings: &Strings,
    styles: &Styles,
    sheets: &mut Sheets,
) -> Result<()> {
    let mut rows = Rows::default();
    if !sheets.is_settled() {
        find_merges(archive, path, &mut rows).await?;
    }
    let mut part = open(archive, path)?;
    let (mut next_column, mut is_hidden) = (0, false);
    let (mut value, mut kind, mut pace) = (String::new(), String::new(), Pace::default());
    while sheets.wants_rows()
        && let Some(node) = part.next().await?
    {
        let Node::Open(tag) = node else { continue };
        if tag.name() == "row" {
            sheets.push(rows.take()?, is_hidden)?;
            rows.line = tag.number("r").unwrap_or(rows.line.saturating_add(1));
            (next_column, is_hidden) = (0, tag.says_yes("hidden"));
            pace.reach(sheets.text_bytes()).await;
        } else if tag.name() == "c" {
            let (mut at, mut style) = (Some((next_column, rows.line)), 0);
            kind.clear();
            for (key, value) in tag.attributes() {
                match key {
                    "r" => at = position(&value),
                    "s" => style = value.parse().unwrap_or(0),
                    "t" => kind.push_str(&value),
                    _ => {}
                }
            }
            let (column, line) = at.ok_or_else(|| damaged("a cell has a bad address"))?;
            if line != rows.line {
                sheets.push(rows.take()?, is_hidden)?;
                rows.line = line;
                pace.reach(sheets.text_bytes()).await;
            }
            let holder = if matches!(&*kind, "inlineStr" | "is") { "t" } else { "v" };
            text::read(&mut part, holder, &mut value).await?;
            rows.put(column, cell(value.trim(), &kind, style, strings, styles)?)?;
            next_column = column.saturating_add(1);
        }
    }
    sheets.push(rows.take()?, is_hidden)
}

/// They come after the cells, so the sheet is gone through twice.
async fn find_merges(archive: &mut Archive, path: &str, rows: &mut Rows) -> Result<()> {
    let mut part = open(archive, path)?;
    while let Some(node) = part.next().await? {
        if let Node::Open(tag) = node
            && tag.name() == "mergeCell"
            && let Some((from, to)) = tag.get("ref").as_ref().and_then(|span| span.split_once(':'))
            && let (Some((column, first)), Some((_, last))) = (position(from), position(to))
        {
            rows.merge(column, first, last);
        }
    }
    Ok(())
}

/// `C7` is column 2 of line 7.
fn position(address: &str) -> Option<(usize, u32)> {
    let (letters, digits) = address.split_at(address.find(|c: char| c.is_ascii_digit())?);
    let column = letters.chars().filter(|&c| c != '$').try_fold(0usize, |column, letter| {
        column.checked_mul(26)?.checked_add(letter.to_digit(36)? as usize - 9)
    });
    Some((column?.checked_sub(1)?, digits.parse().ok()?))
}

fn cell(
    value: &str,
    kind: &str,
    style: usize,
    strings: &Strings,
    styles: &Styles,
) -> Result<OwnedCell> {
    Ok(match kind {
        _ if value.is_empty() => OwnedCell::default(),
        "s" => {
            let text = value.parse().ok().and_then(|index| strings.get(index));
            OwnedCell::text(text.ok_or_else(|| damaged("a shared string is missing"))?)
        }
        "b" => values::flag(value != "0" && !value.eq_ignore_ascii_case("false")),
        "d" => values::iso_date(value),
        "n" | "" => {
            value.parse().map_or_else(|_| OwnedCell::text(value), |n| styles.cell(n, style))
        }
        _ => OwnedCell::text(&unescape_units(value)),
    })
}
