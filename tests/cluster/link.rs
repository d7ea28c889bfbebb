//! A stretch of network between one worker and the coordinator, which a test can cut or silence.
//!
//! It also rations what the worker sends, so a run cannot finish before its test has done what it
//! meant to, however the machine is loaded.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Condvar, Mutex};
use std::thread::spawn;

/// About one result of the tests' instance.
const RATION: usize = 300;

#[derive(Default)]
struct State {
    target: Option<SocketAddr>,
    /// What the worker may still send.
    allowance: usize,
    silent: bool,
    sockets: Vec<TcpStream>,
    attempts: usize,
    closed: bool,
}

type Shared = Arc<(Mutex<State>, Condvar)>;

pub struct Link {
    pub address: SocketAddr,
    shared: Shared,
}

impl Link {
    pub fn new(target: Option<SocketAddr>) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").unwrap();
        let state = State { target, ..State::default() };
        let shared: Shared = Arc::new((Mutex::new(state), Condvar::new()));
        let link = Self { address: listener.local_addr().unwrap(), shared: shared.clone() };
        spawn(move || {
            for near in listener.incoming().flatten() {
                let mut state = shared.0.lock().unwrap();
                if state.closed {
                    return;
                }
                state.attempts += 1;
                let Some(far) = state.target.and_then(|at| TcpStream::connect(at).ok()) else {
                    continue;
                };
                for (from, to, rationed) in [(&near, &far, true), (&far, &near, false)] {
                    from.set_nodelay(true).ok();
                    let (from, to) = (from.try_clone().unwrap(), to.try_clone().unwrap());
                    let shared = shared.clone();
                    spawn(move || carry(from, to, rationed, &shared));
                }
                state.sockets.extend([near, far]);
            }
        });
        link
    }

    /// Breaks the connections. New ones go to `target`, or are closed at once without one.
    pub fn cut(&self, target: Option<SocketAddr>) {
        self.change(|state| {
            state.target = target;
            state.sockets.drain(..).for_each(|socket| drop(socket.shutdown(Shutdown::Both)));
        });
    }

    /// Delivers nothing either way, not even the end of a connection, until it is opened.
    pub fn silence(&self) {
        self.change(|state| state.silent = true);
    }

    /// Lets a little more through.
    pub fn drip(&self) {
        self.change(|state| state.allowance = RATION);
    }

    /// Lets everything through from now on.
    pub fn open(&self) {
        self.change(|state| (state.allowance, state.silent) = (usize::MAX, false));
    }

    /// How often the worker has connected.
    pub fn attempts(&self) -> usize {
        self.shared.0.lock().unwrap().attempts
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        change(&mut self.shared.0.lock().unwrap());
        self.shared.1.notify_all();
    }
}

impl Drop for Link {
    fn drop(&mut self) {
        self.change(|state| state.closed = true);
        self.cut(None);
        self.open();
        TcpStream::connect(self.address).ok();
    }
}

fn carry(mut from: TcpStream, mut to: TcpStream, rationed: bool, shared: &Shared) {
    let mut buffer = [0; RATION];
    loop {
        let count = from.read(&mut buffer).unwrap_or(0);
        let cost = if rationed { count } else { 0 };
        let held = |state: &mut State| state.silent || state.allowance < cost;
        shared.1.wait_while(shared.0.lock().unwrap(), held).unwrap().allowance -= cost;
        if count == 0 || to.write_all(&buffer[..count]).is_err() {
            to.shutdown(Shutdown::Write).ok();
            return;
        }
    }
}
