//! One token for many calls, refreshed early and once.
//!
//! A refresh runs in a task of its own, so that no call depends on another being polled, and a
//! cancelled call does not cancel it.

use std::sync::{Arc, Mutex};
use std::time::{Duration, SystemTime};

use http::HeaderValue;
use tokio::sync::watch;
use tokio::time::Instant;
use tracing::Instrument;

use super::credential::DynCredential;
use crate::runtime::errors::{Cause, cause};
use crate::runtime::{BoxError, lock};

const REFRESH_MARGIN: Duration = Duration::from_secs(300);
/// A token with less than this left might run out on the way, so calls wait for the next.
const TRAVEL_MARGIN: Duration = Duration::from_secs(10);
const PAUSE_AFTER_FAILED_REFRESH: Duration = Duration::from_secs(30);
/// Lets a refresh report its own timeout before it is taken for lost.
const GRACE: Duration = Duration::from_secs(1);

pub struct TokenCache {
    credential: Box<dyn DynCredential>,
    scopes: Vec<String>,
    timeout: Duration,
    state: Mutex<State>,
}

#[derive(Clone)]
pub struct Token {
    pub header: HeaderValue,
    /// Which refresh gave it, so that a late 401 cannot discard its successor.
    serial: u64,
}

impl Token {
    pub fn text(&self) -> Option<&str> {
        self.header.to_str().ok()?.strip_prefix("Bearer ")
    }
}

#[derive(Default)]
struct State {
    cached: Option<Cached>,
    refresh: Option<Refresh>,
    refreshes: u64,
}

struct Cached {
    token: Token,
    fetched_at: (Instant, SystemTime),
    life: Duration,
    refresh_age: Duration,
}

#[derive(Clone)]
struct Refresh {
    outcome: watch::Receiver<Option<Result<Token, Cause>>>,
    started_at: Instant,
}

impl TokenCache {
    pub fn new(credential: Box<dyn DynCredential>, scopes: Vec<String>, timeout: Duration) -> Self {
        Self { credential, scopes, timeout, state: Mutex::default() }
    }

    /// The cached token if it will do. If it is getting old, its successor is sent for.
    pub fn current(self: &Arc<Self>) -> Option<Token> {
        let (token, is_due) = lock(&self.state).usable()?;
        if is_due {
            self.join_refresh();
        }
        Some(token)
    }

    /// The token that is cached, however old.
    pub fn last(&self) -> Option<Token> {
        lock(&self.state).cached.as_ref().map(|cached| cached.token.clone())
    }

    /// Waits for a token. Calls that wait together share the outcome, even a failure.
    pub async fn next(self: &Arc<Self>) -> Result<Token, Cause> {
        // A refresh is lost if its runtime has stopped, so one more is tried on this runtime.
        for _ in 0..2 {
            if let Some(mut refresh) = self.join_refresh() {
                let time_left = self.time_left(&refresh);
                _ = tokio::time::timeout(time_left, refresh.outcome.wait_for(Option::is_some))
                    .await;
                if let Some(outcome) = refresh.outcome.borrow().clone() {
                    return outcome;
                }
            } else if let Some(token) = self.last() {
                return Ok(token);
            }
        }
        Err(cause("the credential stopped without an answer"))
    }

    /// Forgets a token that the service has refused.
    pub fn discard(&self, refused: &Token) {
        lock(&self.state).cached.take_if(|cached| cached.token.serial == refused.serial);
    }

    /// The refresh under way, which is started if need be. `None` if one has just ended well.
    fn join_refresh(self: &Arc<Self>) -> Option<Refresh> {
        let mut state = lock(&self.state);
        if state.usable().is_some_and(|(_, is_due)| !is_due) {
            return None;
        }
        if let Some(refresh) = &state.refresh
            && refresh.outcome.has_changed().is_ok()
            && !self.time_left(refresh).is_zero()
        {
            return Some(refresh.clone());
        }
        let (sender, outcome) = watch::channel(None);
        let refresh = Refresh { outcome, started_at: Instant::now() };
        state.refresh = Some(refresh.clone());
        state.refreshes += 1;
        let serial = state.refreshes;
        drop(state);

        let cache = Arc::clone(self);
        let task = async move {
            let fetched = cache.fetch(serial).await;
            let outcome = lock(&cache.state).record(serial, fetched);
            sender.send_replace(Some(outcome));
        };
        tokio::spawn(task.in_current_span());
        Some(refresh)
    }

    fn time_left(&self, refresh: &Refresh) -> Duration {
        self.timeout.saturating_add(GRACE).saturating_sub(refresh.started_at.elapsed())
    }

    async fn fetch(&self, serial: u64) -> Result<Cached, BoxError> {
        let scopes: Vec<&str> = self.scopes.iter().map(String::as_str).collect();
        let token = tokio::time::timeout(self.timeout, self.credential.boxed_token(&scopes))
            .await
            .map_err(|_| "the credential did not answer in time")??;
        let secret = token.secret.trim();
        if secret.is_empty() {
            return Err("the token is empty".into());
        }
        let mut header = HeaderValue::try_from(format!("Bearer {secret}"))
            .map_err(|_| "the token holds a character that a header cannot")?;
        header.set_sensitive(true);

        let now = SystemTime::now();
        let life = match token.expires_at {
            Some(end) => end.duration_since(now).unwrap_or_default(),
            None => Duration::MAX,
        };
        Ok(Cached {
            token: Token { header, serial },
            fetched_at: (Instant::now(), now),
            life,
            refresh_age: life - REFRESH_MARGIN.min(life / 2),
        })
    }
}

impl Cached {
    /// One clock stops while the machine sleeps, and the other can be set back.
    fn age(&self) -> Duration {
        let (steady, wall) = self.fetched_at;
        steady.elapsed().max(wall.elapsed().unwrap_or_default())
    }
}

impl State {
    /// The token if it can be sent, and whether it is due to be refreshed.
    fn usable(&self) -> Option<(Token, bool)> {
        let cached = self.cached.as_ref()?;
        let age = cached.age();
        let is_due = age >= cached.refresh_age;
        let is_too_old = age >= cached.life - TRAVEL_MARGIN.min(cached.life / 10);
        (!(is_due && is_too_old)).then(|| (cached.token.clone(), is_due))
    }

    fn record(&mut self, serial: u64, fetched: Result<Cached, BoxError>) -> Result<Token, Cause> {
        if serial == self.refreshes {
            self.refresh = None;
        }
        match (fetched, &mut self.cached) {
            (Ok(fresh), cached) => Ok(cached.insert(fresh).token.clone()),
            // An early refresh may fail without harm while the old token lasts.
            (Err(_), Some(old)) if old.age() < old.life => {
                old.refresh_age = old.life.min(old.age() + PAUSE_AFTER_FAILED_REFRESH);
                Ok(old.token.clone())
            }
            (Err(error), _) => Err(cause(error)),
        }
    }
}
