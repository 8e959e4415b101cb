mod machines;
mod model;
mod source;

fn main() {}
