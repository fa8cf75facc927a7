//! The peak of the process's resident memory, where Linux tells it.

/// The peak so far, in bytes.
pub fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let kibibytes: f64 = status.split_once("VmHWM:")?.1.split_whitespace().next()?.parse().ok()?;
    Some(1024.0 * kibibytes)
}

/// The peak while `work` runs, in bytes. What the process held before counts too.
pub fn peak_memory_of(work: impl FnOnce()) -> Option<f64> {
    std::fs::write("/proc/self/clear_refs", "5").ok()?;
    work();
    peak_memory()
}

/// A peak as a table shows it.
pub fn mebibytes(bytes: Option<f64>) -> String {
    bytes.map_or("not measured".into(), |bytes| format!("{:.1} MiB", bytes / f64::from(1 << 20)))
}
