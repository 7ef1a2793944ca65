//! The generator, as a maintainer sees it.

mod bad_input;
mod cases;
mod commands;
mod diff;
mod editions;
mod getting_in;
mod goldens;
mod lists;
mod making_it_ones_own;
mod output_folder;
mod overlays;
mod random;
mod stability;
mod structs;
mod support;
