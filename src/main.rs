mod machines;
mod model;
mod source;
mod timeline;

fn main() {}
