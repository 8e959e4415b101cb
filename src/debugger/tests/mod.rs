mod checks;
mod searches;
mod sessions;
