//! A worker that is a thread of this process. It has no limit on memory, and cannot be killed: at
//! the time limit it is asked to stop, and left behind.

use super::messages::{Play, Reply};
use crate::load::load;
use crate::outcome::Outcome;
use crate::play::Played;
use crate::source::Source;
use anyhow::{Context, Result};
use posetbench_results::Status;
use posetbench_text::check_cancelled;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::thread::ThreadId;
use std::time::{Duration, Instant};

const TICK: Duration = Duration::from_millis(20);
/// How long a strategy that was asked to stop is waited for.
const GRACE: Duration = Duration::from_secs(1);
/// A strategy may recurse as deeply as on a main thread.
const STACK_BYTES: usize = 32 << 20;

pub struct Thread {
    source: Source,
    id: ThreadId,
    requests: Sender<Play<'static>>,
    replies: Receiver<Reply<Played>>,
}

impl Thread {
    pub fn start(source: &Source) -> Result<Self> {
        let ((requests, inbox), (outbox, replies)) = (channel::<Play>(), channel());
        let to_load = source.clone();
        let serve = move || {
            let Ok((mut plugin, _)) = load(&to_load) else { return };
            let send = |body, is_final| drop(outbox.send(Reply { body, is_final }));
            for mut request in inbox {
                let poset = request.take_poset();
                send(request.serve(&poset, &mut *plugin, |played| send(played, false)), true);
            }
        };
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(serve);
        let id = thread.context("cannot start a thread")?.thread().id();
        Ok(Self { source: source.clone(), id, requests, replies })
    }

    pub fn play(&mut self, request: &Play) -> Played {
        let linked = if let Source::Linked(linked) = &self.source { Some(linked) } else { None };
        let _turn = linked.and_then(|linked| linked.turn()).map(|turn| turn.lock());
        let (started, mut interim) = (Instant::now(), None);
        let _ = self.requests.send(request.to_owned());
        while started.elapsed() < request.time_limit && check_cancelled().is_ok() {
            match self.replies.recv_timeout(TICK) {
                Ok(Reply { body, is_final: true }) => return body,
                Ok(Reply { body, .. }) => interim = Some(body),
                Err(RecvTimeoutError::Timeout) => {}
                Err(RecvTimeoutError::Disconnected) => {
                    return Outcome::failed(Status::Crashed, "its thread has ended".into()).into();
                }
            }
        }
        if let Some(linked) = linked {
            linked.interrupt(self.id);
            // An interpreter that exits while this thread still runs in it aborts.
            while self.replies.recv_timeout(GRACE).is_ok_and(|reply| !reply.is_final) {}
        }
        interim.unwrap_or_else(|| Outcome::timed_out(request.time_limit).into())
    }
}
