//! Asking for memory ahead of time, since an allocation that fails aborts the process.

/// Whether the computer could give this many more bytes now.
pub fn has_memory_for(bytes: usize) -> bool {
    let mut trial = Vec::<u8>::new();
    let is_granted = trial.try_reserve_exact(bytes).is_ok();
    // The optimiser would otherwise drop the allocation, and assume that it worked.
    std::hint::black_box(trial);
    is_granted
}
