mod common;
mod ejvm;
mod intvm;
