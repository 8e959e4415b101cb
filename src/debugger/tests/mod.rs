mod searches;
mod sessions;
