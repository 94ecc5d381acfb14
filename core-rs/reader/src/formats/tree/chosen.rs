//! The array that has been chosen as the list, and what its report must say of the choice.

use super::choice::Claim;
use super::items::Items;
use super::surroundings::Note;
use super::words::is_conditional;
use crate::cells::words::is_aside;
use crate::error::{ReadError, Result, excerpt, quoted_list};
use crate::offers::Finished;
use shelftag_core::keys::reference_key;

pub struct Chosen {
    /// With those that have joined it.
    pub paths: Vec<String>,
    /// The score, and whether it stands outside any store or category.
    pub rank: (u32, bool),
    pub is_priced: bool,
    pub is_empty: bool,
    /// The headers in use in its first item.
    pub shape: Vec<String>,
    /// A failure waits here: a better array may still come.
    pub items: Result<Items>,
    /// Another array that looks just as much like the list.
    pub rival: Option<String>,
    pub unused: Option<Note>,
    /// Stores that were named after their items: what stood in for the name, and the name.
    pub late_names: Vec<(String, String)>,
}

impl Chosen {
    /// Whether an array that ranks the same is another part of this list.
    pub fn fits(&self, path: &str, shape: &[String], claim: Claim) -> bool {
        let within = |a: &[String], b: &[String]| a.iter().all(|header| b.contains(header));
        let first = &self.paths[0];
        // `products` beside `offers` is a catalogue beside its offers.
        let is_named_alike = path.rsplit('.').next() == first.rsplit('.').next();
        self.is_priced
            && (claim != Claim::Listed || is_named_alike)
            && (within(shape, &self.shape) || within(&self.shape, shape))
            && !is_aside(path)
            && !is_aside(first)
            && !differ_in_condition(path, first)
    }

    pub fn finish(mut self, passed_over: &[String]) -> Result<Finished> {
        if let Some(rival) = self.rival {
            let arrays = quoted_list(&[self.paths.remove(0), rival]);
            let detail = format!(
                "Either of {arrays} could be the list. Pass `itemsPath` to choose, with `*` in \
                 place of a key to take them all."
            );
            return Err(ReadError::new("ambiguous", detail).fix("itemsPath"));
        }
        let (mut report, mut index) = self.items?.finish()?;
        for (stand_in, name) in self.late_names {
            if !index.rename_store(reference_key(&stand_in), reference_key(&name), &name) {
                return Err(named_late(&name));
            }
            let rows = report
                .preview
                .iter_mut()
                .chain(&mut report.sample)
                .filter(|row| row.store.as_ref() == Some(&stand_in));
            rows.for_each(|row| row.store = Some(name.clone()));
        }
        if let Some(note) = self.unused {
            let message = format!(
                "Offers are not limited by \"{}\". To apply to them all, a date must be readable, \
                 have a key such as `start` or `end`, and in a large file stand above the items.",
                excerpt(&note.path)
            );
            report.warn_of_file(note.line, "dates-ignored", message);
        }
        if self.paths.len() > 1 {
            let message = format!(
                "{} were read as one list, for every store. To read one, pass it as `itemsPath`.",
                quoted_list(&self.paths)
            );
            report.warn_of_file(1, "lists-joined", message);
        } else {
            report.read_as.items_path = Some(excerpt(&self.paths[0])).filter(|p| !p.is_empty());
        }
        if !passed_over.is_empty() {
            let message = format!(
                "The products in {} were not read. To read those, pass `itemsPath`.",
                quoted_list(passed_over)
            );
            report.warn_of_file(1, "lists-ignored", message);
        }
        Ok((report, index))
    }
}

pub fn named_late(store: &str) -> Box<ReadError> {
    let detail = format!(
        "The store \"{}\" is not named before its items, and they are too many to wait for it. Put \
         the name first, or pass `storeColumn`: `parent.` and the key of the name, or `none`.",
        excerpt(store)
    );
    ReadError::new("ambiguous", detail).fix("storeColumn")
}

fn differ_in_condition(a: &str, b: &str) -> bool {
    let has_own = |a: &str, b: &str| {
        a.split('.').any(|key| is_conditional(key) && b.split('.').all(|other| other != key))
    };
    has_own(a, b) || has_own(b, a)
}
