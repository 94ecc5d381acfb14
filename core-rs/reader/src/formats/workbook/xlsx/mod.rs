//! Excel's workbooks since 2007: XML parts in a zip file.

mod sheet;
mod text;

use super::Strings;
use super::part::{Node, Part};
use crate::error::{ReadError, Result};
use crate::formats::Archive;
use crate::formats::sheets::{Sheets, values::Styles};
use crate::text::unescape_units;
use std::collections::BTreeMap;

const MAX_STYLES: usize = 1 << 20;
const RELATIONS: &str = "_rels/workbook.xml.rels";

/// Where `workbook.xml` lies: `xl/`, as a rule.
pub fn folder(archive: &Archive) -> Option<String> {
    let paths = archive.entries.iter().map(|entry| entry.path.to_ascii_lowercase());
    paths.filter_map(|path| Some(path.strip_suffix(RELATIONS)?.to_owned())).min_by_key(String::len)
}

pub async fn read(archive: &mut Archive, sheets: &mut Sheets) -> Result<()> {
    let folder = folder(archive).unwrap_or_default();
    let mut paths = read_relations(archive, &folder).await?;
    let mut styles = Styles::default();
    let mut listed = Vec::new();
    let mut part = open(archive, &format!("{folder}workbook.xml"))?;
    while let Some(node) = part.next().await? {
        match node {
            Node::Open(tag) if tag.name() == "workbookPr" => {
                styles.counts_from_1904 |= tag.says_yes("date1904");
            }
            Node::Open(tag) if tag.name() == "sheet" => {
                let path = tag.get("id").and_then(|id| paths.remove(&id));
                let path = path.ok_or_else(|| damaged("a sheet has no part"))?;
                let is_visible = tag.get("state").is_none_or(|state| state == "visible");
                listed.push((tag.get("name").unwrap_or_default(), is_visible, path));
            }
            _ => {}
        }
    }
    drop(part);

    let mut path_of = |kind| paths.remove(kind).unwrap_or_else(|| format!("{folder}{kind}.xml"));
    read_styles(archive, &path_of("styles"), &mut styles).await?;
    let strings = read_strings(archive, &path_of("sharedStrings")).await?;
    for (name, is_visible, path) in listed {
        sheets.begin(&name, is_visible)?;
        if sheets.wants_rows() {
            sheet::read(archive, &path, &strings, &styles, sheets).await?;
            sheets.end()?;
        }
    }
    Ok(())
}

/// The paths of the parts: of sheets by their id, and of styles and shared strings by that kind.
async fn read_relations(archive: &mut Archive, folder: &str) -> Result<BTreeMap<String, String>> {
    let most = archive.entries.len() + 100;
    let mut part = open(archive, &format!("{folder}{RELATIONS}"))?;
    let mut paths = BTreeMap::new();
    while let Some(node) = part.next().await? {
        let Node::Open(tag) = node else { continue };
        let [Some(id), Some(kind), Some(target)] = ["Id", "Type", "Target"].map(|n| tag.get(n))
        else {
            continue;
        };
        let kind =
            kind.rsplit('/').next().filter(|kind| ["styles", "sharedStrings"].contains(kind));
        let path = if target.starts_with('/') { target } else { format!("{folder}{target}") };
        paths.insert(kind.map_or(id, str::to_owned), path);
        if paths.len() > most {
            return Err(damaged("it names more parts than it has"));
        }
    }
    Ok(paths)
}

async fn read_styles(archive: &mut Archive, path: &str, styles: &mut Styles) -> Result<()> {
    if archive.find(path).is_none() {
        return Ok(());
    }
    let mut part = open(archive, path)?;
    while let Some(node) = part.next().await? {
        let Node::Open(tag) = node else { continue };
        let id = tag.number("numFmtId").unwrap_or(0);
        match tag.name() {
            "numFmt" => styles.add_format(id, &tag.get("formatCode").unwrap_or_default()),
            "xf" if styles.count() == MAX_STYLES => return Err(damaged("it has too many styles")),
            "xf" => styles.add_style(id),
            // These have the same elements, for named styles and conditional formats.
            "cellStyleXfs" | "dxfs" | "extLst" => part.skip().await?,
            _ => {}
        }
    }
    Ok(())
}

async fn read_strings(archive: &mut Archive, path: &str) -> Result<Strings> {
    let Some(position) = archive.find(path) else { return Ok(Strings::default()) };
    // Growing by doubling would take more than the part's whole size.
    let size = archive.entries[position].size as usize;
    let mut strings = Strings { text: String::with_capacity(size), ends: Vec::new() };
    let (mut part, mut text) = (open(archive, path)?, String::new());
    while let Some(node) = part.next().await? {
        if matches!(node, Node::Open(tag) if tag.name() == "si") {
            text::read(&mut part, "t", &mut text).await?;
            strings.push(&unescape_units(&text));
            if strings.ends.len() > 100_000 + size / "<si><t>a</t></si>".len() {
                return Err(damaged("its shared strings are empty"));
            }
        }
    }
    Ok(strings)
}

fn open<'a>(archive: &'a mut Archive, path: &str) -> Result<Part<'a>> {
    Part::open(archive, path, "bad-xlsx")
}

fn damaged(why: &str) -> Box<ReadError> {
    ReadError::damaged("bad-xlsx", why)
}
