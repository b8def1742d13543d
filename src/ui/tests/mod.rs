//! The window, driven as a user drives it. Controls are found by their accessible labels.

mod display;
mod fbd;
mod files;
mod keyboard;
mod mouse;
mod network;
mod panels;
mod recording;
mod running;
mod stepper;
mod symbols;
mod user;
mod vendor;
mod walk;

const SEAL_IN: &str = "I01 i02 --- (Q01); Q01 +";
