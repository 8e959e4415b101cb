//! The app, driven with events and drawn into a buffer.

mod behaviour;
mod driver;
mod files;
mod hunting;
mod lessons;
mod manual;
mod microcode;
mod questions;
mod random;
mod recursion;
mod screens;
mod settings;
mod space;
