mod common;
mod ejvm;
mod ijvm;
mod intvm;
mod jas;
