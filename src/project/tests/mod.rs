mod compare;
mod edits;
mod fbd;
mod files;
mod listing;
mod moving;
mod output;
mod text;
