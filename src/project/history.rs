//! Unlimited undo. Every change to the document goes through here.

use super::Project;

/// One state of the document, with the cursor of type `C` that belongs to it.
struct Revision<C> {
    project: Project,
    id: u64,
    /// Where the cursor was before and after the edit that led here.
    cursors: (C, C),
}

pub struct History<C> {
    present: Revision<C>,
    past: Vec<Revision<C>>,
    future: Vec<Revision<C>>,
    last_id: u64,
    saved_id: Option<u64>,
}

impl<C: Clone + Default> History<C> {
    pub fn new(project: Project) -> Self {
        let present = Revision { project, id: 0, cursors: Default::default() };
        Self { present, past: Vec::new(), future: Vec::new(), last_id: 0, saved_id: Some(0) }
    }

    pub fn project(&self) -> &Project {
        &self.present.project
    }

    /// Changes whenever the project does, and comes back with undo.
    pub fn revision(&self) -> u64 {
        self.present.id
    }

    /// Makes `project` the present state, unless it is no different.
    pub fn commit(&mut self, project: Project, cursors: (C, C)) {
        if project == self.present.project {
            return;
        }
        self.last_id += 1;
        self.future.clear();
        let replaced = std::mem::replace(&mut self.present, Revision { project, id: self.last_id, cursors });
        self.past.push(replaced);
    }

    /// Like [`Self::commit`], but within the last undo step, unless that has been saved.
    pub fn amend(&mut self, project: Project, cursors: (C, C)) {
        let joins = self.is_modified() && !self.past.is_empty() && project != self.present.project;
        self.commit(project, cursors);
        if let Some(joined) = joins.then(|| self.past.pop()).flatten() {
            self.present.cursors.0 = joined.cursors.0;
        }
    }

    /// What an undo would bring back.
    pub fn before(&self) -> Option<&Project> {
        self.past.last().map(|revision| &revision.project)
    }

    /// What a redo would bring back.
    pub fn after(&self) -> Option<&Project> {
        self.future.last().map(|revision| &revision.project)
    }

    /// Returns where the cursor was before the undone edit.
    pub fn undo(&mut self) -> Option<C> {
        let undone = std::mem::replace(&mut self.present, self.past.pop()?);
        let cursor = undone.cursors.0.clone();
        self.future.push(undone);
        Some(cursor)
    }

    /// Returns where the cursor was after the redone edit.
    pub fn redo(&mut self) -> Option<C> {
        let left = std::mem::replace(&mut self.present, self.future.pop()?);
        self.past.push(left);
        Some(self.present.cursors.1.clone())
    }

    pub fn is_modified(&self) -> bool {
        self.saved_id != Some(self.present.id)
    }

    pub fn mark_saved(&mut self) {
        self.saved_id = Some(self.present.id);
    }

    /// For work that no file holds, such as a recovered project.
    pub fn mark_unsaved(&mut self) {
        self.saved_id = None;
    }
}
