//! The best plan and bound so far. The methods post each gain here, and the thread that waits for them
//! can take what there is at any moment. So no method can make the solver miss its deadline.

use crate::plan::Plan;
use std::sync::{Arc, Mutex, MutexGuard, mpsc};
use std::time::Instant;

/// No plan does better than `value`.
#[derive(Clone)]
pub(crate) struct Bound<T> {
    pub value: T,
    /// For the checker; `None` if it is too large to write.
    pub proof: Option<Arc<str>>,
}

#[derive(Clone)]
pub(crate) struct Best {
    pub plan: Arc<Plan>,
    pub worst_bound: Bound<u32>,
    pub total_bound: Bound<u128>,
    /// What proves the bounds on cost, beyond counting.
    pub cost_lines: Arc<str>,
    /// Whether the plan is known to be the cheapest, with no proof that the checker takes.
    pub is_settled: bool,
    /// Why the interval is open, if the methods know of a cause other than the effort.
    pub obstacle: Option<&'static str>,
    /// A worst case that a search found to be possible, if its plan came out worse: a fault.
    pub lost: Option<u32>,
}

/// With the bound and the plan's figure, and the methods that last moved those.
#[derive(Clone)]
pub(crate) struct Posted {
    pub best: Best,
    pub interval: (u128, u128),
    pub credits: (&'static str, &'static str),
}

#[derive(Clone, Default)]
pub(crate) struct Incumbent {
    pub posted: Option<Posted>,
    pub is_late: bool,
    /// What the methods have taken, once they have ended.
    pub steps: u64,
    /// The method that is at work.
    pub method: &'static str,
}

/// It is locked only to swap pointers.
#[derive(Default)]
pub(crate) struct Noticeboard(Mutex<Incumbent>);

impl Noticeboard {
    pub fn lock(&self) -> MutexGuard<'_, Incumbent> {
        self.0.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    pub fn post(&self, best: Best, interval: (u128, u128)) {
        let mut incumbent = self.lock();
        let (method, place) = (incumbent.method, &mut incumbent.posted);
        let credits = place.as_ref().map_or(("counting", method), |old| {
            let credit = |is_better, earlier| if is_better { method } else { earlier };
            (
                credit(interval.0 > old.interval.0, old.credits.0),
                credit(interval.1 < old.interval.1, old.credits.1),
            )
        });
        *place = Some(Posted { best, interval, credits });
    }
}

/// What `work` has posted when it ends, or else at the deadline. It is then left to end by itself.
pub(crate) fn by_the_deadline(
    deadline: Option<Instant>,
    stack: usize,
    work: impl FnOnce(&Noticeboard) + Send + 'static,
) -> Incumbent {
    let (notices, (alive, ended)) = (Arc::new(Noticeboard::default()), mpsc::channel::<()>());
    let own = notices.clone();
    let running = std::thread::Builder::new().stack_size(stack).spawn(move || {
        work(&own);
        drop(alive);
    });
    let running = running.expect("a thread for the solver");
    let wait = |end: Instant| ended.recv_timeout(end.saturating_duration_since(Instant::now()));
    if deadline.map(wait) == Some(Err(mpsc::RecvTimeoutError::Timeout)) {
        notices.lock().is_late = true;
    } else if let Err(panic) = running.join() {
        std::panic::resume_unwind(panic);
    }
    notices.lock().clone()
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::time::Duration;

    #[test]
    fn work_that_never_returns_cannot_hold_back_what_it_has_posted() {
        let (release, stuck) = mpsc::channel::<()>();
        let deadline = Instant::now() + Duration::from_millis(500);
        let incumbent = by_the_deadline(Some(deadline), 1 << 20, move |notices| {
            notices.lock().method = "stuck";
            stuck.recv().ok();
        });
        assert!(incumbent.is_late && incumbent.method == "stuck");
        drop(release);
    }
}
