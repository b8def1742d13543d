mod addresses;
mod card;
mod plcopen;
mod print;
mod symbols;
mod vendor;
mod vendor_export;
