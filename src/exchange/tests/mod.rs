mod print;
mod symbols;
