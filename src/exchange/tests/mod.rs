mod addresses;
mod print;
mod symbols;
