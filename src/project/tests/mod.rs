mod compare;
mod edits;
mod fbd;
mod files;
mod listing;
mod moving;
mod text;
