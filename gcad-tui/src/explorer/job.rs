//! Work off the drawing thread, and waking that thread when there is news.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::Sender;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crossterm::event::Event;

/// All that the event loop waits for.
pub(super) enum Message {
    Input(Event),
    /// Something may have changed.
    Wake,
    /// Another process asks this one to stop for now.
    Suspend,
    /// The process goes on after a stop, and the terminal is in an unknown state.
    Continued,
    Quit,
}

/// Wakes the event loop from any thread.
#[derive(Clone)]
pub(super) struct Waker {
    sender: Sender<Message>,
    tasks: Arc<AtomicUsize>,
}

impl Waker {
    pub(super) fn new(sender: Sender<Message>) -> Waker {
        Waker { sender, tasks: Arc::default() }
    }

    pub(super) fn wake(&self) {
        self.send(Message::Wake);
    }

    /// A loop that has ended needs no news.
    pub(super) fn send(&self, message: Message) {
        let _ = self.sender.send(message);
    }

    /// Counts as unfinished work until the result is dropped.
    pub(super) fn task(&self) -> Task {
        self.tasks.fetch_add(1, Ordering::SeqCst);
        Task { waker: self.clone() }
    }

    pub(super) fn is_idle(&self) -> bool {
        self.tasks.load(Ordering::SeqCst) == 0
    }
}

/// Unfinished work. Its end wakes the loop.
pub(super) struct Task {
    waker: Waker,
}

impl Drop for Task {
    fn drop(&mut self) {
        self.waker.wake();
        self.waker.tasks.fetch_sub(1, Ordering::SeqCst);
    }
}

/// One piece of slow work at a time. A newer request replaces a waiting one.
///
/// Start it in `Screen::act` or `update`, and [`Job::take`] the result in `update`.
pub(super) struct Job<T> {
    state: Arc<Mutex<State<T>>>,
}

type Work<T> = Box<dyn FnOnce(&AtomicBool) -> T + Send>;

struct State<T> {
    waiting: Option<Work<T>>,
    /// The flag that cancels the work in progress.
    running: Option<Arc<AtomicBool>>,
    result: Option<T>,
}

impl<T> Default for Job<T> {
    fn default() -> Job<T> {
        Job { state: Arc::new(Mutex::new(State { waiting: None, running: None, result: None })) }
    }
}

impl<T: Send + 'static> Job<T> {
    /// Cancels earlier work, whose result will never arrive, and does this. The flag says when to give up.
    pub(super) fn start(
        &self,
        waker: &Waker,
        work: impl FnOnce(&AtomicBool) -> T + Send + 'static,
    ) {
        self.cancel();
        self.queue(waker, work);
    }

    /// Like [`Job::start`], but work in progress finishes and delivers first.
    pub(super) fn queue(
        &self,
        waker: &Waker,
        work: impl FnOnce(&AtomicBool) -> T + Send + 'static,
    ) {
        let mut state = locked(&self.state);
        state.waiting = Some(Box::new(work));
        if state.running.is_some() {
            return;
        }
        state.running = Some(Arc::default());
        let shared = self.state.clone();
        let task = waker.task();
        std::thread::spawn(move || {
            loop {
                // Each piece of work has a flag of its own, so that cancelling one cannot hit the next.
                let cancel = Arc::<AtomicBool>::default();
                let mut state = locked(&shared);
                state.running = state.waiting.is_some().then(|| cancel.clone());
                let Some(work) = state.waiting.take() else { return };
                drop(state);
                let result = work(&cancel);
                let mut state = locked(&shared);
                if !cancel.load(Ordering::Relaxed) {
                    state.result = Some(result);
                    task.waker.wake();
                }
            }
        });
    }
}

impl<T> Job<T> {
    /// The latest result, once.
    pub(super) fn take(&self) -> Option<T> {
        locked(&self.state).result.take()
    }

    pub(super) fn is_running(&self) -> bool {
        locked(&self.state).running.is_some()
    }

    /// Whether a result is still to come, or to be taken.
    pub(super) fn is_pending(&self) -> bool {
        let state = locked(&self.state);
        state.running.is_some() || state.result.is_some()
    }

    pub(super) fn cancel(&self) {
        let mut state = locked(&self.state);
        state.waiting = None;
        state.result = None;
        state.running.iter().for_each(|cancel| cancel.store(true, Ordering::Relaxed));
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.cancel();
    }
}

/// A panic ends the explorer anyway, so a poisoned lock needs no care of its own.
pub(super) fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
