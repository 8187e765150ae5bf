//! The time that a study has spent.

use std::time::{Duration, Instant};

/// This thread's CPU time where the system tells it, and the time that passes elsewhere.
pub struct Clock(Instant, Option<Duration>);

impl Clock {
    pub fn start() -> Self {
        Self(Instant::now(), Self::on_cpu())
    }

    fn on_cpu() -> Option<Duration> {
        // The figure is brought up to date only when the scheduler runs.
        std::thread::yield_now();
        let line = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
        Some(Duration::from_nanos(line.split(' ').next()?.parse().ok()?))
    }

    pub fn seconds(&self) -> f64 {
        let on_cpu = Self::on_cpu().zip(self.1).map(|(now, start)| now - start);
        on_cpu.unwrap_or_else(|| self.0.elapsed()).as_secs_f64()
    }
}
