//! The text of a cell or a shared string.

use crate::error::Result;
use crate::formats::workbook::part::{Node, Part, append};

/// Sets `text` to what the `holder` elements inside the one that has just been opened say.
pub async fn read(part: &mut Part<'_>, holder: &str, text: &mut String) -> Result<()> {
    text.clear();
    let (depth, mut is_held) = (part.depth, false);
    while let Some(node) = part.next_within(depth).await? {
        match node {
            // How Japanese is pronounced, which is no part of the text.
            Node::Open(tag) if tag.name() == "rPh" => part.skip().await?,
            Node::Open(tag) => is_held = tag.name() == holder,
            Node::Text(more) if is_held => append(text, &more),
            Node::Text(_) => {}
            Node::Close => is_held = false,
        }
    }
    Ok(())
}
