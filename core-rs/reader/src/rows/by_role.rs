//! A row's cells by the roles that they play.

use super::Cell;
use crate::columns::{Columns, ROLES, Role};

/// A role with no column has an empty cell.
pub(super) struct Cells<'a> {
    texts: [Option<&'a str>; ROLES],
    /// A bit for each role whose cell is typed.
    typed: u64,
}

impl<'a> Cells<'a> {
    pub const NONE: Self = Self { texts: [None; ROLES], typed: 0 };

    #[inline(always)]
    pub fn fill(&mut self, columns: &Columns, cell: &impl Fn(usize) -> Cell<'a>) {
        for (role, column) in columns.played() {
            let Cell { text, is_typed } = cell(column);
            self.texts[role] = Some(text);
            self.typed |= u64::from(is_typed) << role;
        }
    }

    #[inline(always)]
    pub fn text(&self, role: Role) -> &'a str {
        self.texts[role as usize].unwrap_or("")
    }

    #[inline(always)]
    pub fn cell(&self, role: Role) -> Cell<'a> {
        Cell { text: self.text(role), is_typed: self.typed >> role as u32 & 1 != 0 }
    }
}
