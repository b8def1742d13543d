//! The document as the editors of one kind of device see it: they read and change that kind's own type.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use super::{Document, Picked, Selection};
use crate::project::{Project, ProjectKind, RelayProject, StepperProject};

pub struct DocumentOf<'a, K> {
    document: &'a mut Document,
    /// Stands in for the rest of the frame, should a project of another kind replace it.
    first_seen: Arc<K>,
}

pub type RelayDocument<'a> = DocumentOf<'a, RelayProject>;
pub type StepperDocument<'a> = DocumentOf<'a, StepperProject>;

impl Document {
    pub fn of_kind<K: ProjectKind>(&mut self) -> Option<DocumentOf<'_, K>> {
        Some(DocumentOf { first_seen: Arc::clone(K::of(self.project())?), document: self })
    }

    /// One undo step, if the project is of that kind.
    pub fn edit_as<K: ProjectKind>(&mut self, change: impl FnOnce(&mut K)) {
        self.edit(|project| K::of_mut(project).map_or((), change));
    }
}

impl<K: ProjectKind> DocumentOf<'_, K> {
    pub fn project(&self) -> &K {
        K::of(self.document.project()).unwrap_or(&self.first_seen)
    }

    /// For what serves every kind.
    pub fn any_project(&self) -> &Project {
        self.document.project()
    }

    pub fn edit(&mut self, change: impl FnOnce(&mut K)) {
        self.document.edit_as(change);
    }

    pub fn edit_and_select(&mut self, change: impl FnOnce(&mut K, &mut Selection)) {
        self.edit_further(false, change);
    }

    pub fn edit_further(&mut self, joins: bool, change: impl FnOnce(&mut K, &mut Selection)) {
        self.document.edit_further(joins, |project, selection| {
            K::of_mut(project).map_or((), |own| change(own, selection))
        });
    }

    pub fn try_edit(
        &mut self,
        change: impl FnOnce(&mut K, &mut Picked) -> Result<(), String>,
    ) -> Result<(), String> {
        self.document.try_edit(|project, picked| K::of_mut(project).map_or(Ok(()), |own| change(own, picked)))
    }
}

impl<K> Deref for DocumentOf<'_, K> {
    type Target = Document;

    fn deref(&self) -> &Document {
        self.document
    }
}

impl<K> DerefMut for DocumentOf<'_, K> {
    fn deref_mut(&mut self) -> &mut Document {
        self.document
    }
}
