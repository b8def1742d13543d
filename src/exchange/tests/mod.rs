mod addresses;
mod card;
mod print;
mod symbols;
