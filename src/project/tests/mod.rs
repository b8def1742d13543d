mod edits;
mod files;
mod listing;
