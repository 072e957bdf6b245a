//! The worker's own side.

use super::messages::{Loading, Play, Task, reply};
use crate::load::{capture, load};
use crate::play::Played;
use crate::source::Source;
use crate::system::Meter;
use anyhow::{Result, ensure};

use rustix::process::{
    Resource, Rlimit, Signal, getpgrp, getpid, kill_current_process_group, setrlimit,
};
use std::fs::File;
use std::io::{IsTerminal, Read};
use std::os::fd::AsFd;
use std::sync::mpsc;

pub fn serve() -> Result<u8> {
    ensure!(
        getpgrp() == getpid() && !std::io::stdin().is_terminal(),
        "only posetbench itself starts workers"
    );
    // The pipes move out of the plugin's way: it reads nothing, and all it prints goes to stderr.
    let requests = File::from(std::io::stdin().as_fd().try_clone_to_owned()?);
    let replies = File::from(std::io::stdout().as_fd().try_clone_to_owned()?);
    rustix::stdio::dup2_stdin(File::open("/dev/null")?)?;
    rustix::stdio::dup2_stdout(std::io::stderr())?;
    setrlimit(Resource::Core, Rlimit { current: Some(0), maximum: Some(0) })?;

    // However the host ends, its pipe closes. This thread sees that even while a plugin loops.
    let (sender, inbox) = mpsc::channel();
    std::thread::spawn(move || {
        while read_frame(&requests).is_ok_and(|frame| sender.send(frame).is_ok()) {}
        crate::trace::remove_folder();
        end_group();
    });
    if let Err(error) = answer(&inbox, &replies) {
        eprintln!("{error}");
    }
    end_group();
    Ok(1)
}

/// Kills the worker and whatever its plugin has started.
fn end_group() {
    let _ = kill_current_process_group(Signal::KILL);
}

fn read_frame(mut pipe: &File) -> std::io::Result<Vec<u8>> {
    let mut length = [0; 4];
    pipe.read_exact(&mut length)?;
    let mut body = vec![0; u32::from_le_bytes(length) as usize];
    pipe.read_exact(&mut body).map(|()| body)
}

fn answer(inbox: &mpsc::Receiver<Vec<u8>>, replies: &File) -> Result<()> {
    let source = match postcard::from_bytes(&inbox.recv()?)? {
        Task::Load(source) => source,
        Task::Capture(source) => {
            reply(replies, capture(&source), true)?;
            // The host still has to read the trace.
            return inbox.recv().map(drop).or(Ok(()));
        }
    };
    let mut meter = Meter::new(matches!(source, Source::Command { .. }));
    let (mut plugin, description) = match load(&source) {
        Ok(loaded) => loaded,
        Err(error) => return Ok(reply(replies, Loading::Err(error), true)?),
    };
    reply(replies, Loading::Ok(description), true)?;
    loop {
        let mut request: Play = postcard::from_bytes(&inbox.recv()?)?;
        let poset = request.take_poset();
        let meanwhile = |played| drop(reply(replies, played, false));
        let (played, cost) = meter.measure(|| request.serve(&poset, &mut *plugin, meanwhile));
        reply(replies, Played { cost: Some(cost), ..played }, true)?;
    }
}
