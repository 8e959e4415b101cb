//! Asking for memory ahead of time, since an allocation that fails aborts the process.

pub fn has_memory_for(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    std::hint::black_box(trial);
    is_granted
}
