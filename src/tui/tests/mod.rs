//! The app, driven with events and drawn into a buffer.

mod behaviour;
mod driver;
mod files;
mod manual;
mod random;
mod screens;
mod settings;
