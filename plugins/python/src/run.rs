//! Work runs on a pool of its own, while the caller's thread waits without the interpreter's lock.
//!
//! That thread wakes often, to hear of signals, limits and progress. When it leaves early, the work is told to stop and
//! its threads are interrupted. So a call ends at once, and the work soon after, even in one long multiplication.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::Duration;

use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};
use serde_json::{Value, json};
use zeroset::interruption::Interruption;
use zeroset::plugin::Threads;
use zeroset::problem::Warning;
use zeroset::{Context, Error, FloatEnvironment, InstructionSet, Limits, Observer, Progress, Result};

use crate::fields::Fields;
use crate::reply::Reply;

/// Short enough that Ctrl-C feels immediate and a bar moves smoothly.
const PERIOD: Duration = Duration::from_millis(40);
/// That of a main thread, on which the command works.
const STACK_BYTES: usize = 8 << 20;
const MOST_THREADS: usize = 1024;

/// The pools that no call is using. It is locked only under the interpreter's lock, so a fork never finds it locked.
static IDLE: Mutex<Vec<Pool>> = Mutex::new(Vec::new());

fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Task = dyn FnOnce(&Run) -> Result<Reply> + Send;

/// What a question needs done.
pub struct Work {
    task: Box<Task>,
    /// The further fields of an error: what was found before it.
    remains: Box<dyn FnOnce() -> Value + Send>,
}

impl Work {
    pub fn new(task: impl FnOnce(&Run) -> Result<Reply> + Send + 'static) -> Self {
        Self { task: Box::new(task), remains: Box::new(|| json!({})) }
    }

    pub fn with_remains(self, remains: impl FnOnce() -> Value + Send + 'static) -> Self {
        Self { remains: Box::new(remains), ..self }
    }
}

/// What the work has of its caller.
pub struct Run {
    pub context: Context,
    mailbox: Arc<Mailbox>,
}

impl Run {
    /// Passes on no further warning.
    pub fn hush(&self) {
        self.mailbox.is_hushed.store(true, Ordering::Relaxed);
    }

    /// Passes on a warning of the reader.
    pub fn doubt(&self, warning: &Warning) {
        let shown = warning.to_string();
        let (line, column, excerpt) = (warning.line(), warning.column(), shown.split_once('\n').map(|parts| parts.1));
        let note = json!({ "cause": warning.cause(), "line": line, "column": column, "excerpt": excerpt });
        self.mailbox.warn(shown, note);
    }
}

#[derive(Default)]
struct Mailbox {
    news: Mutex<News>,
    answered: Condvar,
    is_abandoned: AtomicBool,
    is_explaining: bool,
    is_hushed: AtomicBool,
    /// The warnings so far, as they display. Each is passed on once.
    warned: Mutex<HashSet<String>>,
}

impl Mailbox {
    fn warn(&self, shown: String, note: Value) {
        if !self.is_hushed.load(Ordering::Relaxed) && locked(&self.warned).insert(shown) {
            locked(&self.news).messages.push(("warning", note.to_string()));
        }
    }
}

#[derive(Default)]
struct News {
    position: (String, u64, Option<u64>),
    /// Each with the method of the watcher that takes it.
    messages: Vec<(&'static str, String)>,
    /// A failure is the record of its error.
    answer: Option<Result<Reply, Reply>>,
}

impl Observer for Mailbox {
    fn progress(&self, Progress { stage, done, total, .. }: Progress<'_>) {
        locked(&self.news).position = (stage.to_owned(), done, total);
    }

    fn warning(&self, message: &str) {
        self.warn(message.to_owned(), json!({ "cause": message }));
    }

    fn explain(&self, text: &dyn Fn() -> String) {
        if self.is_explaining {
            let line = text();
            locked(&self.news).messages.push(("explain", line));
        }
    }

    fn proceed(&self) -> Result<()> {
        if self.is_abandoned.load(Ordering::Relaxed) { Err(Error::Cancelled) } else { Ok(()) }
    }
}

pub struct Settings {
    /// Zero for all.
    threads: usize,
    seed: u64,
    explain: bool,
    limits: Option<Arc<Limits>>,
}

impl Settings {
    pub fn new(fields: Fields) -> Result<Self> {
        InstructionSet::cap()?;
        let threads = fields.get("threads")?;
        if threads.is_some_and(|count| !(1..=MOST_THREADS).contains(&count)) {
            return Err(Error::invalid(format!("threads= must be from 1 to {MOST_THREADS}")));
        }
        let duration = |seconds: f64| match seconds > 0.0 {
            true => Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)),
            false => Err(Error::invalid("timeout= must be a positive number of seconds")),
        };
        let (timeout, bytes) = (fields.get("timeout")?.map(duration).transpose()?, fields.get("max_memory")?);
        let limits = (timeout.is_some() || bytes.is_some()).then(|| {
            let limits = timeout.into_iter().fold(Limits::default(), Limits::with_timeout);
            Arc::new(bytes.into_iter().fold(limits, Limits::with_max_memory))
        });
        Ok(Self {
            threads: threads.unwrap_or(0),
            seed: fields.or_default("seed")?,
            explain: fields.or_default("explain")?,
            limits,
        })
    }
}

struct Pool {
    /// As it was asked for.
    size: usize,
    process: u32,
    workers: ThreadPool,
    handles: Vec<JoinHandle<()>>,
    interruption: Arc<Interruption>,
}

impl Pool {
    /// An idle pool, or a new one. Calls from several threads of Python thus never wait for each other.
    fn take(size: usize) -> Result<Self> {
        let (mut idle, process, mut handles) = (locked(&IDLE), std::process::id(), Vec::new());
        if let Some(place) = idle.iter().position(|pool| (pool.size, pool.process) == (size, process)) {
            return Ok(idle.swap_remove(place));
        }
        let interruption = Arc::new(Interruption::default());
        let builder = ThreadPoolBuilder::new().num_threads(size).spawn_handler(|worker| {
            let interruption = interruption.clone();
            std::thread::Builder::new()
                .stack_size(STACK_BYTES)
                .spawn(|| {
                    interruption.adopt_thread();
                    let _floats = FloatEnvironment::standard();
                    worker.run()
                })
                .map(|handle| handles.push(handle))
        });
        let workers = builder.build().map_err(|error| Error::external(format!("cannot start the threads: {error}")))?;
        Ok(Self { size, process, workers, handles, interruption })
    }
}

/// Ends the idle pools, and waits for their threads.
pub fn release_threads() {
    let pools = std::mem::take(&mut *locked(&IDLE));
    for pool in pools {
        if pool.process == std::process::id() {
            drop(pool.workers);
            pool.handles.into_iter().for_each(|handle| drop(handle.join()));
        } else {
            // Its threads stayed behind in the parent of a fork.
            std::mem::forget(pool);
        }
    }
}

fn perform(task: Box<Task>, run: &Run) -> Result<Reply, Reply> {
    match catch_unwind(AssertUnwindSafe(|| task(run))) {
        Ok(outcome) => outcome.map_err(|error| Reply::of_error(&error)),
        Err(panic) => {
            let cause = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            Err(Reply::new(json!({ "error": { "kind": "panic", "cause": cause.unwrap_or("a panic") } })))
        }
    }
}

/// Does the `work`. The methods `progress`, `warning` and `explain` of `watch` are called on this thread.
pub fn run(work: Work, settings: Settings, watch: &Bound<PyAny>) -> PyResult<Reply> {
    let (Work { task, remains }, mailbox) =
        (work, Arc::new(Mailbox { is_explaining: settings.explain, ..Mailbox::default() }));
    let pool = match Pool::take(settings.threads) {
        Ok(pool) => pool,
        Err(error) => return Ok(Reply::of_error(&error)),
    };
    let context = Context::default().with_seed(settings.seed).with_observer(mailbox.clone());
    let context = settings.limits.iter().fold(context, |context, limits| context.with_observer(limits.clone()));
    let run =
        Run { context: context.with_service(Arc::new(Threads(settings.threads as u32))), mailbox: mailbox.clone() };
    pool.workers.spawn(move || {
        let answer = perform(task, &run);
        locked(&run.mailbox.news).answer = Some(answer);
        run.mailbox.answered.notify_one();
    });

    let outcome = wait(&mailbox, settings.limits.as_deref(), watch);
    mailbox.is_abandoned.store(true, Ordering::Relaxed);
    if !matches!(outcome, Ok(Ok(_))) {
        pool.interruption.raise();
    }
    Ok(match outcome? {
        Ok(answer) => {
            locked(&IDLE).push(pool);
            answer
        }
        // The pool may still be at work. Dropped, it ends when that does.
        Err(error) => error.with(remains()),
    })
}

fn wait(mailbox: &Mailbox, limits: Option<&Limits>, watch: &Bound<PyAny>) -> PyResult<Result<Reply, Reply>> {
    let py = watch.py();
    loop {
        let News { position, messages, answer } = py.detach(|| {
            let waited =
                mailbox.answered.wait_timeout_while(locked(&mailbox.news), PERIOD, |news| news.answer.is_none());
            let mut news = waited.unwrap_or_else(PoisonError::into_inner).0;
            News {
                position: news.position.clone(),
                messages: std::mem::take(&mut news.messages),
                answer: news.answer.take(),
            }
        });
        for (method, message) in messages {
            watch.call_method1(method, (message,))?;
        }
        if let Some(answer) = answer.or_else(|| limits?.proceed().err().map(|error| Err(Reply::of_error(&error)))) {
            return Ok(answer);
        }
        py.check_signals()?;
        watch.call_method1("progress", position)?;
    }
}
